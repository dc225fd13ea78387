// The starting mesh. A leaf is halved until the data's modes have died away, and it is then held to
// the data in each cell of the problem's mesh, so that nothing narrow hides between its nodes.
#include <cmath>
#include <numeric>

#include "dg/core/algebra.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "dg/core/roots.hpp"
#include "pulse/collocation/state.hpp"
#include "pulse/core/heartbeat.hpp"

namespace shortpulse::detail {
namespace {

constexpr double data_round_off = 4e-15;
constexpr std::size_t most_at_start = 100'000;

class Starter {
 public:
  Starter(const Formulation& form, const Method& method)
      : form_(form),
        nodes_(form.rules.nodes),
        most_cells_(method.max_cells),
        check_points_(check_points_around(method.landmarks, form.problem.mesh.widest())) {
    state_.anchor = form.problem.initial(form.problem.mesh.right()).x;
  }

  State on_given_mesh() {
    const auto& edges = form_.problem.mesh.edges();
    for (std::size_t j = edges.size() - 1; j > 0; --j) keep(project({edges[j - 1], edges[j]}));
    return std::move(state_);
  }

  State refined(double tolerance) {
    std::vector<Leaf> waiting{{form_.problem.mesh.left(), form_.problem.mesh.right()}};
    while (!waiting.empty()) {
      Heartbeat::beat();
      const Projection made = project(waiting.back());
      waiting.pop_back();
      double allowed = tolerance + made.noise;
      if (allowed < 1e-9 && made.tail < 1e-6) allowed += 30 * jitter(made.leaf);
      if (!made.leaf.can_split() || (made.tail <= allowed && misses_nothing(made, allowed))) {
        keep(made);
      } else {
        waiting.insert(waiting.end(), {made.leaf.half(0), made.leaf.half(1)});
      }
      if (state_.leaves.size() > std::min(most_cells_, most_at_start)) refuse();
    }
    return std::move(state_);
  }

 private:
  struct Projection {
    Leaf leaf;
    std::array<ModeTable, max_components> r{}, gain{}, slope{};  // gain is q less its left value
    Components left{};
    double tail = 0;
    double noise = 0;  // what round-off in q and in y leaves in the tail
  };

  [[noreturn]] void refuse() const {
    require(most_cells_ < most_at_start,
            "the data are too rough for the tolerance: they need over ", most_at_start, " cells");
    throw OutOfCells(0, join("the data need over ", most_cells_, " cells"));
  }

  /// The slopes are integrated by parts, so no derivative of the data is needed.
  [[nodiscard]] Projection project(const Leaf& leaf) const {
    const auto& initial = form_.problem.initial;
    Projection made{.leaf = leaf, .left = form_.own(initial(leaf.left).q)};
    double size = 0;
    for (const Node& node : projection_rule(nodes_)) {
      const Point point = initial(std::lerp(leaf.left, leaf.right, (1 + node.xi) / 2));
      const Components q = form_.own(point.q);
      for (std::size_t a = 0; a < form_.components(); ++a) {
        const double r = a < form_.count ? leaf.half_width() * form_.r_of(point, a) : 0;
        require(std::isfinite(r + q[a]), "the initial data are not finite");
        size = std::max({size, std::abs(q[a]), std::abs(r)});
        for (std::size_t i = 0; i <= nodes_; ++i) {
          made.r[a][i] += node.weighted[i] * r;
          made.gain[a][i] += node.weighted[i] * (q[a] - made.left[a]);
        }
      }
    }
    const Components right = form_.own(initial(leaf.right).q);
    double steepness = 0;
    for (std::size_t a = 0; a < form_.components(); ++a) {
      made.slope[a] = weak_derivative(made.gain[a], nodes_, right[a] - made.left[a]);
      made.tail = std::max({made.tail, tail_of(made.r[a]), tail_of(made.slope[a])});
      steepness = std::max(steepness, std::abs(made.slope[a][0]) / leaf.half_width());
    }
    made.noise = 50 * data_round_off * (size + steepness * std::max(-leaf.left, leaf.right) / 10);
    return made;
  }

  /// The round-off within the data, which for several solitons is well above that of one number. It
  /// is all that a fourth difference shows over so short a distance.
  [[nodiscard]] double jitter(const Leaf& leaf) const {
    double most = 0;
    for (const Node& node : gauss_rule(3)) {
      const double y = std::lerp(leaf.left, leaf.right, (1 + node.xi) / 2);
      const double step = std::min(1e-10 * (std::abs(y) + std::min(leaf.half_width(), 1.0)),
                                   leaf.half_width() / 100);
      Components difference{};
      for (const auto& [steps, weight] : {std::pair{-2, 1}, {-1, -4}, {0, 6}, {1, -4}, {2, 1}}) {
        const Components q = form_.problem.initial(y + steps * step).q;
        for (std::size_t a = 0; a < q.size(); ++a) difference[a] += weight * q[a];
      }
      most = std::max(most, largest_magnitude(difference));
    }
    return std::min(most, 1e-9);
  }

  [[nodiscard]] double tail_of(const ModeTable& modes) const {
    return nodes_ < 2 ? 0 : std::abs(modes[nodes_ - 1]) + std::abs(modes[nodes_ - 2]);
  }

  [[nodiscard]] bool misses_nothing(const Projection& made, double allowed) const {
    const Leaf& leaf = made.leaf;
    const auto holds_at = [&](double y) {
      if (y <= leaf.left || y >= leaf.right) return true;
      Components miss = form_.own(form_.problem.initial(y).q);
      const ModeTable phi = basis_at((y - leaf.left) / leaf.half_width() - 1, nodes_ + 1);
      for (std::size_t a = 0; a < form_.components(); ++a) {
        miss[a] -= std::inner_product(phi.begin(), phi.begin() + nodes_ + 1, made.gain[a].begin(),
                                      made.left[a]);
      }
      return !(largest_magnitude(miss) > allowed / 4);
    };
    const Mesh& pieces = form_.problem.mesh;
    for (std::size_t j = pieces.cell_of(leaf.left); j <= pieces.cell_of(leaf.right); ++j) {
      // Few pieces are looked at closely; many are their own close look.
      for (const Node& node : gauss_rule(pieces.cells() > 10'000 ? 1 : 5)) {
        if (!holds_at(pieces.point(j, node.xi))) return false;
      }
    }
    return std::all_of(std::ranges::lower_bound(check_points_, leaf.left),
                       std::ranges::upper_bound(check_points_, leaf.right), holds_at);
  }

  void keep(const Projection& made) {
    state_.leaves.push_back(made.leaf);
    state_.values.resize(state_.values.size() + form_.stride());
    double* const values = &state_.values[state_.values.size() - form_.stride()];
    for (std::size_t i = 0; i < nodes_; ++i) {
      const ModeTable& phi = gauss_rule(nodes_)[i].basis;
      const auto at_node = [&](const ModeTable& modes) {
        return std::inner_product(phi.begin(), phi.begin() + nodes_, modes.begin(), 0.0);
      };
      for (std::size_t a = 0; a < form_.components(); ++a) {
        if (a < form_.count) values[form_.r_offset(a) + i] = at_node(made.r[a]);
        values[form_.slope_offset(a) + i] = at_node(made.slope[a]);
      }
    }
  }

  const Formulation& form_;
  std::size_t nodes_, most_cells_;
  std::vector<double> check_points_;
  State state_;
};

}  // namespace

State starting_state(const Formulation& form, const Method& method, double tolerance) {
  Starter starter(form, method);
  return method.fixed_mesh ? starter.on_given_mesh() : starter.refined(tolerance);
}

}  // namespace shortpulse::detail
