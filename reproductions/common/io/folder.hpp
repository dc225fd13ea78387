// A folder of results. Each command lists there the files that it wrote, so that it can remove them
// all, and only them, when it runs again.
#pragma once

#include <mutex>
#include <set>

#include "common/io/files.hpp"
#include "common/io/text.hpp"

namespace shortpulse::harness {

class OutputFolder {
 public:
  /// Creates and locks the folder, or throws Busy. `force` lets foreign files be overwritten.
  OutputFolder(fs::path root, const std::string& command, bool force);

  [[nodiscard]] const fs::path& root() const { return root_; }
  /// The files that this command wrote here.
  [[nodiscard]] const std::set<std::string>& names() const { return names_; }
  /// Throws InputError if one of `names` is foreign: it is there, and this command did not write
  /// it.
  void require_own(const Names& names) const;
  /// Removes all that this command wrote here before.
  void clear();
  /// The same, and then records that the folder holds the case with these fingerprints.
  void start_afresh(const Names& fingerprints);
  /// Lists `name` as this command's, and returns its path. Throws Failure if it is foreign.
  fs::path claim(const std::string& name);
  void write(const std::string& name, std::string_view content);

 private:
  [[nodiscard]] bool is_foreign(const std::string& name) const;

  fs::path root_;
  std::string command_;
  bool force_;
  File list_;  // on SMB shares its lock would block any other descriptor, so all goes through this
  std::set<std::string> names_;
  mutable std::mutex mutex_;
};

/// The fingerprints of the case whose results `command` left in `root`; none if it left none.
Names recorded_case(const fs::path& root, const std::string& command);
void record_case(const fs::path& root, const std::string& command, const Names& fingerprints);
/// Throws InputError if `root` holds the results of a case with none of these fingerprints.
void require_same_case(const fs::path& root, const std::string& command, const Names& fingerprints);
[[noreturn]] void refuse_another_case(const fs::path& root);

}  // namespace shortpulse::harness
