// The inner loops of the plain forms, for one instruction set. They know no scheme and no flux.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "plain/space/element.hpp"

namespace shortpulse::detail {

/// Rows of numbers, with a column for each cell. Unless a loop is said to be exact, it runs on to
/// the end of a block of eight.
struct Strip {
  double* data = nullptr;
  std::size_t stride = 0;

  [[nodiscard]] double* row(std::size_t i) const { return data + i * stride; }
  [[nodiscard]] Strip from(std::size_t cell, std::size_t first_row = 0) const {
    return {row(first_row) + cell, stride};
  }
};

enum class Pointwise : std::uint8_t {
  line,        ///< alpha a + gamma
  sum,         ///< alpha a + beta b + gamma
  product,     ///< a b
  quotient,    ///< a / b
  reciprocal,  ///< 1 / a
  larger,      ///< of alpha a, and beta b + gamma
  root,        ///< of alpha a
  sine,
  cosine
};

struct Operands {
  Strip a{};
  Strip b{};
  double alpha = 1;
  double beta = 0;
  double gamma = 0;
};

/// What the weak form of a derivative needs beside f: (beta <flux, phi> - alpha (f, phi_y)) /
/// width.
struct FluxTerms {
  const double* flux = nullptr;
  const double* inverse_widths = nullptr;
  double alpha = 1;
  double beta = 1;
};

/// For one number of modes. Values have two rows for each pair of nodes, the left node's first.
struct ModeLoops {
  using Pairs = std::span<const NodePair>;

  void (*to_values)(Pairs, Strip modes, std::size_t cells, Strip out);
  void (*to_modes)(Pairs, Strip values, std::size_t cells, Strip out);
  void (*to_derivative)(Pairs, Strip values, const FluxTerms&, std::size_t cells, Strip out);
  /// to_modes of the product of two polynomials. None, the first or both have one more mode.
  std::array<void (*)(Pairs, Strip a, Strip b, std::size_t cells, Strip out), 3> project_product;
  /// The matrix times the modes, times the factor and each cell's width.
  void (*multiply)(std::span<const ByMode>, Strip modes, double factor, const double* widths,
                   std::size_t cells, Strip out);
};

struct Loops {
  std::array<ModeLoops, std::tuple_size_v<ByMode> + 1> with_modes;
  void (*pointwise)(Pointwise, const Operands&, std::size_t rows, std::size_t cells, Strip out);
  // These three are exact.
  /// Each row of a, times the factor and the weight of each cell.
  void (*scale)(double factor, const double* weights, const double* a, std::size_t stride,
                std::size_t rows, std::size_t cells, Strip out);
  double (*dot)(const double* a, const double* b, std::size_t count);
  /// Adds ratio times its predecessor to each of `count` numbers that follow x[0], or precede it.
  void (*scan)(double ratio, double* x, std::size_t count, bool backwards);
};

/// `target` must be one of vector_targets().
const Loops& loops_for(std::string_view target);

}  // namespace shortpulse::detail
