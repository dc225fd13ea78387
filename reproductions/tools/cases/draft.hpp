// Samples on their way to a pulse. Each step says what it does in the case's notes.
#pragma once

#include "common/io/failure.hpp"
#include "tools/cases/sampled_pulse.hpp"

namespace shortpulse::harness {

/// The samples' places are x, or femtoseconds in a physical case.
struct Draft {
  UserCase& read;
  const Constants& constants;
  Samples samples;
  std::optional<Laboratory>& laboratory = read.laboratory;
  bool from_file = read.document.has("initial.file");
  bool is_absolute = samples.is_absolute;
  double unphased = samples.unphased;
  Interval gap{};
  double uncertainty = 0, doubted_place = 0, envelope_peak = 0;

  [[nodiscard]] std::optional<double> number(const char* key) const {
    const Value* value = read.document.find(key);
    return value ? std::optional(value->real(constants)) : std::nullopt;
  }
  template <class... Arguments>
  void note(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    read.notes.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }
  [[nodiscard]] std::string place(double at) const {
    return laboratory ? fmt::format("{:.1f} fs", at) : fmt::format("x = {:.6g}", at);
  }
  [[nodiscard]] Pulse wrapped(const Pulse& pulse) const {
    return read.is_periodic() ? pulse.wrapped(read.given_domain) : pulse;
  }
  void doubt(double size, double at) {
    if (size > uncertainty) std::tie(uncertainty, doubted_place) = std::pair(size, at);
  }
};

/// Puts an envelope onto its carrier.
void modulate(Draft& draft);

}  // namespace shortpulse::harness
