// The widths of the figures and the tables, and the figures' style, which a folder of results keeps
// from run to run.
#pragma once

#include "common/output/print.hpp"
#include "common/output/typeset.hpp"

namespace shortpulse::harness {

struct FigureChoices {
  std::optional<double> width_mm{};
  std::optional<fs::path> style_file{};
  TableOptions tables{};

  /// These, or else those that `out` has kept. A style is tried only if `will_draw`. Throws
  /// InputError.
  [[nodiscard]] PrintOptions options(const fs::path& out, bool will_draw) const;
  [[nodiscard]] TableOptions table_options(const fs::path& out) const;
  /// Has `out` keep those that were given.
  void keep(const fs::path& out, const PrintOptions& chosen) const;
};

}  // namespace shortpulse::harness
