// The basis sqrt(2i + 1) L_i of Field on [-1, 1], and the small matrices that it gives. They share
// nothing with those of the kernels.
#pragma once

#include <array>
#include <shortpulse/capabilities.hpp>
#include <vector>

namespace shortpulse::detail {

/// One number for each function of the basis, up to one degree more than the highest.
using ByMode = std::array<double, max_degree + 2>;

/// The nodes -xi and xi. A function of the basis is even or odd, so one of them tells of both.
struct NodePair {
  double xi = 1;
  ByMode values{};
  /// Times the value of f there, these are its shares in the means of f phi and of f dphi/dxi.
  ByMode means{}, slope_means{};
};

/// From the middle outwards. A node in the middle is a pair with half its weight.
const std::vector<NodePair>& gauss_pairs(int points);
/// A cell's two edges, with the values there.
const std::vector<NodePair>& edge_pair();

/// Each of these takes the modes of omega, times the cell's width, to the modes of a q that is 0 at
/// the right edge. Two more rows give what q's flux falls by across the cell, and q's trace on the
/// right.
///
/// This q has degree k, and (omega, phi) = <flux, phi> - (q, phi_y) with its own trace as the flux
/// on the left.
std::vector<ByMode> weak_antiderivative(int degree);
/// This one has degree k + 1, and q_y = omega.
std::vector<ByMode> exact_antiderivative(int degree);

}  // namespace shortpulse::detail
