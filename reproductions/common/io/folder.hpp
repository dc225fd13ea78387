// A folder of results. Each command lists there the files that it wrote, with their fingerprints,
// so that when it runs again it can remove them all, and nothing that a user has added or changed.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <set>

#include "common/io/files.hpp"
#include "common/io/text.hpp"

namespace shortpulse::harness {

class OutputFolder {
 public:
  enum class IfBusy : std::uint8_t { refuse, wait };

  /// Creates and locks the folder, or throws Busy. `force` lets foreign files be overwritten, and
  /// changed ones be set aside as numbered backups.
  OutputFolder(fs::path root, const std::string& command, bool force,
               IfBusy if_busy = IfBusy::refuse);

  [[nodiscard]] const fs::path& root() const { return root_; }
  /// The files that this command wrote here.
  [[nodiscard]] Names names() const;
  /// Throws InputError if one of `names` is there, and this command did not write it, or it has
  /// been changed since.
  void require_own(const Names& names) const;
  /// Removes all that this command wrote here before, which must be unchanged: see require_own.
  void clear();
  /// The same, for a command that will write just these. Any other file that has been changed
  /// stays, with those of its stem, as a script does with its data.
  void clear_for(const std::set<std::string>& coming);
  /// Clears the folder, and then records that it holds the case with these fingerprints.
  void start_afresh(const Names& fingerprints);

  void write(const std::string& name, std::string_view content);
  /// Moves a file that is whole to its place in the folder.
  void adopt(const std::string& name, const fs::path& file);
  /// Lists a file that will grow under its partial name until it is adopted, and returns its path.
  /// All three throw Failure where require_own would refuse.
  fs::path claim(const std::string& name);

 private:
  [[nodiscard]] bool is_changed(const std::string& name) const;
  /// Why the file cannot be written, if it cannot.
  [[nodiscard]] std::optional<std::string> obstacle_to(const std::string& name) const;
  void set_aside(const std::string& name) const;
  fs::path enter(const std::string& name, const std::string& print);
  void add_to_list(const std::string& name, const std::string& print);

  fs::path root_;
  std::string command_;
  bool force_;
  File list_;  // on SMB shares its lock would block any other descriptor, so all goes through this
  fs::file_time_type listed_at_;
  /// Each file has every fingerprint that it was given, since the last may not have reached it.
  std::map<std::string, std::set<std::string>> prints_;
  mutable std::mutex mutex_;
};

/// The fingerprints of the case whose results `command` left in `root`; none if it left none.
Names recorded_case(const fs::path& root, const std::string& command);
void record_case(const fs::path& root, const std::string& command, const Names& fingerprints);
/// Throws InputError if `root` holds the results of a case with none of these fingerprints.
void require_same_case(const fs::path& root, const std::string& command, const Names& fingerprints);
[[noreturn]] void refuse_another_case(const fs::path& root);

}  // namespace shortpulse::harness
