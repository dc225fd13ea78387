#include <random>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using namespace std::complex_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// The hat, and a lopsided one for an equation with a second component.
Pulse hats(double amplitude, const char* name = "sp", double left = -7) {
  const auto shape = [=](double x) {
    return Components{amplitude * (1 - 2 * x * x) * std::exp(-x * x),
                      amplitude * (0.6 + 0.1 * x - 1.3 * x * x) * std::exp(-x * x)};
  };
  return {equation(name), shape, left, 7};
}

Snapshot resolved_start(const Solution& exact, double half_length) {
  return solved(problem_of(exact, -half_length, half_length, 100),
                {.scheme = "collocation", .tolerance = 1e-13}, 0);
}

void expect_zeros(const Scattering& data, const ComplexList& known, double within) {
  EXPECT_EQ(data.incomplete, "");
  const Spectrum& spectrum = data.spectra.front();
  EXPECT_EQ(spectrum.winding, known.size());
  ASSERT_EQ(spectrum.zeros.size(), known.size());
  for (const Complex& p : known) {
    const auto miss = [&](const Zero& zero) { return std::abs(zero.p - p); };
    const Zero found = std::ranges::min(spectrum.zeros, {}, miss);
    EXPECT_LT(miss(found), within) << p;
    EXPECT_LT(found.error, 1e-7) << p;
    EXPECT_FALSE(found.near_axis || found.near_another) << p;
  }
  for (const Balance& balance : {spectrum.length, spectrum.energy}) {
    EXPECT_LT(std::abs(balance.miss()),
              1e-6 * (std::abs(balance.solitons) + std::abs(balance.radiation)));
  }
}

ComplexList with_conjugates(ComplexList zeros) {
  for (std::size_t i = zeros.size(); i-- > 0;) zeros.push_back(std::conj(zeros[i]));
  return zeros;
}

// The values are from a fourth-order Magnus method, to eight decimals.
TEST(Scattering, FindsTheKnownZeros) {
  expect_zeros(scattering(hats(0.3)), {}, 0);
  expect_zeros(scattering(hats(0.5)), with_conjugates({0.09695083 + 2.32961128i}), 1e-8);
  expect_zeros(scattering(hats(1)), with_conjugates({0.57041940 + 1.64366793i}), 1e-8);
  expect_zeros(scattering(hats(2)),
               with_conjugates({0.00966892 + 6.62901118i, 0.11189724 + 4.63666006i,
                                0.46042908 + 2.66992204i, 0.62214823 + 0.97015948i}),
               1e-8);
  const auto packet = [](double x) {
    return Components{0.2 * std::exp(-x * x / 9) * std::sin(3 * x)};
  };
  expect_zeros(scattering(Pulse(equation("sp"), packet, -20, 20)),
               with_conjugates({0.32181078 + 2.92403482i}), 1e-8);
  const auto turning = [](double x) {
    return Components{0.7 * std::exp(-x * x) * std::cos(2 * x),
                      0.7 * std::exp(-x * x) * std::sin(2 * x)};
  };
  expect_zeros(scattering(Pulse(equation("complex-sp"), turning, -7, 7)),
               {0.83774405 + 1.49519329i}, 1e-8);
}

// To first order, b(ik) = (k^2 / 2) times the integral of u exp(ikx).
TEST(Scattering, AWeakPulseReflectsAsItsFourierTransform) {
  const Pulse weak(
      equation("sp"), [](double x) { return Components{1e-5 * std::exp(-std::pow(x - 1, 2))}; }, -6,
      8);
  const Scattering data = scattering(weak);
  ASSERT_GT(data.spectra.front().reflection.size(), 20);
  for (const Reflection& at : data.spectra.front().reflection) {
    const Complex expected =
        at.k * at.k / 2 * 1e-5 * std::sqrt(std::acos(-1)) * std::exp(-at.k * at.k / 4 + 1i * at.k);
    EXPECT_LT(std::abs(at.coefficient - expected), 1e-11) << at.k;
  }
  EXPECT_NEAR(data.spectra.front().energy.radiation, 1e-10 * std::sqrt(std::acos(-1) / 2), 1e-16);
}

// With v = -u the arc's rate is sqrt(1 - u_x^2), which all but has a corner where u is steepest.
TEST(Scattering, FindsTheLengthOfACurveThatIsRougherThanItsFields) {
  for (const double steepest : {0.9, 0.99, 0.9999}) {
    const auto opposed = [&](double x) {
      return Components{steepest * x * std::exp(-x * x), -steepest * x * std::exp(-x * x)};
    };
    constexpr double step = 1e-3;
    double excess = 0;
    for (int i = -7000; i <= 7000; ++i) {
      const double x = i * step;
      const double slope = steepest * (1 - 2 * x * x) * std::exp(-x * x);
      excess += step * (std::sqrt(1 - slope * slope) - 1);
    }
    const Scattering data = scattering(Pulse(equation("coupled-sp"), opposed, -7, 7));
    EXPECT_NEAR(data.spectra.front().length.whole, excess, 1e-10) << steepest;
  }
}

class RandomSolitons : public testing::TestWithParam<std::string> {
 protected:
  double draw(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_()) / 0x1p32);
  }

  /// Their widths differ enough to keep the exact solution's own round-off small.
  Solitons draw_solitons(const Equation& family, std::size_t count) {
    Solitons drawn;
    const auto add = [&](Complex p, Complex alpha, Complex beta) {
      drawn.p.push_back(p);
      drawn.alpha.push_back(alpha);
      drawn.beta.push_back(beta);
    };
    const double ratio = draw(0.5, 2);
    while (drawn.p.size() < count) {
      const double rate = 0.5 + 0.4 * static_cast<double>(drawn.p.size()) + draw(0, 0.15);
      const bool oscillates = family.complex || (drawn.p.size() + 2 <= count && draw(0, 1) < 0.6);
      const Complex p(rate, oscillates ? draw(0.5, 2) * std::copysign(1, draw(-1, 1)) : 0);
      const Complex alpha = std::exp(draw(-1, 3)) * (oscillates ? std::polar(1.0, draw(0, 6.3))
                                                                : std::copysign(1, draw(-1, 1)));
      const Complex beta = alpha * ratio * draw(0.9, 1.1);
      add(p, alpha, beta);
      if (oscillates && !family.complex) add(std::conj(p), std::conj(alpha), std::conj(beta));
    }
    return drawn;
  }

 private:
  std::mt19937 random_{14};
};

TEST_P(RandomSolitons, GiveBackTheirZerosAndTheirFuture) {
  const Equation& family = equation(GetParam());
  for (const std::size_t count : {1, 2, 3, 4}) {
    Solitons drawn = draw_solitons(family, count);
    if (family.fields.size() == 1) drawn.beta.clear();
    const Solution exact = family.has(Route::coupled_dispersionless)
                               ? soliton(family, drawn)
                               : sg_soliton(family, {drawn.p, drawn.alpha, drawn.beta});
    const Scattering data = scattering(resolved_start(exact, 70));
    expect_zeros(data, drawn.p, 1e-8);
    const Solution predicted = predicted_solitons(data);
    // Their y equals x on the right, and not on the left.
    const double offset = 100 - exact.at(100, 0).x;
    for (int i = -20; i <= 20; ++i) {
      const Point wanted = exact.at(0.7 * i, 3);
      const Point found = predicted.at(0.7 * i - offset, 3);
      EXPECT_NEAR(found.x, wanted.x, 1e-8) << count;
      for (std::size_t a = 0; a < family.components(); ++a)
        EXPECT_NEAR(found.q[a], wanted.q[a], 1e-8) << count;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Scattering, RandomSolitons,
                         testing::Values("sp", "complex-sp", "coupled-sp", "modified-sp",
                                         "complex-modified-sp", "coupled-modified-sp",
                                         "novel-coupled-sp"),
                         [](const auto& test) { return as_identifier(test.param); });

// Each is held to the exact solution at a time when they are far apart.
TEST(Scattering, DescribesEachSolitonAsItEmerges) {
  using enum EmergingSoliton::Kind;
  for (const auto& [exact, kinds] : {std::pair{named("fig03"), std::vector{antiloop, loop}},
                                     {named("fig09"), {envelope, envelope}},
                                     {named("mcoupled_2"), {loop, loop}}}) {
    const std::vector<EmergingSoliton> found =
        emerging_solitons(scattering(resolved_start(exact, 90)));
    ASSERT_EQ(found.size(), 2);
    for (std::size_t j = 0; j < 2; ++j) {
      constexpr double late = 150;
      const auto size_at = [&](double y) {
        return std::sqrt(std::abs(exact.equation.pair(exact.at(y, late).q, exact.at(y, late).q)));
      };
      double top = found[j].speed * late;
      for (double step = 1; step > 1e-7; step /= 10) {
        const double around = top;
        for (int i = -25; i <= 25; ++i)
          top = size_at(around + i * step) > size_at(top) ? around + i * step : top;
      }
      EXPECT_EQ(found[j].kind, kinds[j]);
      EXPECT_NEAR(size_at(top), found[j].peak, 1e-7);
      EXPECT_NEAR(size_at(top + found[j].width) / size_at(top), 1 / std::cosh(1), 1e-5);
      EXPECT_NEAR(exact.at(top, late).x, found[j].position + found[j].speed * late, 1e-5);
      EXPECT_EQ(found[j].folds, exact.at(top, late).rho < 1e-7);
    }
  }
}

TEST(Scattering, ABreatherFoldsBeyondItsKnownLimit) {
  for (const auto& [name, m, folds] : {std::tuple{"fig06b", 0.35, false}, {"fig06c", 0.7, true}}) {
    const EmergingSoliton found =
        emerging_solitons(scattering(resolved_start(named(name), 100))).front();
    EXPECT_EQ(found.kind, EmergingSoliton::Kind::breather);
    EXPECT_EQ(found.folds, folds);
    EXPECT_NEAR(found.peak, 4 * m, 1e-9);
  }
}

TEST(Scattering, ARunKeepsTheDataOfEachEquationAndAnotherPulseDoesNot) {
  for (const char* name : {"sp", "coupled-sp", "complex-modified-sp", "novel-coupled-sp"}) {
    const Pulse pulse = hats(equation(name).c == 1 ? 1.2 : 0.35, name);
    const Scattering data = scattering(pulse);
    ASSERT_FALSE(data.spectra.front().zeros.empty()) << name;
    const Route route = scheme("collocation").route_for(pulse.equation());
    const auto moved = [&](double factor) {
      return drift(data, solved(pulse.scaled(factor).problem(route, pulse.pieces(-600, 7)),
                                {.scheme = "collocation", .tolerance = 1e-11}, 2));
    };
    EXPECT_LT(moved(1).zeros, 1e-8) << name;
    EXPECT_LT(moved(1).norming, 1e-4) << name;
    EXPECT_GT(moved(1.001).zeros, 1e-4) << name;
    EXPECT_GT(moved(1.001).norming, 3e-4) << name;
  }
}

TEST(Scattering, SaysWhenItCannotBeSure) {
  EXPECT_TRUE(scattering(hats(2), 1e-4).spectra.front().zeros.back().near_axis);
  const Solution twins = soliton(equation("complex-sp"), {{1. + 1i, 1.02 + 1i}, {100, -100}});
  const Scattering close = scattering(resolved_start(twins, 50), 1e-4);
  ASSERT_EQ(close.spectra.front().zeros.size(), 2);
  EXPECT_TRUE(close.spectra.front().zeros.front().near_another);
  EXPECT_THROW((void)soliton_parameters(close), InvalidArgument);
  EXPECT_FALSE(has_soliton_form(scattering(hats(1.2, "coupled-sp"))));
}

TEST(Scattering, TwinsHaveNoPositionAndTheZerosOfUAndVPairUpWithinTenErrors) {
  for (const double apart : {1.9e-3, 2.1e-3}) {
    const Spectrum pair{.zeros = {{2. + 1i}, {2. + apart + 1i}}};
    EXPECT_EQ(has_position(pair, pair.zeros.front()), apart > 2e-3);
  }
  for (const double apart : {2.9e-5, 3.1e-5}) {
    const Scattering data{
        equation("coupled-sp"), 0, {{"u", {{1, 1e-6}}}, {"v", {{1 + apart, 2e-6}}}}};
    EXPECT_EQ(has_soliton_form(data), apart < 3e-5);
    EXPECT_EQ(listed_solitons(data).at(0).kind == "unpaired", apart > 3e-5);
  }
}

TEST(Scattering, RefusesWhatHasNoSuchDataWithTheReason) {
  const auto refuses = [](const auto& data, const char* reason) {
    EXPECT_THAT([&] { (void)scattering(data); }, ThrowsMessage<InvalidArgument>(HasSubstr(reason)));
  };
  refuses(hats(0.1, "defocusing-modified-sp"), "defocusing");
  refuses(hats(0.1, "coupled-complex-sp"), "4 x 4");
  refuses(hats(1, "sp", -2), "cut off");
  refuses(resolved_start(named("sp_loop"), 4), "cut off");
  refuses(
      solved(periodic_problem(named("fig01"), Mesh::uniform(0, named("fig01").period_y, 9)), {}, 0),
      "periodic");
}

TEST(Scattering, AZerosErrorCoversWhatTheUncertaintyCanDo) {
  for (const double amplitude : {0.5, 2.0}) {
    const std::vector<Zero> zeros = scattering(hats(amplitude), 1e-6).spectra.front().zeros;
    const std::vector<Zero> others = scattering(hats(amplitude + 1e-6)).spectra.front().zeros;
    for (std::size_t i = 0; i < zeros.size(); ++i) {
      EXPECT_THAT(zeros[i].error / std::abs(zeros[i].p - others.at(i).p),
                  testing::AllOf(testing::Gt(1), testing::Lt(300)));
    }
  }
}

TEST(Scattering, ALaterSnapshotPredictsTheSameSolitons) {
  for (const char* name : {"complex-sp", "modified-sp", "novel-coupled-sp"}) {
    const Pulse pulse = hats(equation(name).c == 1 ? 0.7 : 0.35, name);
    const Scattering first = scattering(pulse);
    const Route route = scheme("collocation").route_for(pulse.equation());
    const Scattering later = scattering(
        solved(pulse.problem(route, pulse.pieces(-150, 7)), {.scheme = "collocation"}, 0.02));
    EXPECT_NEAR(emerging_solitons(later).at(0).position, emerging_solitons(first).at(0).position,
                1e-4)
        << name;
    EXPECT_NEAR(predicted_solitons(later).at(-1, 5).q[0], predicted_solitons(first).at(-1, 5).q[0],
                1e-4)
        << name;
  }
}

}  // namespace
}  // namespace shortpulse::test
