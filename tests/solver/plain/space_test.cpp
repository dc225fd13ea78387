// The space of the plain forms, against the equations that define its operations.
#include <random>

#include "plain/space/forms.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

using plain::Function;

/// A space on uneven cells, and rough functions in it.
struct RoughSpace {
  RoughSpace(std::size_t cells, int degree, bool periodic = false,
             Closure closure = Closure::outflow)
      : forms(std::make_shared<detail::Forms>(Problem{.equation = equation("sp"),
                                                      .mesh = irregular_mesh(0, 3, cells, 5),
                                                      .periodic = periodic},
                                              Method{.degree = degree,
                                                     .flux = {.closure = closure},
                                                     .vector_target = vector_targets().front()},
                                              2 * degree + 2)) {}

  Function rough() {
    Function f = forms->polynomial(forms->degree);
    for (std::size_t i = 0; i < forms->modes; ++i)
      std::generate_n(forms->rows_of(f).row(i), forms->cells,
                      [&] { return static_cast<double>(random()) / 0x1p32 - 0.5; });
    forms->set_outer(f, 0.3, -0.2);
    return f;
  }
  [[nodiscard]] double norm(const Function& f) const {
    return std::sqrt(forms->integral(f * f)[0]);
  }

  std::shared_ptr<detail::Forms> forms;
  plain::Space space = forms->space();
  std::mt19937 random{1};  // NOLINT(cert-msc*): the tests are to repeat
};

/// The flux at the ends is the closure's, so it is built here from the values at each edge.
void expect_weak_form(RoughSpace in, plain::LinearFlux weights) {
  const detail::Forms& forms = *in.forms;
  const Function omega = forms.is_periodic ? in.space.without_kernel(in.rough()) : in.rough();
  const Function q = in.space.solve_derivative(omega, weights, {{0.7}, {-0.4}});
  const auto [minus, plus] = in.space.traces(q);
  const Function flux = in.forms->computed(weights.minus * minus + weights.plus * plus + 1e-300);
  double* const at_edges = forms.rows_of(flux).data;
  if (forms.is_periodic) {
    EXPECT_NEAR(at_edges[0], -0.4, 1e-12);
  } else if (!forms.is_ghost) {
    at_edges[0] = in.forms->at_ends(q).left[0];
    at_edges[forms.cells] = -0.4;
  }
  EXPECT_LT(in.norm(in.space.derivative(q, flux) - omega), 1e-10)
      << forms.cells << " cells of degree " << forms.degree << ", flux " << weights.minus << " "
      << weights.plus << (forms.is_periodic ? ", periodic" : "")
      << (forms.is_ghost ? ", ghost" : "");
}

TEST(PlainSpace, QSatisfiesItsWeakFormUnderAnyFluxAndClosure) {
  for (const int degree : {0, 1, 2, 5, 12}) {
    for (const std::size_t cells : {2, 6, 7, 8, 300}) {
      for (const plain::LinearFlux flux :
           {plain::LinearFlux{0, 1}, {0.5, 0.5}, {0.3, 0.7}, {-0.5, 1.5}, {0.2, 1.1}}) {
        expect_weak_form({cells, degree}, flux);
        expect_weak_form({cells, degree, true}, flux);
        expect_weak_form({cells, degree, true}, {flux.plus, flux.minus});
        if (flux.minus == flux.plus && cells * (degree + 1) % 2 != 0) continue;
        expect_weak_form({cells, degree, false, Closure::ghost}, flux);
        expect_weak_form({cells, degree, false, Closure::ghost}, {flux.plus, flux.minus});
      }
    }
  }
}

TEST(PlainSpace, AFluxThatLeansTheWrongWayServesOnlyWhileItsGainIsSmall) {
  expect_weak_form({6, 2}, {0.6, 0.4});
  for (const plain::LinearFlux flux : {plain::LinearFlux{0.6, 0.4}, {1, 0}, {0, 0}}) {
    RoughSpace in(60, 2);
    EXPECT_THROW((void)in.space.solve_derivative(in.rough(), flux, {}), Breakdown);
  }
}

/// Against the projection of the same formula by Field, whose rule is far finer.
TEST(PlainSpace, ProjectsProductsExactlyAtEachDegree) {
  for (int degree = 0; degree <= max_degree; ++degree) {
    RoughSpace in(70, degree);
    const Function a = in.rough();
    const Function b = in.space.integrate(in.rough(), {});
    const Field f = in.space.field(a);
    const Field g = in.space.field(b);
    const auto formulas = [](const auto& x, const auto& y) {
      return std::array{x * x,        x * y, y * x, y * y, 2 - x * y * x / 3, (x + y) * (1 - y) + x,
                        3 * x - y + 1};
    };
    for (std::size_t n = 0; n < formulas(0.0, 0.0).size(); ++n) {
      Field error = in.space.field(in.space.project(formulas(a, b)[n]));
      const Field fine = Field::project(f.mesh(), std::min(degree + 11, 23),
                                        [&](double y) { return formulas(f(y), g(y))[n]; });
      for (std::size_t j = 0; j < f.mesh().cells(); ++j) {
        EXPECT_THAT(error.modes(j),
                    testing::Pointwise(testing::DoubleNear(1e-11), fine.modes(j).first(degree + 1)))
            << "P" << degree << ", formula " << n;
      }
    }
  }
}

TEST(PlainSpace, EachWayToApplyAFunctionAgrees) {
  RoughSpace in(70, 3);
  const Function f = in.rough();
  for (const double scale : {1.0, 1e6}) {
    const auto captures = [scale](double value) { return std::sin(scale * value); };
    const auto sine = [](double angle) { return std::sin(angle); };
    for (const Function& on : {f, in.space.traces(f).jump(), Function(0.3)}) {
      const auto mapped = [&](const Function& values) {
        return detail::Expression::of(on) == detail::Expression::of(f) ||
                       detail::Expression::of(on) == nullptr
                   ? values + f
                   : in.space.derivative(f, values);
      };
      const Function known = mapped(on.map(captures));
      for (const Function& other :
           {sin(scale * on), (scale * on).map(sine), cos(scale * on - std::numbers::pi / 2)})
        EXPECT_LT(in.norm(mapped(other) - known), 1e-12 * scale);
    }
  }
  EXPECT_LT(in.norm((1 / (f * f + 1) - f / (f * f * f + f))), 1e-12);
  const auto halve = [](double value) { return value / 2; };
  EXPECT_LT(in.norm(in.space.derivative(
                        f, in.space.traces(f.map(halve)).jump() - in.space.traces(f).jump() / 2) -
                    in.space.derivative(f, 0 * in.space.traces(f).jump())),
            1e-12);
}

TEST(PlainSpace, AFunctionIsAppliedOnlyToValuesThatExist) {
  RoughSpace in(5, 1);
  const auto positive = [](double value) {
    return value > 0 ? value : throw std::domain_error("a value from nowhere");
  };
  const Function f = 0 * in.rough() + 2;
  const Function q = in.space.project(f);
  EXPECT_NEAR(in.norm(q.map(positive)), 2 * std::sqrt(3), 1e-13);
  EXPECT_LT(in.norm(in.space.derivative(q, in.space.traces(q).plus.map(positive))), 1e-12);
}

TEST(PlainSpace, TakesExpressionsOfAnyLength) {
  RoughSpace in(9, 2);
  const Function f = in.rough();
  Function sum;
  Function doubled = f * f;
  Function chain = f;
  for (int i = 0; i < 30'000; ++i) {
    sum = sum + f;
    chain = in.space.project(chain + 1e-3);
    if (i < 200) doubled = (doubled + doubled) / 2;
  }
  EXPECT_LT(in.norm(sum / 30'000 - f), 1e-11);
  EXPECT_LT(in.norm(chain - 30 - f), 1e-9);
  EXPECT_LT(in.norm(doubled - f * f), 1e-13);
}

TEST(PlainSpace, AFunctionOutlivesItsRun) {
  const Function kept = [] {
    RoughSpace earlier(9, 2);
    const Function f = earlier.rough();
    return earlier.space.project(f * f);
  }();
  RoughSpace in(9, 2);
  const Function f = in.rough();
  EXPECT_LT(in.norm(in.space.project(f * f) - kept), 1e-14);
  EXPECT_THROW((void)RoughSpace(10, 2).space.project(kept), InvalidArgument);
}

TEST(Space, EachEdgeMayHaveItsOwnWeight) {
  for (const bool periodic : {false, true}) {
    for (int degree = 0; degree <= 4; ++degree) {
      RoughSpace in(11, degree, periodic);
      const Function omega = periodic ? in.space.without_kernel(in.rough()) : in.rough();
      const Function theta = 0.8 + 0.2 * sin(in.space.traces(in.rough()).plus);
      const Function q = in.space.solve_derivative(omega, theta, {{0.7}, {-0.4}});
      const auto [minus, plus] = in.space.traces(q);
      const Function flux = in.forms->computed(theta * plus + (1 - theta) * minus);
      double* const at_edges = in.forms->rows_of(flux).data;
      if (!periodic) {
        at_edges[0] = in.forms->at_ends(q).left[0];
        at_edges[in.forms->cells] = -0.4;
      }
      EXPECT_LT(in.norm(in.space.derivative(q, flux) - omega), 1e-10) << degree << " " << periodic;
    }
  }
}

TEST(Space, HasTheCoordinateIntegralsAndTheUsualFunctions) {
  const RoughSpace in(7, 2);
  const plain::Space& space = in.space;
  const Function y = space.y();
  EXPECT_NEAR(space.integral(y * y * y * y), 243.0 / 5, 1e-12);
  EXPECT_NEAR(space.integral(sqrt((1 + y) * (1 + y))), 7.5, 1e-12);
  EXPECT_NEAR(space.integral(abs(-1 - y)), 7.5, 1e-12);
  EXPECT_NEAR(space.integral(max(y, -1) + min(y - 5, y)), -6, 1e-12);
  EXPECT_NEAR(space.integral(max(y, 4)), 12, 1e-12);
  const auto [minus, plus] = space.traces(y);
  EXPECT_LT(in.norm(space.derivative(y, max(minus, plus)) - 1), 1e-12);
}

}  // namespace
}  // namespace shortpulse::test
