#include "cases/case.hpp"

#include <algorithm>
#include <cmath>
#include <shortpulse/simulation.hpp>

#include "cases/geometry.hpp"
#include "cases/initial.hpp"
#include "cases/limits.hpp"
#include "io/failure.hpp"
#include "io/installation.hpp"

namespace shortpulse::harness {
namespace {

constexpr double default_accuracy = 1e-6;
constexpr std::size_t case_format = 1;

void check_keys(const Value& document) {
  document.allow_only({"format", "title", "equation", "scheme", "accuracy", "parameters", "initial",
                       "mesh", "time", "flux", "sine_gordon", "output"});
  const std::map<std::string, Names> tables{
      {"mesh", {"domain", "cells", "degree", "periods", "edges"}},
      {"time", {"end", "outputs", "integrator", "step", "tolerance"}},
      {"flux", {"alpha", "beta", "mu", "closure"}},
      {"sine_gordon", {"quadrature", "u"}},
      {"output", {"probes", "points", "animation", "checkpoint_seconds"}}};
  for (const auto& [name, keys] : tables) {
    if (document.has(name)) document.at(name).allow_only(keys);
  }
  if (document.real_or("format", case_format) != case_format) {
    document.at("format").refuse(
        fmt::format("this version of shortpulse reads format {}", case_format));
  }
}

Constants read_parameters(const Value& document) {
  Constants constants;
  const Value* table = document.find("parameters");
  if (table == nullptr) return constants;
  if (table->kind != Value::Kind::table) table->refuse("must be a table of named numbers");
  for (const Value& item : table->items) {
    const bool plain =
        item.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") == std::string::npos &&
        item.name >= "a";
    if (!plain || item.name == "x" || item.name == "pi") {
      item.refuse(
          "a name must start with a letter, hold only letters, digits and _, and not be x or pi");
    }
    constants[item.name] = item.real();
  }
  return constants;
}

/// Reads a name in any letter case, and leaves it in the document in its usual one.
std::string read_name(Value& document, const char* key, const Names& choices,
                      const std::string& fallback = "") {
  Value value = fallback.empty() ? document.at(key) : document.fill(key, Value::of(fallback));
  value.text = value.choice(choices);
  document.set(key, value);
  return value.text;
}

void read_scheme(Case& read) {
  read.equation = equation(read_name(read.document, "equation", equation_names()));
  read.method.scheme =
      read_name(read.document, "scheme", scheme_names(), default_scheme(read.equation).name);
  if (read.equation.has(read.route())) return;
  Names available = scheme_names();
  std::erase_if(available,
                [&](const auto& name) { return !read.equation.has(scheme(name).route); });
  read.document.at("scheme").refuse(fmt::format("{} has no scheme {}; it has {}",
                                                read.equation.name, read.method.scheme,
                                                fmt::join(available, ", ")));
}

/// Drops a key that does not apply, and says so. It is no error, so that a sweep can vary the rest.
void drop_unused(Case& read, const char* key, std::string_view reason) {
  if (!read.document.has(key)) return;
  read.notes.push_back(fmt::format("{} is not used, because {}", key, reason));
  read.document.erase(key);
}

void read_scheme_options(Case& read, const Constants& constants) {
  Value& document = read.document;
  Flux& flux = read.method.flux;
  for (const auto& [key, number] :
       {std::pair{"flux.alpha", &flux.alpha}, {"flux.beta", &flux.beta}, {"flux.mu", &flux.mu}}) {
    if (read.method.scheme == "h0-dissipative") document.fill(key, Value::of(*number));
    if (!document.has(key)) continue;
    *number = document.at(key).real(constants);
    if (*number < 0) document.at(key).refuse("must not be negative");
  }
  if (document.has("flux.closure") &&
      read_name(document, "flux.closure", {"outflow", "ghost"}) == "ghost") {
    flux.closure = Closure::ghost;
  }
  if (read.method.scheme != "h0-dissipative") {
    const bool closed = document.has("flux.closure");
    for (const char* key : {closed ? "flux.alpha" : "flux", "flux.beta", "flux.mu"}) {
      drop_unused(read, key, "only h0-dissipative has such parameters");
    }
  }
  if (const Value* points = document.find("sine_gordon.quadrature")) {
    read.method.quadrature =
        static_cast<int>(points->whole(read.method.degree + 1, max_quadrature));
  }
  const bool four_level =
      document.has("sine_gordon.u") &&
      read_name(document, "sine_gordon.u", {"recovery", "four-level"}) == "four-level";
  if (read.route() != Route::sine_gordon) {
    drop_unused(read, "sine_gordon", "the scheme is not on that route");
  } else if (four_level && read.method.integrator == Integrator::adaptive) {
    document.at("sine_gordon.u").refuse("four-level needs the integrator rk4 or conservative");
  } else if (four_level) {
    read.method.time_derivative = TimeDerivative::four_level;
  }
}

void read_resolution(Case& read, const Constants& constants) {
  Value& document = read.document;
  Method& method = read.method;
  if (const Value* cells = document.find("mesh.cells")) {
    read.cells = cells->whole(1, limits::cells, constants);
  }
  if (const Value* degree = document.find("mesh.degree")) {
    method.degree = static_cast<int>(degree->whole(0, max_degree, constants));
  }
  if (const Value* step = document.find("time.step")) method.step = step->positive(constants);
  if (const Value* tolerance = document.find("time.tolerance")) {
    method.tolerance = tolerance->real(constants);
    if (method.tolerance < 1e-16 || method.tolerance > 1) tolerance->refuse("must be 1e-16 to 1");
  }
  const std::string name = read_name(document, "time.integrator", integrator_names(), "adaptive");
  method.integrator = static_cast<Integrator>(std::ranges::find(integrator_names(), name) -
                                              integrator_names().begin());

  if (document.has("accuracy") || (read.cells == 0 && !document.has("mesh.edges"))) {
    const Value& accuracy = document.fill("accuracy", Value::of(default_accuracy));
    read.accuracy = accuracy.positive(constants);
    if (document.has("mesh.edges")) accuracy.refuse("cannot refine mesh.edges; give mesh.domain");
    if (name == "adaptive") document.erase("time.integrator");
    for (const char* key :
         {"mesh.cells", "mesh.degree", "time.integrator", "time.step", "time.tolerance"}) {
      drop_unused(read, key,
                  fmt::format("the program chooses it for the accuracy {}", *read.accuracy));
    }
    read.cells = 0;
    method = {.scheme = method.scheme};
    return;
  }
  document.fill("mesh.degree", Value::of(method.degree));
  if (method.integrator == Integrator::adaptive) {
    drop_unused(read, "time.step", "the adaptive integrator chooses its own");
    document.fill("time.tolerance", Value::of(method.tolerance));
    method.step = 0;
  } else {
    drop_unused(read, "time.tolerance", name + " takes a fixed step");
  }
}

void read_times(Case& read, const Constants& constants) {
  const Value& end = read.document.at("time.end");
  read.end = end.real(constants);
  if (read.end < 0 || read.end > limits::end_time) {
    end.refuse(
        fmt::format("must be from 0 to the limit of {}, not {}", limits::end_time, read.end));
  }
  const Value& outputs = read.document.fill("time.outputs", Value::list_of({0, read.end}));
  for (const Value& item : outputs.list(limits::output_times)) {
    const double time = read.outputs.emplace_back(item.real(constants));
    if (time < 0 || time > read.end) {
      item.refuse(fmt::format("{} is not between 0 and time.end, which is {}", time, read.end));
    }
  }
  std::ranges::sort(read.outputs);
  read.outputs.erase(std::ranges::unique(read.outputs).begin(), read.outputs.end());
}

void read_output(Case& read, const Constants& constants) {
  const Value& document = read.document;
  if (const Value* probes = document.find("output.probes")) {
    read.probes = probes->reals(constants, limits::probes);
  }
  if (const Value* points = document.find("output.points")) read.points = points->whole(1, 10'000);
  if (const Value* animation = document.find("output.animation")) {
    read.animation = animation->boolean();
  }
  const Value* seconds = document.find("output.checkpoint_seconds");
  read.checkpoint_seconds = seconds ? seconds->positive() : 1;
}

void require_within_limits(const Case& to_run, const Mesh& trial) {
  const auto require = [&](const char* key, double count, double limit, std::string_view what) {
    if (count <= limit) return;
    const Value& blamed = to_run.document.at(to_run.document.has(key) ? key : "mesh");
    blamed.refuse(
        fmt::format("this asks for {:.3g} {}, and the limit is {:g}", count, what, limit));
  };
  const auto cells = static_cast<double>(std::max<std::size_t>(to_run.cells, 1));
  const auto times = static_cast<double>(to_run.outputs.size());
  const auto fields = static_cast<double>(to_run.equation.components() + 1);
  require("mesh.cells", cells * fields * (to_run.method.degree + 1), limits::unknowns, "unknowns");
  require("time.outputs", times * cells * static_cast<double>(to_run.points_per_cell()),
          limits::output_rows, "rows of output");
  require("output.probes", times * static_cast<double>(to_run.probes.size()), limits::output_rows,
          "rows of output");
  if (to_run.method.integrator == Integrator::adaptive) return;
  const bool given = to_run.method.step > 0;
  const double step = given ? to_run.method.step : 0.1 * trial.length() / cells;
  require(given ? "time.step" : "time.end", to_run.end / step, limits::steps, "steps");
}

}  // namespace

std::size_t Case::points_per_cell() const {
  constexpr std::size_t enough_to_plot = 1000;
  if (points > 0) return points;
  return std::max<std::size_t>(method.degree + 1, 1 + enough_to_plot / (cells + 1));
}

std::vector<double> Case::stops() const {
  std::vector<double> times = outputs;
  if (times.empty() || times.back() < end) times.push_back(end);
  return times;
}

void Case::settle(std::size_t chosen_cells, int degree, double tolerance) {
  cells = chosen_cells;
  method.degree = degree;
  method.tolerance = tolerance;
  document.erase("accuracy");
  document.set("mesh.cells", Value::of(static_cast<double>(cells)));
  document.set("mesh.degree", Value::of(degree));
  document.set("time.integrator", Value::of("adaptive"));
  document.set("time.tolerance", Value::of(tolerance));
}

std::string Case::fingerprint() const { return harness::fingerprint(to_toml(document) + samples); }

Case read_case(Value document, const std::filesystem::path& folder) {
  check_keys(document);
  Case read{.document = std::move(document)};
  read.document.fill("format", Value::of(case_format));
  read.title = read.document.string_or("title", "");
  const Constants constants = read_parameters(read.document);
  read_scheme(read);
  read_resolution(read, constants);
  read_scheme_options(read, constants);
  read_times(read, constants);
  read_output(read, constants);
  read_geometry(read, constants, folder);
  read.method.vector_target = build().vector_target;
  return read;
}

void require_runnable(const Case& to_run) {
  constexpr std::size_t trial_cells = 16;
  if (to_run.method.flux.closure == Closure::ghost) {
    blaming(to_run.document.at("flux.closure"), [&] {
      check(to_run.problem_on(to_run.cells > 0 ? to_run.cells : trial_cells), to_run.method);
    });
  }
  blaming(to_run.document.at("initial"), [&] {
    const Problem trial = to_run.problem_on(trial_cells);
    require_within_limits(to_run, trial.mesh);
    const Simulation start(trial, to_run.method);
    if (!to_run.exact) return;
    // An exact solution may be singular, or under e0 multivalued, only at some places and times.
    const Mesh dense = Mesh::uniform(trial.mesh.left(), trial.mesh.right(), 256);
    const int moments = to_run.route() == Route::direct ? 1 : 9;
    for (int moment = 0; moment < moments; ++moment) {
      for (const double y : dense.edges()) (void)to_run.exact->at(y, to_run.end * moment / 8);
    }
  });
}

CaseSource::CaseSource(const std::filesystem::path& file, const Names& settings)
    : document(read_toml(file)), folder(file.parent_path()) {
  for (const std::string& setting : settings) apply_setting(document, setting);
}

Names equation_names() {
  Names names;
  for (const Equation& entry : equations()) names.push_back(entry.name);
  return names;
}

Names scheme_names() {
  Names names;
  for (const Scheme& entry : schemes()) names.push_back(entry.name);
  return names;
}

const Names& integrator_names() {
  static const Names names{"rk4", "adaptive", "conservative"};  // in the order of Integrator
  return names;
}

}  // namespace shortpulse::harness
