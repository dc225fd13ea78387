#include "dg/core/catalogue.hpp"

#include <cmath>
#include <map>
#include <mutex>

#include "dg/core/require.hpp"
#include "plain/schemes.hpp"
#include "plain/space/plain_system.hpp"

namespace shortpulse {
namespace detail {
namespace {

std::mutex forms_mutex;

std::map<std::string, plain::Form>& plain_forms() {
  using namespace paper;
  static std::map<std::string, plain::Form> forms{
      {"e0", {e0, e0_step}},
      {"h0", {h0}},
      {"h0-dissipative", {h0_dissipative, h0_dissipative_step}},
      {"h0-integration", {h0_integration}},
      {"h1", {h1}},
      {"h1-central", {h1_central}},
      {"integration", {integration}},
      {"sg", {sg}},
      {"sg-integration", {sg_integration}},
      {"sg-projected", {sg_projected}},
  };
  return forms;
}

void require_sound(const Scheme& promised) {
  const std::string& name = promised.name;
  require(is_name(name, '-'),
          "a scheme's name needs 1 to 40 small letters, digits and hyphens, with a letter first; '",
          name, "' is not one");
  const std::map<std::string, Route> invariants{{"H0", Route::coupled_dispersionless},
                                                {"H1", Route::coupled_dispersionless},
                                                {"H2", Route::sine_gordon},
                                                {"E0", Route::direct}};
  const auto kept = invariants.find(promised.keeps);
  require(promised.keeps.empty() || (kept != invariants.end() && kept->second == promised.route),
          name, " cannot keep '", promised.keeps,
          "': the CD route has H0 and H1, the sine-Gordon route H2, "
          "and the direct route E0");
  require(!promised.periodic || promised.route != Route::sine_gordon, name,
          " cannot be periodic on the sine-Gordon route");
  for (const std::string& key : promised.keys) {
    require(std::ranges::any_of(schemes(), [&](const Scheme& ours) { return ours.takes(key); }),
            name, " lists the key '", key,
            "', which no case has; declare a number of its own in .parameters");
  }
  for (const auto& [parameter, value] : promised.parameters) {
    require(is_name(parameter, '_') && parameter != "closure" && parameter != "gamma" &&
                std::isfinite(value),
            name, " cannot have the parameter '", parameter,
            "': it needs a finite default, and a name of small letters, digits and underscores "
            "other than closure and gamma");
  }
}

}  // namespace

const plain::Form& plain_form(const std::string& name) {
  const std::scoped_lock lock(forms_mutex);
  return plain_forms().at(name);
}

}  // namespace detail

bool plain::add_scheme(Scheme promised, Form form) {
  detail::require_sound(promised);
  detail::require(form.rates != nullptr, promised.name, " has no function for its rates");
  detail::require(!promised.has_step_limit || form.stable_step, promised.name,
                  " has a step limit, and so needs a function for its stable step");
  promised.has_step_limit = form.stable_step != nullptr;
  promised.periodic = promised.periodic || promised.route == Route::direct;
  for (const auto& [name, member] : detail::numbers_of_flux) {
    if (promised.takes(std::string("flux.") + name))
      promised.parameters.emplace(name, Flux().*member);
  }
  promised.has_plain_form = true;
  promised.has_kernels = false;
  if (promised.route == Route::sine_gordon)
    promised.keys.insert(promised.keys.end(), {"sine_gordon.quadrature", "sine_gordon.u"});
  const std::scoped_lock lock(detail::forms_mutex);
  detail::add_recipe(promised);
  detail::plain_forms().emplace(promised.name, std::move(form));
  return true;
}

}  // namespace shortpulse
