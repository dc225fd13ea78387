// The linear problem dPsi = (p / 2) [[r, c q_y], [c q~_y, -r]] Psi dy along a curve. Its matrix
// over a short piece is a power series in p, whose terms are found once, so each p costs only sums.
#pragma once

#include <Eigen/Core>
#include <cmath>
#include <complex>
#include <map>
#include <shortpulse/snapshot.hpp>

namespace shortpulse::detail {

using Complex = std::complex<double>;

/// The names of an equation's linear problems. Throws InvalidArgument if it has none.
std::vector<std::string> linear_problems(const Equation& equation);

class Transfer {
 public:
  /// Throws InvalidArgument where K is not positive.
  Transfer(Snapshot curve, std::size_t problem);

  /// The matrix from the left end to the right, over exp(p length / 2). Its first entry is a(p).
  Eigen::Matrix2cd operator()(Complex p);
  /// At a zero of a.
  Complex log_norming(Complex p);

  double length = 0;       ///< in arc length, of all that is not negligible
  double core = 0;         ///< the same, of the part that is over 1e-3 of the steepest
  double right_label = 0;  ///< x at the right end of `length`
  double excess = 0;       ///< the integral of sqrt(K) - r
  double energy = 0;

 private:
  struct Local {
    double r = 0;
    Complex slope, partner;
    double energy = 0;
    [[nodiscard]] double arc_rate() const { return std::sqrt(r * r + (slope * partner).real()); }
  };
  struct Piece {
    std::size_t cell = 0;
    double from = -1;
    double to = 1;
    double length = 0;
    double greatest_norm = 0;  // of the matrix, times the width
    double steepness = 0;
  };

  [[nodiscard]] Local at(const Piece& piece, double xi) const;
  void measure(Piece piece, int halvings);
  /// Four rows for each piece, and a column for each power of p / reach.
  [[nodiscard]] Eigen::MatrixXcd table_for(double reach) const;
  /// Each piece's matrix, column after column.
  Eigen::VectorXcd matrices(Complex p);

  Snapshot curve_;
  std::size_t problem_;
  std::vector<Piece> pieces_;
  std::map<int, Eigen::MatrixXcd> tables_;  // for |p| up to each power of two
};

}  // namespace shortpulse::detail
