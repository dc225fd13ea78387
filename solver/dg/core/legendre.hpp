// The basis phi_i = sqrt(2i + 1) L_i on [-1, 1], orthonormal for the mean, and its Gauss rules.
#pragma once

#include <array>
#include <cstddef>
#include <shortpulse/capabilities.hpp>
#include <vector>

namespace shortpulse {
struct Point;
struct Snapshot;
}  // namespace shortpulse

namespace shortpulse::detail {

inline constexpr std::size_t max_modes = 25;
using ModeTable = std::array<double, max_modes + 1>;

/// Newton's iteration, because std::sqrt is not constexpr and the kernels fold these constants.
constexpr long double constant_sqrt(long double square) {
  long double root = square;
  for (int i = 0; i < 32; ++i) root = (root + square / root) / 2;
  return root;
}

/// phi_i(1).
inline constexpr ModeTable end_value = [] {
  ModeTable table{};
  for (std::size_t i = 0; i < table.size(); ++i) {
    table[i] = static_cast<double>(constant_sqrt(2.0L * i + 1));
  }
  return table;
}();

/// The integral of phi_i is rise[i + 1] phi_(i+1) - rise[i] phi_(i-1).
inline constexpr ModeTable rise = [] {
  ModeTable table{};
  for (std::size_t i = 1; i < table.size(); ++i) {
    table[i] = static_cast<double>(1 / constant_sqrt(4.0L * i * i - 1));
  }
  return table;
}();

/// phi_(i+1) = first * xi * phi_i - second * phi_(i-1).
inline constexpr auto recurrence = [] {
  std::array<std::pair<double, double>, max_modes + 1> factors{};
  for (std::size_t i = 0; i < max_modes; ++i) {
    const double after = static_cast<double>(i + 1) * rise[i + 1];
    factors[i] = {1 / after, static_cast<double>(i) * rise[i] / after};
  }
  return factors;
}();

/// The mean of phi_i phi_j phi_l up to the highest recovered degree, by Adams' formula.
inline constexpr auto triple_product = [] {
  constexpr std::size_t n = max_degree + 2;
  std::array<long double, 2 * n> central{1};  // binomial(2m, m)
  std::array<long double, n> norm{};
  for (std::size_t m = 1; m < 2 * n; ++m) central[m] = central[m - 1] * (4 * m - 2) / m;
  for (std::size_t i = 0; i < n; ++i) norm[i] = constant_sqrt(2.0L * i + 1);
  std::array<std::array<std::array<double, n>, n>, n> table{};
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      for (std::size_t l = i - j; l <= i + j && l < n; l += 2) {
        const std::size_t s = (i + j + l) / 2;
        const long double mean = central[s - i] * central[s - j] * central[s - l] / central[s];
        table[i][j][l] = static_cast<double>(norm[i] * norm[j] * norm[l] * mean / (2 * s + 1));
      }
    }
  }
  return table;
}();

/// (-1)^i.
constexpr double parity(std::size_t i) { return i % 2 == 0 ? 1 : -1; }

/// phi_0(xi) to phi_(count-1)(xi).
ModeTable basis_at(double xi, std::size_t count);

struct Node {
  double xi = 0;
  double weight = 0;     ///< a rule's weights add up to 1
  ModeTable basis{};     ///< phi_i(xi)
  ModeTable weighted{};  ///< weight * phi_i(xi)
};

/// The solution in a cell, where the basis has these values.
Point point_with(const Snapshot& now, std::size_t cell, const ModeTable& phi);

/// The Gauss rule with 1 to 64 points, in increasing order.
const std::vector<Node>& gauss_rule(std::size_t points);

/// A rule whose error in projecting smooth data is far below the projection's own.
inline const std::vector<Node>& projection_rule(std::size_t modes) { return gauss_rule(modes + 5); }

/// The modes of df/dxi in a cell, from those of an f that goes from 0 to `right` across it.
ModeTable weak_derivative(const ModeTable& f, std::size_t count, double right);

}  // namespace shortpulse::detail
