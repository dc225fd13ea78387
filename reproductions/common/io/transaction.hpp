// Several files of one folder that change together or not at all.
#pragma once

#include <map>
#include <optional>

#include "common/io/files.hpp"

namespace shortpulse::harness {

/// While it lives, no other process has a transaction on the folder. All members throw Failure.
class Transaction {
 public:
  /// Waits for the folder, and then finishes a commit that was cut off, if there is one. A folder
  /// that cannot be written is not locked, and can be read.
  explicit Transaction(fs::path folder);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  /// Writes each content under its name within the folder. If it throws, nothing has changed.
  void commit(const std::map<std::string, std::string>& files);

 private:
  void finish();

  fs::path folder_;
  std::optional<File> lock_;
};

}  // namespace shortpulse::harness
