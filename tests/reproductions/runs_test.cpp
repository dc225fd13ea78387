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

}  // namespace
}  // namespace shortpulse::harness
