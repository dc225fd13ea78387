#include "suite/studies/refinement.hpp"

#include <fmt/format.h>

#include <random>

#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

constexpr double well_above_round_off = 100 * round_off;

Value jittered(Value document, std::size_t cells, double jitter, std::size_t seed) {
  const std::vector<double> ends = document.at("mesh.domain").reals();
  const Mesh even = Mesh::uniform(ends.front(), ends.back(), cells);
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
  document.erase("mesh.domain");
  document.set("mesh.edges", Value::list_of(edges));
  return document;
}

}  // namespace

Refinement refine(const Member& member) {
  const Value& settings = member.settings;
  Refinement refined;
  for (const Value& entry : settings.at("cells").list()) {
    const std::size_t cells = entry.whole(1, limits::cells);
    const Case& solved = refined.cases.emplace_back(member.read(
        settings.has("jitter") ? jittered(member.document, cells, settings.at("jitter").real(),
                                          settings.at("seed").whole(0, 1'000'000))
                               : with_cells(member.document, cells)));
    const Snapshot end = run_to_end(solved).snapshot();
    refined.errors.add(cells, errors(end, exact_solution(solved)));
    if (const Value* factor = settings.find("paper_l2_factor"))
      refined.paper_errors.add(cells, paper_errors(end, exact_solution(solved), factor->real()));
  }
  return refined;
}

OrderVerdict judge_order(const Refinement& refined, const std::string& quantity) {
  const Convergence& levels = refined.errors;
  const auto error = [&](std::size_t level) { return levels.error(level, quantity); };
  const Method& method = refined.cases.front().method;
  const Scheme used = promises(method);
  OrderVerdict verdict{
      .declared = (quantity == "rho" ? used.rho_order : used.field_order).at(method.degree),
      .level = levels.size() - 1};
  while (verdict.level > 0 && error(verdict.level) < well_above_round_off) --verdict.level;
  if (verdict.level == 0) {
    verdict.evidence = "no two meshes have errors above round-off; add coarser ones";
    return verdict;
  }
  const std::size_t fine = levels.cells(verdict.level);
  const std::size_t coarse = levels.cells(verdict.level - 1);
  verdict.measured = levels.order(verdict.level, quantity);
  verdict.holds = verdict.measured && *verdict.measured >= verdict.declared - order_shortfall;
  verdict.evidence = verdict.measured
                         ? fmt::format("{:.2f} from N = {} to {}", *verdict.measured, coarse, fine)
                         : plateau_diagnosis(error(verdict.level));
  return verdict;
}

}  // namespace shortpulse::harness
