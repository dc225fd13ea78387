#include "tools/runs/scheme_print.hpp"

#include <algorithm>
#include <cmath>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* print_name = ".shortpulse-run.scheme";

bool has_own_integrator(const Case& solved) {
  return solved.method.integrator > Integrator::ssp_rk3;
}
bool is_all_ours(const Case& solved) {
  return solved.scheme().has_kernels && !has_own_integrator(solved);
}

/// The same problem with a wave that is that much taller.
Problem amplified(Problem problem, double factor) {
  for (auto* data : {&problem.initial, &problem.left, &problem.right}) {
    if (!*data) continue;
    *data = [given = *data, factor](double place) {
      Point point = given(place);
      for (Components* part : {&point.q, &point.q_s}) {
        for (double& value : *part) value *= factor;
      }
      return point;
    };
  }
  return problem;
}

/// Adds the fields after a few steps, as a sum with uneven weights over the sum of their moduli.
void add_steps(std::vector<double>& print, const Problem& problem, Method method,
               Integrator stepping = Integrator::rk4) try {
  method.integrator = Integrator::adaptive;
  method.tableau.reset();
  method.step = 0;
  const double stable = Simulation(problem, method).method().step;
  print.push_back(std::log(stable));
  method.integrator = stepping;
  method.step = std::min(stable / 4, 1 / problem.mesh.length());
  Simulation run(problem, method);
  run.advance_to(4 * method.step);
  const Snapshot now = run.snapshot();
  for (const std::vector<Field>& fields : {now.q, now.q_y, {now.rho}}) {
    double sum = 0;
    double size = 1e-300;
    double count = 0;
    for (const Field& field : fields) {
      for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
        for (const double mode : field.modes(j)) {
          sum += std::sin(++count) * mode;
          size += std::abs(mode);
        }
      }
    }
    print.push_back(sum / size);
  }
} catch (const std::exception&) {
  print.push_back(1);  // where it throws is a trait of the scheme too
}

/// The cells and the degree; then the steps on that mesh, and on one so coarse that the fluxes have
/// large jumps to work on.
std::vector<double> print_of(const Case& solved, std::size_t cells, int degree) {
  constexpr std::size_t coarse = 8;
  std::vector<double> print{static_cast<double>(cells), static_cast<double>(degree)};
  Method method = solved.method;
  method.degree = degree;
  method.time_derivative = TimeDerivative::recovery;
  add_steps(print, solved.problem_on(cells), method);
  for (const double factor : {0.1, 1.0, 3.0})
    add_steps(print, amplified(solved.problem_on(coarse), factor), method);
  if (has_own_integrator(solved))
    add_steps(print, solved.problem_on(coarse), method, method.integrator);
  return print;
}

}  // namespace

SchemeState scheme_state(const Case& solved, const fs::path& folder) {
  if (is_all_ours(solved)) return SchemeState::same;
  if (!fs::exists(folder / print_name)) return SchemeState::unrecorded;
  const std::string text = read_text(folder / print_name);
  std::vector<double> recorded;
  for (const std::string_view line : split(trim(text), '\n'))
    recorded.push_back(parse_number(line).value_or(NAN));
  const auto is_within = [&](std::size_t i, double most) {
    return i < recorded.size() && recorded[i] >= 0 && recorded[i] <= most;
  };
  const auto agree = [](double now, double then) { return std::abs(now - then) <= 1e-12; };
  const bool is_same = is_within(0, limits::cells) && is_within(1, max_degree) &&
                       std::ranges::equal(print_of(solved, static_cast<std::size_t>(recorded[0]),
                                                   static_cast<int>(recorded[1])),
                                          recorded, agree);
  return is_same ? SchemeState::same : SchemeState::changed;
}

void record_scheme(const Case& solved, const SolveState& plan, OutputFolder& folder) {
  if (is_all_ours(solved)) return;
  folder.write(print_name,
               fmt::format("{}\n", fmt::join(print_of(solved, plan.cells, plan.degree), "\n")));
}

}  // namespace shortpulse::harness
