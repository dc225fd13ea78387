// The tables of errors and changes, as an article would print them.
#pragma once

#include "suite/studies/layout.hpp"

namespace shortpulse::harness {

class Article {
 public:
  /// Reads the study's `article`: its `rows` and `columns`, and the `names` of its schemes. Throws
  /// InputError.
  Article(Study& study, const Layout& layout);

  /// ID is the table as the paper sets it out, and as run if the study has such a reading. Then
  /// come ID-printed, ID-described and ID-described-printed. `what` says what the values are.
  void add_readings(const BesidePrinted& as_run, const BesidePrinted& described,
                    const std::string& what);
  /// As described, and in the paper's layout if that is narrow enough for a page.
  void add(const std::string& name, const Pivot& values);

 private:
  void add_values(const std::string& name, const BesidePrinted& beside, const std::string& caption);
  void add_comparison(const std::string& name, const BesidePrinted& beside,
                      const std::string& caption);
  [[nodiscard]] Labels named(Labels labels, Reading reading, const Names& columns) const;
  [[nodiscard]] Names long_rows() const;
  [[nodiscard]] Names notes(Reading reading) const;

  Study& study_;
  Layout layout_;
  std::map<std::string, std::string> names_;
  /// For each scheme whose rows another has computed: a mark, and that other one.
  std::map<std::string, std::pair<std::string, std::string>> stand_ins_;
};

}  // namespace shortpulse::harness
