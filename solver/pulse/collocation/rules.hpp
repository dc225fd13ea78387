// The matrices of collocation. A polynomial is held as its values at the Gauss points of its cell.
#pragma once

#include <vector>

#include "pulse/collocation/kernels/tile.hpp"

namespace shortpulse::detail {

/// A matrix of up to 16 rows. It is kept by columns, so that its products vectorise.
class NodalMap {
 public:
  using Column = std::array<double, most_nodes>;

  NodalMap() = default;
  template <class Entry>
  NodalMap(std::size_t rows, std::size_t columns, const Entry& entry) : columns_(columns) {
    for (std::size_t j = 0; j < columns; ++j) {
      for (std::size_t i = 0; i < rows; ++i) columns_[j][i] = entry(i, j);
    }
  }

  Column operator()(const double* values) const {
    Column product{};
    for (const Column& column : columns_) {
      const double value = *values++;
      for (std::size_t i = 0; i < most_nodes; ++i) product[i] += column[i] * value;
    }
    return product;
  }

 private:
  std::vector<Column> columns_;
};

/// The maps for one number of nodes. Those between cells carry the factor h/2 of the unknowns.
struct Rules {
  explicit Rules(std::size_t count);

  std::size_t nodes;
  NodalMap::Column weights{};  ///< they add up to 1
  SpaceRule<double> space{};
  SpaceRule<float> single_space{};
  NodalMap to_modes;
  NodalMap to_right_edge;            ///< the integral over xi from each node
  std::array<NodalMap, 2> to_half;   ///< the left one, and the right
  std::array<NodalMap, 2> to_whole;  ///< each half's share of the L2 projection
  TailRows tail{};                   ///< the weights of the last two modes
  std::array<TailRows, 2> tail_of_whole{};
  std::vector<LinearTerm> linear_series;
};

/// The value at xi of the polynomial that is 1 at one of `count` Gauss points and 0 at the others.
double cardinal(std::size_t count, std::size_t node, double xi);

/// The Gauss method with eight stages, for a step of 1.
const TimeRule<double>& unit_step();

}  // namespace shortpulse::detail
