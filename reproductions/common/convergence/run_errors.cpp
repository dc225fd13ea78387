#include "common/convergence/run_errors.hpp"

#include <limits>
#include <numbers>

namespace shortpulse::harness {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// A change of y in its last digit, which changes every rounding and nothing else.
double nudge_of(const Case& solved) {
  return epsilon * std::max(std::abs(solved.domain.left), std::abs(solved.domain.right));
}

std::string quantity_of(const std::string& entry) { return entry.substr(0, entry.find(' ')); }

void raise_to_distances(std::map<std::string, double>& largest, const Equation& equation, Point a,
                        const Point& b) {
  const auto raise = [&](const std::string& name, double distance) {
    largest[name] = worse(largest[name], std::abs(distance));
  };
  for (std::size_t i = 0; i < max_components; ++i) {
    a.q[i] -= b.q[i];
    a.q_y[i] -= b.q_y[i];
  }
  for (std::size_t f = 0; f < equation.fields.size(); ++f) {
    raise(equation.fields[f], equation.modulus(a.q, f));
    raise(equation.fields[f] + "_y", equation.modulus(a.q_y, f));
    raise(f == 0 ? "z" : "z_tilde",
          std::remainder(a.z[f] - b.z[f], 2 * std::numbers::pi / equation.c));
  }
  raise("rho", a.rho - b.rho);
  raise("x", a.x - b.x);
}

Errors with_slopes(const Snapshot& end, const Solution& exact, const Names& quantities,
                   const std::function<Errors(const Snapshot&, const Solution&)>& measure) {
  Errors found = measure(end, exact);
  if (std::ranges::any_of(quantities, is_slope)) found.merge(slope_errors(end, exact, measure));
  return found;
}

/// In the usual two norms, and in those that are wanted.
Errors in_norms(const Snapshot& end, const Solution& exact, const Case& solved,
                const WantedErrors& wanted) {
  std::set<std::string_view> groups{""};
  for (const Norm& norm : wanted.norms) groups.insert(norm.group);
  Errors all;
  for (const std::string_view group : groups) {
    const auto measure = [&](const Snapshot& now, const Solution& truth) {
      if (group.empty()) return errors(now, truth);
      if (group == "paper") return paper_errors(now, truth, wanted.paper_l2_factor);
      Errors found;
      for (const auto& [quantity, error] : group == "l1" ? l1_errors(now, truth)
                                           : group == "means"
                                               ? mean_errors(now, truth)
                                               : radau_errors(now, truth, solved.method.degree))
        found[quantity] = {error, error};
      return found;
    };
    for (const auto& [quantity, norms] : with_slopes(end, exact, wanted.quantities, measure))
      all[Norm{.key = "", .symbol = "", .group = group}.entry(quantity)] = norms;
  }
  return all;
}

/// How far the end of a run moves when its data are nudged.
Errors round_off_in(Snapshot end, const Case& solved, double step, const WantedErrors& wanted) {
  Problem problem = solved.problem_on(solved.cells);
  problem.initial = [given = problem.initial, nudge = nudge_of(solved)](double y) {
    return given(y + nudge);
  };
  Method method = solved.method;
  method.step = step;
  Simulation twin(problem, method);
  const Snapshot other = end_of(twin, solved);
  end.x.add(-1, other.x);
  end.rho.add(-1, other.rho);
  for (const auto group : {&Snapshot::q, &Snapshot::q_y, &Snapshot::z}) {
    for (std::size_t a = 0; a < (end.*group).size(); ++a)
      (end.*group)[a].add(-1, (other.*group)[a]);
  }
  return in_norms(end, {end.equation, [](double, double) { return Point{.rho = 0}; }}, solved,
                  wanted);
}

/// There is none if the tolerance is far below the errors already.
std::optional<Case> with_less_time_error(const RunErrors& run, const TruthScales& truth,
                                         const WantedErrors& wanted) {
  Case tighter = run.solved;
  if (tighter.method.integrator != Integrator::adaptive) {
    tighter.method.step = std::min(run.step, tighter.end) / 2;
    return tighter;
  }
  double least = 1;  // of the relative errors
  for (const std::string& entry : wanted.entries()) {
    const double error = std::max(run.errors.at(entry).linf, run.floors.at(entry).linf);
    const double size = truth.size.at(quantity_of(entry));
    if (size > 0) least = std::min(least, error / size);
  }
  // The tolerance is absolute, and is on the slopes. Near their round-off it only makes more steps.
  const double slope =
      std::min(1.0, truth.size.at("u_y") + truth.size.at(tighter.equation.fields.back() + "_y"));
  const double tightest = std::max(1e-14 * slope, 1e-16);
  least *= slope;
  double& tolerance = tighter.method.tolerance;
  if (tolerance <= std::max(1e-5 * least, 2 * tightest)) return std::nullopt;
  tolerance = std::max(std::min(tolerance, least) / 100, tightest);
  return tighter;
}

}  // namespace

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

Errors slope_errors(const Snapshot& now, const Solution& exact,
                    const std::function<Errors(const Snapshot&, const Solution&)>& measure) {
  Snapshot slopes = now;
  slopes.q = now.q_y;
  const Errors all = measure(slopes, {exact.equation, [&](double y, double s) {
                                        Point point = exact.at(y, s);
                                        point.q = point.q_y;
                                        return point;
                                      }});
  Errors named;
  for (const std::string& field : now.equation.fields) named[field + "_y"] = all.at(field);
  return named;
}

TruthScales scales_of(const Case& solved, int intervals) {
  const Solution& exact = solved.exact.value();
  const std::size_t count = solved.cells > 0 ? solved.cells / 4 : 256;
  const Mesh places = Mesh::uniform(solved.domain.left, solved.domain.right,
                                    std::clamp<std::size_t>(count, 32, 2048));
  TruthScales truth;
  for (int look = 0; look <= intervals; ++look) {
    const double time = solved.end * look / intervals;
    for (std::size_t j = 0; j < places.cells(); ++j) {
      const double y = places.point(j, std::sin(2.4 * look));  // at other places each time
      const Point point = exact.at(y, time);
      raise_to_distances(truth.size, exact.equation, point, {.rho = 0});
      raise_to_distances(truth.noise, exact.equation, point,
                         exact.at(y + nudge_of(solved), time * (1 + epsilon)));
    }
  }
  for (auto& [name, noise] : truth.noise) noise += epsilon * truth.size[name];
  for (const std::string& field : exact.equation.fields)
    truth.height = std::max(truth.height, truth.size[field]);
  return truth;
}

Errors TruthScales::floors(const Case& solved, Errors of_run, std::span<const Norm> norms) const {
  const double length = solved.domain.right - solved.domain.left;
  Errors all;
  for (const auto& [quantity, own] : noise) {
    const auto set = [&, name = quantity, of_truth = own](const Norm& norm) {
      all[norm.entry(name)].*norm.of =
          round_off_margin *
          (of_run[norm.entry(name)].*norm.of + of_truth * std::pow(length, norm.length_power));
    };
    std::ranges::for_each(both_norms, set);
    std::ranges::for_each(norms, set);
  }
  return all;
}

double TruthScales::rough_floor(const Case& solved, const std::string& quantity,
                                double time) const {
  // Round-off shifts the wave's speed, and so grows into an error in proportion to the time.
  const double rounding = 200 * noise.at(quantity) * (1 + time * height);
  return std::max(rounding, solved.scatter());
}

std::set<std::string> WantedErrors::entries() const {
  std::set<std::string> all(quantities.begin(), quantities.end());
  for (const std::string& quantity : quantities) {
    for (const Norm& norm : norms) all.insert(norm.entry(quantity));
  }
  return all;
}

RunErrors errors_of(const Case& solved, const TruthScales& truth, const WantedErrors& wanted) {
  Simulation run = start_run(solved);
  const Snapshot end = end_of(run, solved);
  RunErrors found{solved, run.method().step, run.statistics(),
                  in_norms(end, *solved.exact, solved, wanted)};
  if (wanted.paper_l2_factor > 0) {
    found.paper_errors = with_slopes(end, *solved.exact, wanted.quantities,
                                     [&](const Snapshot& now, const Solution& exact) {
                                       return paper_errors(now, exact, wanted.paper_l2_factor);
                                     });
  }
  // A scheme may amplify round-off some thousand times. It is measured wherever that could matter.
  const bool is_small = std::ranges::any_of(wanted.entries(), [&](const std::string& entry) {
    return found.errors.at(entry).linf < 1e7 * truth.noise.at(quantity_of(entry));
  });
  found.floors = truth.floors(
      solved, is_small ? round_off_in(end, solved, found.step, wanted) : Errors(), wanted.norms);
  return found;
}

std::optional<RunErrors> without_time_error(const RunErrors& given, const TruthScales& truth,
                                            const WantedErrors& wanted) {
  std::optional<RunErrors> better;
  // Under a flux that is not smooth the error moves with the step, and never settles.
  const int most_tries = given.solved.scheme().is_smooth ? 8 : 0;
  for (int tries = 0; tries < most_tries; ++tries) {
    const RunErrors& best = better ? *better : given;
    const std::optional<Case> tighter = with_less_time_error(best, truth, wanted);
    if (!tighter) break;
    RunErrors next = errors_of(*tighter, truth, wanted);
    const auto moves = [&](const std::string& entry) {
      const double before = best.errors.at(entry).l2;
      const double after = next.errors.at(entry).l2;
      return std::abs(before - after) > 0.01 * after && before > best.floors.at(entry).l2;
    };
    if (std::ranges::none_of(wanted.entries(), moves)) break;
    better = std::move(next);
  }
  return better;
}

}  // namespace shortpulse::harness
