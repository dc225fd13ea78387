#include "common/convergence/convergence.hpp"

#include <cmath>

namespace shortpulse::harness {

std::optional<double> observed_order(double coarse, double fine, double refinement) {
  const double order = std::log(coarse / fine) / std::log(refinement);
  if (fine < round_off || !(order >= 0.25)) return std::nullopt;
  return order;
}

std::string plateau_diagnosis(double fine) {
  if (fine < round_off) return "the error has reached round-off";
  if (fine > 1e-2) return "the error is not falling: the mesh does not resolve the solution yet";
  return "the error has levelled off: time error or round-off is larger than the mesh's error";
}

Names Convergence::quantities() const {
  Names names;
  for (const auto& entry : levels_.at(0).second) names.push_back(entry.first);
  return names;
}

double Convergence::error(std::size_t level, const std::string& quantity, Norm norm) const {
  return levels_.at(level).second.at(quantity).*norm.of;
}

std::optional<double> Convergence::order(std::size_t level, const std::string& quantity,
                                         Norm norm) const {
  if (level == 0) return std::nullopt;
  return observed_order(error(level - 1, quantity, norm), error(level, quantity, norm),
                        static_cast<double>(cells(level)) / static_cast<double>(cells(level - 1)));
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
