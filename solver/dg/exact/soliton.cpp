// Bright solitons of the CD families, as the determinant det(I + A B) in bordered form.
#include <cmath>

#include "dg/core/require.hpp"
#include "dg/exact/determinant.hpp"

namespace shortpulse {

using namespace detail;

namespace {

using Amplitudes = std::array<Complex, 2>;  // one for each field

/// One row of A and B. The barred data are the conjugates for complex equations.
struct Term {
  Complex p, p_bar, d, d_bar;
  Amplitudes a, a_bar;
  bool mirror = false;  // the second term that each coupled complex soliton needs
};

Term complex_term(Complex p, Complex d, Amplitudes a, bool mirror) {
  return {p, std::conj(p), d, std::conj(d), a, {std::conj(a[0]), std::conj(a[1])}, mirror};
}

struct Sum {
  std::vector<Term> terms;
  Determinant determinant;
  std::vector<double> source;
};

Sum make_sum(const std::vector<Term>& terms) {
  const std::size_t n = terms.size();
  ComplexList p(2 * n);
  ComplexList phase(2 * n);
  std::vector<double> source(2 * n);
  ComplexList coupling(4 * n * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Term& row = terms[i];
    p[i] = row.p;
    p[n + i] = row.p_bar;
    phase[i] = row.d;
    phase[n + i] = row.d_bar;
    source[i] = row.mirror ? 0 : 1;
    for (std::size_t j = 0; j < n; ++j) {
      const Term& column = terms[j];
      const Complex overlap = row.a_bar[0] * column.a[0] + row.a_bar[1] * column.a[1];
      if (row.mirror == column.mirror) {
        coupling[i * 2 * n + n + j] = 0.5 / (1.0 / row.p + 1.0 / column.p_bar);
      }
      coupling[(n + i) * 2 * n + j] = -0.5 * overlap / (1.0 / row.p_bar + 1.0 / column.p);
    }
  }
  return {terms, Determinant(p, phase, coupling), source};
}

bool has_solitons(const Equation& equation) {
  const auto shaped_like = [&](const char* name) {
    const Equation& model = shortpulse::equation(name);
    return equation.pairing == model.pairing && equation.complex == model.complex;
  };
  return equation.has(Route::coupled_dispersionless) &&
         std::ranges::any_of(std::array{"sp", "coupled-sp", "complex-sp", "coupled-complex-sp"},
                             shaped_like);
}

/// One sum gives all fields, except that the real coupled equations need one for each.
std::vector<Sum> make_sums(const Equation& equation, const Solitons& solitons) {
  const bool two_fields = equation.fields.size() == 2;
  std::vector<Term> terms;
  std::vector<Term> swapped;
  for (std::size_t j = 0; j < solitons.p.size(); ++j) {
    const Complex p = solitons.p[j];
    Complex alpha = solitons.alpha[j];
    Complex beta = two_fields ? solitons.beta[j] : 0;
    // Moving the amplitude into the phase keeps the matrix well conditioned.
    const double size = std::max(std::abs(alpha), std::abs(beta));
    require(size > 0, "a soliton's amplitude alpha cannot be zero");
    const Complex d = (solitons.d.empty() ? 0 : solitons.d[j]) + std::log(equation.c * size);
    alpha /= size;
    beta /= size;
    if (equation.complex) {
      terms.push_back(complex_term(p, d, {alpha, beta}, false));
      if (!two_fields) continue;
      terms.push_back(
          complex_term(std::conj(p), std::conj(d), {-std::conj(beta), std::conj(alpha)}, true));
    } else {
      if (!two_fields) beta = alpha;
      require(p.imag() != 0 ? alpha * beta != 0.0 : (alpha * beta).real() > 0,
              "alpha and beta must have the same sign, or the soliton is singular");
      terms.push_back({p, p, d, d, {alpha, 0}, {beta, 0}});
      if (two_fields) swapped.push_back({p, p, d, d, {0, beta}, {0, alpha}});
    }
  }
  std::vector<Sum> sums{make_sum(terms)};
  if (!swapped.empty()) sums.push_back(make_sum(swapped));
  return sums;
}

/// c z_y for one real field. With g the second half of h, exp(i c z / 2) = 1 + sum p (i a h - g)
/// / 2.
double slope_of_angle(const std::vector<Term>& terms, const Determinant::Value& value) {
  Complex half_turn = 1;
  Complex rate = 0;
  for (std::size_t j = 0; j < terms.size(); ++j) {
    const auto part = [&](const ComplexList& h) {
      return Complex(-(terms[j].p * h[terms.size() + j]).real(),
                     (terms[j].p * terms[j].a[0] * h[j]).real()) /
             2.0;
    };
    half_turn += part(value.h);
    rate += part(value.h_y);
  }
  return 2 * (std::conj(half_turn) * rate).imag();
}

Point evaluate(const Equation& equation, const std::vector<Sum>& sums, double y, double s) {
  thread_local Determinant::Value value;
  const double scale = 1.0 / equation.c;
  Point point;
  const auto add = [&](Components& q, std::size_t field, Complex term) {
    q[equation.complex ? 2 * field : field] += scale * term.real();
    if (equation.complex) q[2 * field + 1] += scale * term.imag();
  };
  for (const Sum& sum : sums) {
    sum.determinant.evaluate(y, s, sum.source, value);
    require(value.direction.real() > 0, "these soliton parameters are singular near y = ", y,
            ", t = ", s);
    for (std::size_t j = 0; j < sum.terms.size(); ++j) {
      for (std::size_t field = 0; field < equation.fields.size(); ++field) {
        add(point.q, field, sum.terms[j].a[field] * value.h[j]);
        add(point.q_y, field, sum.terms[j].a[field] * value.h_y[j]);
        add(point.q_s, field, sum.terms[j].a[field] * value.h_s[j]);
      }
    }
  }
  // With mirror terms, D is the square of the tau function.
  const double weight = scale * (sums.front().terms.back().mirror ? 1 : 2);
  point.rho = 1 - weight * value.log.ys.real();
  point.x = y - weight * value.log.s.real();
  add_angle(equation, point);
  if (equation.angles.size() == 1) point.z_y[0] = scale * slope_of_angle(sums.front().terms, value);
  return point;
}

}  // namespace

Solution soliton(const Equation& equation, const Solitons& parameters) {
  equation.validate();
  require(has_solitons(equation), equation.name, " has no bright CD solitons");
  require_wavenumbers(parameters.p);
  const bool real = !equation.complex;
  require_matching(parameters.p, parameters.alpha, "alpha", real);
  if (equation.fields.size() == 2) {
    require_matching(parameters.p, parameters.beta, "beta", real);
  } else {
    require(parameters.beta.empty(), equation.name, " has one field, so it takes no beta");
  }
  if (!parameters.d.empty()) require_matching(parameters.p, parameters.d, "d", real);
  return {equation, [equation, sums = make_sums(equation, parameters)](double y, double s) {
            return evaluate(equation, sums, y, s);
          }};
}

}  // namespace shortpulse
