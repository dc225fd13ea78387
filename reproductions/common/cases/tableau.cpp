#include <numeric>

#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Weights = std::vector<double>;

double dot(const Weights& a, const Weights& b) {
  return std::inner_product(a.begin(), a.begin() + std::min(std::ssize(a), std::ssize(b)),
                            b.begin(), 0.0);
}

}  // namespace

std::optional<int> broken_order(const Tableau& tableau) {
  const auto times_a = [&](const Weights& of) {
    Weights product;
    for (const Weights& row : tableau.a) product.push_back(dot(row, of));
    return product;
  };
  const auto times = [](Weights a, const Weights& b) {
    std::ranges::transform(a, b, a.begin(), std::multiplies());
    return a;
  };
  const Weights ones(tableau.a.size(), 1);
  const Weights c = times_a(ones);
  const Weights squares = times(c, c);
  for (const auto& [order, terms, inverse] :
       std::vector<std::tuple<int, Weights, double>>{{1, ones, 1},
                                                     {2, c, 2},
                                                     {3, squares, 3},
                                                     {3, times_a(c), 6},
                                                     {4, times(squares, c), 4},
                                                     {4, times(c, times_a(c)), 8},
                                                     {4, times_a(squares), 12},
                                                     {4, times_a(times_a(c)), 24}}) {
    if (order <= tableau.order && std::abs(dot(tableau.b, terms) * inverse - 1) > 1e-6)
      return order;
  }
  return std::nullopt;
}

Tableau read_tableau(const Value& given, const Constants& constants, Names& warnings) {
  constexpr std::size_t highest_order = 20;
  given.allow_only({"a", "b", "c", "order"});
  Tableau tableau{.b = given.at("b").reals(constants),
                  .order = static_cast<int>(given.at("order").whole(1, highest_order, constants))};
  for (const Value& row : given.at("a").list()) tableau.a.push_back(row.reals(constants));
  if (given.has("c")) tableau.c = given.at("c").reals(constants);
  if (const auto order = broken_order(tableau))
    warnings.push_back(fmt::format(
        "the tableau's weights break a condition for order {}, so it cannot have order {}", *order,
        tableau.order));
  return tableau;
}

}  // namespace shortpulse::harness
