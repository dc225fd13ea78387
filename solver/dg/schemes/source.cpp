// A problem's source is the same to every scheme: its projection is added to the rate.
#include "dg/core/legendre.hpp"
#include "dg/schemes/system.hpp"

namespace shortpulse::detail {

const Buffer& System::source(double time) {
  const auto known = std::ranges::find(sources_, time, &std::pair<double, Buffer>::first);
  if (known != sources_.end()) return known->second;
  const Mesh& mesh = problem_.mesh;
  const std::size_t modes = method_.degree + 1;
  const bool has_density = scheme(method_.scheme).route == Route::coupled_dispersionless;
  const std::size_t unknowns = problem_.equation.components() + (has_density ? 1 : 0);
  Buffer rate(size);
  rate[anchor_slot] = unit * problem_.source(mesh.right(), time).x;
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    for (const Node& node : gauss_rule(modes + 2)) {
      const Unknowns values = unknowns_of(problem_.source(mesh.point(j, node.xi), time));
      for (std::size_t a = 0; a < unknowns; ++a) {
        for (std::size_t i = 0; i < modes; ++i)
          rate[index_of(a, j, i)] += mesh.width(j) / 2 * node.weighted[i] * values[a];
      }
    }
  }
  if (sources_.size() == known_times_.size()) sources_.pop_front();
  return sources_.emplace_back(time, std::move(rate)).second;
}

double System::integral_of_source(double time, std::size_t unknown) {
  if (!problem_.source) return 0;
  const Buffer& rate = source(time);
  double sum = 0;
  for (std::size_t j = 0; j < problem_.mesh.cells(); ++j) sum += 2 * rate[index_of(unknown, j, 0)];
  return sum;
}

System::Unknowns System::unknowns_of(const Point& source) const {
  Unknowns values{problem_.equation.c * source.rho};
  std::ranges::copy(source.q_y, values.begin() + 1);
  return values;
}

void System::add_source(double time, double* out) {
  const Buffer& rate = source(time);
  for (std::size_t i = 0; i < rate.size(); ++i) out[i] += rate[i];
}

}  // namespace shortpulse::detail
