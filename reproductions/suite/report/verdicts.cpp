#include "suite/report/verdicts.hpp"

#include <algorithm>
#include <cmath>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/records.hpp"
#include "suite/report/superseded.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t latest_format = 2;
constexpr std::size_t npos = std::string::npos;

std::vector<KnownDifference> known_differences(const Study& study, const fs::path& reference) {
  const Value document = read_toml(reference / "known_differences.toml");
  document.allow_only({"format", "difference"});
  std::vector<KnownDifference> entries;
  if (!document.has("difference")) return entries;
  for (const Value& entry : document.at("difference").list()) {
    entry.allow_only({"cells", "cause", "evidence"});
    KnownDifference known{{}, entry.at("cause").string(), entry.at("evidence").string()};
    if (trim(known.cause).empty() || trim(known.evidence).empty()) {
      entry.refuse("needs a cause, which may be \"cause unknown\", and evidence");
    }
    for (const Value& cell : entry.at("cells").list()) {
      const std::string id(split(cell.string(), ' ').front());
      if (std::ranges::count(study_files(), id, &std::pair<std::string, fs::path>::first) == 0) {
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
  for (const PaperCell& cell : study.paper) {
    const bool needs_entry = format == 1 ? cell.verdict(reading) == "differs"
                                         : !cell.repeat && cell.verdict(reading) != "reproduced";
    if (!std::isfinite(cell.described + cell.as_run)) {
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
    const auto row = stored.extract(plain_cell(measured.name));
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
void judge_stored(const Study& study, const fs::path& reference, Verdicts& verdicts) {
  const Superseded superseded(study.id, reference);
  verdicts.outdated = superseded.notes();
  const int format = reference_format(reference);
  const fs::path file = stored_file(study.id, reference);
  const bool is_later_study = std::ranges::all_of(
      study.measurements, [=](const Measurement& one) { return one.since_format > format; });
  Stored stored =
      is_later_study && !fs::exists(file) ? Stored() : read_stored(file, verdicts.stored);
  Names replaced = later_values(study, stored, format);
  if (!replaced.empty()) {
    verdicts.outdated.push_back(
        fmt::format("{} values came after these references were stored", replaced.size()));
  }
  replaced.insert(replaced.end(), superseded.stored.begin(), superseded.stored.end());
  if (!replaced.empty()) {
    Stored own = read_stored(stored_file(study.id, own_reference()), verdicts.stored);
    for (const std::string& name : replaced) {
      stored.erase(name);
      stored.insert(own.extract(name));
    }
  }
  compare(study, std::move(stored), file, verdicts.stored);
}

}  // namespace

int reference_format(const fs::path& reference) {
  const fs::path file = reference / "known_differences.toml";
  if (!fs::exists(file)) return latest_format;
  const Value document = read_toml(file);
  return static_cast<int>(document.has("format") ? document.at("format").whole(1, latest_format)
                                                 : 1);
}

fs::path paper_reference(const std::string& id, const fs::path& reference) {
  return Superseded(id, reference).any() ? own_reference() : reference;
}

std::string to_stored(const Study& study) {
  std::string text = "name,value\n";
  for (const Measurement& measured : study.measurements) {
    text += csv_line({measured.name, fmt::format("{:.10e}", measured.value)});
  }
  return text;
}

Names moved_values(const Study& study, const fs::path& reference) {
  const fs::path file = stored_file(study.id, reference);
  Names moved;
  try {
    compare(study, read_stored(file, moved), file, moved);
  } catch (const InputError& error) {
    return {error.what()};
  }
  return moved;
}

Names against_theory(const Study& study) {
  Names failures;
  for (const Finding& finding : study.findings) {
    if (!finding.holds)
      failures.push_back(fmt::format("expected that {}: {}", finding.claim, finding.evidence));
  }
  for (const Measurement& measured : study.measurements) {
    if (!std::isfinite(measured.value)) failures.push_back(measured.name + " is not finite");
  }
  return failures;
}

Verdicts judge(const Study& study, const fs::path& reference) {
  Verdicts verdicts{.theory = against_theory(study)};
  try {
    judge_stored(study, reference, verdicts);
  } catch (const InputError& error) {
    verdicts.stored = {error.what()};
  }
  try {
    const fs::path source = paper_reference(study.id, reference);
    verdicts.explanations = known_differences(study, source);
    verdicts.paper = against_paper(study, verdicts.explanations, reference_format(source));
  } catch (const InputError& error) {
    verdicts.paper = {error.what()};
  }
  return verdicts;
}

}  // namespace shortpulse::harness
