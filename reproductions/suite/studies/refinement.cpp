#include "suite/studies/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <ranges>

#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

double jitter_of(const Member& member) { return member.settings.real_or("jitter", 0); }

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
                      const std::string& quantity) {
  std::vector<Level> levels;
  levels.reserve(refined.runs.size());
  for (const RunErrors& run : refined.runs)
    levels.push_back(
        {static_cast<double>(run.solved.cells), refined.error(levels.size(), quantity)});
  return falls_at_order(expected_order(member, quantity).order, levels, jitter_of(member) > 0);
}

Refinement settled_in_time(Refinement all, const WantedErrors& wanted) {
  for (RunErrors& run : std::views::reverse(all.runs)) {
    auto better = without_time_error(run, all.truth, wanted);
    const bool is_floor = std::ranges::any_of(wanted.quantities, [&](const std::string& quantity) {
      return run.errors.at(quantity).l2 <= run.floors.at(quantity).l2;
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

void check_refinement(const Member& member) {
  (void)exact_solution(member.solved);
  if (const Value* order = member.settings.find("order");
      order != nullptr && order->kind == Value::Kind::table)
    order->allow_only(measured_quantities(member.solved));
  for (const std::string& quantity : quantities_of(member)) (void)expected_order(member, quantity);
  if (const Value* jitter = member.settings.find("jitter")) {
    if (jitter->real() < 0 || jitter->real() >= 0.5) jitter->refuse("must be from 0 to under 0.5");
    (void)member.settings.at("seed");
  }
}

ExpectedOrder expected_order(const Member& member, const std::string& quantity) {
  const Value* own = member.settings.find("order");
  if (own != nullptr && own->kind == Value::Kind::table) own = own->find(quantity);
  if (own != nullptr) {
    if (own->real() <= order_shortfall) own->refuse("is so low that nothing would be checked");
    return {own->real(), true};
  }
  const Method& method = member.solved.method;
  const Scheme used = promises(method);
  const Order& declared =
      quantity == "rho" || is_slope(quantity) ? used.rho_order : used.field_order;
  const bool is_uneven = member.solved.edges || jitter_of(member) > 0;
  return {static_cast<double>(is_uneven ? declared.on_uneven_cells(method.degree)
                                        : declared.at(method.degree))};
}

Measurement Refinement::error(std::size_t level, const std::string& quantity, Norm norm) const {
  const RunErrors& run = runs.at(level);
  return {fmt::format("N = {}", run.solved.cells), run.errors.at(quantity).*norm.of,
          truth.size.at(quantity), run.floors.at(quantity).*norm.of};
}

Convergence Refinement::convergence(Errors RunErrors::* kind) const {
  Convergence levels;
  for (const RunErrors& run : runs) levels.add(run.solved.cells, run.*kind, run.floors);
  return levels;
}

Refinement run_meshes(const Member& member, const WantedErrors& wanted) {
  std::vector<double> counts = member.settings.at("cells").reals();
  std::ranges::sort(counts);
  Refinement refined{scales_of(member.solved)};
  for (const double count : counts)
    refined.runs.push_back(
        errors_of(on_mesh(member, static_cast<std::size_t>(count)), refined.truth, wanted));
  return refined;
}

Refinement refine(const Member& member, double paper_l2_factor) {
  const Names quantities = quantities_of(member);
  Refinement given = run_meshes(member, {quantities, paper_l2_factor});
  Refinement settled = settled_in_time(given, {quantities, paper_l2_factor});
  std::optional<Refinement> finer;
  bool time_decides = false;
  for (const std::string& quantity : quantities) {
    OrderFinding& found = given.orders[quantity] = order_in(member, settled, quantity);
    const OrderFinding shown = order_in(member, given, quantity);
    const bool falls_short = found.fails();
    const Measurement finest = given.error(given.runs.size() - 1, quantity);
    if (falls_short && finest.value < 0.01 * finest.scale) {  // so the meshes resolve the wave
      if (!finer) finer = with_finer_mesh(member, settled, {quantities});
      if (!order_in(member, *finer, quantity).fails())
        found = {not_judged(found.evidence + ", which a finer mesh does not bear out; add one")};
    }
    if (shown.fails() == falls_short) continue;
    time_decides = true;
    // No tolerance takes all of it out, so a billionth of the wave is not held against the study.
    if (!shown.fails() || !member.sets_time_error() || finest.value < 1e-9 * finest.scale) continue;
    found = shown;
    found.evidence +=
        ", because of time error; take a smaller time.step or time.tolerance, or give none";
  }
  if (time_decides && !member.sets_time_error()) given.runs = std::move(settled.runs);
  return given;
}

void expect_orders(Study& study, const Member& member, const Refinement& refined) {
  for (const std::string& quantity : quantities_of(member)) {
    const auto [order, is_the_studys] = expected_order(member, quantity);
    study.expect(member,
                 fmt::format("{} has {}order {:g} in {}", study.kind->name(member),
                             is_the_studys ? "the study's " : "", order, quantity),
                 refined.orders.at(quantity));
  }
}

}  // namespace shortpulse::harness
