// Each further norm, on an error whose norms are known in closed form.
#include <boost/math/special_functions/legendre.hpp>
#include <numbers>
#include <set>

#include "support.hpp"

namespace shortpulse::test {
namespace {

Snapshot at_rest(const Mesh& mesh, int degree) {
  const Field zero(mesh, degree);
  return {.equation = equation("sp"), .x = zero, .rho = zero, .q = {zero}, .q_y = {zero}};
}

Solution with_u(const std::function<double(double)>& u) {
  return {equation("sp"), [u](double y, double /*s*/) { return Point{.q = {u(y)}}; }};
}

TEST(Norms, L1IsTheIntegralOfTheSize) {
  const auto error = l1_errors(at_rest(Mesh::uniform(0, 2 * std::numbers::pi, 3), 2),
                               with_u([](double y) { return std::sin(y); }));
  EXPECT_NEAR(error.at("u"), 4, 1e-3);
}

TEST(Norms, MeansSeeNothingButEachCellsMean) {
  const auto error = mean_errors(at_rest(Mesh({-1, 1, 4}), 2), with_u([](double y) { return y; }));
  EXPECT_NEAR(error.at("u"), 2.5 * std::sqrt(3), 1e-14);
}

TEST(Norms, RadauLooksAtEachDownwindPointAndNowhereElse) {
  for (int k = 0; k <= max_degree; ++k) {
    const Snapshot zero = at_rest(Mesh::uniform(-1, 1, 1), k);
    const auto radau = [k](double y) {
      return boost::math::legendre_p(k, y) + boost::math::legendre_p(k + 1, y);
    };
    EXPECT_LT(radau_errors(zero, with_u(radau), k).at("u"), 1e-12) << k;
    std::set<long> places;
    radau_errors(zero, with_u([&](double y) { return places.insert(std::lround(1e6 * y)).second; }),
                 k);
    EXPECT_EQ(places.size(), k + 1);
  }
  const auto error =
      radau_errors(at_rest(Mesh::uniform(-1, 1, 1), 2), with_u([](double y) { return 1 + y; }), 2);
  EXPECT_NEAR(error.at("u"), 1 + (1 + std::sqrt(6)) / 5, 1e-14);
}

}  // namespace
}  // namespace shortpulse::test
