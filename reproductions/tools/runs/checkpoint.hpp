// A run's progress, and its form on disk: the line "shortpulse checkpoint VERSION FINGERPRINT", and
// then CBOR whose fingerprint that is.
#pragma once

#include "common/io/files.hpp"
#include "tools/plots/plot_data.hpp"

namespace shortpulse::harness {

struct Checkpoint {
  std::string build{};
  Names cases{};        ///< the fingerprints of the case as asked and as resolved
  double accuracy = 0;  ///< 0 if none was asked for
  bool with_frames = false;
  double seconds = 0;
  double rows = 0;  ///< of solution.csv
  SolveState solve{};
  GrowingFile::Mark solution{}, probes{};
  std::map<std::string, GrowingFile::Mark> physical_files{};
  PlotData plot_data{};
  Names warnings{};
};

std::string to_bytes(const Checkpoint& checkpoint);
/// Throws InputError if the bytes are damaged, or of a later version.
Checkpoint parse_checkpoint(std::string_view bytes, const std::string& source);

}  // namespace shortpulse::harness
