#include <numbers>

#include "support.hpp"

namespace shortpulse::test {
namespace {

Complex quantity_at(const Solution& solution, const std::string& quantity, double y, double s) {
  const Point p = solution.at(y, s);
  const auto field = [&](const Components& q, std::size_t f) {
    return solution.equation.complex ? Complex(q[2 * f], q[2 * f + 1]) : q[f];
  };
  const std::map<std::string, Complex> values{{"u", field(p.q, 0)}, {"u_y", field(p.q_y, 0)},
                                              {"v", field(p.q, 1)}, {"v_y", field(p.q_y, 1)},
                                              {"rho", p.rho},       {"x", p.x},
                                              {"z", p.z[0]},        {"z_y", p.z_y[0]},
                                              {"zt", p.z[1]},       {"zt_y", p.z_y[1]}};
  return values.at(quantity);
}

TEST(Exact, AgreesWithTwentyDigitValues) {
  const std::map<std::string, double> kappa_gamma{
      {"fig12a", 0.5}, {"fig12b", 0.25}, {"dark_smooth", -1.25}, {"dark_cusp", 5. / 3}};
  for (const Row& row : reference_rows("independent/exact_values.csv")) {
    const std::string& name = row.at("case");
    const double y = std::stod(row.at("y"));
    const double s = std::stod(row.at("s"));
    const Complex expected(std::stod(row.at("re")), std::stod(row.at("im")));
    const Complex ours = row.at("quantity") == "x_printed"
                             ? named(name).at(y, s).x - (1 + kappa_gamma.at(name)) * y / 2
                             : quantity_at(named(name), row.at("quantity"), y, s);
    EXPECT_LE(std::abs(ours - expected), 1e-12 * std::max(1.0, std::abs(expected)))
        << name << " " << row.at("quantity") << " at " << y << ", " << s;
  }
}

class EachSolution : public testing::TestWithParam<std::string> {};

TEST(Exact, GivesTheSlopeOfTheAngle) {
  for (const char* name : {"fig01", "sp_loop", "fig02", "fig03", "fig04", "fig05", "msp_cd"}) {
    const Solution& exact = named(name);
    const double c = exact.equation.c;
    const auto turn = [&](double y) { return std::polar(1.0, c * exact.at(y, 1.5).z[0]); };
    for (const double y : {-3.0, 0.0, 0.7, 4.0, 15.0}) {
      const double slope = std::arg(turn(y + 1e-4) / turn(y - 1e-4)) / (2e-4 * c);
      EXPECT_NEAR(exact.at(y, 1.5).z_y[0], slope, 1e-7) << name << " at " << y;
    }
  }
  EXPECT_NEAR(named("sp_loop").at(0, 0).z_y[0], 2, 1e-14);
}

TEST_P(EachSolution, DoesNotOverflowInTheFarField) {
  for (const double y : {-1e6, -900.0, 900.0, 1e6}) {
    const Point point = named(GetParam()).at(y, 3);
    EXPECT_TRUE(
        std::isfinite(point.x + point.rho + point.q[0] + point.q_y[0] + point.q_s[0] + point.z[0]));
  }
}

std::vector<std::string> all_names() {
  std::vector<std::string> names;
  for (const auto& entry : solutions()) names.push_back(entry.first);
  return names;
}
INSTANTIATE_TEST_SUITE_P(Exact, EachSolution, testing::ValuesIn(all_names()),
                         [](const auto& test) { return test.param; });

TEST(Exact, TheAngleOfManyKinksIsContinuous) {
  const Solution& kinks = named("four_kinks");
  double last = 0;
  const Mesh mesh = Mesh::uniform(-60, 90, 1500);
  for (const double y : mesh.edges()) {
    EXPECT_NEAR(kinks.at(y, 0.7).z[0], last, 0.5) << y;
    last = kinks.at(y, 0.7).z[0];
  }
  EXPECT_NEAR(last, 8 * std::numbers::pi, 1e-9);
}

TEST(Exact, TheCnWaveHasItsPeriods) {
  EXPECT_NEAR(named("fig01").period_x, 3.0274418818858149, 1e-14);
  EXPECT_NEAR(named("fig01").period_y, 5.518320306904826, 1e-14);
  const Point point = named("fig01").at(7.1, 2.2);
  EXPECT_NEAR(in_x(named("fig01")).at(point.x, 2.2).q[0], point.q[0], 1e-13);
}

TEST(Exact, RefusesSingularParameters) {
  const Equation& sp = equation("sp");
  EXPECT_THROW(soliton(sp, {{1, 1}, {1, 2}}), InvalidArgument);
  EXPECT_THROW(soliton(sp, {{-1}, {1}}), InvalidArgument);
  EXPECT_THROW(soliton(sp, {{1}, {0}}), InvalidArgument);
  EXPECT_THROW(soliton(sp, {{1}, {1, 2}}), InvalidArgument);
  EXPECT_THROW(soliton(sp, {{{1, 1}}, {1}}), InvalidArgument);
  EXPECT_THROW(soliton(equation("coupled-sp"), {{1}, {1}, {-1}}), InvalidArgument);
  EXPECT_THROW(soliton(equation("novel-coupled-sp"), {{1}, {1}, {1}}), InvalidArgument);
  EXPECT_THROW(sg_soliton(equation("complex-sp"), {{1}, {1}}), InvalidArgument);
  EXPECT_THROW(cn_wave(sp, {1, 1}), InvalidArgument);
  EXPECT_THROW(dark_soliton(equation("defocusing-modified-sp"), {1, 1, 0}), InvalidArgument);
  EXPECT_THROW(in_x(named("sp_loop")).at(0, 0), InvalidArgument);
}

// Close wavenumbers push the kinks far from where each would be alone.
TEST(Exact, TheAngleCountsEveryKinkWhereverTheyAre) {
  for (const double offset : {-100.0, 0.0, 100.0}) {
    const double c = std::exp(offset);
    const Solution kinks = sg_soliton(equation("sp"), {{1, 1.01, 1.02, 1.03}, {c, c, c, c}});
    double before = 0;
    for (int i = -700; i <= 700; ++i) {
      const double z = kinks.at(0.25 * i, 3).z[0];
      EXPECT_LT(std::abs(z - before), 1) << offset << " " << i;
      before = z;
    }
    EXPECT_NEAR(before, 8 * std::acos(-1), 1e-9) << offset;
  }
}

}  // namespace
}  // namespace shortpulse::test
