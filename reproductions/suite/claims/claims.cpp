#include "suite/claims/claims.hpp"

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/selection.hpp"
#include "suite/substitution/substitution.hpp"

namespace shortpulse::harness {
namespace {

/// Each printed cell, its printed order, and the order that the printed errors imply. The claims
/// are about the paper, so these are the program's own, whatever folder a study is judged by.
std::map<std::string, double> printed_numbers() {
  std::map<std::string, double> numbers;
  for (const std::string& id : printed_tables(own_reference())) {
    const std::vector<PaperCell> cells = printed_cells(id, own_reference());
    for (const PaperCell& cell : cells) {
      numbers[cell.name()] = cell.printed;
      if (cell.printed_order) numbers[cell.name() + " order"] = *cell.printed_order;
      PaperCell::Key coarser = cell.key;
      coarser.cells /= 2;
      const auto before = std::ranges::find(cells, coarser, &PaperCell::key);
      if (before != cells.end())
        numbers[cell.name() + " implied order"] = std::log2(before->printed / cell.printed);
    }
  }
  return numbers;
}

void gather(Evidence& evidence, const Study& study) {
  auto& numbers = evidence[study.id] = study.observations;
  for (const Measurement& measured : study.measurements) numbers[measured.name] = measured.value;
}

/// Those that the claims name. One that throws gives no number, so its claim cannot be decided.
std::map<std::string, double> substitute_for(const std::vector<Claim>& claims) {
  std::map<std::string, double> numbers;
  for (const Claim& claim : claims) {
    for (const Check* check : claim.all_checks()) {
      for (const auto& [study, name] : check->numbers()) {
        if (study == substitution_id) numbers[name] = NAN;
      }
    }
  }
  parallel_for(numbers.size(), [&](std::size_t i) {
    auto& [name, value] = *std::next(numbers.begin(), static_cast<std::ptrdiff_t>(i));
    try {
      value = substitutions().at(name)();
    } catch (const std::exception&) {
      value = NAN;
    }
  });
  return numbers;
}

void apply_controls(const Claim& claim, const Evidence& evidence) {
  for (const Check& control : claim.controls) {
    const Checked checked = control.apply(evidence);
    if (checked.outcome != Outcome::holds) throw Failure("a control fails: {}", checked.words);
  }
}

Outcome joint_outcome(const std::vector<Checked>& results) {
  if (results.empty()) return Outcome::open;
  const Outcome first = results.front().outcome;
  return std::ranges::count(results, first, &Checked::outcome) == std::ssize(results)
             ? first
             : Outcome::partly;
}

void decide_one(Claim& claim, const Evidence& evidence) {
  for (auto& [reading, decision] : claim.readings) {
    const std::string name =
        fmt::format("claim {} ({}), {}", claim.id, claim.place, name_of(reading));
    try {
      apply_controls(claim, evidence);
      for (const Check& check : decision.checks) decision.results.push_back(check.apply(evidence));
    } catch (const Failure& error) {
      claim.failures.push_back(fmt::format("{}, cannot be decided: {}", name, error.what()));
      continue;
    }
    decision.found = joint_outcome(decision.results);
    if (decision.found == decision.recorded) continue;
    claim.failures.push_back(fmt::format("{}, has turned from '{}' to '{}'. {}", name,
                                         name_of(decision.recorded), name_of(decision.found),
                                         decision.evidence()));
  }
}

}  // namespace

std::string Decision::evidence() const {
  Names parts;
  for (const Checked& result : results) {
    parts.push_back(fmt::format("{}{}{}", fmt::join(result.studies, ", "),
                                result.studies.empty() ? "" : ": ", result.words));
  }
  return fmt::format("{}", fmt::join(parts, ". "));
}

std::vector<const Check*> Claim::all_checks() const {
  std::vector<const Check*> all(controls.size());
  std::ranges::transform(controls, all.begin(), [](const Check& one) { return &one; });
  for (const auto& entry : readings) {
    for (const Check& check : entry.second.checks) all.push_back(&check);
  }
  return all;
}

std::set<std::string> Claim::studies() const {
  std::set<std::string> ids;
  for (const Check* check : all_checks()) ids.merge(check->studies());
  return ids;
}

std::string Claim::outcome(Reading reading) const {
  return readings.contains(reading) ? name_of(readings.at(reading).found) : "";
}

Names Claims::all_failures() const {
  Names all = failures;
  for (const Claim& claim : taken)
    all.insert(all.end(), claim.failures.begin(), claim.failures.end());
  return all;
}

void decide(Claims& claims, const std::vector<const Study*>& studies) {
  if (claims.taken.empty()) return;
  Evidence evidence{{substitution_id, substitute_for(claims.taken)}};
  try {
    evidence[printed_id] = printed_numbers();
  } catch (const InputError& error) {
    claims.failures.emplace_back(error.what());
  }
  for (const Study* study : studies) gather(evidence, *study);
  for (const Study& study : claims.evidence) gather(evidence, study);
  for (Claim& claim : claims.taken) decide_one(claim, evidence);
}

std::string errata_of(const Claim& claim) {
  if (claim.errata.empty()) return "";
  if (claim.errata.size() == 1) return fmt::format("erratum {}", claim.errata.front());
  return fmt::format("errata {} and {}",
                     fmt::join(std::span(claim.errata).first(claim.errata.size() - 1), ", "),
                     claim.errata.back());
}

std::string claims_csv(const Claims& claims) {
  std::string text = "id,place,statement,described,as_run,evidence\n";
  for (const Claim& claim : claims.taken) {
    Names evidence;
    for (const auto& [reading, decision] : claim.readings) {
      if (!decision.results.empty())
        evidence.push_back(fmt::format("[{}] {}.", name_of(reading), decision.evidence()));
    }
    if (!claim.note.empty()) evidence.push_back(claim.note);
    if (!claim.errata.empty()) evidence.push_back(fmt::format("See {}.", errata_of(claim)));
    text += csv_line({claim.id, claim.place, claim.statement, claim.outcome(Reading::described),
                      claim.outcome(Reading::as_run), fmt::format("{}", fmt::join(evidence, " "))});
  }
  return text;
}

}  // namespace shortpulse::harness
