#include "core/catalogue.hpp"

#include "core/require.hpp"

namespace shortpulse {
namespace detail {
namespace {

const std::vector<Recipe>& recipes() {
  using enum Recover;
  constexpr Route cd = Route::coupled_dispersionless;
  constexpr Route sg = Route::sine_gordon;
  constexpr Order optimal{1, 1};
  constexpr Order raised{2, 2};
  constexpr Order odd_loses{1, 0};
  constexpr bool periodic = true;
  constexpr bool by_flux = true;
  static const std::vector<Recipe> table{
      {{"h0", cd, "H0", odd_loses, odd_loses}, central, by_flux},
      {{"h0-dissipative", cd, "", optimal, optimal}, tunable, by_flux},
      {{"h0-integration", cd, "", {2, 1}, odd_loses}, integration, by_flux},
      {{"h1", cd, "H1", optimal, optimal, periodic}, upwind},
      {{"h1-central", cd, "H1", odd_loses, odd_loses}, central},
      {{"integration", cd, "H1", raised, optimal, periodic}, integration},
      {{"sg", sg, "", optimal, optimal}, upwind},
      {{"sg-integration", sg, "H2", raised, raised}, integration},
      {{"sg-h2", sg, "", optimal, optimal}, keeping_h2},
      {{"e0", Route::direct, "E0", odd_loses, odd_loses, periodic}, central},
      {{"sg-projected", sg, "", optimal, optimal}, projection},
      {{"collocation", cd, "H1", raised, optimal, !periodic, true}, integration},
  };
  return table;
}

}  // namespace

const Recipe& recipe(std::string_view name) { return find_by_name(recipes(), name, "scheme"); }

}  // namespace detail

const std::vector<Scheme>& schemes() {
  static const std::vector<Scheme> list = [] {
    std::vector<Scheme> all(detail::recipes().begin(), detail::recipes().end());
    std::erase_if(all, [](const Scheme& entry) { return entry.marches; });
    return all;
  }();
  return list;
}

std::vector<std::string> scheme_names(const Equation& equation) {
  std::vector<std::string> names;
  for (const Scheme& entry : detail::recipes()) {
    if (equation.has(entry.route_for(equation))) names.push_back(entry.name);
  }
  return names;
}

const Scheme& scheme(std::string_view name) { return detail::recipe(name); }

Scheme promises(const Method& method) {
  Scheme promised = scheme(method.scheme);
  if (method.flux.gamma == GammaFlux::quotient) promised.keeps.clear();
  return promised;
}

const Scheme& default_scheme(const Equation& equation) {
  return scheme(equation.has(Route::coupled_dispersionless) ? "integration" : "sg-integration");
}

}  // namespace shortpulse
