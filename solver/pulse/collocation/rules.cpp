#include "pulse/collocation/rules.hpp"

#include "dg/core/legendre.hpp"

namespace shortpulse::detail {
namespace {

/// The integral of a cardinal polynomial from 0 to xi, less the mean of that at the two ends.
double centred_integral(std::size_t count, std::size_t node, double xi) {
  const ModeTable& modes = gauss_rule(count)[node].weighted;
  const ModeTable phi = basis_at(xi, count + 1);
  double sum = modes[0] * xi;
  for (std::size_t i = 1; i < count; ++i) {
    sum += modes[i] * (rise[i + 1] * phi[i + 1] - rise[i] * phi[i - 1]);
  }
  return sum;
}

template <class Real>
SpaceRule<Real> space_rule(std::size_t count) {
  const auto& rule = gauss_rule(count);
  SpaceRule<Real> space;
  for (std::size_t j = 0; 2 * j < count; ++j) {
    const std::size_t mirror = count - 1 - j;
    const double share = j == mirror ? 0.5 : 1;  // the middle node is its own partner
    space.mean[j] = share * rule[j].weight;
    for (std::size_t i = 0; 2 * i < count; ++i) {
      const double near = centred_integral(count, j, rule[i].xi);
      const double far = centred_integral(count, mirror, rule[i].xi);
      space.sum[i][j] = share * (near + far) / 2;
      space.difference[i][j] = (near - far) / 2;
    }
  }
  return space;
}

Stages integrated_in_time(const Stages& rate) {
  Stages sum{};
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t i = 0; i < stages; ++i) sum[i] += unit_step().a[j][i] * rate[j];
  }
  return sum;
}

std::vector<LinearTerm> series_of(const NodalMap& to_right_edge, std::size_t nodes) {
  constexpr std::size_t enough = 28;
  LinearTerm term{.edge_in_time = unit_step().a};
  term.start_in_time.fill(1);
  for (std::size_t i = 0; i < nodes; ++i) term.of_edge[i] = term.of_start[i][i] = 1;
  std::vector<LinearTerm> series;
  while (series.size() < enough) {
    series.push_back(term);
    for (auto& column : term.of_start) column = to_right_edge(column.data());
    term.of_edge = to_right_edge(term.of_edge.data());
    for (Stages& column : term.edge_in_time) column = integrated_in_time(column);
    term.start_in_time = integrated_in_time(term.start_in_time);
  }
  return series;
}

}  // namespace

double cardinal(std::size_t count, std::size_t node, double xi) {
  const auto& rule = gauss_rule(count);
  double product = 1;
  for (std::size_t other = 0; other < count; ++other) {
    if (other != node) product *= (xi - rule[other].xi) / (rule[node].xi - rule[other].xi);
  }
  return product;
}

Rules::Rules(std::size_t count)
    : nodes(count), space(space_rule<double>(count)), single_space(space_rule<float>(count)) {
  const auto& rule = gauss_rule(count);
  const auto square = [&](const auto& entry) { return NodalMap(count, count, entry); };
  to_modes = square([&](auto i, auto j) { return rule[j].weighted[i]; });
  to_right_edge = square(
      [&](auto i, auto j) { return rule[j].weight - centred_integral(count, j, rule[i].xi); });
  for (std::size_t side = 0; side < 2; ++side) {
    const auto within = [&](std::size_t node) { return (rule[node].xi - parity(side)) / 2; };
    to_half[side] = square([&](auto i, auto j) { return cardinal(count, j, within(i)) / 2; });
    to_whole[side] = square([&](auto i, auto j) {
      return rule[j].weight / rule[i].weight * cardinal(count, i, within(j));
    });
    for (std::size_t j = 0; j < count; ++j) {
      weights[j] = rule[j].weight;
      for (std::size_t last = 0; last < 2 && last < count; ++last) {
        tail[last][j] = rule[j].weighted[count - 1 - last];
        tail_of_whole[side][last][j] = weights[j] * basis_at(within(j), count)[count - 1 - last];
      }
    }
  }
  linear_series = series_of(to_right_edge, count);
}

const TimeRule<double>& unit_step() {
  static const auto method = [] {
    const auto& rule = gauss_rule(stages);
    TimeRule<double> made;
    for (std::size_t j = 0; j < stages; ++j) {
      made.b[j] = rule[j].weight;
      for (std::size_t i = 0; i < stages; ++i) {
        made.a[j][i] = (rule[j].weight + centred_integral(stages, j, rule[i].xi)) / 2;
      }
    }
    return made;
  }();
  return method;
}

}  // namespace shortpulse::detail
