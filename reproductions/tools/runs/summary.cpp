#include "tools/runs/summary.hpp"

#include <algorithm>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/json.hpp"

namespace shortpulse::harness {
namespace {

/// Before the first fold; null if there is none before it.
const PulseMeasures* shortest_of(const Summary& summary, const Scales& scales) {
  const double fold_mm = summary.fold_time.value_or(HUGE_VAL) * scales.length_mm();
  const auto duration = [&](const PulseMeasures& one) {
    return one.peak_w_per_cm2 > 0 && one.distance_mm < fold_mm ? one.duration_fs : HUGE_VAL;
  };
  const auto least = std::ranges::min_element(summary.measures, {}, duration);
  return least != summary.measures.end() && duration(*least) < HUGE_VAL ? &*least : nullptr;
}

/// Null if the run did not end as a field.
const PulseMeasures* last_of(const Summary& summary) {
  return summary.status == "failed" || summary.measures.empty() ||
                 summary.measures.back().peak_w_per_cm2 == 0
             ? nullptr
             : &summary.measures.back();
}

Json laboratory_json(const Summary& summary, const Laboratory& laboratory) {
  const Scales& scales = laboratory.scales;
  Json json{
      {"length_scale_mm", scales.length_mm()},
      {"intensity_scale_w_per_cm2", scales.intensity_w_per_cm2()},
      {"carrier_thz", scales.frequency_thz(1)},
      {"third_order_fs3_per_mm", scales.third_order_fs3_per_mm()},
      {"origin_fs", laboratory.origin_fs},
      {"input_gdd_fs2", or_null(laboratory.input_gdd_fs2)},
      {"fold_mm", summary.fold_time ? Json(*summary.fold_time * scales.length_mm()) : Json()}};
  for (const auto& [name, pulse] :
       {std::pair{"final", last_of(summary)}, {"shortest", shortest_of(summary, scales)}}) {
    json[name] = pulse == nullptr ? Json()
                                  : Json{{"z_mm", pulse->distance_mm},
                                         {"duration_fs", pulse->duration_fs},
                                         {"peak_w_per_cm2", pulse->peak_w_per_cm2}};
  }
  return json;
}

std::string laboratory_words(const Summary& summary, const Scales& scales) {
  std::string text;
  if (summary.fold_time)
    text += fmt::format(", which is z = {:.6g} mm", *summary.fold_time * scales.length_mm());
  for (const auto& [name, pulse] :
       {std::pair{"at the end", last_of(summary)}, {"shortest", shortest_of(summary, scales)}}) {
    if (pulse == nullptr) continue;
    text += fmt::format("\n{}: {:.4g} fs and {:.4g} W/cm^2, at z = {:.4g} mm", name,
                        pulse->duration_fs, pulse->peak_w_per_cm2, pulse->distance_mm);
    if (!pulse->is_resolved) text += " (not resolved)";
    if (pulse->distance_mm > summary.fold_time.value_or(HUGE_VAL) * scales.length_mm())
      text += " (beyond the fold)";
  }
  return text;
}

}  // namespace

std::string to_words(const Summary& summary, const UserCase& solved) {
  std::string text = fmt::format("t = {:g} after {} on {} of degree {}", summary.time,
                                 counted(summary.statistics.steps, "step"),
                                 counted(summary.cells, "cell"), summary.degree);
  if (summary.errors.contains("u"))
    text += fmt::format("\nlargest error in u: {:.2e}", summary.errors.at("u").linf);
  if (solved.accuracy && summary.status != "failed")
    text += fmt::format("\nerror estimate: {:.1e}", summary.error_estimate);
  if (solved.samples.trace)
    text += fmt::format("\nnoise cleaned from the samples: {:.1e}, or {:.2g}% of the peak",
                        solved.samples.noise, 100 * solved.samples.noise / solved.pulse->peak());
  if (solved.samples.uncertainty > 0)
    text += fmt::format("\nthe pulse that was solved may differ from the true one by {:.1e}",
                        solved.samples.uncertainty);
  if (summary.fold_time) text += fmt::format("\nfirst fold: t = {:.8g}", *summary.fold_time);
  if (summary.fold_time_error) text += " " + within(*summary.fold_time_error);
  if (solved.laboratory) text += laboratory_words(summary, solved.laboratory->scales);
  if (summary.fraction_left) {
    text += fmt::format("\n{:.3g}% of the pulse has left the domain", 100 * *summary.fraction_left);
  }
  if (const auto& check = summary.solitons; check && check->moved) {
    text += fmt::format(
        "\nthe solitons' zeros have moved by {:.1e}, and their norming constants by {:.1e}",
        check->moved->zeros, check->moved->norming);
  }
  if (summary.solitons && !summary.solitons->message.empty())
    text += "\nthe check by solitons: " + summary.solitons->message;
  if (!solved.scheme().is_smooth) {
    text += fmt::format("\ninterfaces that took the nearest miss: {}",
                        summary.statistics.missed_interfaces);
  }
  return text;
}

std::string to_json(const Summary& summary, const UserCase& solved) {
  Json json{{"title", solved.title},          {"status", summary.status},
            {"message", summary.message},     {"warnings", summary.warnings},
            {"notes", solved.notes},          {"equation", solved.equation.name},
            {"scheme", solved.method.scheme}, {"cells", summary.cells},
            {"degree", summary.degree},       {"domain", {solved.domain.left, solved.domain.right}},
            {"time", summary.time},           {"errors", Json::object()}};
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
               {"tiles", summary.statistics.tiles},
               {"sweeps", summary.statistics.sweeps},
               {"seconds", summary.seconds},
               {"fold_time", or_null(summary.fold_time)},
               {"fold_time_error_estimate", or_null(summary.fold_time_error)},
               {"error_estimate", summary.error_estimate},
               {"data_uncertainty",
                solved.samples.uncertainty > 0 ? Json(solved.samples.uncertainty) : Json()},
               {"noise", solved.samples.trace ? Json(solved.samples.noise) : Json()}});
  if (solved.samples.trace) {
    const Cleaning& done = solved.samples.trace->cleaning;
    json["cleaning"] = {{"offsets", done.offsets},
                        {"noise", done.noise},
                        {"largest_change", done.largest_change},
                        {"wavenumbers", {done.lowest_wavenumber, done.highest_wavenumber}},
                        {"unfaded", {done.first_kept, done.last_kept}}};
  }
  if (solved.laboratory) json["laboratory"] = laboratory_json(summary, *solved.laboratory);
  if (const auto& check = summary.solitons) {
    json["solitons"] = {{"zeros", check->zeros},
                        {"zero_drift", check->moved ? Json(check->moved->zeros) : Json()},
                        {"norming_drift", check->moved ? Json(check->moved->norming) : Json()},
                        {"message", check->message}};
  }
  json["build"] = {{"version", build().version},
                   {"commit", build().commit},
                   {"compiler", build().compiler},
                   {"type", build().type},
                   {"vector_target", build().vector_target}};
  return to_text(json);
}

std::map<std::string, std::string> read_summary(const std::filesystem::path& file) {
  if (!std::filesystem::is_regular_file(file)) return {};
  const Json json = Json::parse(read_text(file), nullptr, false);
  if (!json.is_object() || !json.contains("status")) return {};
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
