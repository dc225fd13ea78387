// A scheme as its weak form. The paper's schemes in solver/plain/ are written with this header
// alone, and so can yours be. docs/schemes.md is its guide.
#pragma once

#include <algorithm>
#include <functional>
#include <shortpulse/field.hpp>
#include <shortpulse/method.hpp>
#include <span>

namespace shortpulse::detail {
class Forms;
struct Expression;
/// The part of an Expression that a Function sees.
struct Shared {
  int references = 0;
};
void recycle(Shared& unused) noexcept;
}  // namespace shortpulse::detail

namespace shortpulse::plain {

/// A number, a function on the cells, or a value at each edge, with one component or several.
/// Arithmetic is point by point. A number combines with anything, and one component with many.
class Function {
 public:
  Function(double number = 0) { terms_[0] = {nullptr, number}; }  // NOLINT(google-explicit-*)
  Function(const Function& other) : count_(0) { append(other); }
  Function& operator=(const Function& other) {
    if (this == &other) return *this;
    clear();
    append(other);
    return *this;
  }
  ~Function() { clear(); }

  friend Function operator+(const Function& a, const Function& b);
  friend Function operator-(const Function& a, const Function& b);
  friend Function operator*(const Function& a, const Function& b);
  friend Function operator/(const Function& a, const Function& b);
  Function operator-() const { return -1 * *this; }
  friend Function sin(const Function& angle);
  friend Function cos(const Function& angle);
  friend Function abs(const Function& f);
  friend Function sqrt(const Function& f);
  friend Function max(const Function& a, const Function& b);
  friend Function min(const Function& a, const Function& b);

  /// f of each value, as in z.map([](double angle) { return std::tanh(angle); }).
  template <class Map>
  [[nodiscard]] Function map(Map f) const {
    // One that captures nothing can wait until it is known where its values are needed.
    if constexpr (std::is_empty_v<Map> && std::is_default_constructible_v<Map>) {
      return mapped([](std::span<double> row) { std::ranges::transform(row, row.begin(), Map()); });
    } else {
      return mapped_now(
          [&f](std::span<double> row) { std::ranges::transform(row, row.begin(), std::ref(f)); });
    }
  }

 private:
  friend struct detail::Expression;
  /// A component is a factor times an expression, or else just a number.
  struct Term {
    detail::Shared* expression;
    double factor;
  };

  [[nodiscard]] Function mapped(void (*change)(std::span<double>)) const;
  [[nodiscard]] Function mapped_now(const std::function<void(std::span<double>)>& change) const;
  void append(detail::Shared* expression, double factor) noexcept {
    terms_[count_].expression = expression;
    terms_[count_++].factor = factor;
    if (expression != nullptr) ++expression->references;
  }
  void append(const Function& other) noexcept {
    for (std::size_t a = 0; a < other.count_; ++a)
      append(other.terms_[a].expression, other.terms_[a].factor);
  }
  void clear() noexcept {
    while (count_ > 0) {
      detail::Shared* const expression = terms_[--count_].expression;
      if (expression != nullptr && --expression->references == 0) recycle(*expression);
    }
  }

  std::array<Term, max_components> terms_;
  std::size_t count_ = 1;
};

/// The two values of a function at each edge: f^- from the cell on the left, f^+ from the right.
struct Traces {
  Function minus, plus;

  [[nodiscard]] Function mean() const { return 0.5 * (minus + plus); }  ///< {f}
  [[nodiscard]] Function jump() const { return plus - minus; }          ///< [f]
};

/// The flux minus * q^- + plus * q^+.
struct LinearFlux {
  double minus = 0;
  double plus = 0;
};

/// The data of q, or of z, at the two ends of the domain.
struct Boundary {
  Components left{};
  Components right{};
};

/// The polynomials of degree k in each cell. Each equation below holds in each cell, for all test
/// functions phi of the space, with (f, phi) the integral of f phi, and <flux, phi> the product at
/// the cell's right edge less that at its left.
class Space {
 public:
  [[nodiscard]] const Mesh& mesh() const;
  [[nodiscard]] int degree() const;
  /// The coordinate, which is x on the direct route.
  [[nodiscard]] Function y() const;
  /// Of one component, over the domain.
  [[nodiscard]] double integral(const Function& f, std::size_t component = 0) const;

  /// The g with (g, phi) = (f, phi).
  [[nodiscard]] Function project(const Function& f) const;
  /// The g with (g, phi) = <flux, phi> - (f, phi_y).
  [[nodiscard]] Function derivative(const Function& f, const Function& flux) const;
  /// The q with (omega, phi) = <flux, phi> - (q, phi_y). The method's closure gives the flux at the
  /// ends. Throws Breakdown if the flux leaves q undetermined, or unstable.
  [[nodiscard]] Function solve_derivative(const Function& omega, LinearFlux flux,
                                          const Boundary& data) const;
  /// The same for the flux theta q^+ + (1 - theta) q^-, where theta has a value at each edge.
  [[nodiscard]] Function solve_derivative(const Function& omega, const Function& theta,
                                          const Boundary& data) const;
  /// The continuous q of degree k + 1 with q_y = omega that takes the datum at the right end.
  [[nodiscard]] Function integrate(const Function& omega, const Boundary& data) const;
  /// At the ends of the domain they follow the method's closure, with the data that f was made
  /// from.
  [[nodiscard]] Traces traces(const Function& f) const;
  /// The projection of f, less its part in the kernel of the periodic central derivative.
  [[nodiscard]] Function without_kernel(const Function& f) const;
  /// One component of a function of degree k or k + 1.
  [[nodiscard]] Field field(const Function& f, std::size_t component = 0) const;
  /// A bound on the modulus of f's projection in each cell. It lasts until the next call, and
  /// unlike a Field it takes no new memory.
  [[nodiscard]] std::span<const double> bounds(const Function& f, std::size_t component = 0) const;

 private:
  friend class detail::Forms;
  explicit Space(detail::Forms& forms) : forms_(&forms) {}
  detail::Forms* forms_;
};

/// The unknowns at one time, with what else a scheme may read.
struct State {
  const Equation& equation;
  const Flux& flux;  ///< the method's, for a scheme that lists "flux.closure" or "flux.gamma"
  double c = 1;      ///< the equation's
  Function r{};      ///< c rho - (c - 1), on the CD route
  Function omega{};  ///< q_y, or z_y on the sine-Gordon route
  Function u{};      ///< the one unknown of the direct route
  Boundary boundary{};
  double s = 0;  ///< the time
  const Parameters* parameters = nullptr;

  /// Throws InvalidArgument for one that the scheme has not declared.
  [[nodiscard]] double parameter(std::string_view name) const;
  /// <a, b> = a^T M b, point by point.
  [[nodiscard]] Function pair(const Function& a, const Function& b) const;
};

/// What a scheme gives. Each unknown of its route needs a rate, which is projected onto the space.
struct Rates {
  Function q{};  ///< q as the scheme recovers it from omega, or z on the sine-Gordon route
  Function r_s{};
  Function omega_s{};
  Function u_t{};
  /// If r moves by the flux of gamma = P(c^2 <q, q> / 2), that flux, for H0's flux through the
  /// ends.
  Function gamma_flux{};
};

struct Form {
  std::function<Rates(const Space&, const State&)> rates{};
  /// The longest stable step of RK4, for a scheme whose step must shrink with its cells.
  std::function<double(const Space&, const State&)> stable_step{};
};

/// Makes `promised.name` a scheme like the others, and returns true, so that a file can add its
/// scheme as it is loaded. Throws InvalidArgument for a name that is taken, or a promise that
/// the route cannot keep.
bool add_scheme(Scheme promised, Form form);

}  // namespace shortpulse::plain
