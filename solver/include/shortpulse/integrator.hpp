// An integrator of your own, for every scheme of the method of lines. docs/methods.md is its guide.
#pragma once

#include <functional>
#include <shortpulse/method.hpp>
#include <span>

namespace shortpulse {
namespace detail {
class Semidiscretisation;
}

/// A state, or its rate. Its entries mean something only to the scheme, so use it as a whole.
struct Vector : std::vector<double> {
  using vector::vector;

  friend Vector operator+(Vector a, const Vector& b);
  friend Vector operator-(const Vector& a, const Vector& b) { return a + -1 * b; }
  friend Vector operator*(double factor, Vector a);
  friend Vector operator*(const Vector& a, double factor) { return factor * a; }
  friend Vector operator/(Vector a, double divisor);
};

/// A problem that is discretised in space: du/ds = rate(s, u).
class Ode {
 public:
  explicit Ode(detail::Semidiscretisation& system) : system_(&system) {}

  [[nodiscard]] Vector rate(double s, const Vector& u) const;
  /// The same, as Boost.Odeint calls it.
  void operator()(std::span<const double> u, std::span<double> du, double s) const;
  /// Its value, and what has flowed out: "H0" or "H1" on the CD route, "H2" on the sine-Gordon
  /// route, and "E0" on the direct one.
  [[nodiscard]] double invariant(const std::string& name, double s, const Vector& u) const;

 private:
  detail::Semidiscretisation* system_;
};

/// Takes u from the time s to s + ds, where ds may be negative, and returns ds. A relaxation method
/// may go a little more or less far, and returns how far. It must keep nothing between steps.
using Step = std::function<double(const Ode&, Vector& u, double s, double ds)>;

/// Makes `promised.name` an integrator with a fixed step, and returns true, so that a file can add
/// one as it is loaded. Throws InvalidArgument for a name that is taken, or an unsound promise.
bool add_integrator(IntegratorPromises promised, Step step);

/// The same, for a step that returns nothing.
template <class Function>
  requires std::is_void_v<std::invoke_result_t<Function&, const Ode&, Vector&, double, double>>
bool add_integrator(IntegratorPromises promised, Function step) {
  return add_integrator(std::move(promised),
                        Step([step](const Ode& ode, Vector& u, double s, double ds) mutable {
                          step(ode, u, s, ds);
                          return ds;
                        }));
}

}  // namespace shortpulse
