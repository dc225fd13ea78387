#include "suite/studies/printed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/io/records.hpp"

namespace shortpulse::harness {
namespace {

std::vector<Record> printed_rows(const fs::path& reference) {
  const fs::path file = printed_file(reference);
  if (!fs::exists(file) || trim(read_text(file)).empty()) return {};
  return read_records(file,
                      {"table", "scheme", "degree", "cells", "quantity", "measure", "printed"})
      .rows;
}

std::string study_of(const Record& row) { return fmt::format("table{}", row.number("table")); }

}  // namespace

fs::path printed_file(const fs::path& reference) { return reference / "printed" / "tables.csv"; }

std::set<std::string> printed_tables(const fs::path& reference) {
  std::set<std::string> ids;
  for (const Record& row : printed_rows(reference)) ids.insert(study_of(row));
  return ids;
}

std::string PaperCell::name() const {
  return fmt::format("table{} {} P{} N{} {} {}", key.table, key.scheme, key.degree, key.cells,
                     key.quantity, key.measure);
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
  if (!id.starts_with("table")) return cells;
  for (const Record& row : printed_rows(reference)) {
    if (study_of(row) != id) continue;
    const bool misprinted = !row.text("read_as").empty();
    PaperCell cell{.printed_text = replace_all(row.text("printed"), ",", "."),
                   .printed = row.number(misprinted ? "read_as" : "printed")};
    const auto whole = [&](const char* column) {
      return static_cast<int>(std::clamp(row.number(column), -1e9, 1e9));
    };
    cell.key = {whole("table"), lower(row.text("scheme")), whole("degree"),
                whole("cells"), row.text("quantity"),      lower(row.text("measure"))};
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
