// The log of a reference folder: for each study, by which build and why its values were stored.
#pragma once

#include "common/io/records.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

class Acceptances {
 public:
  static constexpr const char* file_name = "acceptances.csv";

  /// A folder may have no log. Throws InputError for one that cannot be read.
  explicit Acceptances(const fs::path& reference);

  /// The study's last row, or null.
  [[nodiscard]] const Record* of(const std::string& id) const;
  /// Columns and comments that a user has added are kept.
  void record(const Study& study, const std::string& reason);
  [[nodiscard]] std::string text() const;

 private:
  Records table_;
};

}  // namespace shortpulse::harness
