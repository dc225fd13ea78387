// A scheme that a user adds, through the public interface alone.
#include "support.hpp"

namespace shortpulse::test {
namespace {

using plain::add_scheme;
using plain::Rates;
using plain::Space;
using plain::State;
using testing::HasSubstr;
using testing::ThrowsMessage;

plain::Form h1_with(plain::LinearFlux flux) {
  return {[=](const Space& space, const State& now) {
    const plain::Function q = space.solve_derivative(now.omega, flux, now.boundary);
    return Rates{.q = q, .r_s = -now.pair(q, now.omega), .omega_s = now.r * q};
  }};
}

Problem loop() {
  return problem_of(soliton(equation("sp"), {.p = {1}, .alpha = {4}}), -10, 10, 40);
}

TEST(OwnScheme, IsListedRunsAndResumesLikeOurs) {
  ASSERT_TRUE(add_scheme({.name = "mine", .keeps = "H1"}, h1_with({0.2, 0.8})));
  EXPECT_THAT(scheme_names(equation("complex-sp")), testing::Contains("mine"));
  EXPECT_THAT(scheme_names(equation("novel-coupled-sp")), testing::Not(testing::Contains("mine")));
  Simulation first(loop(), {.scheme = "mine"});
  Simulation resumed(loop(), {.scheme = "mine"});
  first.advance_to(0.5);
  resumed.restore(first.save());
  for (Simulation* run : {&first, &resumed}) run->advance_to(1);
  EXPECT_EQ(first.save().numbers, resumed.save().numbers);
  const Snapshot ours = solved(loop(), {.scheme = "h0-dissipative", .flux = {0, 0, 0.3}}, 0);
  EXPECT_NEAR(solved(loop(), {.scheme = "mine"}, 0).at(0.3).q[0], ours.at(0.3).q[0], 1e-13);
}

TEST(OwnScheme, ReadsItsParametersAndTheTime) {
  add_scheme({.name = "clock", .parameters = {{"speed", 2}}},
             {[](const Space& space, const State& now) {
               return Rates{.q = space.integrate(now.omega, now.boundary),
                            .r_s = now.parameter("speed") * now.s + 0 * now.r,
                            .omega_s = 0 * now.omega};
             }});
  const auto gain = [](const Parameters& given) {
    const Method method{.scheme = "clock", .parameters = given};
    return solved(loop(), method, 1).at(0.3).rho - solved(loop(), method, 0).at(0.3).rho;
  };
  EXPECT_NEAR(gain({}), 1, 1e-12);
  EXPECT_NEAR(gain({{"speed", -3}}), -1.5, 1e-12);
  EXPECT_THAT([&] { gain({{"sped", 1}}); },
              ThrowsMessage<InvalidArgument>(HasSubstr("no parameter 'sped'")));
}

TEST(OwnScheme, AFalsePromiseOfH0IsNotHiddenByTheProjection) {
  add_scheme({.name = "boaster", .keeps = "H0"}, h1_with({0, 1}));
  const auto drift = [](const char* name, bool plain) {
    Simulation run(loop(),
                   {.scheme = name, .integrator = Integrator::conservative, .plain = plain});
    run.advance_to(1.3);
    return run.invariants().at("H0").drift();
  };
  EXPECT_GT(std::abs(drift("h1", false)), 1e-7);
  EXPECT_NEAR(drift("boaster", true), drift("h1", false), 1e-9);
  EXPECT_NEAR(drift("h0", true), 0, 1e-12);
}

TEST(OwnScheme, UnsoundPromisesAreRefused) {
  for (const auto& [promised, said] : std::vector<std::pair<Scheme, std::string>>{
           {{.name = "h1"}, "already"},
           {{.name = "My scheme"}, "small letters"},
           {{.name = ""}, "small letters"},
           {{.name = "a", .keeps = "H2"}, "cannot keep"},
           {{.name = "a", .route = Route::sine_gordon, .periodic = true}, "cannot be periodic"},
           {{.name = "a", .keys = {"flux.theta"}}, "no case has"},
           {{.name = "a", .has_step_limit = true}, "stable step"}}) {
    const auto add = [one = promised] { add_scheme(one, h1_with({0, 1})); };
    EXPECT_THAT(add, ThrowsMessage<InvalidArgument>(HasSubstr(said)));
  }
  EXPECT_THROW(add_scheme({.name = "a"}, {}), InvalidArgument);
  EXPECT_THROW(check(loop(), {.scheme = "sg-h2", .plain = true}), InvalidArgument);
}

TEST(OwnScheme, ASlipInItsFormIsNamed) {
  using Mistake = std::function<void(Rates&, const Space&)>;
  int count = 0;
  for (const auto& [mistake, said] : std::vector<std::pair<Mistake, std::string>>{
           {[](Rates& rates, const Space&) { rates.r_s = {}; }, "must give r_s"},
           {[](Rates& rates, const Space&) { rates.q = {}; }, "must give q"},
           {[](Rates& rates, const Space& space) {
              rates.q = rates.q + space.traces(rates.q).plus;
            },
            "take its traces"},
           {[](Rates& rates, const Space& space) { rates.r_s = space.traces(rates.q).plus; },
            "on the cells is needed"},
           {[](Rates& rates, const Space& space) {
              rates.r_s = space.derivative(rates.q, rates.q);
            },
            "make it from traces"}}) {
    const std::string name = "mistake-" + std::to_string(++count);
    add_scheme({.name = name}, {[spoilt = mistake](const Space& space, const State& now) {
                 Rates rates = h1_with({0, 1}).rates(space, now);
                 spoilt(rates, space);
                 return rates;
               }});
    EXPECT_THAT([&] { solved(loop(), {.scheme = name}, 1); },
                ThrowsMessage<InvalidArgument>(HasSubstr(said)));
  }
}

TEST(OwnScheme, AnUnstableOneStopsAndSaysSo) {
  add_scheme({.name = "downwind"}, h1_with({0.75, 0.25}));
  EXPECT_THAT([] { solved(loop(), {.scheme = "downwind"}, 1); },
              ThrowsMessage<Breakdown>(HasSubstr("at least 1/2")));
  add_scheme({.name = "just-central"}, h1_with({0.5, 0.5}));
  EXPECT_NO_THROW(solved(loop(), {.scheme = "just-central"}, 1));
  add_scheme({.name = "growing"}, {[](const Space& space, const State& now) {
               return Rates{.q = space.integrate(now.omega, now.boundary),
                            .r_s = 5 * now.r,
                            .omega_s = 0 * now.omega};
             }});
  EXPECT_NO_THROW(solved(loop(), {.scheme = "growing"}, 2.7));  // a factor of 7e5
  EXPECT_THAT([] { solved(loop(), {.scheme = "growing"}, 2.9); },
              ThrowsMessage<Breakdown>(HasSubstr("is unstable")));
}

}  // namespace
}  // namespace shortpulse::test
