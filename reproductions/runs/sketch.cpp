#include "runs/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shortpulse::harness {
namespace {

constexpr double history_rows = 400;
constexpr double frame_count = 120;
constexpr std::size_t most_profiles = 6;

Curve sample(const Snapshot& now, std::size_t points) {
  Curve curve{.time = now.time, .fields = Matrix(now.equation.fields.size())};
  const Mesh grid = Mesh::uniform(now.mesh().left(), now.mesh().right(), points);
  for (const double y : grid.edges()) {
    const Point point = now.at(y);
    curve.x.push_back(point.x);
    for (std::size_t f = 0; f < curve.fields.size(); ++f) {
      curve.fields[f].push_back(shown_value(now.equation, point.q, f));
    }
  }
  return curve;
}

/// |integral of u exp(-ikx) dx|, taken in y, where steep fronts are smooth. None once multivalued.
std::optional<Curve> spectrum(const Snapshot& now) {
  constexpr std::size_t points = 4096;
  constexpr int wavenumbers = 600;
  const Equation& equation = now.equation;
  const Mesh grid = Mesh::uniform(now.mesh().left(), now.mesh().right(), points);
  // Go no further than the mesh, or these samples, can resolve.
  const std::size_t resolved = std::min(now.mesh().cells() * (now.rho.degree() + 1), points);
  const double highest = std::numbers::pi / 2 * static_cast<double>(resolved) / grid.length();
  const double lowest = equation.complex ? -highest : 0;
  const double spacing = (highest - lowest) / wavenumbers;

  std::vector<ComplexList> sums(equation.fields.size(), ComplexList(wavenumbers + 1));
  for (std::size_t j = 0; j < points; ++j) {
    const Point point = now.at(grid.point(j, 0));
    if (point.rho <= 0) return std::nullopt;
    // Radiation cut off at the left end would show as a false tail, so it is faded out there.
    const double from_left = static_cast<double>(j) / points;
    const double fade = now.periodic || now.time == 0 ? 1 : std::erfc(5 - 50 * from_left) / 2;
    const auto turn = std::polar(1.0, -spacing * point.x);
    for (std::size_t f = 0; f < sums.size(); ++f) {
      auto term = std::polar(fade * point.rho * grid.width(j), -lowest * point.x);
      term *= equation.complex ? std::complex(point.q[2 * f], point.q[2 * f + 1]) : point.q[f];
      for (auto& sum : sums[f]) {
        sum += term;
        term *= turn;
      }
    }
  }
  Curve curve{.time = now.time, .fields = Matrix(sums.size())};
  for (int i = 0; i <= wavenumbers; ++i) {
    curve.x.push_back(lowest + i * spacing);
    for (std::size_t f = 0; f < sums.size(); ++f) curve.fields[f].push_back(std::abs(sums[f][i]));
  }
  return curve;
}

}  // namespace

double shown_value(const Equation& equation, const Components& q, std::size_t field) {
  return equation.complex ? equation.modulus(q, field) : q[field];
}

std::string shown_name(const Equation& equation, std::size_t field) {
  return equation.complex ? "|" + equation.fields[field] + "|" : equation.fields[field];
}

void Sketch::follow(Simulation& simulation, const Case& shown, bool with_frames) {
  const double time = simulation.time();
  if (history.empty() || time == shown.end ||
      time >= history.back()[0] + shown.end / history_rows) {
    auto& row = history.emplace_back(1, time);
    for (const auto& [name, invariant] : simulation.invariants()) {
      row.insert(row.end(), {invariant.value, invariant.drift()});
    }
  }
  // Frames are side steps, so the run is the same with plots and without.
  while (with_frames && shown.end > 0) {
    const double next = shown.end * (static_cast<double>(frames.size()) / frame_count);
    if (next > time) break;
    frames.push_back(sample(simulation.snapshot(next), 600));
  }
}

void Sketch::keep_profile(const Snapshot& now, const Case& shown, std::size_t index) {
  const std::size_t last = shown.outputs.size() - 1;
  const std::size_t stride = 1 + (last == 0 ? 0 : (last - 1) / (most_profiles - 1));
  if (index % stride != 0 && index != last) return;
  profiles.push_back(sample(now, 3000));
  if (auto curve = spectrum(now)) spectra.push_back(std::move(*curve));
}

}  // namespace shortpulse::harness
