// Lays results out as the paper does: some settings name a run's row, and others its columns.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

class Layout {
 public:
  /// Reads the study's `rows` and `columns`: lists of "scheme", "degree", "cells" and "quantity".
  Layout(const Study& study, std::string caption, std::string tag);

  /// Puts `cell` in the row of `solved`, under its group and the heading `label`.
  void add(const Case& solved, const std::string& quantity, const std::string& label, Cell cell);
  [[nodiscard]] Table table() const;

 private:
  Names row_keys_, column_keys_;
  Table table_;
};

/// Our values under one reading beside the printed ones, and their ratios.
struct BesidePrinted {
  Reading reading;
  Layout values, ratios;

  BesidePrinted(const Study& study, Reading read, const std::string& caption);
  void add_printed(const Case& solved, const std::string& quantity, const std::string& label,
                   const PaperCell& cell);
};

/// The tables as run, then those as described, and then `last`; bar any that are empty.
Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Layout& last);

}  // namespace shortpulse::harness
