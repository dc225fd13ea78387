#include "exact/determinant.hpp"

#include <utility>

#include "require.hpp"

namespace shortpulse::detail {
namespace {

/// Inverts in place by Gauss-Jordan elimination with row pivoting; returns the determinant's phase
/// times a positive number. Eigen's LU of run-time size costs more than a whole right-hand side.
Complex invert(Complex* matrix, std::size_t n) {
  thread_local std::vector<std::size_t> pivots;
  pivots.resize(n);
  const auto at = [=](std::size_t i, std::size_t j) -> Complex& { return matrix[i * n + j]; };
  Complex direction = 1;
  for (std::size_t k = 0; k < n; ++k) {
    pivots[k] = k;
    for (std::size_t i = k + 1; i < n; ++i) {
      if (std::norm(at(i, k)) > std::norm(at(pivots[k], k))) pivots[k] = i;
    }
    if (pivots[k] != k) {
      std::swap_ranges(&at(k, 0), &at(k, 0) + n, &at(pivots[k], 0));
      direction = -direction;
    }
    const Complex pivot = std::exchange(at(k, k), 1);
    direction *= pivot / (std::abs(pivot.real()) + std::abs(pivot.imag()));
    const Complex reciprocal = std::conj(pivot) / std::norm(pivot);
    for (std::size_t j = 0; j < n; ++j) at(k, j) *= reciprocal;
    for (std::size_t i = 0; i < n; ++i) {
      if (i == k) continue;
      const Complex factor = std::exchange(at(i, k), 0);
      for (std::size_t j = 0; j < n; ++j) at(i, j) -= factor * at(k, j);
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t i = 0; i < n; ++i) std::swap(at(i, k), at(i, pivots[k]));
  }
  return direction;
}

}  // namespace

Determinant::Determinant(ComplexList p, ComplexList phase, ComplexList coupling)
    : p_(std::move(p)), phase_(std::move(phase)), coupling_(std::move(coupling)) {
  for (const Complex& wavenumber : p_) reciprocal_p_.push_back(1.0 / wavenumber);
}

void Determinant::evaluate(double y, double s, const ComplexList& b, Value& value) const {
  const std::size_t n = p_.size();
  value.inverse.resize(n * n);
  for (ComplexList* list : {&value.h, &value.h_y, &value.h_s, &value.diagonal}) list->resize(n);
  Complex* const g = value.inverse.data();
  ComplexList& scaled_b = value.h_y;

  Complex direction = 1;
  for (std::size_t k = 0; k < n; ++k) {
    const Complex exponent = p_[k] * y + reciprocal_p_[k] * s + phase_[k];
    const Complex turn = exponent.imag() == 0 ? 1 : std::polar(1.0, exponent.imag());
    const double small = std::exp(-std::abs(exponent.real()));
    const bool large = exponent.real() > 0;
    const Complex row_factor = large ? 1 : small * turn;
    value.diagonal[k] = large ? small * std::conj(turn) : 1;
    if (large) direction *= turn;
    for (std::size_t l = 0; l < n; ++l) g[k * n + l] = row_factor * coupling_[k * n + l];
    g[k * n + k] += value.diagonal[k];
    scaled_b[k] = b.empty() ? 0 : row_factor * b[k];
  }
  value.direction = direction * invert(g, n);

  // From here g is G = (I + E C)^-1, whose derivatives are G_y = -G P (I - G), and so on.
  for (std::size_t k = 0; k < n; ++k) {
    value.h[k] = 0;
    for (std::size_t l = 0; l < n; ++l) {
      value.h[k] += g[k * n + l] * scaled_b[l];
      g[k * n + l] *= value.diagonal[l];
    }
  }
  value.log_y = value.log_s = value.log_ys = value.log_ss = 0;
  for (std::size_t k = 0; k < n; ++k) {
    Complex g_s = g[k * n + k] * reciprocal_p_[k];
    value.h_y[k] = value.h_s[k] = 0;
    for (std::size_t l = 0; l < n; ++l) {
      g_s -= g[k * n + l] * g[l * n + k] * reciprocal_p_[l];
      value.h_y[k] += g[k * n + l] * value.h[l] * p_[l];
      value.h_s[k] += g[k * n + l] * value.h[l] * reciprocal_p_[l];
    }
    value.log_y += (1.0 - g[k * n + k]) * p_[k];
    value.log_s += (1.0 - g[k * n + k]) * reciprocal_p_[k];
    value.log_ys += g_s * p_[k];
    value.log_ss += g_s * reciprocal_p_[k];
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
