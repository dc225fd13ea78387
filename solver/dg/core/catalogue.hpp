// Each scheme as a choice of recovery and, on the CD route, of density update.
#pragma once

#include <cstdint>
#include <functional>
#include <shortpulse/method.hpp>

namespace shortpulse::detail {

enum class Recover : std::uint8_t {
  upwind,       ///< flux q^+
  central,      ///< flux {q}
  tunable,      ///< flux {q} + mu [q], with the method's alpha and beta for the density
  integration,  ///< the continuous antiderivative
  projection,   ///< that antiderivative, cut to degree k
  keeping_h2    ///< the nonlinear flux of sg-h2
};

struct Recipe : Scheme {
  Recover recover = Recover::upwind;
  bool density_flux = false;  ///< rho moves by the flux of gamma = P(c W / 2), not by -c <q, q_y>
};

/// The parameters that a Flux holds too.
inline constexpr std::array<std::pair<const char*, double Flux::*>, 3> numbers_of_flux{
    {{"alpha", &Flux::alpha}, {"beta", &Flux::beta}, {"mu", &Flux::mu}}};

const Recipe& recipe(std::string_view name);
/// Throws InvalidArgument if its name is taken.
void add_recipe(const Scheme& promised);
/// Their names, for a message.
std::string names_of_schemes(const std::function<bool(const Scheme&)>& test);

}  // namespace shortpulse::detail
