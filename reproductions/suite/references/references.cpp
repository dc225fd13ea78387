#include "suite/references/references.hpp"

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/records.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {

Stored read_stored(const std::string& id, const fs::path& reference) {
  Stored stored;
  if (std::error_code unseen; !fs::exists(reference / stored_name(id), unseen) && !unseen)
    throw InputError("cannot read {}: the study has never been accepted there",
                     (reference / stored_name(id)).string());
  for (const Record& row : read_records(reference / stored_name(id), {"name", "value"}).rows) {
    if (!stored.emplace(row.text("name"), row.number("value")).second)
      throw InputError("{}: an extra row, which repeats {}", row.place, row.text("name"));
  }
  return stored;
}

std::string to_stored(const Study& study) {
  std::string text = "name,value\n";
  for (const Measurement& measured : study.measurements)
    text += csv_line({measured.name, fmt::format("{:.10e}", measured.value)});
  return text;
}

std::vector<KnownDifference> known_differences(const Study& study, const fs::path& reference) {
  std::vector<KnownDifference> entries;
  if (!fs::exists(reference / differences_name)) return entries;
  const Value document = read_toml(reference / differences_name);
  document.allow_only({"format", "difference"});
  const std::vector<StudyFile> own = own_studies();
  if (!document.has("difference")) return entries;
  for (const Value& entry : document.at("difference").list()) {
    entry.allow_only({"cells", "cause", "evidence"});
    KnownDifference known{{}, entry.at("cause").string(), entry.at("evidence").string()};
    if (trim(known.cause).empty() || trim(known.evidence).empty()) {
      entry.refuse("needs a cause, which may be \"cause unknown\", and evidence");
    }
    for (const Value& cell : entry.at("cells").list()) {
      const std::string id(split(cell.string(), ' ').front());
      if (id != study.id && std::ranges::count(own, id, &StudyFile::id) == 0 &&
          !fs::exists(reference / stored_name(id))) {
        cell.refuse(quote(cell.string()) + " names no table");
      }
      if (id == study.id) known.cells.push_back(cell.string());
    }
    if (!known.cells.empty()) entries.push_back(std::move(known));
  }
  return entries;
}

}  // namespace shortpulse::harness
