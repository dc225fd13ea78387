#include "suite/studies/printed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/io/csv.hpp"

namespace shortpulse::harness {

std::string PaperCell::name() const {
  return fmt::format("table{} {} P{} N{} {} {}", key[0], key[1], key[2], key[3], key[4], key[5]);
}

bool PaperCell::within(double share, Reading reading) const {
  return std::abs(ratio(reading) - 1) <= share;
}

std::string PaperCell::verdict(Reading reading) const {
  if (within(0.1, reading)) return "reproduced";
  return ratio(reading) < 1 ? "smaller" : "differs";
}

Cell PaperCell::ratio_cell(Reading reading) const {
  return {fmt::format("{:#.3g} {}", ratio(reading), verdict(reading)), "", verdict(reading)};
}

Cell PaperCell::printed_cell() const {
  if (!is_misprinted()) return {printed_text, "", "printed"};
  return {fmt::format("{} (read as {:.2e})", printed_text, printed), printed_text, "printed"};
}

std::vector<PaperCell> printed_cells(const std::string& id, const fs::path& reference) {
  std::vector<PaperCell> cells;
  for (const Record& row : read_records(reference / "printed" / "tables.csv")) {
    if ("table" + row.text("table") != id) continue;
    const bool misprinted = row.cells.contains("read_as") && !row.text("read_as").empty();
    PaperCell cell{.printed_text = row.text("printed"),
                   .printed = row.number(misprinted ? "read_as" : "printed")};
    for (const char* column : {"table", "scheme", "degree", "cells", "quantity", "measure"}) {
      cell.key.push_back(row.text(column));
    }
    if (!row.text("printed_order").empty()) cell.printed_order = row.number("printed_order");
    cells.push_back(std::move(cell));
  }
  return cells;
}

std::string tally(const std::vector<PaperCell>& cells, Reading reading) {
  const auto within = [&](double share) {
    return std::ranges::count_if(
        cells, [&](const PaperCell& cell) { return !cell.repeat && cell.within(share, reading); });
  };
  return fmt::format("{} of {} printed cells within 1.5%, and {} within 10%", within(0.015),
                     std::ranges::count(cells, false, &PaperCell::repeat), within(0.1));
}

}  // namespace shortpulse::harness
