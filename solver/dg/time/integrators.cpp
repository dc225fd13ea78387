// The list of integrators: ours, and then those that were added.
#include <deque>
#include <mutex>

#include "dg/core/require.hpp"
#include "dg/time/stepper.hpp"

namespace shortpulse {

using namespace detail;

namespace {

struct Listed : IntegratorPromises {
  const Tableau* tableau = nullptr;
  Step step{};
};

std::mutex integrators_mutex;

/// In the order of Integrator. It holds its entries in place as it grows.
std::deque<Listed>& integrators() {
  static std::deque<Listed> all{{{"rk4", 4}, &classical_rk4()},
                                {{"adaptive", 8}, &prince_dormand_87()},
                                {{"conservative", 6}},
                                {{"fehlberg", 4}, &fehlberg_4()},
                                {{"ssp-rk3", 3}, &shu_osher_3()}};
  return all;
}

const Listed& listed(Integrator integrator) {
  const std::scoped_lock lock(integrators_mutex);
  const auto index = static_cast<std::size_t>(integrator);
  require(index < integrators().size(), "there is no integrator number ", index);
  return integrators()[index];
}

}  // namespace

std::vector<std::string> integrator_names() {
  const std::scoped_lock lock(integrators_mutex);
  std::vector<std::string> names;
  for (const Listed& entry : integrators()) names.push_back(entry.name);
  return names;
}

Integrator integrator(std::string_view name) {
  const std::scoped_lock lock(integrators_mutex);
  (void)find_by_name(integrators(), name, "integrator");
  return static_cast<Integrator>(std::ranges::find(integrators(), name, &Listed::name) -
                                 integrators().begin());
}

int order(Integrator integrator) { return listed(integrator).order; }

IntegratorPromises promises_in_time(const Method& method) {
  if (method.tableau) return {"the tableau", method.tableau->order};
  IntegratorPromises promised = listed(method.integrator);  // NOLINT(*slicing): the promises alone
  const std::string kept = promises(method).keeps;
  promised.keeps =
      method.integrator == Integrator::conservative || promised.keeps == kept ? kept : "";
  return promised;
}

bool add_integrator(IntegratorPromises promised, Step step) {
  constexpr std::size_t most_integrators = 256;
  const auto& [name, order, keeps] = promised;
  require(is_name(name, '-'),
          "an integrator's name needs 1 to 40 small letters, digits and hyphens, with a letter "
          "first; '",
          name, "' is not one");
  require(order >= 1 && step != nullptr, name,
          " needs an order of 1 or more, and a function for its step");
  require(keeps.empty() || keeps == "H0" || keeps == "H1" || keeps == "H2" || keeps == "E0", name,
          " cannot keep '", keeps, "': the invariants are H0, H1, H2 and E0");
  const std::scoped_lock lock(integrators_mutex);
  require(std::ranges::count(integrators(), name, &Listed::name) == 0, "there is an integrator ",
          name, " already; give yours another name");
  require(integrators().size() < most_integrators, "there may be at most ", most_integrators,
          " integrators");
  integrators().push_back({std::move(promised), nullptr, std::move(step)});
  return true;
}

std::unique_ptr<Stepper> detail::make_stepper(Semidiscretisation& system, VectorKernels vectors,
                                              const Method& method) {
  const Listed& chosen = listed(method.integrator);
  if (const Tableau* tableau = method.tableau ? &*method.tableau : chosen.tableau)
    return make_explicit_stepper(system, vectors, *tableau);
  return chosen.step ? make_own_stepper(system, chosen.name, chosen.step)
                     : make_gauss_stepper(system, vectors);
}

}  // namespace shortpulse
