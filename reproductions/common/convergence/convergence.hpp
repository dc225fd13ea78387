// Errors under refinement, the orders that they show, and their table.
#pragma once

#include <array>
#include <shortpulse/norms.hpp>

#include "common/output/pivot.hpp"

namespace shortpulse::harness {

/// Errors below this are round-off's, and say nothing about an order.
inline constexpr double round_off = 1e-13;

/// A method that has lost an order falls short by 1; one that nears its order, by less than this.
inline constexpr double order_shortfall = 0.35;

/// The order shown by two errors, the second at `refinement` times the resolution. There is none on
/// a plateau: at round-off, or where the error does not fall.
std::optional<double> observed_order(double coarse, double fine, double refinement);
std::string plateau_diagnosis(double fine);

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

  void add(std::size_t cells, Errors errors) { levels_.emplace_back(cells, std::move(errors)); }

  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] std::size_t cells(std::size_t level) const { return levels_.at(level).first; }
  [[nodiscard]] Names quantities() const;
  [[nodiscard]] double error(std::size_t level, const std::string& quantity,
                             Norm norm = l2_norm) const;
  /// From the level before; there is none on the first, or on a plateau.
  [[nodiscard]] std::optional<double> order(std::size_t level, const std::string& quantity,
                                            Norm norm = l2_norm) const;

  /// Puts one error and its order side by side, where `labels` say.
  void set_out(Pivot& table, const Labels& labels, std::size_t level, const std::string& quantity,
               Norm norm, Headings headings = Headings::symbols) const;

 private:
  std::vector<std::pair<std::size_t, Errors>> levels_;
};

}  // namespace shortpulse::harness
