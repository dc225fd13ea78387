#include "suite/studies/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <ranges>

#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

/// With `jitter`, each edge is moved at random by up to that share of a cell.
Case on_mesh(const Member& member, std::size_t cells) {
  Case solved = member.read(with_cells(member.document, cells));
  const double jitter = jitter_of(member);
  if (jitter == 0) return solved;
  const Mesh given = solved.problem_on(cells).mesh;
  std::vector<double> edges = given.edges();
  // Every mesh repeats the same random pattern, so that all are equally irregular. Fresh draws
  // would change the error's constant from mesh to mesh, and that would be read as a change of
  // order.
  constexpr std::size_t pattern = 10;
  std::mt19937 random;  // its raw numbers are the same in every standard library
  for (std::size_t i = 1; i < cells; ++i) {
    if (i % pattern == 1) random.seed(member.settings.at("seed").whole(0, 1'000'000));
    edges[i] += jitter * std::min(given.width(i - 1), given.width(i)) *
                (static_cast<double>(random()) / 0x1p31 - 1);
  }
  solved.edges = Mesh(edges);
  return solved;
}

OrderFinding order_in(const Member& member, const Refinement& refined,
                      const ExpectedOrder& expected) {
  std::vector<Level> levels;
  levels.reserve(refined.runs.size());
  for (const RunErrors& run : refined.runs) {
    levels.push_back({static_cast<double>(run.solved.cells),
                      refined.error(levels.size(), expected.quantity, expected.norm)});
  }
  return falls_at_order(expected.order, levels, jitter_of(member) > 0);
}

/// The finest error, as a share of the wave.
double finest_share(const Refinement& refined, const ExpectedOrder& expected) {
  const Measurement finest =
      refined.error(refined.runs.size() - 1, expected.quantity, expected.norm);
  return finest.value / finest.scale;
}

Refinement settled_in_time(Refinement all, const WantedErrors& wanted) {
  for (RunErrors& run : std::views::reverse(all.runs)) {
    auto better = without_time_error(run, all.truth, wanted);
    const bool is_floor = std::ranges::any_of(wanted.entries(), [&](const std::string& entry) {
      return run.errors.at(entry).l2 <= run.floors.for_orders().at(entry).l2;
    });
    if (!better && !is_floor) break;  // on a coarser mesh it would count for less
    if (better) run = std::move(*better);
  }
  return all;
}

/// An order that falls short may be slow to arrive, or follow a lucky mesh. A finer one tells.
Refinement with_finer_mesh(const Member& member, Refinement all, const WantedErrors& wanted) try {
  const std::size_t cells = 2 * all.runs.back().solved.cells;
  if (cells > limits::cells) return all;
  const RunErrors finer = errors_of(on_mesh(member, cells), all.truth, wanted);
  all.runs.push_back(without_time_error(finer, all.truth, wanted).value_or(finer));
  return all;
} catch (const Breakdown&) {
  return all;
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

void check_refinement(const Member& member) {
  (void)exact_solution(member.solved);
  (void)expected_orders(member);
  if (const Value* jitter = member.settings.find("jitter")) {
    if (jitter->real() < 0 || jitter->real() >= 0.5) jitter->refuse("must be from 0 to under 0.5");
    (void)member.settings.at("seed");
  }
}

Measurement Refinement::error(std::size_t level, const std::string& quantity, Norm norm) const {
  const RunErrors& run = runs.at(level);
  return {fmt::format("N = {}", run.solved.cells),
          norm.in(run.errors, quantity),
          truth.size.at(quantity),
          norm.in(run.floors.for_orders(), quantity),
          Measurement().repeats_to,
          [floors = run.floors, quantity, norm] { return norm.in(floors.measured(), quantity); }};
}

Convergence Refinement::convergence(Errors RunErrors::* kind) const {
  Convergence levels;
  for (const RunErrors& run : runs)
    levels.add(run.solved.cells, run.*kind, run.floors.for_orders());
  return levels;
}

WantedErrors wanted_by(const Member& member, double paper_l2_factor) {
  const std::vector<Norm> norms = norms_of(member);
  const bool lists_it = std::ranges::count(norms, "paper", &Norm::group) > 0;
  return {quantities_of(member), norms,
          paper_l2_factor == 0 && lists_it ? usual_l2_factor : paper_l2_factor};
}

Refinement run_meshes(const Member& member, const WantedErrors& wanted) {
  std::vector<double> counts = member.settings.at("cells").reals();
  std::ranges::sort(counts);
  Refinement refined{*member.truth};
  for (const double count : counts)
    refined.runs.push_back(
        errors_of(on_mesh(member, static_cast<std::size_t>(count)), refined.truth, wanted));
  return refined;
}

Refinement with_orders(const Member& member, const Refinement& given, const WantedErrors& wanted) {
  Refinement settled = settled_in_time(given, wanted);
  std::optional<Refinement> finer;
  for (const ExpectedOrder& expected : expected_orders(member)) {
    OrderFinding found = order_in(member, settled, expected);
    if (found.fails() && finest_share(given, expected) < resolved_share) {
      if (!finer) finer = with_finer_mesh(member, settled, wanted);
      if (!order_in(member, *finer, expected).fails())
        found = {not_judged(found.evidence + ", which a finer mesh does not bear out; add one")};
    }
    settled.orders[expected.subject()] = found;
  }
  return settled;
}

Refinement refine(const Member& member, double paper_l2_factor) {
  const WantedErrors wanted = wanted_by(member, paper_l2_factor);
  Refinement given = run_meshes(member, wanted);
  Refinement settled = with_orders(member, given, wanted);
  given.orders = settled.orders;
  for (const ExpectedOrder& expected : expected_orders(member)) {
    OrderFinding shown = order_in(member, given, expected);
    if (shown.fails() == order_in(member, settled, expected).fails()) continue;
    if (!member.sets_time_error()) return settled;
    // No tolerance takes all of it out, so a billionth of the wave is not held against the study.
    if (!shown.fails() || finest_share(given, expected) < 1e-9) continue;
    shown.evidence +=
        ", because of time error; take a smaller time.step or time.tolerance, or give none";
    given.orders[expected.subject()] = shown;
  }
  return given;
}

void expect_orders(Study& study, const Member& member, const Refinement& refined) {
  for (const ExpectedOrder& expected : expected_orders(member)) {
    study.expect(member,
                 fmt::format("{} has {}order {:g} in {}", study.kind->name(member),
                             expected.is_the_studys ? "the study's " : "", expected.order,
                             expected.subject()),
                 refined.orders.at(expected.subject()));
  }
}

}  // namespace shortpulse::harness
