#include "suite/studies/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "common/io/limits.hpp"
#include "suite/studies/criteria.hpp"

namespace shortpulse::harness {
namespace {

bool is_slope(const std::string& quantity) { return quantity.ends_with("_y"); }

Value jittered(const Member& member, std::size_t cells) {
  const double jitter = member.settings.at("jitter").real();
  const std::size_t seed = member.settings.at("seed").whole(0, 1'000'000);
  const Mesh even = Mesh::uniform(member.solved.domain.left, member.solved.domain.right, cells);
  std::vector<double> edges = even.edges();
  // Every mesh repeats the same random pattern, so that all are equally irregular. Fresh draws
  // would change the error's constant from mesh to mesh, and that would be read as a change of
  // order.
  constexpr std::size_t pattern = 10;
  std::mt19937 random;  // its raw numbers are the same in every standard library
  for (std::size_t i = 1; i < cells; ++i) {
    if (i % pattern == 1) random.seed(seed);
    edges[i] += jitter * even.width(i) * (static_cast<double>(random()) / 0x1p31 - 1);
  }
  Value document = member.document;
  document.erase("mesh.domain");
  document.erase("mesh.cells");
  document.set("mesh.edges", Value::list_of(edges));
  return document;
}

}  // namespace

void use_finest_mesh(Member& member, std::size_t /*index*/) {
  const Value& meshes = member.settings.at("cells");
  std::set<std::size_t> counts;
  for (const Value& entry : meshes.some(limits::study_meshes)) {
    if (!counts.insert(entry.whole(1, limits::cells)).second)
      entry.refuse("an entry is given twice");
  }
  if (counts.size() < 2) meshes.refuse("an order needs two meshes or more");
  for (const char* key : {"accuracy", "mesh.edges"})
    refuse_key(member, key, "`cells` gives the meshes");
  Value finest = Value::of(static_cast<double>(*counts.rbegin()));
  finest.place = meshes.place;
  member.document.set("mesh.cells", finest);
}

Names measured_quantities(const Case& solved) {
  Names quantities = solved.equation.fields;
  quantities.insert(quantities.end(), {"rho", "x"});
  if (solved.route() == Route::coupled_dispersionless) {
    for (const std::string& field : solved.equation.fields) quantities.push_back(field + "_y");
  }
  if (solved.route() != Route::sine_gordon) return quantities;
  quantities.emplace_back("z");
  if (solved.equation.components() == 2) quantities.emplace_back("z_tilde");
  return quantities;
}

Names quantities_of(const Member& member) {
  const Case& solved = member.solved;
  Names quantities;
  if (const Value* given = member.settings.find("quantities")) {
    for (const Value& entry : given->some())
      quantities.push_back(entry.choice(measured_quantities(solved)));
    return quantities;
  }
  quantities = solved.equation.fields;
  if (solved.route() == Route::coupled_dispersionless) quantities.emplace_back("rho");
  if (solved.route() == Route::sine_gordon) quantities.emplace_back("z");
  return quantities;
}

Errors errors_for(const Member& member, const Snapshot& end, bool in_paper_norm) {
  const auto measure = [&](const Snapshot& now, const Solution& exact) {
    return in_paper_norm ? paper_errors(now, exact, member.settings.real_or("paper_l2_factor", 0.5))
                         : errors(now, exact);
  };
  const Solution& exact = exact_solution(member.solved);
  Errors found = measure(end, exact);
  const bool has_slopes = std::ranges::any_of(quantities_of(member), is_slope) ||
                          is_slope(lower(member.settings.string_or("quantity", "")));
  if (has_slopes) found.merge(slope_errors(end, exact, measure));
  return found;
}

Refinement refine(const Member& member, bool with_paper_norm) {
  const Value& settings = member.settings;
  Refinement refined;
  for (const Value& entry : settings.at("cells").list()) {
    const std::size_t cells = entry.whole(1, limits::cells);
    const Case& solved = refined.cases.emplace_back(member.read(
        settings.has("jitter") ? jittered(member, cells) : with_cells(member.document, cells)));
    const Snapshot end = run_to_end(solved).snapshot();
    refined.errors.add(cells, errors_for(member, end));
    if (with_paper_norm) refined.paper_errors.add(cells, errors_for(member, end, true));
    if (settings.has("lemmas") && settings.at("lemmas").boolean())
      refined.lemmas.push_back(lemma_ratios(end, exact_solution(solved)));
  }
  return refined;
}

OrderVerdict judge_order(const Refinement& refined, const std::string& quantity) {
  const Convergence& levels = refined.errors;
  const auto error = [&](std::size_t level) { return levels.error(level, quantity); };
  const Method& method = refined.cases.front().method;
  const Scheme used = promises(method);
  OrderVerdict verdict{
      .declared = (quantity == "rho" || is_slope(quantity) ? used.rho_order : used.field_order)
                      .at(method.degree),
      .level = levels.size() - 1};
  while (verdict.level > 0 && !criteria::shows_order(error(verdict.level))) --verdict.level;
  if (verdict.level == 0) {
    verdict.evidence = "no two meshes have errors above round-off; add coarser ones";
    return verdict;
  }
  const std::size_t fine = levels.cells(verdict.level);
  const std::size_t coarse = levels.cells(verdict.level - 1);
  verdict.measured = levels.order(verdict.level, quantity);
  verdict.holds = criteria::has_order(verdict.measured, verdict.declared);
  verdict.evidence = verdict.measured
                         ? fmt::format("{:.2f} from N = {} to {}", *verdict.measured, coarse, fine)
                         : plateau_diagnosis(error(verdict.level));
  if (!verdict.measured && !used.has_kernels)
    verdict.evidence += ", or the scheme is not consistent";
  return verdict;
}

}  // namespace shortpulse::harness
