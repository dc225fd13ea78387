#include "checks/verdicts.hpp"

#include <algorithm>
#include <cmath>

#include "io/csv.hpp"
#include "io/failure.hpp"
#include "io/installation.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t latest_format = 2;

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
    failures.push_back(name + ": its entry in known_differences.toml no longer applies");
  }
  return failures;
}

using Stored = std::map<std::string, double>;

Stored read_stored(const fs::path& file, Names& failures) {
  Stored stored;
  for (const Record& row : read_records(file)) {
    if (!stored.emplace(row.text("name"), row.number("value")).second) {
      failures.push_back(
          fmt::format("{}: an extra row, which repeats {}", row.place, row.text("name")));
    }
  }
  return stored;
}

/// For what came after the references' format, the program's own references stand in.
Stored stored_values(const Study& study, const fs::path& reference, Names& failures) {
  const int format = reference_format(reference);
  const auto is_later = [=](const Measurement& one) { return one.since_format > format; };
  const fs::path file = stored_file(study, reference);
  if (std::ranges::none_of(study.measurements, is_later)) return read_stored(file, failures);
  const bool needed = fs::exists(file) || !std::ranges::all_of(study.measurements, is_later);
  Stored stored = needed ? read_stored(file, failures) : Stored();
  Stored own = read_stored(stored_file(study, data_folder() / "reference"), failures);
  for (const Measurement& measured : study.measurements) {
    if (is_later(measured)) stored.insert(own.extract(measured.name));
  }
  return stored;
}

}  // namespace

int reference_format(const fs::path& reference) {
  const fs::path file = reference / "known_differences.toml";
  if (!fs::exists(file)) return latest_format;
  const Value document = read_toml(file);
  return static_cast<int>(document.has("format") ? document.at("format").whole(1, latest_format)
                                                 : 1);
}

fs::path stored_file(const Study& study, const fs::path& reference) {
  return reference / "stored" / (study.id + ".csv");
}

std::string to_stored(const Study& study) {
  std::string text = "name,value\n";
  for (const Measurement& measured : study.measurements) {
    text += csv_line({measured.name, fmt::format("{:.10e}", measured.value)});
  }
  return text;
}

// The tolerances come from the study, so editing a reference cannot loosen them.
Names against_stored(const Study& study, const fs::path& reference) {
  const fs::path file = stored_file(study, reference);
  Names failures;
  Stored stored;
  try {
    stored = stored_values(study, reference, failures);
  } catch (const InputError& error) {
    return {error.what()};
  }
  for (const Measurement& measured : study.measurements) {
    const auto row = stored.extract(measured.name);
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
  return failures;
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
  Verdicts verdicts{.stored = against_stored(study, reference), .theory = against_theory(study)};
  try {
    verdicts.explanations = known_differences(study, reference);
    verdicts.paper = against_paper(study, verdicts.explanations, reference_format(reference));
  } catch (const InputError& error) {
    verdicts.paper = {error.what()};
  }
  return verdicts;
}

}  // namespace shortpulse::harness
