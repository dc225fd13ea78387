#include "dg/core/catalogue.hpp"

#include <deque>
#include <mutex>

#include "dg/core/require.hpp"

namespace shortpulse {
namespace detail {
namespace {

/// Unless an entry says otherwise, it is on the CD route, and its orders are k + 1.
const std::vector<Recipe>& own_recipes() {
  using enum Recover;
  constexpr Route sg = Route::sine_gordon;
  constexpr Order raised{2, 2};
  constexpr Order odd_loses{1, 0};
  constexpr Order erratic{1, 1, 0};  // on uneven cells its order swings between k and k + 2
  constexpr bool by_flux = true;
  const std::vector<std::string> sine{"sine_gordon.quadrature", "sine_gordon.u"};
  // clang-format off
  static const std::vector<Recipe> table{
      {{.name = "h0", .keeps = "H0", .field_order = odd_loses, .rho_order = odd_loses,
        .keys = {"flux.closure", "flux.gamma"}}, central, by_flux},
      {{.name = "h0-dissipative", .keys = {"flux.closure"},
        .parameters = {{"alpha", Flux().alpha}, {"beta", Flux().beta}, {"mu", Flux().mu}},
        .has_step_limit = true}, tunable, by_flux},
      {{.name = "h0-integration", .field_order = {2, 1}, .rho_order = odd_loses},
       integration, by_flux},
      {{.name = "h1", .keeps = "H1", .periodic = true}, upwind},
      {{.name = "h1-central", .keeps = "H1", .field_order = odd_loses, .rho_order = odd_loses,
        .keys = {"flux.closure"}}, central},
      {{.name = "integration", .keeps = "H1", .field_order = raised, .periodic = true},
       integration},
      {{.name = "sg", .route = sg, .keys = sine}, upwind},
      {{.name = "sg-integration", .route = sg, .keeps = "H2", .field_order = raised,
        .rho_order = raised, .keys = sine}, integration},
      {{.name = "sg-h2", .route = sg, .field_order = erratic, .rho_order = erratic, .keys = sine,
        .is_smooth = false, .has_plain_form = false}, keeping_h2},
      {{.name = "e0", .route = Route::direct, .keeps = "E0", .field_order = odd_loses,
        .rho_order = odd_loses, .periodic = true, .has_step_limit = true}, central},
      {{.name = "sg-projected", .route = sg, .keys = sine}, projection},
      {{.name = "collocation", .keeps = "H1", .field_order = raised, .has_plain_form = false}, integration},
  };
  // clang-format on
  return table;
}

std::mutex recipes_mutex;

/// Ours, and then those that were added. It holds its entries in place as it grows.
std::deque<Recipe>& recipes() {
  static std::deque<Recipe> all(own_recipes().begin(), own_recipes().end());
  return all;
}

}  // namespace

const Recipe& recipe(std::string_view name) {
  const std::scoped_lock lock(recipes_mutex);
  return find_by_name(recipes(), name, "scheme");
}

void add_recipe(const Scheme& promised) {
  const std::scoped_lock lock(recipes_mutex);
  require(std::ranges::count(recipes(), promised.name, &Scheme::name) == 0, "there is a scheme ",
          promised.name, " already; give yours another name");
  recipes().push_back({promised});
}

std::string names_of_schemes(const std::function<bool(const Scheme&)>& test) {
  const std::scoped_lock lock(recipes_mutex);
  std::string names;
  for (const Scheme& entry : recipes()) {
    if (test(entry)) names += (names.empty() ? "" : ", ") + entry.name;
  }
  return names;
}

}  // namespace detail

bool Scheme::takes(std::string_view key) const {
  return std::ranges::count(keys, key) > 0 ||
         (key.starts_with("flux.") && parameters.contains(key.substr(5)));
}

const std::vector<Scheme>& schemes() {
  static const std::vector<Scheme> list = [] {
    std::vector<Scheme> all(detail::own_recipes().begin(), detail::own_recipes().end());
    std::erase_if(all, [](const Scheme& entry) { return entry.is_collocation(); });
    return all;
  }();
  return list;
}

std::vector<std::string> scheme_names(const Equation& equation) {
  const std::scoped_lock lock(detail::recipes_mutex);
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

const Scheme& stable_scheme(Route route) {
  if (route == Route::direct) return scheme("e0");
  return scheme(route == Route::sine_gordon ? "sg-integration" : "integration");
}

const Scheme& default_scheme(const Equation& equation, bool has_cells, bool periodic) {
  if (!has_cells && !periodic) return scheme("collocation");
  constexpr Route usual = Route::coupled_dispersionless;
  return stable_scheme(equation.has(usual) ? usual : Route::sine_gordon);
}

}  // namespace shortpulse
