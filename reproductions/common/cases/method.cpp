#include <algorithm>
#include <set>
#include <utility>

#include "common/cases/numbers.hpp"
#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

/// Drops a key that does not apply, and says so. It is no error, so that a sweep can vary the rest.
void drop_unused(Case& read, std::string_view key, std::string_view reason) {
  if (!read.document.has(key)) return;
  read.notes.push_back(fmt::format("{} is not used, because {}", key, reason));
  read.unused.emplace(key, reason);
  read.document.erase(key);
}

/// Reads a name in any letter case, and leaves it in the document in its usual one.
std::string read_name(Value& document, const char* key, const Names& choices,
                      const std::string& fallback = "") {
  Value value = fallback.empty() ? document.at(key) : document.fill(key, Value::of(fallback));
  value.text = value.choice(choices);
  document.set(key, value);
  return value.text;
}

void read_accuracy(Case& read, const std::string& stepping, const Constants& constants,
                   double usual) {
  Value& document = read.document;
  Method& method = read.method;
  const Value& accuracy = document.fill("accuracy", Value::of(usual));
  read.accuracy = accuracy.positive(constants);
  if (document.has("mesh.edges")) accuracy.refuse("cannot refine mesh.edges; give mesh.domain");
  if (stepping == "adaptive") document.erase("time.integrator");
  for (const char* key : {"mesh.cells", "mesh.degree", "time.integrator", "time.tableau",
                          "time.step", "time.tolerance"}) {
    drop_unused(read, key,
                fmt::format("the program chooses it for the accuracy {}", *read.accuracy));
  }
  read.cells = 0;
  method = {.scheme = method.scheme, .plain = method.plain};
}

/// The names of the schemes that pass `test`, for a message.
std::string names_of_schemes(const std::function<bool(const Scheme&)>& test) {
  Names names = all_scheme_names();
  std::erase_if(names, [&](const std::string& name) { return !test(scheme(name)); });
  return fmt::format("{}", fmt::join(names, ", "));
}

/// Drops those of a table's `keys` that the scheme does not take, and the table if it is of no use.
void drop_untaken(Case& read, const std::string& table, const Names& keys) {
  if (!read.document.has(table)) return;
  for (const std::string& name : keys) {
    const std::string key = fmt::format("{}.{}", table, name);
    if (read.scheme().takes(key) || !read.document.has(key)) continue;
    if (table == "flux") (void)read.document.at(key).real(read_parameters(read.document));
    drop_unused(
        read, key,
        fmt::format("{} does not take it; it is for {}", read.method.scheme,
                    names_of_schemes([&](const Scheme& other) { return other.takes(key); })));
  }
  if (read.document.at(table).items.empty() && !read.scheme().takes(table + "." + keys.front()))
    read.document.erase(table);
}

void read_scheme_options(Case& read, const Constants& constants) {
  Value& document = read.document;
  Flux& flux = read.method.flux;
  for (const auto& [name, usual] : read.scheme().parameters)
    read.method.parameters[name] = document.fill("flux." + name, Value::of(usual)).real(constants);
  if (document.has("flux.closure") &&
      read_name(document, "flux.closure", {"outflow", "ghost"}) == "ghost") {
    flux.closure = Closure::ghost;
  }
  if (document.has("flux.gamma") &&
      read_name(document, "flux.gamma", {"central", "quotient"}) == "quotient") {
    flux.gamma = GammaFlux::quotient;
  }
  drop_untaken(read, "flux", parameter_names());
  if (const Value* points = document.find("sine_gordon.quadrature")) {
    read.method.quadrature =
        static_cast<int>(points->whole(read.method.degree + 1, max_quadrature));
  }
  const bool four_level =
      document.has("sine_gordon.u") &&
      read_name(document, "sine_gordon.u", {"recovery", "four-level"}) == "four-level";
  drop_untaken(read, "sine_gordon", {"quadrature", "u"});
  if (four_level && document.has("sine_gordon.u"))
    read.method.time_derivative = TimeDerivative::four_level;
}

void read_resolution(Case& read, const Constants& constants, double usual_accuracy) {
  Value& document = read.document;
  Method& method = read.method;
  if (const Value* cells = document.find("mesh.cells")) {
    read.cells = cells->whole(1, limits::cells, constants);
  }
  if (const Value* degree = document.find("mesh.degree")) {
    method.degree = static_cast<int>(degree->whole(0, max_degree, constants));
  }
  if (const Value* step = document.find("time.step")) method.step = step->positive(constants);
  if (const Value* tolerance = document.find("time.tolerance"))
    method.tolerance = tolerance->real(constants);
  std::string name = "a tableau";
  if (const Value* tableau = document.find("time.tableau")) {
    if (document.has("time.integrator"))
      tableau->refuse("stands in place of time.integrator; give one or the other");
    method.tableau = read_tableau(*tableau, constants, read.warnings);
    method.integrator = Integrator::rk4;
  } else {
    name = read_name(document, "time.integrator", integrator_names(), "adaptive");
    method.integrator = integrator(name);
  }

  if (document.has("accuracy") || (read.cells == 0 && !document.has("mesh.edges"))) {
    read_accuracy(read, name, constants, usual_accuracy);
    return;
  }
  read.accuracy.reset();
  method.fixed_mesh = true;
  document.fill("mesh.degree", Value::of(method.degree));
  if (method.integrator == Integrator::adaptive) {
    drop_unused(read, "time.step", "the adaptive integrator chooses its own");
    document.fill("time.tolerance", Value::of(method.tolerance));
    method.step = 0;
  } else {
    drop_unused(read, "time.tolerance", name + " takes a fixed step");
  }
}

}  // namespace

bool names_direct_scheme(const Value& document) {
  return document.has("scheme") &&
         scheme(document.at("scheme").choice(all_scheme_names())).route == Route::direct;
}

bool leaves_method_open(const Value& document) {
  const auto given = [&](const char* key) { return document.has(key); };
  const auto is_set = [&](const char* key) { return given(key) && document.at(key).boolean(); };
  return !is_manufactured(document) && !is_set("mesh.periodic") && !is_set("plain") &&
         std::ranges::none_of(std::array{"scheme", "mesh.cells", "mesh.edges", "mesh.periods"},
                              given);
}

void read_scheme(Case& read) {
  Value& document = read.document;
  read.equation = equation(read_name(document, "equation", equation_names()));
  read.periodic = document.has("mesh.periodic") && document.at("mesh.periodic").boolean();
  const std::string fallback = default_scheme(read.equation, !leaves_method_open(document)).name;
  read.method.scheme = read_name(document, "scheme", all_scheme_names(), fallback);
  read.method.plain =
      (document.has("plain") && document.at("plain").boolean()) || !read.scheme().has_kernels;
  if (read.periodic && !document.has("mesh.domain") && !document.has("mesh.edges") &&
      !document.has("mesh.periods"))
    document.at("mesh.periodic").refuse("needs the period, as mesh.domain = [left, right]");
}

void read_method(Case& read, const Constants& constants, double usual_accuracy) {
  read_resolution(read, constants, usual_accuracy);
  read_scheme_options(read, constants);
  read.method.vector_target = build().vector_target;
}

Names parameter_names() {
  std::set<std::string> names;
  for (const std::string& name : all_scheme_names()) {
    for (const auto& parameter : scheme(name).parameters) names.insert(parameter.first);
  }
  return {names.begin(), names.end()};
}

Names equation_names() {
  Names names;
  for (const Equation& entry : equations()) names.push_back(entry.name);
  return names;
}

Names all_scheme_names() {
  Names names = scheme_names(equation("sp"));  // which has every route
  const auto usual = std::ranges::find(names, "collocation");
  std::rotate(names.begin(), usual, usual + 1);
  return names;
}

}  // namespace shortpulse::harness
