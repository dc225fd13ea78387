#include "runs/summary.hpp"

#include <nlohmann/json.hpp>

#include "io/failure.hpp"
#include "io/installation.hpp"

namespace shortpulse::harness {

using Json = nlohmann::ordered_json;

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
