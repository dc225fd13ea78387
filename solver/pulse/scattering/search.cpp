#include "pulse/scattering/search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "dg/core/legendre.hpp"

namespace shortpulse::detail {
namespace {

using std::numbers::pi;

constexpr std::size_t panel_nodes = 12;
constexpr int most_panel_halvings = 30;
constexpr std::size_t most_panels = 2000;
/// Times one over the pulse's length: no feature of a is much narrower.
constexpr double finest_panel = 40;

/// Dividing by this removes zeros from a, and leaves its modulus on the axis as it is.
Complex factors(Complex p, const ComplexList& zeros) {
  Complex product = 1;
  for (const Complex& zero : zeros) product *= (p - zero) / (p + std::conj(zero));
  return product;
}

}  // namespace

// |a| has no minimum but at a zero, so steps that are shortened until it falls lead to one, or to
// the border.
std::optional<Complex> zero_near(Transfer& transfer, Complex start, double radius,
                                 const ComplexList& known) {
  const auto f = [&](Complex p) { return transfer(p)(0, 0) / factors(p, known); };
  // Beside a known zero, dividing by its factor amplifies round-off.
  const auto is_zero = [&](Complex p, Complex value) {
    return std::abs(value) < 1e-5 && std::abs(value * factors(p, known)) < 1e-11;
  };
  Complex p = start;
  Complex value = f(p);
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double nudge = 1e-6 * std::max(p.real(), 1 / transfer.core);
    // A central difference is right at a double zero too, as that of two distant twins nearly is.
    Complex step = -2 * nudge * value / (f(p + nudge) - f(p - nudge));
    if (std::abs(step) < 1e-13 * std::abs(p)) return p + step;
    const Complex before = value;
    for (int halving = 0; !(std::abs(value) < std::abs(before)); ++halving, step /= 2) {
      if (halving == 12) return is_zero(p, before) ? std::optional(p) : std::nullopt;
      if ((p + step).real() <= 0 || !(std::abs(p + step) < radius)) continue;
      value = f(p + step);
    }
    p += 2.0 * step;
  }
  return std::nullopt;
}

void Search::enlarge(double new_radius) {
  // A long pulse starts with a few wide panels, which are halved only where a has features.
  const int count =
      std::min(1 + static_cast<int>((new_radius - radius) * transfer.core / finest_panel), 16);
  const auto edge = [&](double i) { return std::lerp(radius, new_radius, i / count); };
  for (int i = 0; i < count; ++i) {
    add_panel(edge(i), edge(i + 1), 0);
    if (!real_) add_panel(-edge(i + 1), -edge(i), 0);
  }
  radius = new_radius;
  const std::vector<Sample> samples = axis();
  double turn = turn_along_arc(-pi / 2, pi / 2, samples.front().a, samples.back().a, 0);
  for (std::size_t i = 1; i < samples.size(); ++i)
    turn -= std::arg(samples[i].a / samples[i - 1].a);
  winding = static_cast<int>(std::lround(turn / (2 * pi)));
  while (std::ssize(zeros) < winding && find_another(samples)) {
  }
}

void Search::add_panel(double low, double high, int halvings) {
  Panel panel{high, {}};
  std::array<Complex, 2> last_modes{};
  std::array<Complex, 2> last_modes_of_a{};
  double departure = 0;  // of a from 1
  Complex before = transfer({0, low})(0, 0);
  double fastest_turn = 0;
  for (const Node& node : gauss_rule(panel_nodes)) {
    const double k = std::lerp(low, high, (1 + node.xi) / 2);
    const Eigen::Matrix2cd t = transfer({0, k});
    // The determinant is 1, which gives a weak reflection all its digits.
    const Complex gain = t(0, 1) * t(1, 0) * std::polar(1.0, k * transfer.length);
    const Complex product = t(0, 0) * t(1, 1) * std::polar(1.0, k * transfer.length);
    const Complex log_modulus =
        (std::abs(gain) < 1e-5 ? gain - gain * gain / 2.0 : std::log(product)) / 2.0;
    panel.samples.push_back(
        {{k, node.weight * (high - low),
          t(1, 0) / t(0, 0) * std::polar(1.0, k * transfer.right_label), log_modulus},
         t(0, 0)});
    for (std::size_t i = 0; i < 2; ++i) {
      last_modes[i] += node.weighted[panel_nodes - 1 - i] * log_modulus / (k * k);
      last_modes_of_a[i] += node.weighted[panel_nodes - 1 - i] * t(0, 0);
    }
    departure = std::max(departure, std::abs(t(0, 0) - 1.0));
    fastest_turn =
        std::max(fastest_turn, std::abs(std::arg(t(0, 0) / std::exchange(before, t(0, 0)))));
  }
  const double rough = (high - low) * (std::abs(last_modes[0]) + std::abs(last_modes[1]));
  // A zero or a narrow band of radiation shows in a from afar, as a pole would.
  const bool has_feature =
      (high - low) * transfer.core > finest_panel &&
      std::abs(last_modes_of_a[0]) + std::abs(last_modes_of_a[1]) > 1e-5 * departure + 1e-10;
  if ((has_feature || fastest_turn > 1 || rough > 1e-7 * std::abs(transfer.excess) + 1e-20) &&
      halvings < most_panel_halvings && panels_.size() < most_panels) {
    add_panel(low, (low + high) / 2, halvings + 1);
    add_panel((low + high) / 2, high, halvings + 1);
  } else {
    panels_[low] = std::move(panel);
  }
}

void Search::cut_at(double k) {
  const auto after = panels_.upper_bound(k);
  if (after == panels_.begin()) return;
  const auto [low, high] = std::pair(std::prev(after)->first, std::prev(after)->second.high);
  if (k - low < 1e-9 * std::abs(k) || high - k < 1e-9 * std::abs(k)) return;
  add_panel(low, k, 0);
  add_panel(k, high, 0);
}

std::vector<Search::Sample> Search::axis() const {
  std::vector<Sample> samples;
  for (const auto& [low, panel] : panels_) {
    for (const auto& [at, a] : panel.samples) {
      samples.push_back({at, a});
      if (real_)
        samples.push_back({{-at.k, at.weight, std::conj(at.coefficient), std::conj(at.log_modulus)},
                           std::conj(a)});
    }
  }
  std::ranges::sort(samples, {}, [](const Sample& sample) { return sample.reflection.k; });
  return samples;
}

std::vector<Reflection> Search::reflection() const {
  std::vector<Reflection> all;
  for (const Sample& sample : axis()) all.push_back(sample.reflection);
  return all;
}

double Search::turn_along_arc(double from, double to, Complex first, Complex last, int halvings) {
  const double turn = std::arg(last / first);
  if (halvings == most_panel_halvings || (halvings >= 4 && std::abs(std::log(last / first)) < 0.5))
    return turn;
  const double middle = (from + to) / 2;
  const Complex between = transfer(std::polar(0.999'999 * radius, middle))(0, 0);
  return turn_along_arc(from, middle, first, between, halvings + 1) +
         turn_along_arc(middle, to, between, last, halvings + 1);
}

// A zero at a distance d from the axis turns the phase there at the rate 2 / d.
bool Search::find_another(const std::vector<Sample>& samples) {
  const auto deflated = [&](std::size_t i) {
    return samples[i].a / factors({0, samples[i].reflection.k}, zeros);
  };
  ComplexList starts;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double rate = std::arg(deflated(i - 1) / deflated(i)) /
                        (samples[i].reflection.k - samples[i - 1].reflection.k);
    if (rate > 0)
      starts.emplace_back(std::min(2 / rate, radius / 4),
                          0.999 * samples[i].reflection.k + 1e-3 * samples[i - 1].reflection.k);
  }
  std::ranges::sort(starts, {}, [](Complex start) { return start.real(); });
  for (std::size_t i = 0; i < starts.size(); i += 1 + i / 8) {
    for (const double further : {1.0, 3.0}) {
      const Complex start(further * starts[i].real(), starts[i].imag());
      const std::optional<Complex> found =
          std::abs(start) < radius ? zero_near(transfer, start, radius, zeros) : std::nullopt;
      if (!found) continue;
      const bool on_real_axis = real_ && (std::abs(found->imag()) < 1e-9 * found->real() ||
                                          std::ssize(zeros) + 1 == winding);
      zeros.push_back(on_real_axis && std::abs(found->imag()) < 1e-5 * found->real() ? found->real()
                                                                                     : *found);
      if (real_ && !on_real_axis) zeros.push_back(std::conj(*found));
      return true;
    }
  }
  return false;
}

}  // namespace shortpulse::detail
