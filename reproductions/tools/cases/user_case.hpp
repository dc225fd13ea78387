// A case as the tools take it. Beyond what a study's case has, its pulse may be a file of samples,
// it may have physical units, and it says what a run writes.
#pragma once

#include "common/cases/case.hpp"
#include "tools/laboratory/laboratory.hpp"
#include "tools/samples/cleaning.hpp"

namespace shortpulse::harness {

/// A measurement, before and after its cleaning.
struct Trace {
  Samples measured{};
  Samples clean{};
  Cleaning cleaning{};
};

/// The pulse of `initial.file` or of [laser]. It is empty if the case has neither.
struct SampledPulse {
  std::optional<Pulse> pulse{};  ///< before it is placed in its domain
  DataFlaw fit{};
  std::string csv{};  ///< the file as plain CSV, if there is one
  std::optional<Trace> trace{};
  double noise = 0;       ///< that was cleaned from the trace, in the units of u
  double kept_noise = 0;  ///< that cleaning has left
  /// How far the pulse that is solved may be from the one that was measured.
  double uncertainty = 0;
};

/// The keys of [output] that do not bear on the solve.
struct OutputKeys {
  std::size_t points = 0;  ///< for each cell in solution.csv; 0 for the default
  bool animation = false;
  bool solitons = false;
  double checkpoint_seconds = 1;
};

struct UserCase : Case {
  SampledPulse samples{};
  std::optional<Laboratory> laboratory{};
  OutputKeys output{};
  /// Reads the case again with a scheme, if it leaves the method to the program.
  std::function<UserCase(const std::string& scheme)> with_scheme{};

  [[nodiscard]] std::size_t points_per_cell(std::size_t count) const;
  /// Puts the settings that meet the accuracy into the document, in place of the wish for it.
  void settle(const SolveState& plan);
  /// Equal for cases that ask for the same run, however they were written.
  [[nodiscard]] std::string fingerprint() const;
};

/// The names under which a run keeps its copies of the case and of the samples.
inline constexpr const char* resolved_name = "resolved.toml";
inline constexpr const char* resolved_samples_name = "resolved-samples.csv";

/// Throws InputError. A file of samples is looked for relative to `folder`.
UserCase read_user_case(Value document, const std::filesystem::path& folder = {});

/// A case that has an accuracy, with another in its place, and its pulse placed for that one.
UserCase at_accuracy(UserCase read, double accuracy);

/// Also counts the rows of output.
void require_runnable(const UserCase& to_run);
/// Also refuses samples that are too noisy.
Scattering scattering_of(const UserCase& asked);

/// A case file with the command line's KEY=VALUE settings applied.
struct CaseSource {
  Value document;
  std::filesystem::path folder;

  CaseSource(const std::filesystem::path& file, const Names& settings);
};

}  // namespace shortpulse::harness
