// The files that grow by a profile at each output time.
#pragma once

#include <shortpulse/snapshot.hpp>

#include "common/io/folder.hpp"
#include "tools/runs/checkpoint.hpp"

namespace shortpulse::harness {

class ProfileFiles {
 public:
  static Names names(const UserCase& solved);
  /// Throws InputError unless what was written before the checkpoint is still there, unchanged.
  static void verify(const fs::path& folder, const Checkpoint& checkpoint);

  /// Goes on from the checkpoint's marks, which are zero at the start.
  ProfileFiles(const UserCase& solved, OutputFolder& folder, const Checkpoint& checkpoint);

  /// Returns any warnings.
  Names append(const Snapshot& now);
  void mark(Checkpoint& checkpoint);
  void publish(OutputFolder& folder);

 private:
  void append_solution(const Snapshot& now);
  void append_waveform(const Snapshot& now, Names& warnings);

  const UserCase& case_;
  double rows_;
  std::map<std::string, GrowingFile> files_;
};

}  // namespace shortpulse::harness
