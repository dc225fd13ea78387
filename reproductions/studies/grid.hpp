// Lays results out as the paper does: some of a run's settings name its row, and others its
// columns.
#pragma once

#include "studies/study.hpp"

namespace shortpulse::harness {

class Grid {
 public:
  /// Reads the study's `rows` and `columns`: lists of "scheme", "degree", "cells" and "quantity".
  Grid(const Study& study, std::string caption, std::string tag);

  /// Puts `cell` in the row of `solved`, under its group and the heading `label`.
  void add(const Case& solved, const std::string& quantity, const std::string& label, Cell cell);
  [[nodiscard]] Table table() const;

 private:
  Names row_keys_, column_keys_;
  Table table_;
};

}  // namespace shortpulse::harness
