#include <gmock/gmock.h>

#include "tools/runs/assessment.hpp"

namespace shortpulse::harness {
namespace {

UserCase hat_case() {
  return read_user_case(parse_toml(R"(equation = "sp"
initial.u = '2 * (1 - 2*x^2) * exp(-x^2)'
time.end = 2)",
                                   "case"));
}

TEST(Cases, ChooseTheDomainAsTheLibraryDoesAlone) {
  const UserCase asked = hat_case();
  const SolveResult program = asked.solver().finish();
  const SolveResult library = solve(*asked.pulse, {.times = {0, 2}});
  EXPECT_EQ(program.domain.left, library.domain.left);
  EXPECT_NEAR(program.error_estimate / library.error_estimate, 1, 1e-3);
  EXPECT_NEAR(program.snapshots[1].at(-1).q[0], library.snapshots[1].at(-1).q[0], 1e-9);
}

TEST(AdviceOnCost, NamesCollocationOnlyWhereItIsNotUsedYet) {
  const UserCase asked = hat_case();
  EXPECT_THAT(advice_on_cost(asked), testing::EndsWith("an earlier end would help"));
  EXPECT_THAT(advice_on_cost(asked.with_scheme("integration")),
              testing::EndsWith("and so would scheme = \"collocation\""));
}

TEST(SolitonCheck, NeedsSevenWidthsOfRoomAndAllButATwentiethOfThePulse) {
  const UserCase asked = hat_case();
  Scattering data = scattering(*asked.pulse);
  const auto message = [&](double widths, double fraction_left) {
    const double left = -2 - widths * 103.4;  // the widest breather's place and width
    const SolveResult start = solve(*asked.pulse, {.times = {0}, .domain = {left, 7}});
    return check_solitons(data, start.snapshots[0], fraction_left).message;
  };
  EXPECT_EQ(message(7.01, 0.049), "");
  EXPECT_THAT(message(6.99, 0.049), testing::StartsWith("too much has left"));
  EXPECT_THAT(message(7.01, 0.051), testing::StartsWith("too much has left"));
  data.incomplete = "the search was cut short";
  EXPECT_EQ(message(7.01, 0), "some may be missing, since the search was cut short");
}

}  // namespace
}  // namespace shortpulse::harness
