#include "upgrade/references/superseded.hpp"

#include <algorithm>
#include <cmath>

#include "common/io/failure.hpp"
#include "common/io/records.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

/// Only another compiler's round-off may part them, so that a damaged value is not excused.
bool same_result(double stored, double known) {
  return std::abs(stored - known) <= std::max(1e-6 * std::abs(known), 1e-13);
}

}  // namespace

Superseded::Superseded(const Study& study, const fs::path& reference) {
  if (study.is_outside()) return;
  const std::string& id = study.id;
  try {
    const std::vector<PaperCell> corrected = printed_cells(id, own_reference());
    for (const PaperCell& cell : printed_cells(id, reference)) {
      const auto own = std::ranges::find(corrected, cell.key, &PaperCell::key);
      if (own != corrected.end() && own->is_misprinted() && !cell.is_misprinted() &&
          parse_number(own->printed_text) == cell.printed) {
        misprints.push_back(fmt::format("{} for {:.2e}", cell.printed_text, own->printed));
      }
    }
    const Stored values = read_stored(id, reference);
    for (const Record& row :
         read_records(own_reference() / "superseded.csv", {"study", "name", "value", "erratum"})
             .rows) {
      const auto held = values.find(row.text("name"));
      if (row.text("study") != id || held == values.end()) continue;
      if (!same_result(held->second, row.number("value"))) continue;
      stored.insert(held->first);
      errata.insert(row.text("erratum"));
    }
  } catch (const InputError&) {
    stored.clear();
  }
}

Names Superseded::notes() const {
  Names lines;
  if (!stored.empty()) {
    lines.push_back(fmt::format(
        "{} stored values are from an earlier release, and are now known to be wrong (erratum {})",
        stored.size(), fmt::join(errata, " and ")));
  }
  if (!misprints.empty()) {
    lines.push_back(fmt::format("printed/tables.csv keeps a misprint that is now known: {}",
                                fmt::join(misprints, ", and ")));
  }
  return lines;
}

}  // namespace shortpulse::harness
