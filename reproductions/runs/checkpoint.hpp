// A run's progress, and its form on disk: the line "shortpulse checkpoint VERSION FINGERPRINT", and
// then CBOR whose fingerprint that is.
#pragma once

#include "io/files.hpp"
#include "plots/plot_data.hpp"
#include "runs/team.hpp"

namespace shortpulse::harness {

/// What is decided before the first step.
struct Plan {
  std::size_t cells = 0;
  int degree = 0;
  double tolerance = 0;  ///< under collocation, that of the looser run
  double accuracy = 0;   ///< 0 if none was asked for
  double error_estimate = 0;
  double breaking_time = -1;  ///< for e0; negative if the wave does not break
  bool out_of_cells = false;
  int attempts = 1;
};

struct Checkpoint {
  std::string build{};
  Plan plan{};
  bool with_frames = false;
  SavedState state{};
  std::size_t outputs_written = 0;
  double seconds = 0;
  GrowingFile::Mark solution{};
  GrowingFile::Mark probes{};
  PlotData sketch{};
  Names cases{};  ///< the fingerprints of the case as asked and as resolved
  std::vector<SavedState> companions{};
  Distances distances{};
  Names warnings{};
  std::map<std::string, GrowingFile::Mark> physical_files{};
};

std::string to_bytes(const Checkpoint& checkpoint);
/// Throws InputError if the bytes are damaged, or of a later version.
Checkpoint parse_checkpoint(std::string_view bytes, const std::string& source);

}  // namespace shortpulse::harness
