// The paper's propositions, on random states: before time is discretised, an invariant's rate of
// change, net of the boundary flux, is zero or has the proved sign.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "dg/system.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

double any_up_to(double size) {
  return size * *rc::gen::resize(100, rc::gen::inRange(-1000, 1001)) / 1000;
}
int any_count(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

Point any_point() {
  Point point;
  for (std::size_t a = 0; a < 4; ++a) {
    point.q[a] = any_up_to(1);
    point.q_s[a] = any_up_to(1);
    point.z[a] = any_up_to(3);
  }
  return point;
}

const Equation& any_equation(Route route) {
  std::vector<std::string> names;
  for (const Equation& entry : equations()) {
    if (entry.has(route)) names.push_back(entry.name);
  }
  return equation(*rc::gen::elementOf(names));
}

/// The rate of change at a random state, with random boundary data on a random mesh. Each invariant
/// is a polynomial of degree 4 at most along the flow's tangent, so the difference formula is
/// exact.
double rate_of_change(const Equation& family, Method method, const std::string& invariant) {
  const int cells = any_count(1, 21);
  const auto right = [start = any_point()](double s) {
    Point point = start;
    for (std::size_t a = 0; a < 4; ++a) point.q[a] += s * point.q_s[a];
    return point;
  };
  const Problem problem{family,
                        irregular_mesh(0, 2, cells, any_count(0, 1000)),
                        [](double) { return Point{}; },
                        right,
                        [left = any_point()](double) { return left; },
                        scheme(method.scheme).route == Route::direct};
  method.degree = any_count(0, 5);
  method.vector_target = *rc::gen::elementOf(vector_targets());
  const auto system = detail::make_system(problem, detail::checked_method(problem, method));

  detail::Buffer state(system->size());
  const std::size_t per_block =
      (state.size() - detail::block) / detail::padded(cells) * detail::block;
  const detail::Output unknowns{state.data() + detail::block, per_block};
  for (int j = 0; j < cells; ++j) {
    for (std::size_t i = 0; i < per_block / detail::block; ++i)
      unknowns(j, i) = any_up_to(system->unit() / 2);
  }
  detail::Buffer rate(state.size());
  if (problem.periodic) {  // e0's states lie in the range of its right-hand side
    system->rate(system->inflow(0), state.data(), rate.data());
    const double size =
        std::abs(std::ranges::max(rate, {}, [](double v) { return std::abs(v); })) + 1e-3;
    std::ranges::transform(rate, state.begin(),
                           [&](double v) { return v * system->unit() / size; });
  }
  system->rate(system->inflow(0), state.data(), rate.data());
  const auto total = [&](double s) {
    detail::Buffer moved = state;
    for (std::size_t i = 0; i < moved.size(); ++i) moved[i] += s * rate[i];
    return system->invariants(s, moved.data(), detail::Buffer(state.size()).data())
        .at(invariant)
        .drift();
  };
  constexpr double step = 1e-3;
  return (8 * (total(step) - total(-step)) - total(2 * step) + total(-2 * step)) / (12 * step);
}

constexpr double round_off = 1e-9;  // the rates of the invariants that are not kept are of order 1
constexpr Route cd = Route::coupled_dispersionless;

RC_GTEST_PROP(Propositions, E0IsConserved, ()) {
  RC_ASSERT(std::abs(rate_of_change(equation("sp"), {.scheme = "e0"}, "E0")) < round_off);
}

RC_GTEST_PROP(Propositions, H0IsConservedWithCentralFluxes, ()) {
  RC_ASSERT(std::abs(rate_of_change(any_equation(cd), {.scheme = "h0"}, "H0")) < round_off);
}

RC_GTEST_PROP(Propositions, H0DoesNotGrowWithDissipativeFluxes, ()) {
  const Flux flux{0, std::abs(any_up_to(0.5)), std::abs(any_up_to(0.5))};
  const Equation& family = equation(*rc::gen::element("sp", "complex-sp", "modified-sp"));
  RC_ASSERT(rate_of_change(family, {.scheme = "h0-dissipative", .flux = flux}, "H0") < round_off);
}

RC_GTEST_PROP(Propositions, H1IsConservedWithAnyRecovery, ()) {
  const auto keeping = schemes_that([](const Scheme& one) { return one.keeps == "H1"; });
  const Method method{.scheme = *rc::gen::elementOf(keeping)};
  RC_ASSERT(std::abs(rate_of_change(any_equation(cd), method, "H1")) < round_off);
}

RC_GTEST_PROP(Propositions, H2IsConservedByIntegration, ()) {
  const Method method{.scheme = "sg-integration", .quadrature = 40};
  RC_ASSERT(std::abs(rate_of_change(any_equation(Route::sine_gordon), method, "H2")) < round_off);
}

TEST(Propositions, TheMeasureSeesAnInvariantThatIsNotKept) {
  double largest = 0;
  EXPECT_TRUE(rc::check([&] {
    largest = std::max(largest, std::abs(rate_of_change(equation("sp"), {.scheme = "h1"}, "H0")));
  }));
  EXPECT_GT(largest, 0.01);
}

}  // namespace
}  // namespace shortpulse::test
