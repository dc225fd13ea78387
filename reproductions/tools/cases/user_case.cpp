#include "tools/cases/user_case.hpp"

#include <algorithm>

#include "common/cases/numbers.hpp"
#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "tools/cases/sampled_pulse.hpp"

namespace shortpulse::harness {
namespace {

void require_periodic_wave(const UserCase& read) {
  const Value& key = read.document.at("mesh.periodic");
  if (read.document.has("laser"))
    key.refuse("is for a wave of your own, and [laser] gives a single pulse");
  if (read.document.has("initial.clean") && read.document.at("initial.clean").boolean())
    key.refuse("cannot go with initial.clean, which fades the ends of the samples");
}

/// A physical pulse may be very weak in u, and is then wanted to the same share of its peak.
double usual_accuracy(const UserCase& read) {
  const double peak = read.laboratory ? read.laboratory->peak.value_or(1) : 1;
  return std::clamp(1e-5 * peak, 1e-12, default_accuracy);
}

/// In a medium, distances may stand in place of times.
void read_distances(UserCase& read, const Constants& constants) {
  const Value& document = read.document;
  const auto either = [&](const char* distance, const char* time) {
    if (!document.has(distance)) return TimeKey{document.find(time)};
    if (document.has(time))
      document.at(distance).refuse(
          fmt::format("stands in place of {}; give one or the other", time));
    return TimeKey{&document.at(distance), read.laboratory->scales.length_mm()};
  };
  if (!document.has("time.end")) (void)document.at("medium.length_mm");
  const TimeKey end = either("medium.length_mm", "time.end");
  read_times(read, constants, end, either("output.distances_mm", "time.outputs"));
}

OutputKeys read_output(const Value& document) {
  OutputKeys output;
  if (const Value* points = document.find("output.points"))
    output.points = points->whole(1, 10'000);
  if (const Value* animation = document.find("output.animation"))
    output.animation = animation->boolean();
  if (const Value* solitons = document.find("output.solitons"))
    output.solitons = solitons->boolean();
  if (const Value* seconds = document.find("output.checkpoint_seconds"))
    output.checkpoint_seconds = seconds->positive();
  return output;
}

void check_pulse_keys(const UserCase& read) {
  const Names of_samples{"columns", "x_scale",         "peak", "carrier", "clean",
                         "offset",  "phase_convention"};
  Names keys{"solution", "file"};
  keys.insert(keys.end(), of_samples.begin(), of_samples.end());
  keys.insert(keys.end(), read.equation.fields.begin(), read.equation.fields.end());
  const Value& initial = read.document.at("initial");
  initial.allow_only(keys);
  for (const std::string& key : of_samples) {
    if (initial.has(key) && !initial.has("file"))
      initial.at(key).refuse("is for the samples of initial.file");
  }
}

void place_own_pulse(UserCase& read, const Constants& constants) {
  if (read.samples.pulse) {
    place_samples(read);
  } else {
    place_formula(read, constants);
  }
}

void use_pulse(UserCase& read, const Constants& constants, const std::filesystem::path& folder) {
  if (read.document.has("laser") && !read.document.has("initial")) {
    read.initial_key = "laser";
  } else {
    check_pulse_keys(read);
  }
  const bool sampled = read.document.has("initial.file") || read.document.has("laser");
  read_pulse_domain(read, constants, sampled);
  if (sampled) read_samples(read, constants, folder);
  place_own_pulse(read, constants);
}

}  // namespace

std::size_t UserCase::points_per_cell(std::size_t count) const {
  constexpr std::size_t enough_to_plot = 1000;
  if (output.points > 0) return output.points;
  // Collocation's cells are as wide as their degree allows, and may hold two waves each.
  const std::size_t least = adapts_mesh() ? 2 * max_degree : method.degree + 1;
  return std::max<std::size_t>(least, 1 + enough_to_plot / (count + 1));
}

void UserCase::settle(const SolveState& plan) {
  if (!accuracy || adapts_mesh()) return;
  method.degree = plan.degree;
  document.erase("accuracy");
  document.set("mesh.cells", Value::of(static_cast<double>(plan.cells)));
  document.set("mesh.degree", Value::of(plan.degree));
  document.set("time.integrator", Value::of("adaptive"));
  document.set("time.tolerance", Value::of(plan.tolerance));
}

std::string UserCase::fingerprint() const {
  return harness::fingerprint(canonical(document) + samples.csv);
}

UserCase read_user_case(Value document, const std::filesystem::path& folder) {
  if (document.has("medium")) document.fill("equation", Value::of("sp"));
  UserCase read;
  const Constants constants = open_case(
      read, document,
      {"medium", "laser", "output.points", "output.animation", "output.checkpoint_seconds",
       "output.solitons", "output.probes_fs", "output.distances_mm"});
  if (leaves_method_open(document)) {
    read.with_scheme = [=](const std::string& scheme) mutable {
      document.set("scheme", Value::of(scheme));
      return read_user_case(document, folder);
    };
  }
  if (read.periodic) require_periodic_wave(read);
  refuse_fibre_keys(read.document, constants);
  read.laboratory = read_laboratory(read.document, constants, read.notes);
  read_method(read, constants, usual_accuracy(read));
  if (read.laboratory) {
    read_distances(read, constants);
  } else {
    read_times(read, constants);
  }
  read.output = read_output(read.document);
  if (read.document.has("initial.solution")) {
    use_solution(read, constants);
  } else {
    use_pulse(read, constants, folder);
  }
  return read;
}

UserCase at_accuracy(UserCase read, double accuracy) {
  read.accuracy = accuracy;
  if (read.pulse) place_own_pulse(read, read_parameters(read.document));
  return read;
}

void require_runnable(const UserCase& to_run) {
  require_runnable(static_cast<const Case&>(to_run));
  const std::size_t cells = least_cells(to_run);
  const auto times = static_cast<double>(to_run.outputs.size());
  require_within(to_run, "time.outputs",
                 times * static_cast<double>(cells * to_run.points_per_cell(cells)),
                 limits::output_rows, "rows of output");
  require_within(to_run, "output.probes", times * static_cast<double>(to_run.probes.size()),
                 limits::output_rows, "rows of output");
}

Scattering scattering_of(const UserCase& asked) {
  // Noise would be listed as dozens of faint solitons, and would blur the true ones.
  constexpr double tolerable_flaw = 1e-3;
  if (!asked.samples.csv.empty() && !asked.is_periodic() &&
      asked.largest_flaw() > tolerable_flaw * asked.pulse->peak()) {
    asked.initial().refuse("the pulse is too uncertain for scattering data: " +
                           std::ranges::max_element(asked.flaws, {}, &DataFlaw::size)->cause);
  }
  return scattering_of(asked, asked.samples.kept_noise);
}

CaseSource::CaseSource(const std::filesystem::path& file, const Names& settings)
    : document(read_toml(file)), folder(file.parent_path()) {
  for (const std::string& setting : settings) apply_setting(document, setting);
}

}  // namespace shortpulse::harness
