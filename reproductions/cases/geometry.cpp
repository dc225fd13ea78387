#include "cases/geometry.hpp"

#include <algorithm>

#include "cases/initial.hpp"
#include "cases/limits.hpp"
#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

/// The mesh's edges as given, or its domain as a single cell.
Mesh read_outline(Case& read, const Constants& constants) {
  const Value& document = read.document;
  if (const Value* edges = document.find("mesh.edges")) {
    if (document.has("mesh.domain") || document.has("mesh.cells")) {
      edges->refuse("stands in place of mesh.domain and mesh.cells; give one or the other");
    }
    const Mesh mesh = blaming(*edges, [&] { return Mesh(edges->reals(constants, limits::cells)); });
    read.cells = mesh.cells();
    return mesh;
  }
  const Value& domain = document.at("mesh.domain");
  const std::vector<double> ends = domain.reals(constants);
  if (ends.size() != 2 || ends[0] >= ends[1])
    domain.refuse("must be [left, right], with left < right");
  const std::size_t finest = std::max<std::size_t>(read.cells, 1U << 20);
  const double width = (ends[1] - ends[0]) / static_cast<double>(finest);
  if (width <= 1e-15 * std::max({-ends[0], ends[1], 1e-80}) || width >= 1e80) {
    domain.refuse("is too wide or too narrow to be divided into cells");
  }
  return Mesh(ends);
}

Mesh whole_periods(const Case& read, const Solution& solution, const Constants& constants) {
  const Value& periods = read.document.at("mesh.periods");
  if (solution.period_y == 0) periods.refuse("needs a periodic solution, such as cn-wave");
  if (read.document.has("mesh.domain") || read.document.has("mesh.edges")) {
    periods.refuse("stands in place of mesh.domain; give one or the other");
  }
  if (!scheme(read.method.scheme).periodic) {
    periods.refuse(read.method.scheme +
                   " does not take periodic problems; h1, integration and e0 do");
  }
  const auto count = static_cast<double>(periods.whole(1, limits::cells, constants));
  return Mesh({0, count * solution.period_y});
}

void use_solution(Case& read, Constants constants) {
  Solution solution = read_solution(read.document.at("initial"), read.equation, constants);
  if (solution.period_y > 0)
    constants.insert({{"tp", solution.period_x}, {"ty", solution.period_y}});
  const bool direct = read.route() == Route::direct;
  if (direct) solution = in_x(solution);
  const bool periods = read.document.has("mesh.periods");
  const Mesh outline =
      periods ? whole_periods(read, solution, constants) : read_outline(read, constants);
  read.exact = solution;
  read.problem_on = [=, uniform = !read.document.has("mesh.edges")](std::size_t cells) {
    const Mesh mesh = uniform ? Mesh::uniform(outline.left(), outline.right(), cells) : outline;
    return periods || direct ? periodic_problem(solution, mesh) : open_problem(solution, mesh);
  };
}

Pulse read_file(Case& read, const std::filesystem::path& folder) {
  const Value& initial = read.document.at("initial");
  initial.allow_only({"file"});
  const Value file = initial.at("file");
  const std::filesystem::path path = folder / file.string();
  std::string text;
  try {
    text = read_text(path, limits::sample_bytes);
  } catch (const InputError& error) {
    file.refuse(error.what());
  }
  const Samples samples = parse_samples(text, path.string(), read.equation);
  Pulse pulse = blaming(file, [&] { return Pulse(read.equation, samples.x, samples.components); });
  read.samples = to_csv(samples, read.equation);
  read.document.set("initial.file", Value::of(resolved_samples_name));
  if (!read.document.has("mesh.edges")) {
    read.document.fill("mesh.domain", Value::list_of({pulse.left(), pulse.right()}));
  }
  return pulse;
}

void note_doubts(Case& read, const Pulse& pulse, const Mesh& outline) {
  const auto size_at = [&](double x) {
    double most = 0;
    for (std::size_t f = 0; f < read.equation.fields.size(); ++f) {
      most = std::max(most, read.equation.modulus(pulse(x), f));
    }
    return most;
  };
  read.doubts.push_back(
      {pulse.uncertainty(),
       read.samples.empty()
           ? fmt::format("the formula is not smooth, and is fitted only to {:.1e}",
                         pulse.uncertainty())
           : fmt::format(
                 "the samples are too coarse or noisy: neighbours predict one only to {:.1e}",
                 pulse.uncertainty())});
  if (read.route() == Route::direct) return;
  const double right = std::min(outline.right(), pulse.right());
  read.doubts.push_back(
      {size_at(right), fmt::format("the pulse is not negligible at the right end: it is {:.1e} at "
                                   "x = {}, where the field is taken as zero; widen mesh.domain",
                                   size_at(right), right)});
  if (outline.left() < pulse.left()) {
    read.doubts.push_back({size_at(pulse.left()),
                           fmt::format("the pulse jumps from zero to {:.1e} at its first sample",
                                       size_at(pulse.left()))});
  }
}

void use_pulse(Case& read, const Constants& constants, const std::filesystem::path& folder) {
  if (const Value* periods = read.document.find("mesh.periods")) {
    periods->refuse("is for cn-wave; give mesh.domain for a pulse of your own");
  }
  std::optional<Pulse> sampled;
  if (read.document.has("initial.file")) sampled = read_file(read, folder);
  const Mesh outline = read_outline(read, constants);
  if (sampled && (outline.right() <= sampled->left() || outline.left() >= sampled->right())) {
    read.document.at("mesh").refuse(fmt::format("holds none of the samples, which lie in [{}, {}]",
                                                sampled->left(), sampled->right()));
  }
  const Pulse pulse = sampled ? *sampled
                              : read_formulas(read.document.at("initial"), read.equation, constants,
                                              outline.left(), outline.right());
  note_doubts(read, pulse, outline);
  read.problem_on = [=, route = read.route(),
                     uniform = !read.document.has("mesh.edges")](std::size_t cells) {
    return uniform ? pulse.problem(route, outline.left(), outline.right(), cells)
                   : pulse.problem(route, outline);
  };
}

}  // namespace

void read_geometry(Case& read, const Constants& constants, const std::filesystem::path& folder) {
  const Value& initial = read.document.at("initial");
  if (initial.has("solution")) {
    use_solution(read, constants);
    return;
  }
  Names keys{"solution", "file"};
  keys.insert(keys.end(), read.equation.fields.begin(), read.equation.fields.end());
  initial.allow_only(keys);
  use_pulse(read, constants, folder);
}

}  // namespace shortpulse::harness
