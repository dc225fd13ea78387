// Errors under refinement, the orders that they show, and their table.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <shortpulse/norms.hpp>

#include "common/output/pivot.hpp"

namespace shortpulse::harness {

/// As std::max, which would lose a NaN.
inline double worse(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }

/// A method that has lost an order falls short by 1; one that nears its order, by less than this.
inline constexpr double order_shortfall = 0.35;

struct Norm {
  const char* key;     ///< as files spell it
  const char* symbol;  ///< as a paper does
  double Norms::* of = &Norms::l2;
  std::string_view group{};  ///< of the norms that are measured together; none for the usual two
  double length_power = 0;   ///< the power of the domain's length that it gives for an error of 1

  /// Under which Errors hold it.
  [[nodiscard]] std::string entry(const std::string& quantity) const {
    return group.empty() ? quantity : quantity + " " + std::string(group);
  }
  [[nodiscard]] double in(const Errors& errors, const std::string& quantity) const {
    return errors.at(entry(quantity)).*of;
  }
  /// As a study's `norms` lists it.
  [[nodiscard]] std::string name() const { return group.empty() ? key : std::string(group); }
};
inline constexpr Norm l2_norm{"l2", "L²", &Norms::l2, "", 0.5};
inline constexpr std::array both_norms{l2_norm, Norm{"linf", "L∞", &Norms::linf}};
inline constexpr std::array all_norms{both_norms[0],
                                      both_norms[1],
                                      Norm{"l1", "L¹", &Norms::l2, "l1", 1},
                                      Norm{"means", "means", &Norms::l2, "means", 0.5},
                                      Norm{"radau", "Radau", &Norms::l2, "radau"},
                                      Norm{"paper l2", "paper L²", &Norms::l2, "paper"},
                                      Norm{"paper linf", "paper L∞", &Norms::linf, "paper"}};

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
