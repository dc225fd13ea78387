#include "pulse/scattering/transfer.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "pulse/collocation/rules.hpp"
#include "pulse/core/heartbeat.hpp"

namespace shortpulse::detail {
namespace {

constexpr int nodes = 16;
constexpr int terms = 22;            // which sum to round-off while
constexpr double longest_piece = 4;  // |p| times a piece's length is below this

using Matrix2 = Eigen::Matrix2cd;

Eigen::Map<const Matrix2> matrix_in(const Eigen::VectorXcd& entries, Eigen::Index piece) {
  return Eigen::Map<const Matrix2>(&entries[4 * piece]);
}

/// The integrals from the left edge to each node, and to the right edge, over half the width.
const Eigen::Matrix<double, nodes + 1, nodes>& integrals() {
  static const auto matrix = [] {
    const Rules rules(nodes);
    Eigen::Matrix<double, nodes + 1, nodes> made;
    for (int j = 0; j < nodes; ++j) {
      NodalMap::Column unit{};
      unit[j] = 1;
      const NodalMap::Column beyond = rules.to_right_edge(unit.data());
      for (int i = 0; i <= nodes; ++i)
        made(i, j) = 2 * rules.weights[j] - (i < nodes ? beyond[i] : 0);
    }
    return made;
  }();
  return matrix;
}

}  // namespace

std::vector<std::string> linear_problems(const Equation& equation) {
  const auto is_like = [&](const char* name) {
    const Equation& model = shortpulse::equation(name);
    return equation.pairing == model.pairing && equation.complex == model.complex;
  };
  if (equation.has(Route::coupled_dispersionless)) {
    if (is_like("sp") || is_like("complex-sp")) return {"u"};
    if (is_like("coupled-sp")) return {"u", "v"};
  } else if (equation.c == 1 &&
             equation.angles == shortpulse::equation("novel-coupled-sp").angles) {
    return {"u+v", "u-v"};
  }
  require(!is_like("defocusing-modified-sp"), equation.name,
          " is defocusing, so a pulse that vanishes at both ends holds no solitons");
  require(!is_like("coupled-complex-sp"), equation.name,
          " needs a 4 x 4 linear problem, and only 2 x 2 ones are solved");
  throw InvalidArgument("no linear problem is known for " + equation.name);
}

Transfer::Transfer(Snapshot curve, std::size_t problem)
    : curve_(std::move(curve)), problem_(problem) {
  for (std::size_t cell = 0; cell < curve_.mesh().cells(); ++cell) measure({cell}, 0);
  const double steepest = std::ranges::max(pieces_, {}, &Piece::steepness).steepness;
  const auto span_over = [&](double share) {
    const auto counts = [&](const Piece& piece) { return piece.steepness >= share * steepest; };
    return std::vector(std::ranges::find_if(pieces_, counts),
                       std::ranges::find_if(std::views::reverse(pieces_), counts).base());
  };
  for (const Piece& piece : span_over(1e-3)) core += piece.length;
  pieces_ = span_over(1e-12);
  for (const Piece& piece : pieces_) length += piece.length;
  right_label = curve_.x.at(pieces_.back().cell, pieces_.back().to);
}

Transfer::Local Transfer::at(const Piece& piece, double xi) const {
  const Equation& equation = curve_.equation;
  const Point point = curve_.at(piece.cell, std::lerp(piece.from, piece.to, (1 + xi) / 2));
  const double half_width = curve_.mesh().width(piece.cell) * (piece.to - piece.from) / 4;
  const double c = equation.c;
  if (!equation.has(Route::coupled_dispersionless)) {
    const double r = half_width * std::cos(point.z[problem_]);
    const double slope = half_width * std::sin(point.z[problem_]);
    return {r, slope, slope, r * std::pow(point.q[0] + parity(problem_) * point.q[1], 2)};
  }
  const double r = half_width * (c * point.rho - c + 1);
  const Complex slope =
      c * half_width *
      (equation.complex ? Complex(point.q_y[0], point.q_y[1]) : point.q_y[problem_]);
  const Complex partner =
      equation.fields.size() == 1 ? std::conj(slope) : c * half_width * point.q_y[1 - problem_];
  return {r, slope, partner, r * equation.pair(point.q, point.q)};
}

/// A piece is halved until its arc length is found to round-off.
void Transfer::measure(Piece piece, int halvings) {
  Piece whole = piece;
  double last_modes = 0;
  double piece_excess = 0;
  double piece_energy = 0;
  for (const Node& node : gauss_rule(nodes)) {
    const Local local = at(piece, node.xi);
    const double arc_rate = local.arc_rate();
    require(arc_rate > 0, "scattering data need r^2 + c^2 u_y v_y > 0, which fails near x = ",
            curve_.x.at(piece.cell, (piece.from + piece.to) / 2));
    const double product = (local.slope * local.partner).real();
    whole.length += 2 * node.weight * arc_rate;
    whole.greatest_norm =
        std::max(whole.greatest_norm, 2 * std::sqrt(local.r * local.r + std::abs(product)));
    whole.steepness = std::max({whole.steepness, std::abs(local.slope) / arc_rate,
                                std::abs(local.partner) / arc_rate, -local.r / arc_rate});
    last_modes += (node.weighted[nodes - 1] + node.weighted[nodes - 2]) * arc_rate;
    piece_excess +=
        2 * node.weight * (local.r > 0 ? product / (arc_rate + local.r) : arc_rate - local.r);
    piece_energy += 2 * node.weight * local.energy;
  }
  if (std::abs(last_modes) > 1e-9 * whole.length && halvings < 12) {
    const double middle = (piece.from + piece.to) / 2;
    measure({piece.cell, piece.from, middle}, halvings + 1);
    measure({piece.cell, middle, piece.to}, halvings + 1);
    return;
  }
  excess += piece_excess;
  energy += piece_energy;
  pieces_.push_back(whole);
}

Eigen::MatrixXcd Transfer::table_for(double reach) const {
  std::vector<Piece> parts;
  for (const Piece& piece : pieces_) {
    const int count = 1 + static_cast<int>(reach * piece.greatest_norm / longest_piece);
    const auto edge = [&](double i) { return std::lerp(piece.from, piece.to, i / count); };
    for (int i = 0; i < count; ++i) parts.push_back({piece.cell, edge(i), edge(i + 1)});
  }
  Eigen::MatrixXcd table(4 * parts.size(), terms);
  for (Eigen::Index j = 0; j < std::ssize(parts); ++j) {
    Heartbeat::beat();
    std::array<Matrix2, nodes> generator;
    for (int i = 0; i < nodes; ++i) {
      const Local local = at(parts[j], gauss_rule(nodes)[i].xi);
      generator[i] << local.r, local.slope, local.partner, -local.r;
      generator[i] *= reach / 2;
    }
    // Each term is the integral of the generator times the term before. A column is one node.
    Eigen::Matrix<Complex, 4, nodes + 1> term =
        Matrix2::Identity().reshaped().replicate<1, nodes + 1>();
    for (int n = 0; n < terms; ++n) {
      table.block<4, 1>(4 * j, n) = term.col(nodes);
      Eigen::Matrix<Complex, 4, nodes> rate;
      for (int i = 0; i < nodes; ++i) {
        Eigen::Map<Matrix2>(rate.col(i).data()).noalias() =
            generator[i] * Eigen::Map<Matrix2>(term.col(i).data());
      }
      term = rate.lazyProduct(integrals().transpose());
    }
  }
  return table;
}

Eigen::VectorXcd Transfer::matrices(Complex p) {
  Heartbeat::beat();
  const int level = std::ilogb(std::max(std::abs(p), 1 / length)) + 1;
  if (!tables_.contains(level)) tables_[level] = table_for(std::ldexp(1, level));
  Eigen::VectorXcd powers = Eigen::VectorXcd::Ones(terms);
  for (int n = 1; n < terms; ++n) powers[n] = powers[n - 1] * p / std::ldexp(1, level);
  return tables_[level] * powers;
}

Matrix2 Transfer::operator()(Complex p) {
  const Eigen::VectorXcd entries = matrices(p);
  Matrix2 product = Matrix2::Identity();
  double log_scale = 0;
  for (Eigen::Index j = 0; j < entries.size() / 4; ++j) {
    product = matrix_in(entries, j) * product;
    if (j % 64 != 63) continue;
    log_scale += std::log(product.norm());
    product.normalize();
  }
  return product * std::exp(log_scale - p * length / 2.0);
}

// Each solution is sound only until it has passed the soliton, where their product is greatest.
Complex Transfer::log_norming(Complex p) {
  const Eigen::VectorXcd entries = matrices(p);
  struct Scaled {
    Eigen::Vector2cd direction;
    double log_size = 0;
  };
  const auto carried = [](const Matrix2& matrix, const Scaled& from) {
    const Eigen::Vector2cd to = matrix * from.direction;
    return Scaled{to.normalized(), from.log_size + std::log(to.norm())};
  };
  std::vector<Scaled> from_left{{{1, 0}}};
  for (Eigen::Index j = 0; j < entries.size() / 4; ++j)
    from_left.push_back(carried(matrix_in(entries, j), from_left.back()));
  Scaled from_right{{0, 1}};
  double greatest = -HUGE_VAL;
  Complex log_ratio;
  for (Eigen::Index j = entries.size() / 4; j-- > 0;) {
    const auto matrix = matrix_in(entries, j);
    from_right =
        carried((Matrix2() << matrix(1, 1), -matrix(0, 1), -matrix(1, 0), matrix(0, 0)).finished(),
                from_right);
    if (from_left[j].log_size + from_right.log_size <= greatest) continue;
    greatest = from_left[j].log_size + from_right.log_size;
    log_ratio = from_left[j].log_size - from_right.log_size +
                std::log(from_right.direction.dot(from_left[j].direction));
  }
  return log_ratio + p * (right_label - length / 2);
}

}  // namespace shortpulse::detail
