// Lays results out as the paper does: some settings name a run's row, and others its columns.
#pragma once

#include "common/output/pivot.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// Reads the study's `rows` and `columns`: lists of "scheme", "degree", "cells" and "quantity".
Pivot layout_of(const Study& study, std::string caption, std::string tag);
Labels labels_of(const Case& solved, const std::string& quantity);

/// Our values under one reading beside the printed ones, and their ratios.
struct BesidePrinted {
  Reading reading;
  Pivot values, ratios;

  BesidePrinted(const Study& study, Reading read, const std::string& caption);
  void add_printed(const Labels& labels, const std::string& label, const PaperCell& cell);
};

/// The tables as run, then those as described, and then `last`; bar any that are empty.
Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Pivot& last);

}  // namespace shortpulse::harness
