#include "dg/exact/determinant.hpp"

#include <cmath>
#include <tuple>
#include <utility>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

template <class Number>
Number as(Complex value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value.real();
  } else {
    return value;
  }
}

template <class Number>
Number conjugate(Number value) {
  return as<Number>(std::conj(value));
}

/// Gaussian elimination with row pivoting on n rows of `width` entries: the first n columns are the
/// matrix, and the others become the solutions. Returns the determinant times a positive number.
/// Eigen's LU of run-time size would cost more than a whole right-hand side.
template <class Number>
[[gnu::always_inline]] inline Number solve(Number* rows, std::size_t n, std::size_t width) {
  const auto at = [=](std::size_t i, std::size_t j) -> Number& { return rows[i * width + j]; };
  const auto eliminate = [&](std::size_t row, std::size_t k, std::size_t from) {
    const Number factor = at(row, k);
    if (factor == 0.0) return;  // half of a soliton's matrix is zero
    for (std::size_t j = from; j < width; ++j) at(row, j) -= factor * at(k, j);
  };
  Number direction = 1;
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::norm(at(i, k)) > std::norm(at(best, k))) best = i;
    }
    if (best != k) {
      std::swap_ranges(&at(k, 0), &at(k, 0) + width, &at(best, 0));
      direction = -direction;
    }
    const Number pivot = at(k, k);
    direction *= pivot / (std::abs(std::real(pivot)) + std::abs(std::imag(pivot)));
    const Number reciprocal = conjugate(pivot) / std::norm(pivot);
    for (std::size_t j = k + 1; j < width; ++j) at(k, j) *= reciprocal;
    for (std::size_t i = k + 1; i < n; ++i) eliminate(i, k, k + 1);
  }
  for (std::size_t k = n; k-- > 1;) {
    for (std::size_t i = 0; i < k; ++i) eliminate(i, k, n);
  }
  return direction;
}

template <class Number>
Number turn_by(double angle) {
  return angle == 0 ? 1 : as<Number>(std::polar(1.0, angle));
}

bool is_real(const ComplexList& list) {
  return std::ranges::all_of(list, [](Complex entry) { return entry.imag() == 0; });
}

}  // namespace

Determinant::Determinant(ComplexList p, ComplexList phase, ComplexList coupling)
    : p_(std::move(p)),
      phase_(std::move(phase)),
      coupling_(std::move(coupling)),
      is_real_(is_real(p_) && is_real(phase_) && is_real(coupling_)) {
  const std::size_t half = p_.size() / 2;
  has_conjugate_halves_ = p_.size() % 2 == 0;
  for (std::size_t k = 0; k < half; ++k) {
    has_conjugate_halves_ &=
        p_[half + k] == std::conj(p_[k]) && phase_[half + k] == std::conj(phase_[k]);
  }
  for (const Complex& wavenumber : p_) reciprocal_p_.push_back(1.0 / wavenumber);
}

template <class Number, std::size_t Size>
void Determinant::evaluate_as(double y, double s, const std::vector<double>& b,
                              Value& value) const {
  const std::size_t n = Size == 0 ? p_.size() : Size;
  const std::size_t width = 2 * n + 1;
  thread_local std::vector<Number> on_heap;
  std::array<Number, Size * (2 * Size + 1)> on_stack;
  if (Size == 0) on_heap.resize(n * width);
  Number* const rows = Size == 0 ? on_heap.data() : on_stack.data();
  for (ComplexList* list : {&value.h, &value.h_y, &value.h_s}) list->resize(n);
  const auto p = [&](std::size_t k) { return as<Number>(p_[k]); };
  const auto over_p = [&](std::size_t k) { return as<Number>(reciprocal_p_[k]); };

  Number direction = 1;
  const auto fill_row = [&](std::size_t k, bool large, double small, Number turn) {
    const Number factor = large ? 1 : small * turn;
    const Number diagonal = large ? small * conjugate(turn) : 1;
    if (large) direction *= turn;
    Number* const row = rows + k * width;
    for (std::size_t l = 0; l < n; ++l) {
      row[n + l] = l == k ? diagonal : 0;
      row[l] = factor * as<Number>(coupling_[k * n + l]) + row[n + l];
    }
    row[2 * n] = b.empty() ? 0 : factor * b[k];
  };
  for (std::size_t k = 0; k < (has_conjugate_halves_ ? n / 2 : n); ++k) {
    const Number exponent = p(k) * y + over_p(k) * s + as<Number>(phase_[k]);
    const auto turn = turn_by<Number>(std::imag(exponent));
    const double small = std::exp(-std::abs(std::real(exponent)));
    fill_row(k, std::real(exponent) > 0, small, turn);
    if (has_conjugate_halves_) fill_row(n / 2 + k, std::real(exponent) > 0, small, conjugate(turn));
  }
  value.direction = direction * solve(rows, n, width);

  // G = (I + E C)^-1 has the derivatives G_y = -G P (I - G), and so on.
  const auto g = [=](std::size_t k, std::size_t l) { return rows[k * width + n + l]; };
  const auto h = [=](std::size_t k) { return rows[k * width + 2 * n]; };
  Logarithm log;
  for (std::size_t k = 0; k < n; ++k) {
    Number g_s = g(k, k) * over_p(k);
    Number h_y = 0;
    Number h_s = 0;
    for (std::size_t l = 0; l < n; ++l) {
      g_s -= g(k, l) * g(l, k) * over_p(l);
      h_y += g(k, l) * (h(l) * p(l));
      h_s += g(k, l) * (h(l) * over_p(l));
    }
    std::tie(value.h[k], value.h_y[k], value.h_s[k]) = std::tuple(h(k), h_y, h_s);
    log.y += (1.0 - g(k, k)) * p(k);
    log.s += (1.0 - g(k, k)) * over_p(k);
    log.ys += g_s * p(k);
    log.ss += g_s * over_p(k);
  }
  value.log = log;
}

// Studies evaluate one or two solitons millions of times, so their loops are unrolled.
void Determinant::evaluate(double y, double s, const std::vector<double>& b, Value& value) const {
  auto sized =
      is_real_ ? &Determinant::evaluate_as<double, 0> : &Determinant::evaluate_as<Complex, 0>;
  if (p_.size() == 1) sized = &Determinant::evaluate_as<Complex, 1>;
  if (p_.size() == 2)
    sized = is_real_ ? &Determinant::evaluate_as<double, 2> : &Determinant::evaluate_as<Complex, 2>;
  if (p_.size() == 4)
    sized = is_real_ ? &Determinant::evaluate_as<double, 4> : &Determinant::evaluate_as<Complex, 4>;
  (this->*sized)(y, s, b, value);
}

void require_wavenumbers(const ComplexList& p) {
  require(!p.empty(), "p needs one entry for each soliton, and has none");
  for (const Complex& entry : p) {
    require(std::isnormal(std::norm(entry)) && entry.real() > 0,
            "each p must be finite, with a positive real part");
    require(std::ranges::count(p, entry) == 1, "equal entries of p make the solution singular");
  }
}

void require_matching(const ComplexList& p, const ComplexList& values, const char* name,
                      bool real) {
  require(values.size() == p.size(), name, " needs one entry for each p: ", p.size(), ", not ",
          values.size());
  const auto conjugates = [](Complex a, Complex b) {
    return std::abs(a - std::conj(b)) <= 1e-14 * std::abs(a);
  };
  for (std::size_t j = 0; j < p.size(); ++j) {
    require(std::isfinite(std::abs(values[j])), name, " must be finite");
    bool paired = !real;
    for (std::size_t l = 0; l < p.size(); ++l) {
      paired = paired || (conjugates(p[j], p[l]) && conjugates(values[j], values[l]));
    }
    require(paired, "for a real equation, p and ", name,
            " must be real or come in conjugate pairs");
  }
}

void add_angle(const Equation& equation, Point& point) {
  if (equation.angles.size() != 1) return;
  const double c = equation.c;
  point.z[0] = std::atan2(c * point.q_y[0], c * point.rho - (c - 1)) / c;
}

}  // namespace shortpulse::detail
