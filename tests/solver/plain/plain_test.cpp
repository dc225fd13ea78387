// Each kernel against its plain form, which assembles the paper's weak form as it is written.
#include <random>

#include "plain/space/systems.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

/// Its top modes are as large as the others.
Field rough_field(const Mesh& mesh, int degree, std::mt19937& random) {
  Field field(mesh, degree);
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    for (double& mode : field.modes(j)) mode = static_cast<double>(random()) / 0x1p32 - 0.5;
  }
  return field;
}

/// A rough state, with data at the ends that do not fit it.
Problem rough_problem(const Equation& family, std::size_t cells, int degree) {
  std::mt19937 random(degree);
  const Mesh mesh = irregular_mesh(0, 3, cells, 5);
  std::vector<Field> q;
  std::array<Point, 2> ends{Point{.rho = 0.3}, Point{.rho = 0.8}};
  for (std::size_t a = 0; a < family.components(); ++a) {
    q.push_back(rough_field(mesh, degree, random).antiderivative(0.4));
    for (Point& end : ends) {
      for (Components* data : {&end.q, &end.q_s, &end.z})
        (*data)[a] = static_cast<double>(random()) / 0x1p31 - 1;
    }
  }
  const auto initial = [q, rho = rough_field(mesh, degree, random)](double y) {
    Point point{.rho = 1 + rho(y)};
    for (std::size_t a = 0; a < q.size(); ++a) point.q[a] = point.z[a] = q[a](y);
    return point;
  };
  return {family, mesh, initial, [=](double) { return ends[1]; }, [=](double) { return ends[0]; }};
}

/// The same, less the trend of each field.
Problem made_periodic(Problem problem, bool in_x) {
  const Point left = problem.initial(problem.mesh.left());
  const Point right = problem.initial(problem.mesh.right());
  problem.initial = [=, open = problem.initial, length = problem.mesh.length()](double y) {
    Point point = open(y);
    for (std::size_t a = 0; a < max_components; ++a)
      point.q[a] -= (right.q[a] - left.q[a]) * y / length;
    if (in_x) point.rho = 1;
    return point;
  };
  problem.periodic = true;
  return problem;
}

/// Every number of one evaluation, in the terms of the equation and not of a system's layout.
std::vector<double> evaluation(const Problem& problem, const Method& method) {
  const auto system = detail::make_system(problem, method);
  const detail::Buffer state = system->initial_state();
  detail::Buffer rate(state.size());
  detail::Buffer scratch(state.size());
  system->rate(0, state.data(), rate.data());
  // The speed of the right end, and the invariant's flux through the ends.
  std::vector<double> numbers{rate[0] / system->unit, rate[1] / system->unit,
                              1 / system->stable_step(0, state.data()) / 1e3};
  for (const auto& [name, invariant] : system->invariants(0, state.data(), scratch.data()))
    numbers.push_back(invariant.value);
  // A snapshot of the state plus its rate holds the rate of each unknown.
  std::ranges::transform(state, rate, scratch.begin(), std::plus());
  const Snapshot now = system->snapshot(0, state.data());
  const Snapshot moved = system->snapshot(0, scratch.data());
  const bool moves_q = scheme(method.scheme).route != Route::coupled_dispersionless;
  for (const auto& fields : {now.q,
                             now.z,
                             {now.rho, now.x, moved.rho},
                             moves_q ? moved.z : moved.q_y,
                             problem.periodic && moves_q ? moved.q : now.q_y}) {
    for (const Field& field : fields) {
      for (std::size_t j = 0; j < field.mesh().cells(); ++j)
        numbers.insert(numbers.end(), field.modes(j).begin(), field.modes(j).end());
    }
  }
  return numbers;
}

class PlainForm : public testing::TestWithParam<int> {
 protected:
  static void expect_agreement(const Problem& problem, Method method) {
    method.degree = GetParam();
    method.quadrature = method.quadrature == 0 ? GetParam() + 2 : method.quadrature;
    if (!scheme(method.scheme).parameters.empty()) method = detail::checked_method(problem, method);
    for (const std::string& target : vector_targets()) {
      method.vector_target = target;
      method.plain = true;
      const std::vector<double> plain = evaluation(problem, method);
      method.plain = false;
      EXPECT_THAT(evaluation(problem, method),
                  testing::Pointwise(testing::DoubleNear(1e-11), plain))
          << problem.equation.name << " " << method.scheme << " " << target;
    }
  }
  static Problem rough(const Equation& family, std::size_t cells = 11) {
    return rough_problem(family, cells, GetParam());
  }
  /// Each scheme that passes the test, with each equation that it takes.
  static void for_each_pair(const std::function<bool(const Scheme&)>& test,
                            const std::function<void(const Equation&, const std::string&)>& visit) {
    int pairs = 0;
    for (const std::string& name : schemes_that(test)) {
      for (const Equation& family : equations()) {
        if (!family.has(scheme(name).route) || !scheme(name).has_plain_form) continue;
        visit(family, name);
        ++pairs;
      }
    }
    EXPECT_GT(pairs, 0);
  }
};

TEST_P(PlainForm, AgreesWithItsKernelOnAnOpenDomain) {
  for_each_pair([](const Scheme& one) { return one.route != Route::direct; },
                [](const Equation& family, const std::string& name) {
                  Problem problem = rough(family);
                  expect_agreement(problem, {.scheme = name, .flux = {0.1, 0.3, 0.2}});
                  problem.left = nullptr;
                  expect_agreement(problem, {.scheme = name, .quadrature = GetParam() + 1});
                });
}

TEST_P(PlainForm, AgreesUnderTheGhostClosure) {
  for_each_pair([](const Scheme& one) { return one.takes("flux.closure"); },
                [](const Equation& family, const std::string& name) {
                  expect_agreement(rough(family, 10),
                                   {.scheme = name, .flux = {0.1, 0.3, 0, Closure::ghost}});
                });
}

// With 16 cells, the last edge begins a new vector.
TEST_P(PlainForm, AgreesWithTheQuotientFlux) {
  for_each_pair([](const Scheme& one) { return one.takes("flux.gamma"); },
                [](const Equation& family, const std::string& name) {
                  for (const Closure closure : {Closure::outflow, Closure::ghost})
                    expect_agreement(rough(family, 16),
                                     {.scheme = name,
                                      .flux = {.closure = closure, .gamma = GammaFlux::quotient}});
                });
}

// The central derivative has a larger kernel on an even count of unknowns.
TEST_P(PlainForm, AgreesOnAPeriodicDomain) {
  for_each_pair([](const Scheme& one) { return one.periodic; },
                [](const Equation& family, const std::string& name) {
                  for (const std::size_t cells : {5, 6})
                    expect_agreement(
                        made_periodic(rough(family, cells), scheme(name).route == Route::direct),
                        {.scheme = name});
                });
}

INSTANTIATE_TEST_SUITE_P(Degrees, PlainForm, testing::Values(0, 1, 2, 3, 4, 5, 6, 8, 12));

}  // namespace
}  // namespace shortpulse::test
