#include <cmath>
#include <numeric>
#include <shortpulse/equation.hpp>

#include "dg/core/algebra.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

std::vector<std::string> Equation::component_names() const {
  if (!complex) return fields;
  std::vector<std::string> names;
  for (const std::string& field : fields) names.insert(names.end(), {field + "_re", field + "_im"});
  return names;
}

bool Equation::has(Route route) const { return std::ranges::find(routes, route) != routes.end(); }

double Equation::pair(const Components& a, const Components& b) const {
  const Components weighted = multiply(pairing, b);
  return std::inner_product(a.begin(), a.end(), weighted.begin(), 0.0);
}

double Equation::modulus(const Components& q, std::size_t field) const {
  return complex ? std::hypot(q[2 * field], q[2 * field + 1]) : std::abs(q[field]);
}

double Equation::largest_modulus(const Components& q) const {
  double most = 0;
  for (std::size_t field = 0; field < fields.size(); ++field)
    most = std::max(most, modulus(q, field));
  return most;
}

double Equation::distance(Components a, const Components& b) const {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return largest_modulus(a);
}

void Equation::validate() const {
  const std::size_t n = components();
  const auto is_square = [n](const Matrix& matrix) {
    return matrix.size() == n &&
           std::ranges::all_of(matrix, [n](const auto& row) { return row.size() == n; });
  };
  require(n >= 1 && n <= max_components, "an equation needs 1 to ", max_components,
          " real components");
  require(c == 1 || c == 2, "an equation's c must be 1 or 2");
  require(is_square(pairing), "the pairing must be ", n, " by ", n, ", one row for each component");
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      require(std::isfinite(pairing[i][j]) && pairing[i][j] == pairing[j][i],
              "the pairing must be finite and symmetric");
    }
  }
  require(!has(Route::sine_gordon) || is_square(angles), "the angles must be ", n, " by ", n);
  require(!has(Route::direct) || (pairing == Matrix{{1.0}} && c == 1),
          "only the short pulse equation itself has the direct route");
}

const Equation& equation(std::string_view name) {
  return find_by_name(equations(), name, "equation");
}

}  // namespace shortpulse
