// Errors under refinement, the orders that they show, and their table.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <shortpulse/norms.hpp>

#include "common/output/pivot.hpp"

namespace shortpulse::harness {

/// As std::max, which would lose a NaN.
inline double worse(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }

/// A method that has lost an order falls short by 1; one that nears its order, by less than this.
inline constexpr double order_shortfall = 0.35;

struct Norm {
  double Norms::* of;
  const char* key;     ///< as files spell it
  const char* symbol;  ///< as a paper does
};
inline constexpr Norm l2_norm{&Norms::l2, "l2", "L²"};
inline constexpr std::array both_norms{l2_norm, Norm{&Norms::linf, "linf", "L∞"}};

/// The errors of one problem, from its coarsest level to its finest.
class Convergence {
 public:
  /// Its columns are headed by the norms' keys, for a program to read, or by their symbols.
  enum class Headings : std::uint8_t { keys, symbols };

  /// An error that is within its floor is round-off's, and says nothing about an order.
  void add(std::size_t cells, Errors errors, Errors floors) {
    levels_.push_back({cells, std::move(errors), std::move(floors)});
  }

  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] std::size_t cells(std::size_t level) const { return levels_.at(level).cells; }
  [[nodiscard]] Names quantities() const;
  [[nodiscard]] double error(std::size_t level, const std::string& quantity,
                             Norm norm = l2_norm) const;
  /// From the level before; there is none on the first, at round-off, or where the error does not
  /// fall.
  [[nodiscard]] std::optional<double> order(std::size_t level, const std::string& quantity,
                                            Norm norm = l2_norm) const;
  [[nodiscard]] std::string why_no_order(std::size_t level, const std::string& quantity) const;

  /// Puts one error and its order side by side, where `labels` say.
  void set_out(Pivot& table, const Labels& labels, std::size_t level, const std::string& quantity,
               Norm norm, Headings headings = Headings::symbols) const;

 private:
  struct Run {
    std::size_t cells;
    Errors errors, floors;
  };
  [[nodiscard]] bool is_round_off(std::size_t level, const std::string& quantity) const;

  std::vector<Run> levels_;
};

}  // namespace shortpulse::harness
