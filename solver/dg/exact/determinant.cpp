#include "dg/exact/determinant.hpp"

#include <cmath>
#include <tuple>
#include <utility>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

/// Gaussian elimination with row pivoting on n rows of `width` entries: the first n columns are the
/// matrix, and the others become the solutions. Returns the determinant times a positive number.
/// Eigen's LU of run-time size would cost more than a whole right-hand side.
inline Complex solve(Complex* rows, std::size_t n, std::size_t width) {
  const auto at = [=](std::size_t i, std::size_t j) -> Complex& { return rows[i * width + j]; };
  const auto eliminate = [&](std::size_t row, std::size_t k, std::size_t from) {
    const Complex factor = at(row, k);
    for (std::size_t j = from; j < width; ++j) at(row, j) -= factor * at(k, j);
  };
  Complex direction = 1;
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t best = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::norm(at(i, k)) > std::norm(at(best, k))) best = i;
    }
    if (best != k) {
      std::swap_ranges(&at(k, 0), &at(k, 0) + width, &at(best, 0));
      direction = -direction;
    }
    const Complex pivot = at(k, k);
    direction *= pivot / (std::abs(pivot.real()) + std::abs(pivot.imag()));
    const Complex reciprocal = std::conj(pivot) / std::norm(pivot);
    for (std::size_t j = k + 1; j < width; ++j) at(k, j) *= reciprocal;
    for (std::size_t i = k + 1; i < n; ++i) eliminate(i, k, k + 1);
  }
  for (std::size_t k = n; k-- > 1;) {
    for (std::size_t i = 0; i < k; ++i) eliminate(i, k, n);
  }
  return direction;
}

}  // namespace

Determinant::Determinant(ComplexList p, ComplexList phase, ComplexList coupling)
    : p_(std::move(p)), phase_(std::move(phase)), coupling_(std::move(coupling)) {
  for (const Complex& wavenumber : p_) reciprocal_p_.push_back(1.0 / wavenumber);
}

template <std::size_t Size>
void Determinant::evaluate_sized(double y, double s, const ComplexList& b, Value& value) const {
  const std::size_t n = Size == 0 ? p_.size() : Size;
  const std::size_t width = 2 * n + 1;
  std::array<Complex, Size * (2 * Size + 1)> on_stack;
  if (Size == 0) value.scratch.resize(n * width);
  Complex* const rows = Size == 0 ? value.scratch.data() : on_stack.data();
  for (ComplexList* list : {&value.h, &value.h_y, &value.h_s}) list->resize(n);

  Complex direction = 1;
  for (std::size_t k = 0; k < n; ++k) {
    const Complex exponent = p_[k] * y + reciprocal_p_[k] * s + phase_[k];
    const Complex turn = exponent.imag() == 0 ? 1 : std::polar(1.0, exponent.imag());
    const double small = std::exp(-std::abs(exponent.real()));
    const bool large = exponent.real() > 0;
    const Complex factor = large ? 1 : small * turn;
    const Complex diagonal = large ? small * std::conj(turn) : 1;
    if (large) direction *= turn;
    Complex* const row = rows + k * width;
    for (std::size_t l = 0; l < n; ++l) {
      row[n + l] = l == k ? diagonal : 0;
      row[l] = factor * coupling_[k * n + l] + row[n + l];
    }
    row[2 * n] = b.empty() ? 0 : factor * b[k];
  }
  value.direction = direction * solve(rows, n, width);

  // G = (I + E C)^-1 has the derivatives G_y = -G P (I - G), and so on.
  const auto g = [=](std::size_t k, std::size_t l) { return rows[k * width + n + l]; };
  const auto h = [=](std::size_t k) { return rows[k * width + 2 * n]; };
  Logarithm log;
  for (std::size_t k = 0; k < n; ++k) {
    Complex g_s = g(k, k) * reciprocal_p_[k];
    Complex h_y;
    Complex h_s;
    for (std::size_t l = 0; l < n; ++l) {
      g_s -= g(k, l) * g(l, k) * reciprocal_p_[l];
      h_y += g(k, l) * (h(l) * p_[l]);
      h_s += g(k, l) * (h(l) * reciprocal_p_[l]);
    }
    std::tie(value.h[k], value.h_y[k], value.h_s[k]) = std::tuple(h(k), h_y, h_s);
    log.y += (1.0 - g(k, k)) * p_[k];
    log.s += (1.0 - g(k, k)) * reciprocal_p_[k];
    log.ys += g_s * p_[k];
    log.ss += g_s * reciprocal_p_[k];
  }
  value.log = log;
}

// A lone soliton is evaluated at every stage of short runs, so its loops are unrolled.
void Determinant::evaluate(double y, double s, const ComplexList& b, Value& value) const {
  if (p_.size() == 1) {
    evaluate_sized<1>(y, s, b, value);
  } else if (p_.size() == 2) {
    evaluate_sized<2>(y, s, b, value);
  } else {
    evaluate_sized<0>(y, s, b, value);
  }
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
