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

/// The largest distance between pairs of points, in each quantity.
class Distances {
 public:
  explicit Distances(const Equation& equation) : equation_(equation) {}

  void raise_to(Point a, const Point& b) {
    for (std::size_t i = 0; i < max_components; ++i) {
      a.q[i] -= b.q[i];
      a.q_y[i] -= b.q_y[i];
    }
    const auto raise = [](double& largest, double distance) {
      largest = worse(largest, std::abs(distance));
    };
    for (std::size_t f = 0; f < equation_.fields.size(); ++f) {
      raise(largest_.q[f], equation_.modulus(a.q, f));
      raise(largest_.q_y[f], equation_.modulus(a.q_y, f));
      raise(largest_.z[f], std::remainder(a.z[f] - b.z[f], 2 * std::numbers::pi / equation_.c));
    }
    raise(largest_.rho, a.rho - b.rho);
    raise(largest_.x, a.x - b.x);
  }

  [[nodiscard]] std::map<std::string, double> by_quantity() const {
    std::map<std::string, double> all{{"rho", largest_.rho}, {"x", largest_.x}};
    for (std::size_t f = 0; f < equation_.fields.size(); ++f) {
      all[equation_.fields[f]] = largest_.q[f];
      all[equation_.fields[f] + "_y"] = largest_.q_y[f];
      all[f == 0 ? "z" : "z_tilde"] = largest_.z[f];
    }
    return all;
  }

 private:
  const Equation& equation_;
  Point largest_{.rho = 0};  // with an entry for each field, and not for each component
};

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
      const auto in_one_norm = [&] {
        if (group == "radau") return radau_errors(now, truth, solved.method.degree);
        return group == "l1" ? l1_errors(now, truth) : mean_errors(now, truth);
      };
      Errors found;
      for (const auto& [quantity, error] : in_one_norm()) found[quantity] = {error, error};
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
  Method& method = tighter.method;
  if (method.time_derivative == TimeDerivative::four_level || tighter.scheme().is_collocation()) {
    if (method.has_fixed_step()) {
      method.step = std::min(run.step, tighter.end) / 2;
      return tighter;
    }
  } else if (method.has_fixed_step()) {  // the pair of order 8 gets there in far fewer steps
    method.quadrature = run.quadrature;
    method.tableau.reset();
    method.integrator = Integrator::adaptive;
    method.step = 0;
    method.tolerance = 1;
  }
  double least = 1;  // of the relative errors
  for (const std::string& entry : wanted.entries()) {
    const double error = std::max(run.errors.at(entry).linf, run.floors.of_truth().at(entry).linf);
    const double size = truth.size.at(quantity_of(entry));
    if (size > 0) least = std::min(least, error / size);
  }
  // The tolerance is absolute, and is on the slopes. Near their round-off it only makes more steps.
  const double slope =
      std::min(1.0, truth.size.at("u_y") + truth.size.at(tighter.equation.fields.back() + "_y"));
  const double tightest = std::max(1e-14 * slope, 1e-16);
  least *= slope;
  double& tolerance = method.tolerance;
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
  Distances sizes(exact.equation);
  Distances noises(exact.equation);
  for (int look = 0; look <= intervals; ++look) {
    const double time = solved.end * look / intervals;
    for (std::size_t j = 0; j < places.cells(); ++j) {
      const double y = places.point(j, std::sin(2.4 * look));  // at other places each time
      const Point point = exact.at(y, time);
      sizes.raise_to(point, {.rho = 0});
      noises.raise_to(point, exact.at(y + nudge_of(solved), time * (1 + epsilon)));
    }
  }
  TruthScales truth{sizes.by_quantity(), noises.by_quantity()};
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

Floors::Floors(Errors of_truth, std::function<Errors()> measure, bool is_near)
    : of_truth_(std::move(of_truth)), is_near_(is_near) {
  if (!measure) measure = [same = of_truth_] { return same; };
  measured_ = std::async(std::launch::deferred, std::move(measure));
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
  RunErrors found{solved, run.method().step, run.method().quadrature, run.statistics(),
                  in_norms(end, *solved.exact, solved, wanted)};
  if (wanted.paper_l2_factor > 0) {
    found.paper_errors = with_slopes(end, *solved.exact, wanted.quantities,
                                     [&](const Snapshot& now, const Solution& exact) {
                                       return paper_errors(now, exact, wanted.paper_l2_factor);
                                     });
  }
  // A scheme may amplify round-off some thousand times. That can bend an order from 1e5 times the
  // truth's, and move a stored value from 1e7 times.
  Errors of_truth = truth.floors(solved, {}, wanted.norms);
  bool is_near = false;
  bool is_small = false;
  for (const std::string& entry : wanted.entries()) {
    const Norms& error = found.errors.at(entry);
    const double noise = truth.noise.at(quantity_of(entry));
    is_near = is_near || (error.linf < 1e5 * noise && error.l2 > of_truth.at(entry).l2);
    is_small = is_small || error.linf < 1e7 * noise;
  }
  std::function<Errors()> measure;
  if (is_small) {
    // A study keeps all its runs, so one keeps its end only if that is likely to be needed.
    measure = [=, step = found.step, kept = is_near ? std::optional(end) : std::nullopt] {
      std::optional<Simulation> again;
      const Snapshot first = kept ? *kept : end_of(again.emplace(start_run(solved)), solved);
      return truth.floors(solved, round_off_in(first, solved, step, wanted), wanted.norms);
    };
  }
  found.floors = Floors(std::move(of_truth), std::move(measure), is_near);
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
      return std::abs(before - after) > 0.01 * after &&
             before > best.floors.for_orders().at(entry).l2;
    };
    if (std::ranges::none_of(wanted.entries(), moves)) break;
    better = std::move(next);
  }
  return better;
}

}  // namespace shortpulse::harness
