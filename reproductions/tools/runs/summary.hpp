#pragma once

#include "tools/plots/plot_data.hpp"

namespace shortpulse::harness {

/// How far the scattering data have moved by the end, or why that cannot be told.
struct SolitonCheck {
  std::size_t zeros = 0;
  std::optional<ScatteringDrift> moved{};
  std::string message{};
};

struct Summary : SolveResult {
  std::string status = "ok";  ///< or "inaccurate", "failed", or "incomplete" if plots are missing
  std::string message{};
  double time = 0;
  std::size_t cells = 0;
  int degree = 0;
  Statistics statistics{};
  double seconds = 0;
  std::optional<SolitonCheck> solitons{};
  std::vector<PulseMeasures> measures{};
};

std::string to_json(const Summary& summary, const UserCase& solved);
/// The main facts, for the terminal.
std::string to_words(const Summary& summary, const UserCase& solved);

/// The single values of a summary.json as text, by dotted key; none if it is missing or broken.
std::map<std::string, std::string> read_summary(const std::filesystem::path& file);

}  // namespace shortpulse::harness
