#include "common/cases/formula.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "common/cases/numbers.hpp"
#include "common/cases/smooth_formula.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

double value_of(const char* text) { return Formula(text, {}, {{"a", 2}})(); }

TEST(Formula, AvoidsTheParsersTraps) {
  EXPECT_EQ(value_of("pi"), std::numbers::pi);
  EXPECT_EQ(value_of("_pi"), std::numbers::pi);
  EXPECT_EQ(value_of("asinh(-1e8)"), std::asinh(-1e8));
  EXPECT_EQ(value_of("SECH(0) + A**3"), 9);
  EXPECT_EQ(value_of("-a^2"), -4);
}

TEST(Formula, ReadsWhatPythonAndMatlabUsersType) {
  for (const auto& [text, value] : {std::pair{"exp (1)", std::numbers::e},
                                    {"e^a", std::exp(2)},
                                    {"pow(a, 3)", 8},
                                    {"floor(-1.5)", -2},
                                    {"erfc(0.5)", 0.4795001221869535},
                                    {"sinc(0.5)", 2 / std::numbers::pi},
                                    {"heaviside(-a) + 2*heaviside(a)", 2},
                                    {"heaviside(0) + heaviside(0, 2)", 2.5},
                                    {"4*np.arctan(1) - np.pi", 0},
                                    {"a.^2 .* 3", 12}}) {
    EXPECT_NEAR(value_of(text), value, 1e-15) << text;
  }
}

TEST(Numbers, ParametersUseEachOtherAndRangesHoldBothEnds) {
  const Constants constants =
      read_parameters(parse_toml("parameters = { tau = 'fwhm/1.763', fwhm = 3 }", ""));
  EXPECT_NEAR(constants.at("tau"), 1.70164, 1e-5);
  for (const char* range : {"'0:0.1:0.3'", "'0:0.3:0.1'", "'linspace(0, 0.3, 4)'",
                            "{ from = 0, to = 0.3, step = 0.1 }", "[0, '0.1:0.1:0.3']"}) {
    EXPECT_EQ(read_numbers(parse_toml(std::string("list = ") + range, "").at("list"), {}, 9),
              (std::vector{0.0, 0.1, 0.2, 0.3}))
        << range;
  }
}

// Checkpoints hold this text's fingerprint, so it must never change.
TEST(Document, ItsCanonicalFormOwesNothingToLayout) {
  for (const char* text :
       {"b = [1, 'x']\n[a]\nc = true", "a = { C = true }\nb = [\n1.0,\n\"x\"]"}) {
    EXPECT_EQ(canonical(parse_toml(text, "")),
              "(0 0 0:1:a(0 0 0:1:c(4 3ff0000000000000 0:))1:b(1 0 0:0:(2 3ff0000000000000 0:)0:(3 "
              "0 1:x)))");
  }
}

TEST(Formula, RefusesWhatWouldBeMisread) {
  for (const char* text : {"1,5", "x=5", "", "2*", "y", "sin("}) {
    EXPECT_THROW(Formula(text, {"x"}, {}), InputError) << text;
  }
}

TEST(Formula, FunctionsAreNumPysWhateverMuparsersVersion) {
  const auto value = [](const char* text) { return Formula(text, {}, {})(); };
  EXPECT_EQ(value("rint(0.5) + rint(1.5) + rint(-2.5)"), 0);
  EXPECT_EQ(value("0.5 && 1"), 1);
  EXPECT_EQ(value("0.5 || 0"), 1);
  EXPECT_DOUBLE_EQ(value("atanh(1e-12)"), 1e-12);
  EXPECT_DOUBLE_EQ(value("acosh(1e200)"), std::log(2e200));
  EXPECT_EQ(value("min(3, 1, 2) + 10 * max(3, 4) + 100 * sum(1, 2) + 1000 * avg(1, 3)"), 2341);
  EXPECT_EQ(value("sign(-2) + sign(0) + log2(8) + log10(100) + atan2(0, 1)"), 4);
  EXPECT_THROW(value("rnd()"), InputError);
  EXPECT_THROW(value("min()"), InputError);
}

// The differences are of the formula as muparser itself computes it.
TEST(SmoothFormula, HasTheDerivativesOfEachFunction) {
  constexpr double y = 0.7;
  constexpr double s = 0.4;
  constexpr double h = 1e-4;
  Names texts{"y",       "s",         "3",    "-y^2*s",         "y/s - +s/y",       "y^s",
              "2^(y*s)", "(y - s)^3", "2^-y", "acosh(1 + y*s)", "(2 + 3)*y + 2*3*s"};
  for (const char* name : {"sin", "cos", "tan", "exp", "log", "sqrt", "sinh", "cosh", "tanh",
                           "sech", "erf", "asin", "acos", "atan", "asinh", "atanh"})
    texts.push_back(std::string(name) + "(y*s + s/3)");
  for (const std::string& text : texts) {
    Formula plain(text, {"y", "s"}, {});
    const auto f = [&](double dy, double ds) { return plain(std::array{y + dy, s + ds}); };
    const Jet jet = SmoothFormula(text, {})(y, s);
    EXPECT_NEAR(jet.value, f(0, 0), 1e-15) << text;
    EXPECT_NEAR(jet.y, (f(h, 0) - f(-h, 0)) / (2 * h), 1e-6) << text;
    EXPECT_NEAR(jet.s, (f(0, h) - f(0, -h)) / (2 * h), 1e-6) << text;
    EXPECT_NEAR(jet.ys, (f(h, h) - f(h, -h) - f(-h, h) + f(-h, -h)) / (4 * h * h), 1e-6) << text;
  }
  EXPECT_NEAR(SmoothFormula("sin(y*s)", {})(y, s).ys, std::cos(y * s) - y * s * std::sin(y * s),
              1e-15);
}

}  // namespace
}  // namespace shortpulse::harness
