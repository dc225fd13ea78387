#include "suite/report/verdicts.hpp"

#include <algorithm>
#include <cmath>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/records.hpp"
#include "suite/report/superseded.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t latest_format = 2;
constexpr std::size_t npos = std::string::npos;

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

/// The entries of format 1 are for the values as described, and only for those that are larger.
Names against_paper(const Study& study, const std::vector<KnownDifference>& entries, int format) {
  const Reading reading = format == 1 ? Reading::described : Reading::as_run;
  std::set<std::string> explained;
  for (const KnownDifference& entry : entries)
    explained.insert(entry.cells.begin(), entry.cells.end());
  Names failures;
  for (const std::string& name : study.unprinted)
    failures.push_back(name + ": this cell is missing from printed/tables.csv");
  for (const PaperCell& cell : study.paper) {
    const bool needs_entry = format == 1 ? cell.verdict(reading) == "differs"
                                         : !cell.repeat && cell.verdict(reading) != "reproduced";
    if (!std::isfinite(cell.printed) || cell.printed <= 0) {
      failures.push_back(fmt::format("{}: {} is printed, which is no error", cell.name(),
                                     quote(cell.printed_text)));
    } else if (!std::isfinite(cell.described + cell.as_run)) {
      failures.push_back(cell.name() + ": the study gives no finite value for this printed cell");
    } else if (needs_entry && explained.erase(cell.name()) == 0) {
      failures.push_back(
          fmt::format("{}: ours is {:.3e} and {} is printed, which differs by more "
                      "than 10% and has no entry in known_differences.toml",
                      cell.name(), cell.value(reading), cell.printed_text));
    }
  }
  for (const std::string& name : explained) {
    failures.push_back(name + ": its entry in known_differences.toml no longer applies; remove it");
  }
  return failures;
}

using Stored = std::map<std::string, double>;

Stored read_stored(const fs::path& file, Names& failures) {
  Stored stored;
  for (const Record& row : read_records(file, {"name", "value"}).rows) {
    if (!stored.emplace(row.text("name"), row.number("value")).second) {
      failures.push_back(
          fmt::format("{}: an extra row, which repeats {}", row.place, row.text("name")));
    }
  }
  return stored;
}

/// The measurements that came after the release which stored these values: those of a later format,
/// and each group that the study lists as `added` if the file has none of it.
Names later_values(const Study& study, const Stored& stored, int format) {
  Names absent_groups;
  const Value none{.kind = Value::Kind::list};
  for (const Value& group :
       (study.document.has("added") ? study.document.at("added") : none).list()) {
    const auto belongs = [&](const auto& row) { return row.first.find(group.string()) != npos; };
    if (std::ranges::none_of(stored, belongs)) absent_groups.push_back(group.string());
  }
  Names later;
  for (const Measurement& measured : study.measurements) {
    const auto holds_it = [&](const std::string& group) {
      return measured.name.find(group) != npos;
    };
    if (stored.contains(measured.name)) continue;
    if (measured.since_format > format || std::ranges::any_of(absent_groups, holds_it)) {
      later.push_back(measured.name);
    }
  }
  return later;
}

// The tolerances come from the study, so editing a reference cannot loosen them.
void compare(const Study& study, Stored stored, const fs::path& file, Names& failures) {
  for (const Measurement& measured : study.measurements) {
    const bool is_renamed = !measured.former_name.empty() && !stored.contains(measured.name);
    const auto row = stored.extract(is_renamed ? measured.former_name : measured.name);
    if (row.empty() && measured.is_optional) continue;
    if (row.empty()) {
      failures.push_back(
          fmt::format("{}: its row is missing from {}", measured.name, file.string()));
      continue;
    }
    const double expected = row.mapped();
    const double tolerance = std::max(measured.floor, measured.relative * std::abs(expected));
    if (!std::isfinite(expected) || !(std::abs(measured.value - expected) <= tolerance)) {
      failures.push_back(fmt::format("{}: computed {:.9e}, stored {:.9e}, tolerance {:.1e}",
                                     measured.name, measured.value, expected, tolerance));
    }
  }
  for (const auto& [name, value] : stored) {
    failures.push_back(fmt::format("{}: an extra row in {}", name, file.string()));
  }
}

/// The program's own references stand in for values that are superseded, or that came later.
Stored with_stand_ins(const Study& study, const fs::path& reference, Verdicts& verdicts) {
  const Superseded superseded(study, reference);
  for (const std::string& note : superseded.notes()) verdicts.outdated.push_back(note);
  const int format = reference_format(reference);
  const fs::path file = reference / stored_name(study.id);
  const bool is_later_study = std::ranges::all_of(
      study.measurements, [=](const Measurement& one) { return one.since_format > format; });
  Stored stored =
      is_later_study && !fs::exists(file) ? Stored() : read_stored(file, verdicts.stored);
  Names replaced = later_values(study, stored, format);
  if (!replaced.empty()) {
    verdicts.outdated.push_back(counted(replaced.size(), "value") +
                                " came after these references were stored");
  }
  replaced.insert(replaced.end(), superseded.stored.begin(), superseded.stored.end());
  if (replaced.empty()) return stored;
  Stored own = read_stored(own_reference() / stored_name(study.id), verdicts.stored);
  for (const std::string& name : replaced) {
    stored.erase(name);
    stored.insert(own.extract(name));
  }
  return stored;
}

}  // namespace

int reference_format(const fs::path& reference) {
  const fs::path file = reference / differences_name;
  if (!fs::exists(file)) return latest_format;
  const Value document = read_toml(file);
  return static_cast<int>(document.has("format") ? document.at("format").whole(1, latest_format)
                                                 : 1);
}

void judge_by_theory(Judged& judged) {
  Names& failures = judged.verdicts.theory;
  for (const Finding& finding : judged.study.findings) {
    if (!finding.holds)
      failures.push_back(fmt::format("expected that {}: {}", finding.claim, finding.evidence));
  }
  for (const Measurement& measured : judged.study.measurements) {
    if (!std::isfinite(measured.value)) failures.push_back(measured.name + " is not finite");
  }
}

void judge_by_stored(Judged& judged, const fs::path& reference) {
  auto& [study, verdicts] = judged;
  const fs::path file = reference / stored_name(study.id);
  try {
    compare(study,
            study.is_outside() ? read_stored(file, verdicts.stored)
                               : with_stand_ins(study, reference, verdicts),
            file, verdicts.stored);
  } catch (const InputError& error) {
    verdicts.stored = {error.what()};
  }
}

void judge_by_paper(Judged& judged, const fs::path& reference) {
  auto& [study, verdicts] = judged;
  const bool is_printed = study.file.origin == StudyFile::Origin::paper && !study.unprinted.empty();
  try {
    // A study of your own has this verdict only if the folder has printed cells for it.
    if (study.paper.empty() && study.is_outside()) return;
    if (study.paper.empty() && !is_printed) study.unprinted.clear();
    const bool stands_in = has_earlier_differences(reference);
    if (stands_in && !study.paper.empty())
      verdicts.outdated.push_back(
          fmt::format("{} is that of an earlier release", differences_name));
    const fs::path source = stands_in ? own_reference() : reference;
    if (reference_format(source) == 1 && !study.paper.empty()) {
      verdicts.outdated.emplace_back(
          "the known differences are of format 1, so they are judged against the values as "
          "described, and only where ours is larger");
    }
    verdicts.explanations = known_differences(study, source);
    for (std::string& failure :
         against_paper(study, verdicts.explanations, reference_format(source)))
      verdicts.paper.push_back(std::move(failure));
  } catch (const InputError& error) {
    verdicts.paper.emplace_back(error.what());
  }
}

Names moved_values(const Study& study, const fs::path& reference) {
  const fs::path file = reference / stored_name(study.id);
  Names moved;
  try {
    compare(study, read_stored(file, moved), file, moved);
  } catch (const InputError& error) {
    return {error.what()};
  }
  return moved;
}

std::string to_stored(const Study& study) {
  std::string text = "name,value\n";
  for (const Measurement& measured : study.measurements) {
    if (measured.is_optional) continue;
    text += csv_line({measured.name, fmt::format("{:.10e}", measured.value)});
  }
  return text;
}

}  // namespace shortpulse::harness
