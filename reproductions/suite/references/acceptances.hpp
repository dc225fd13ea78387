// The log of a reference folder: by which build, from which file and why each study's values were
// stored. Rows are only added, so git can merge two branches' logs by keeping the rows of both.
#pragma once

#include "common/io/records.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

class Acceptances {
 public:
  /// A folder may have no log. Throws InputError for one that cannot be read.
  explicit Acceptances(fs::path reference);

  /// The study's last row, or null.
  [[nodiscard]] const Record* of(const std::string& id) const;
  [[nodiscard]] bool knows_file_of(const std::string& id) const;
  /// If it knows: the file that stored the values of the study's name, unless that is the study's.
  [[nodiscard]] std::optional<std::string> other_owner(const Study& study) const;
  /// Columns and comments that a user has added are kept.
  void record(const Study& study, const std::string& reason);
  /// The log, and what tells git how to merge it, by their names.
  [[nodiscard]] std::map<std::string, std::string> files() const;

 private:
  fs::path reference_;
  Records table_;
};

}  // namespace shortpulse::harness
