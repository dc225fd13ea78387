// Lays results out as the paper does: some settings name a run's row, and others its columns.
#pragma once

#include "common/output/pivot.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

class Layout {
 public:
  /// Reads the study's `rows` and `columns`. Whatever else tells its members apart joins the rows,
  /// and so do the keys in `within`, which tell one member's results apart.
  Layout(const Study& study, const Names& within);

  [[nodiscard]] Pivot pivot(std::string caption, std::string tag) const {
    return {rows_, columns_, std::move(caption), std::move(tag)};
  }
  [[nodiscard]] Labels labels(const Member& member, std::size_t cells,
                              const std::string& quantity) const;

  [[nodiscard]] const Names& rows() const { return rows_; }
  [[nodiscard]] const Names& columns() const { return columns_; }
  /// The same keys, as the study's `article` arranges them. Throws InputError.
  [[nodiscard]] Layout for_article(const Study& study) const;

 private:
  void read_keys(const Value& table, const Names& on_offer);
  [[nodiscard]] bool has(const std::string& heading) const;

  Names rows_, columns_;
};

/// Our values under one reading beside the printed ones, and their ratios.
struct BesidePrinted {
  Reading reading;
  Pivot values, ratios;

  BesidePrinted(const Study& study, const Layout& layout, Reading read, const std::string& caption);
  void add_printed(const Labels& labels, const std::string& label, const PaperCell& cell);
};

/// The tables as run, then those as described, and then `last`; bar any that are empty.
Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Pivot& last);

}  // namespace shortpulse::harness
