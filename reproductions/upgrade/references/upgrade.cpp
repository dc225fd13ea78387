#include "upgrade/references/upgrade.hpp"

#include <algorithm>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/selection.hpp"
#include "upgrade/references/superseded.hpp"

namespace shortpulse::harness {
namespace {

bool has_part(const std::string& name, std::string_view part) {
  return name.find(part) != std::string::npos;
}

bool holds_any(const Stored& stored, std::string_view part) {
  return std::ranges::any_of(stored, [&](const auto& row) { return has_part(row.first, part); });
}

/// The `format` of known_differences.toml is that of the whole folder.
bool is_format_1(const fs::path& reference) {
  const fs::path file = reference / differences_name;
  if (!fs::exists(file)) return false;
  const Value document = read_toml(file);
  return !document.has("format") || document.at("format").whole(1, 2) == 1;
}

/// Whether the folder's known differences are, unedited, those of release 1.0.0, 1.1.0 or 1.2.0.
bool has_earlier_differences(const fs::path& reference) {
  static const Names released{"575bcb3a82890f3b", "4661653d0e373c7a", "3ced8fc954400c24"};
  const fs::path file = reference / differences_name;
  return fs::exists(file) &&
         std::ranges::count(released, fingerprint(canonical(read_toml(file)))) > 0;
}

/// Up to 1.2.0 a name had no member's distinction, and panels went on from z through the next
/// bytes.
std::string former_name(const Study& study, std::string name) {
  for (const Member& member : study.members) {
    const std::string tail = " (" + member.distinction + ")";
    if (name.ends_with(tail)) name.resize(name.size() - tail.size());
  }
  if (study.kind != &profile_figure() || name.find(") ") != 3) return name;
  const int panel = 26 * (name[1] - 'a' + 1) + name[2] - 'a';
  return plain_cell(as_utf8(fmt::format("({}", static_cast<char>('a' + panel))) + name.substr(3));
}

/// Up to 1.3.0 every study of errors stored them in the paper's norm too.
void measure_in_paper_norm(Study& study, const Stored& stored) {
  for (Measurement measured : std::vector(study.measurements)) {
    if (!has_part(measured.name, " true")) continue;
    measured.name = replace_all(replace_all(measured.name, " l2 true", " l2 paper"), " linf true",
                                " linf paper");
    const auto observed = study.observations.find(measured.name);
    if (observed == study.observations.end()) continue;
    measured.value = observed->second;
    if (stored.contains(measured.name) || stored.contains(former_name(study, measured.name)))
      study.measurements.push_back(std::move(measured));
  }
}

void rename_rows(const Study& study, Stored& stored) {
  for (const Measurement& measured : study.measurements) {
    if (stored.contains(measured.name)) continue;
    if (auto row = stored.extract(former_name(study, measured.name)))
      stored[measured.name] = row.mapped();
  }
}

/// Up to 1.3.0 a relative drift was over the invariant's initial value, and not over its scale.
void rescale_drifts(const Study& study, Stored& stored) {
  for (const Measurement& measured : study.measurements) {
    const auto initial = study.observations.find(measured.name + " initial");
    const auto row = stored.find(measured.name);
    if (study.kind != &long_run_study() || initial == study.observations.end() ||
        row == stored.end())
      continue;
    if (equals(row->second * initial->second, measured).holds()) row->second *= initial->second;
  }
}

/// Up to 1.3.0 a profile stored samples in cells that its run chose, and may not choose again.
void drop_chosen_samples(const Study& study, Stored& stored, Names& notes) {
  const auto chooses = [](const Member& member) { return member.solved.accuracy.has_value(); };
  if (study.kind != &profile_figure() || std::ranges::none_of(study.members, chooses)) return;
  const std::size_t dropped = std::erase_if(stored, [&](const auto& row) {
    return has_part(row.first, " sample ") &&
           std::ranges::count(study.measurements, row.first, &Measurement::name) == 0;
  });
  if (dropped > 0)
    notes.push_back(counted(dropped, "sample") +
                    " of a run that chooses its mesh are no longer judged");
}

/// A part of the names of each group of values that the study has gained since some release. A
/// group may be missing only as a whole.
Names later_groups(const Study& study, const fs::path& reference) {
  static const std::map<std::string, Names> of_ours{
      {"table6", {"as run"}},
      {"time-orders", {""}},
      {"manufactured", {""}},
      {"accuracy", {"pulse", "steep"}},
      {"drift", {"sg-projected", "quotient"}},
      {"orders", {"sg-projected", "quotient", "uneven"}}};
  if (study.is_outside())
    return study.kind == &degree_study() || study.kind == &long_run_study() ? Names{" in v"}
                                                                            : Names();
  Names groups = of_ours.contains(study.id) ? of_ours.at(study.id) : Names();
  if (is_format_1(reference))
    groups.emplace_back(study.id == "accuracy" || study.id == "solitons" ? "" : "as run");
  return groups;
}

}  // namespace

Value study_today(Value document) {
  document.erase("added");
  return document;
}

fs::path paper_reference(const Study& study, const fs::path& reference) {
  return Superseded(study, reference).any() ? own_reference() : reference;
}

std::vector<KnownDifference> differences_today(const Study& study, const fs::path& reference,
                                               Names& notes) {
  if (has_earlier_differences(reference)) {
    if (!study.paper.empty())
      notes.push_back(fmt::format("{} is that of an earlier release", differences_name));
    return known_differences(study, own_reference());
  }
  std::vector<KnownDifference> entries = known_differences(study, reference);
  if (!is_format_1(reference) || study.paper.empty()) return entries;
  notes.emplace_back(
      "the known differences are of format 1, so they are for the values as described, and only "
      "where ours is larger");
  KnownDifference since{{}, "it needed no entry in format 1", ""};
  for (const PaperCell& cell : study.paper) {
    const bool needed = cell.verdict(Reading::described) == "differs";
    if (needs_entry(cell) && !needed) since.cells.push_back(cell.name());
    for (KnownDifference& entry : entries) {
      if (needed && !needs_entry(cell)) std::erase(entry.cells, cell.name());
    }
  }
  entries.push_back(since);
  std::erase_if(entries, [](const KnownDifference& entry) { return entry.cells.empty(); });
  return entries;
}

Stored stored_today(Study& study, const fs::path& reference, Names& notes) {
  Names groups = later_groups(study, reference);
  const bool is_later_study =
      std::ranges::count(groups, "") > 0 && !fs::exists(reference / stored_name(study.id));
  Stored stored = is_later_study ? Stored() : read_stored(study.id, reference);
  if (study.kind == &error_table()) measure_in_paper_norm(study, stored);
  rename_rows(study, stored);
  rescale_drifts(study, stored);
  drop_chosen_samples(study, stored, notes);

  std::erase_if(groups, [&](const std::string& group) { return holds_any(stored, group); });
  Stored replaced;
  for (const Measurement& measured : study.measurements) {
    if (std::ranges::any_of(
            groups, [&](const std::string& group) { return has_part(measured.name, group); }))
      replaced[measured.name] = measured.value;
  }
  if (!replaced.empty())
    notes.push_back(counted(replaced.size(), "value") + " came after these references were stored");
  const Superseded superseded(study, reference);
  std::ranges::copy(superseded.notes(), std::back_inserter(notes));
  for (const std::string& name : superseded.stored) replaced[name] = NAN;
  // Our own studies have the program's values to be judged by, but a user's has none.
  const Stored own =
      replaced.empty() || study.is_outside() ? replaced : read_stored(study.id, own_reference());
  for (const auto& row : replaced) {
    stored.erase(row.first);
    if (const auto value = own.find(row.first); value != own.end()) stored.insert(*value);
  }
  return stored;
}

std::optional<std::string> earlier_owner(Study study, const Acceptances& log,
                                         const fs::path& reference) {
  const Record* row = log.of(study.id);
  const std::string file = row == nullptr ? "" : row->text("study_file");
  if (!study.is_outside()) return file.empty() ? std::nullopt : std::optional(file);
  const std::vector<StudyFile> own = own_studies();
  const auto namesake = std::ranges::find(own, study.id, &StudyFile::id);
  if (file.empty() && namesake != own.end()) return namesake->path;
  try {
    Names unheeded;
    const Stored stored = stored_today(study, reference, unheeded);
    const auto is_stored = [&](const Measurement& one) { return stored.contains(one.name); };
    if (2 * std::ranges::count_if(study.measurements, is_stored) >= std::ssize(stored))
      return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
  return "an earlier " + study.file.path.filename().string();
}

std::string upgrade_commands(const fs::path& reference) {
  return fmt::format(
      "  cp -r --backup=numbered {0}/printed {0}/known_differences.toml {1}\n"
      "  shortpulse accept all --reason 'Upgrade' --reference {1}",
      shell_word(own_reference()), shell_word(fs::absolute(reference)));
}

}  // namespace shortpulse::harness
