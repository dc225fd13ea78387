#include "common/convergence/convergence.hpp"

#include <cmath>

namespace shortpulse::harness {

Names Convergence::quantities() const {
  Names names;
  for (const auto& entry : levels_.at(0).errors) names.push_back(entry.first);
  return names;
}

double Convergence::error(std::size_t level, const std::string& quantity, Norm norm) const {
  return norm.in(levels_.at(level).errors, quantity);
}

std::optional<double> Convergence::order(std::size_t level, const std::string& quantity,
                                         Norm norm) const {
  if (level == 0 || is_round_off(level, norm.entry(quantity))) return std::nullopt;
  const double order =
      std::log(error(level - 1, quantity, norm) / error(level, quantity, norm)) /
      std::log(static_cast<double>(cells(level)) / static_cast<double>(cells(level - 1)));
  return order >= 0.25 ? std::optional(order) : std::nullopt;
}

bool Convergence::is_round_off(std::size_t level, const std::string& quantity) const {
  return error(level, quantity) <= levels_.at(level).floors.at(quantity).l2;
}

std::string Convergence::why_no_order(std::size_t level, const std::string& quantity) const {
  if (is_round_off(level, quantity)) return "the error has reached round-off";
  if (error(level, quantity) > 1e-2)
    return "the error is not falling: the mesh does not resolve the solution yet";
  return "the error has levelled off: time error or round-off is larger than the mesh's error";
}

void Convergence::set_out(Pivot& table, const Labels& labels, std::size_t level,
                          const std::string& quantity, Norm norm, Headings headings) const {
  const bool by_key = headings == Headings::keys;
  const std::string heading = by_key ? norm.key : norm.symbol;
  table.add(labels, heading, Cell::number(error(level, quantity, norm)));
  table.add(labels, heading + (by_key ? "_order" : " order"),
            Cell::order(order(level, quantity, norm)), "order");
}

}  // namespace shortpulse::harness
