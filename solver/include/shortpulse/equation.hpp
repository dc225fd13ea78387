#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace shortpulse {

inline constexpr std::size_t max_components = 8;

/// The real components q of the fields, in order: (u), (u, v), (Re u, Im u, ...). The rest are 0.
using Components = std::array<double, max_components>;
using Matrix = std::vector<std::vector<double>>;

/// The system that a scheme discretises.
enum class Route : std::uint8_t { coupled_dispersionless, sine_gordon, direct };

/// A short pulse family. With <a, b> = a^T M b and r = c rho - (c - 1), the hodograph map
/// x_y = rho, x_s = -(c/2) <q, q>, t = s turns it into either of
///
///     q_ys = r q,  r_s + c^2 <q, q_y> = 0        the coupled dispersionless (CD) system
///     c z_ys = sin(c z),  z_s = A q              sine-Gordon equations, one for each angle z
struct Equation {
  std::string name{};
  std::vector<std::string> fields{"u"};
  bool complex = false;
  Matrix pairing{{1.0}};  ///< M: symmetric, one row for each component
  int c = 1;              ///< 1 or 2
  std::vector<Route> routes{Route::coupled_dispersionless};
  Matrix angles{};  ///< A: invertible; only the sine-Gordon route reads it

  [[nodiscard]] std::size_t components() const { return fields.size() * (complex ? 2 : 1); }
  /// "u", "v", or "u_re", "u_im", ...
  [[nodiscard]] std::vector<std::string> component_names() const;
  [[nodiscard]] bool has(Route route) const;
  [[nodiscard]] double r_of(double rho) const { return c * rho - (c - 1); }
  [[nodiscard]] double pair(const Components& a, const Components& b) const;
  /// The modulus of field number `field`.
  [[nodiscard]] double modulus(const Components& q, std::size_t field) const;
  [[nodiscard]] double largest_modulus(const Components& q) const;
  /// That of a - b.
  [[nodiscard]] double distance(Components a, const Components& b) const;
  /// Throws InvalidArgument if the members do not describe a family.
  void validate() const;
};

/// The nine equations of the paper.
const std::vector<Equation>& equations();
/// Throws InvalidArgument for an unknown name.
const Equation& equation(std::string_view name);

}  // namespace shortpulse
