#include "runs/summary.hpp"

#include <nlohmann/json.hpp>
#include <numeric>

#include "io/failure.hpp"
#include "io/installation.hpp"

namespace shortpulse::harness {

using Json = nlohmann::ordered_json;

std::optional<double> fraction_left(const Case& solved,
                                    const std::map<std::string, Invariant>& invariants) {
  if (solved.exact || solved.route() == Route::direct) return std::nullopt;
  const auto share = [](double part, double whole) {
    return whole == 0 ? 0 : std::abs(part) / whole;
  };
  if (invariants.contains("H2"))
    return share(invariants.at("H2").outflow, invariants.at("H2").initial);
  // H0's density can have either sign, and its integral may be zero; its size is the yardstick.
  constexpr std::size_t enough_cells = 4096;
  const Snapshot start =
      Simulation(solved.problem_on(std::min(solved.cells, enough_cells)), solved.method).snapshot();
  return share(invariants.at("H0").outflow, start.integrate([&](const Point& p) {
    const double r = solved.equation.c * (p.rho - 1) + 1;
    return std::abs(r) * std::inner_product(p.q.begin(), p.q.end(), p.q.begin(), 0.0);
  }));
}

std::string to_words(const Summary& summary, const Case& solved) {
  std::string text = fmt::format("t = {:g} after {} steps on {} cells of degree {}", summary.time,
                                 summary.statistics.steps, solved.cells, solved.method.degree);
  if (summary.errors.contains("u"))
    text += fmt::format("\nlargest error in u: {:.2e}", summary.errors.at("u").linf);
  if (summary.error_estimate)
    text += fmt::format("\nerror estimate: {:.1e}", *summary.error_estimate);
  if (summary.fold_time) text += fmt::format("\nfirst fold: t = {:.8g}", *summary.fold_time);
  if (summary.fraction_left) {
    text += fmt::format("\n{:.3g}% of the pulse has left the domain", 100 * *summary.fraction_left);
  }
  if (solved.method.scheme == "sg-h2") {
    text += fmt::format("\ninterfaces that took the nearest miss: {}",
                        summary.statistics.missed_interfaces);
  }
  return text;
}

std::string to_json(const Summary& summary, const Case& solved) {
  const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  Json json{{"title", solved.title},
            {"status", summary.status},
            {"message", summary.message},
            {"warnings", summary.warnings},
            {"equation", solved.equation.name},
            {"scheme", solved.method.scheme},
            {"cells", solved.cells},
            {"degree", solved.method.degree},
            {"time", summary.time},
            {"errors", Json::object()}};
  for (const auto& [name, norms] : summary.errors) {
    json["errors"][name] = {{"l2", norms.l2}, {"linf", norms.linf}};
  }
  for (const auto& [name, invariant] : summary.invariants) {
    json["invariants"][name] = {{"initial", invariant.initial},
                                {"final", invariant.value},
                                {"outflow", invariant.outflow},
                                {"drift", invariant.drift()}};
  }
  json.update({{"fraction_left", or_null(summary.fraction_left)},
               {"steps", summary.statistics.steps},
               {"rejected_steps", summary.statistics.rejected_steps},
               {"rhs_evaluations", summary.statistics.rhs_evaluations},
               {"missed_interfaces", summary.statistics.missed_interfaces},
               {"seconds", summary.seconds},
               {"fold_time", or_null(summary.fold_time)},
               {"error_estimate", or_null(summary.error_estimate)}});
  json["build"] = {{"version", build().version},
                   {"commit", build().commit},
                   {"compiler", build().compiler},
                   {"type", build().type},
                   {"vector_target", build().vector_target}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::map<std::string, std::string> read_summary(const std::filesystem::path& file) {
  const Json json = Json::parse(read_text(file), nullptr, false);
  if (!json.is_object()) throw InputError("{} is not a run's summary", file.string());
  std::map<std::string, std::string> values;
  const Json flat = json.flatten();
  for (const auto& item : flat.items()) {
    const Json& value = item.value();
    const std::string key = replace_all(item.key().substr(1), "/", ".");
    if (!value.is_null()) values[key] = value.is_string() ? value.get<std::string>() : value.dump();
  }
  return values;
}

}  // namespace shortpulse::harness
