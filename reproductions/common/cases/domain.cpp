#include <algorithm>

#include "common/cases/document.hpp"
#include "common/cases/numbers.hpp"
#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

Interval whole_periods(const Case& read, const Solution& solution, const Constants& constants) {
  const Value& periods = read.document.at("mesh.periods");
  if (solution.period_y == 0) periods.refuse("needs a periodic solution, such as cn-wave");
  if (read.document.has("mesh.domain") || read.document.has("mesh.edges")) {
    periods.refuse("stands in place of mesh.domain; give one or the other");
  }
  const auto count = static_cast<double>(periods.whole(1, limits::cells, constants));
  return {0, count * solution.period_y};
}

bool is_auto(const Value& end) { return lower(trim(end.text)) == "auto"; }

/// From mesh.domain or mesh.edges. An end that the case leaves to the program is NaN.
Interval read_domain(Case& read, const Constants& constants) {
  const Value& document = read.document;
  if (const Value* edges = document.find("mesh.edges")) {
    if (document.has("mesh.domain") || document.has("mesh.cells")) {
      edges->refuse("stands in place of mesh.domain and mesh.cells; give one or the other");
    }
    const Mesh mesh = blaming(*edges, [&] { return Mesh(edges->reals(constants, limits::cells)); });
    read.cells = mesh.cells();
    read.edges = mesh;
    return {mesh.left(), mesh.right()};
  }
  const Value* domain = document.find("mesh.domain");
  if (domain == nullptr || is_auto(*domain)) return {NAN, NAN};
  const auto given = domain->list();
  if (given.size() == 2 && is_auto(given[0])) return {NAN, given[1].real(constants)};
  if (given.size() == 2 && is_auto(given[1])) {
    domain->refuse("only the left end may be \"auto\"; leave out mesh.domain to have both chosen");
  }
  const std::vector<double> ends = domain->reals(constants);
  if (ends.size() != 2 || ends[0] >= ends[1])
    domain->refuse("must be [left, right], with left < right");
  const std::size_t finest = std::max<std::size_t>(read.cells, 1U << 20);
  const double width = (ends[1] - ends[0]) / static_cast<double>(finest);
  if (width <= 1e-15 * std::max({-ends[0], ends[1], 1e-80}) || width >= 1e80) {
    domain->refuse("is too wide or too narrow to be divided into cells");
  }
  return {ends[0], ends[1]};
}

}  // namespace

void apply_grading(Case& read) {
  const Value* grading = read.document.find("mesh.grading");
  if (grading == nullptr) return;
  if (read.accuracy || read.document.has("mesh.edges"))
    grading->refuse("needs mesh.cells, and no accuracy or mesh.edges");
  std::vector<double> edges = Mesh::uniform(-1, 1, read.cells).edges();
  const std::string& text = grading->string();
  try {
    Formula formula(text, {"x"}, read_parameters(read.document));
    for (double& edge : edges) edge = formula({&edge, 1});
  } catch (const InputError& error) {
    grading->refuse(error.what());
  }
  const Interval ends{edges.front(), edges.back()};
  for (double& edge : edges)
    edge = std::lerp(read.domain.left, read.domain.right,
                     (edge - ends.left) / (ends.right - ends.left));
  const auto stalls = [](double a, double b) { return !(a < b); };
  if (ends.right < ends.left || std::ranges::adjacent_find(edges, stalls) != edges.end())
    grading->refuse("must be finite, and must rise all the way from x = -1 to 1");
  read.edges = Mesh(edges);
}

void use_solution(Case& read, Constants constants) {
  const bool is_made = is_manufactured(read.document);
  Solution solution =
      is_made ? Solution() : read_solution(read.document.at("initial"), read.equation, constants);
  if (solution.period_y > 0)
    constants.insert({{"tp", solution.period_x}, {"ty", solution.period_y}});
  if (read.route() == Route::direct && !is_made) solution = in_x(solution);
  read.exact = solution;
  if (read.document.has("mesh.periods")) {
    if (read.document.has("mesh.periodic") && !read.periodic)
      read.document.at("mesh.periodic")
          .refuse("is false, but mesh.periods makes the case periodic");
    read.periodic = true;
    read.domain = whole_periods(read, solution, constants);
    check_request(read);
  } else {
    read.domain = read_domain(read, constants);
  }
  if (std::isnan(read.domain.left)) {
    read.document.at("mesh.domain").refuse("an exact solution needs both ends, as [left, right]");
  }
  if (is_made) {
    read.exact = read_manufactured(read, constants);
    read.notes.emplace_back("a manufactured solution has a source, so no invariant is kept");
  }
  apply_grading(read);
}

void read_pulse_domain(Case& read, const Constants& constants, bool has_range) {
  if (const Value* periods = read.document.find("mesh.periods")) {
    periods->refuse(
        "is for cn-wave; for a wave of your own, give mesh.domain and mesh.periodic = true");
  }
  read.given_domain = read_domain(read, constants);
  if (read.is_periodic() && std::isnan(read.given_domain.left) &&
      (!has_range || read.document.has("mesh.domain"))) {
    read.document.at(read.periodic ? "mesh.periodic" : "scheme")
        .refuse("the case is periodic, so it needs both ends in mesh.domain");
  }
}

}  // namespace shortpulse::harness
