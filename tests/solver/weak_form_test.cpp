// Each fast recovery against the paper's weak form, assembled literally and solved with Eigen.
#include <Eigen/QR>
#include <random>

#include "dg/system.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd modes_of(const Field& field) {
  const auto size = static_cast<Index>(field.mesh().cells()) * (field.degree() + 1);
  return Eigen::Map<const VectorXd>(field.modes(0).data(), size);
}

/// Matrices that act on the modes of a field of some degree.
class Forms {
 public:
  Forms(Mesh mesh, int degree)
      : mesh_(std::move(mesh)), cells_(static_cast<Index>(mesh_.cells())), modes_(degree + 1) {}

  [[nodiscard]] Index size() const { return cells_ * modes_; }
  /// The value at xi in `cell`, as a row.
  [[nodiscard]] Eigen::RowVectorXd value(Index cell, double xi) const {
    Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(size());
    for (Index i = 0; i < modes_; ++i) row[cell * modes_ + i] = basis(i).at(0, xi);
    return row;
  }
  /// (f, phi) or (f, phi_y) for each test function phi, with f given as rows.
  [[nodiscard]] MatrixXd volume(bool with_derivative, const auto& f) const {
    MatrixXd matrix = MatrixXd::Zero(size(), f(0, 0.0).size());
    for (Index j = 0; j < cells_; ++j) {
      for (const detail::Node& node : detail::gauss_rule(2 * modes_ + 2)) {
        for (Index i = 0; i < modes_; ++i) {
          const double test = with_derivative ? 2 * basis(i).derivative().at(0, node.xi)
                                              : mesh_.width(j) * basis(i).at(0, node.xi);
          matrix.row(j * modes_ + i) += node.weight * test * f(j, node.xi);
        }
      }
    }
    return matrix;
  }
  /// <flux, phi> - (f, phi_y), with the flux at each edge given as a row.
  [[nodiscard]] MatrixXd derivative(const auto& f, const auto& flux) const {
    MatrixXd matrix = -volume(true, f);
    for (Index j = 0; j < cells_; ++j) {
      matrix += value(j, 1).transpose() * flux(j + 1) - value(j, -1).transpose() * flux(j);
    }
    return matrix;
  }
  [[nodiscard]] auto values() const {
    return [this](Index cell, double xi) { return value(cell, xi); };
  }

 private:
  [[nodiscard]] static Field basis(Index mode) {
    Field field(Mesh({-1, 1}), static_cast<int>(mode));
    field.modes(0)[mode] = 1;
    return field;
  }

  Mesh mesh_;
  Index cells_, modes_;
};

constexpr double datum = 0.7;

/// A rough state, whose top modes are as large as the others.
Snapshot rough_start(const Mesh& mesh, const Method& method) {
  std::mt19937 random(method.degree);
  Field slope(mesh, method.degree);
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    for (double& mode : slope.modes(j)) mode = static_cast<double>(random()) / 0x1p32 - 0.5;
  }
  const auto initial = [q = slope.antiderivative(datum)](double y) {
    return Point{.q = {q(y)}, .z = {q(y)}};
  };
  const auto right = [](double) { return Point{.q = {datum}, .z = {datum}}; };
  return solved({equation("sp"), mesh, initial, right}, method, 0);
}

class WeakForm : public testing::TestWithParam<std::tuple<int, std::string>> {
 protected:
  static constexpr Index cells = 11;
  static int degree() { return std::get<0>(GetParam()); }
  static Method method(const char* scheme, double mu = 0) {
    return {.scheme = scheme,
            .degree = degree(),
            .flux = {0, 0, mu},
            .vector_target = std::get<1>(GetParam())};
  }
  static Mesh mesh() { return irregular_mesh(0, 3, cells, 5); }
};

TEST_P(WeakForm, FluxRecoveries) {
  const Forms forms(mesh(), degree());
  const VectorXd omega = modes_of(rough_start(mesh(), method("h1")).q_y[0]);
  const VectorXd load =
      forms.volume(false, forms.values()) * omega - datum * forms.value(cells - 1, 1).transpose();
  for (const auto& [name, mu] :
       {std::pair{"h1", 0.5}, {"sg", 0.5}, {"h0", 0}, {"h1-central", 0}, {"h0-dissipative", 0.2}}) {
    // {q} + mu [q] inside, the interior trace on the left, and the datum on the right.
    const auto flux = [&, weight = mu](Index edge) -> Eigen::RowVectorXd {
      if (edge == 0) return forms.value(0, -1);
      if (edge == cells) return 0 * forms.value(0, 0);
      return (0.5 - weight) * forms.value(edge - 1, 1) + (0.5 + weight) * forms.value(edge, -1);
    };
    const VectorXd literal =
        forms.derivative(forms.values(), flux).colPivHouseholderQr().solve(load);
    const Snapshot start = rough_start(mesh(), method(name, mu));
    EXPECT_LT((modes_of(start.z.empty() ? start.q[0] : start.z[0]) - literal).norm(), 1e-11)
        << name;
  }
}

// A whole right-hand side, with data at both ends that do not fit the state.
TEST_P(WeakForm, TheGhostClosure) {
  constexpr Index count = 10;
  const Mesh even = irregular_mesh(0, 3, count, 5);
  const Point left{.rho = 0.3, .q = {-0.4}};
  const Point right{.rho = 0.8, .q = {datum}};
  const Snapshot rough = rough_start(even, method("integration"));
  const auto initial = [&](double y) {
    return Point{.rho = rough.q_y[0](y), .q = {rough.q[0](y)}};
  };
  const Problem problem{equation("sp"), even, initial, [&](double) { return right; },
                        [&](double) { return left; }};
  Method ghost = method("h0-dissipative");
  ghost.flux = {0.1, 0.3, 0, Closure::ghost};
  const auto system = detail::make_system(problem, detail::checked_method(problem, ghost));
  const detail::Buffer state = system->initial_state();
  detail::Buffer rate(state.size());
  system->rate(system->inflow(0), state.data(), rate.data());
  const Snapshot start = system->snapshot(0, state.data());

  const Forms forms(even, degree());
  const MatrixXd mass = forms.volume(false, forms.values());
  const auto mean = [&](Index edge) -> Eigen::RowVectorXd {
    return (edge == 0 ? 0 : 0.5) * forms.value(std::max<Index>(edge - 1, 0), 1) +
           (edge == count ? 0 : 0.5) * forms.value(std::min(edge, count - 1), -1);
  };
  const VectorXd load = mass * modes_of(start.q_y[0]) +
                        left.q[0] / 2 * forms.value(0, -1).transpose() -
                        right.q[0] / 2 * forms.value(count - 1, 1).transpose();
  const VectorXd u = forms.derivative(forms.values(), mean).colPivHouseholderQr().solve(load);
  EXPECT_LT((modes_of(start.q[0]) - u).norm(), 1e-11);

  using One = Eigen::Matrix<double, 1, 1>;
  const Field gamma =
      Field::project(even, degree(), [&](double y) { return std::pow(start.q[0](y), 2) / 2; });
  const auto traces = [&](const Field& field, Index edge, double outer_left, double outer_right) {
    return std::pair{edge == 0 ? outer_left : field.at(edge - 1, 1),
                     edge == count ? outer_right : field.at(edge, -1)};
  };
  const VectorXd divergence = forms.derivative(
      [&](Index cell, double xi) { return One(gamma.at(cell, xi)); },
      [&](Index edge) {
        const auto [a, b] = traces(gamma, edge, left.q[0] * left.q[0] / 2, datum * datum / 2);
        const auto [before, after] = traces(start.rho, edge, left.rho, right.rho);
        return One((a + b) / 2 - 0.1 * (after - before) - 0.3 * (b - a));
      });
  EXPECT_LT((mass * modes_of(system->snapshot(0, rate.data()).rho) + divergence).norm(), 1e-10);
}

// With an indefinite M and c = 2, so that neither can be left out unseen.
TEST_P(WeakForm, TheQuotientFlux) {
  constexpr Index count = 16;  // the last edge then begins a new vector
  const Equation& family = equation("coupled-modified-sp");
  const Mesh even = irregular_mesh(0, 3, count, 5);
  const Field rough = rough_start(even, method("integration")).q[0];
  const Point left{.q = {-0.4, 0.2}};
  const Point right{.q = {datum, -0.3}};
  const Problem problem{family, even,
                        [&](double y) { return Point{.q = {rough(y), std::sin(5 * y)}}; },
                        [&](double) { return right; }, [&](double) { return left; }};
  for (const Closure closure : {Closure::outflow, Closure::ghost}) {
    Method quotient = method("h0");
    quotient.flux = {.closure = closure, .gamma = GammaFlux::quotient};
    const auto system = detail::make_system(problem, detail::checked_method(problem, quotient));
    const detail::Buffer state = system->initial_state();
    detail::Buffer rate(state.size());
    system->rate(system->inflow(0), state.data(), rate.data());
    const Snapshot start = system->snapshot(0, state.data());

    using One = Eigen::Matrix<double, 1, 1>;
    const Field gamma = Field::project(
        even, degree(), [&](double y) { return family.pair(start.at(y).q, start.at(y).q); });
    const auto flux = [&](Index edge) {
      Components a = edge == 0 ? left.q : start.at(edge - 1, 1).q;
      Components b = edge == count ? right.q : start.at(edge, -1).q;
      if (closure == Closure::outflow && edge == 0) b = a;
      if (closure == Closure::outflow && edge == count) a = b;
      return One((family.pair(a, a) + family.pair(a, b) + family.pair(b, b)) / 3);
    };
    const Forms forms(even, degree());
    const VectorXd divergence =
        forms.derivative([&](Index cell, double xi) { return One(gamma.at(cell, xi)); }, flux);
    // A snapshot reads the rate of r = 2 rho - 1 as a state, and so adds a half to rho's rate.
    const Field half = Field::project(even, 0, [](double) { return 0.5; });
    const VectorXd rho_s = modes_of(system->snapshot(0, rate.data()).rho.add(-1, half));
    EXPECT_LT((forms.volume(false, forms.values()) * rho_s + divergence).norm(), 1e-10);
  }
}

TEST_P(WeakForm, IntegrationRecovery) {
  const Forms forms(mesh(), degree() + 1);
  const Field omega = Field(mesh(), degree() + 1).add(1, rough_start(mesh(), method("h1")).q_y[0]);
  const VectorXd load = forms.volume(false, forms.values()) * modes_of(omega) -
                        datum * forms.value(cells - 1, 1).transpose();
  // With test functions of one degree more, the weak form makes q continuous.
  const auto flux = [&](Index edge) -> Eigen::RowVectorXd {
    return edge == cells ? 0 * forms.value(0, 0) : 1 * forms.value(edge, -1);
  };
  const VectorXd literal = forms.derivative(forms.values(), flux).colPivHouseholderQr().solve(load);
  for (const char* name : {"integration", "h0-integration", "sg-integration"}) {
    const Snapshot start = rough_start(mesh(), method(name));
    EXPECT_LT((modes_of(start.z.empty() ? start.q[0] : start.z[0]) - literal).norm(), 1e-11)
        << name;
  }

  Field continuous(mesh(), degree() + 1);
  std::ranges::copy(literal, continuous.modes(0).data());
  const Field projected = Field::project(mesh(), degree(), continuous);
  const Field ours = rough_start(mesh(), method("sg-projected")).z[0];
  EXPECT_LT((modes_of(ours) - modes_of(projected)).norm(), 1e-11);
}

TEST_P(WeakForm, TheDirectScheme) {
  for (const Index count : {5, 6}) {
    const Problem problem = example_for(scheme("e0"), count).first;
    const auto system = detail::make_system(problem, detail::checked_method(problem, method("e0")));
    const detail::Buffer state = system->initial_state();
    detail::Buffer rate(state.size());
    system->rate(system->inflow(0), state.data(), rate.data());
    const Field u = system->snapshot(0, state.data()).q[0];

    const Forms forms(problem.mesh, degree());
    const double width = problem.mesh.width(0);
    const auto before = [&](Index edge) { return (edge + count - 1) % count; };
    const MatrixXd d = forms.derivative(forms.values(), [&](Index edge) -> Eigen::RowVectorXd {
      return (forms.value(before(edge), 1) + forms.value(edge % count, -1)) / 2;
    }) / width;
    using One = Eigen::Matrix<double, 1, 1>;
    const VectorXd w =
        forms.derivative(
            [&](Index cell, double xi) { return One(std::pow(u.at(cell, xi), 3) / 6); },
            [&](Index edge) {
              const double a = u.at(before(edge), 1);
              const double b = u.at(edge % count, -1);
              return One((a * a * a + a * a * b + a * b * b + b * b * b) / 24);
            }) /
        width;
    auto factors = d.completeOrthogonalDecomposition();
    factors.setThreshold(1e-10).compute(d);
    const VectorXd literal = factors.solve(modes_of(u) + d * w);
    EXPECT_LT((modes_of(system->snapshot(0, rate.data()).q[0]) - literal).norm(), 1e-11) << count;
  }
}

INSTANTIATE_TEST_SUITE_P(Schemes, WeakForm,
                         testing::Combine(testing::Values(0, 1, 2, 3, 6),
                                          testing::ValuesIn(vector_targets())));

}  // namespace
}  // namespace shortpulse::test
