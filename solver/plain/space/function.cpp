// Arithmetic on plain::Function.
#include "dg/core/require.hpp"
#include "plain/space/forms.hpp"

namespace shortpulse {

using detail::Forms;
using plain::Function;

Function Forms::combined(const Function& a, const Function& b, const auto& operation) {
  const std::size_t a_length = a.values_.size() / a.components_;
  const std::size_t b_length = b.values_.size() / b.components_;
  require(a_length == b_length || is_number(a) || is_number(b),
          "a function on the cells cannot be combined with values at the edges; take its traces");
  const std::size_t length = std::max(a_length, b_length);
  Function result;
  result.components_ = std::max(a.components_, b.components_);
  result.values_.resize(result.components_ * length);
  for (std::size_t n = 0; n < result.components_; ++n) {
    const double* const x = &a.values_[n % a.components_ * a_length];
    const double* const y = &b.values_[n % b.components_ * b_length];
    double* const out = &result.values_[n * length];
    if (a_length == b_length) std::transform(x, x + length, y, out, operation);
    if (a_length > b_length)
      std::transform(x, x + length, out,
                     [&, last = *y](double one) { return operation(one, last); });
    if (a_length < b_length)
      std::transform(y, y + length, out,
                     [&, first = *x](double one) { return operation(first, one); });
  }
  return result;
}

Function Forms::paired(const Matrix& pairing, const Function& a, const Function& b) {
  require(a.components_ == pairing.size() && a.values_.size() == b.values_.size(),
          "pair needs two functions with the equation's components, both on the cells or both at "
          "the edges");
  const std::size_t length = a.values_.size() / a.components_;
  Function sum;
  sum.values_.resize(length);
  for (std::size_t m = 0; m < pairing.size(); ++m) {
    for (std::size_t n = 0; n < pairing.size(); ++n) {
      const double weight = pairing[m][n];
      for (std::size_t i = 0; weight != 0 && i < length; ++i)
        sum.values_[i] += weight * a.values_[m * length + i] * b.values_[n * length + i];
    }
  }
  return sum;
}

namespace plain {

Function operator+(const Function& a, const Function& b) {
  return Forms::combined(a, b, std::plus());
}
Function operator-(const Function& a, const Function& b) {
  return Forms::combined(a, b, std::minus());
}
Function operator*(const Function& a, const Function& b) {
  return Forms::combined(a, b, std::multiplies());
}
Function operator/(const Function& a, const Function& b) {
  return Forms::combined(a, b, std::divides());
}

Function Function::map(const std::function<double(double)>& f) const {
  Function result = *this;
  for (double& value : result.values_) value = f(value);
  result.has_top_mode_ = true;
  return result;
}

Function State::pair(const Function& a, const Function& b) const {
  return Forms::paired(equation.pairing, a, b);
}

}  // namespace plain
}  // namespace shortpulse
