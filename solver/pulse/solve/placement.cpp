// A pulse in its domain: the ends that are left open, what lies beyond a cut, and the flaws of
// both.
#include <algorithm>
#include <numbers>

#include "dg/core/evolution.hpp"
#include "dg/core/require.hpp"
#include "pulse/data/fit.hpp"
#include "pulse/solve/request.hpp"

namespace shortpulse {

using namespace detail;

namespace {

double size_at(const Pulse& pulse, double x) { return pulse.equation().largest_modulus(pulse(x)); }

/// Whether it is a pulse that may be taken as zero beyond its ends, and not a part of a wave.
bool fades_out(const Pulse& pulse) {
  const double margin = (pulse.right() - pulse.left()) / 100;
  return std::ranges::all_of(
      std::array{pulse.left(), pulse.left() + margin, pulse.right() - margin, pulse.right()},
      [&](double x) { return size_at(pulse, x) <= 1e-3 * pulse.peak(); });
}

/// Over about a wavelength, and gently enough that the slope does not fold.
double length_of_slopes(const Pulse& pulse) {
  const double jump = std::max(size_at(pulse, pulse.left()), size_at(pulse, pulse.right()));
  return std::max(2 / (pulse.wavenumber() + 2 / (pulse.right() - pulse.left())), 10 * jump);
}

/// The flaw of a pulse that is uncertain by `size`, most of all at `place`.
DataFlaw flaw_of_fit(const Pulse& pulse, double size, double place) {
  DataFlaw flaw{size, join("near x = ", place, " the data give the pulse only to ", size)};
  if (!pulse.is_sampled()) return flaw;
  // The shortest wave that samples can hold is two spacings long.
  const Mesh samples = pulse.pieces(pulse.left(), pulse.right());
  flaw.slope = std::numbers::pi * size / samples.width(samples.cell_of(place));
  return flaw;
}

/// The pulse's own ends that lie inside the domain. A left end that is NaN is yet to be chosen.
std::vector<DataFlaw> cuts_within(const Pulse& pulse, Interval domain) {
  std::vector<DataFlaw> cuts;
  const auto add = [&](double x, const char* side, DataFlaw::Kind kind) {
    const double size = size_at(pulse, x);
    cuts.push_back(
        {size, join("the pulse is cut off at its ", side, " end, where it is ", size), true, kind});
  };
  if (!(domain.left >= pulse.left())) add(pulse.left(), "left", DataFlaw::Kind::first_cut);
  if (domain.right > pulse.right()) add(pulse.right(), "right", DataFlaw::Kind::last_cut);
  return cuts;
}

DataFlaw flaw_of_right_end(const Pulse& pulse, double right) {
  const double size = pulse.size_beyond(right);
  return {size, join("the pulse is cut off at its right end, where it is ", size), true,
          DataFlaw::Kind::right_end};
}

/// How far a pulse is from one that can stay periodic. Throws if that is more than a flaw.
DataFlaw periodic_flaw(const Pulse& pulse, Interval period) {
  const double size =
      periodic_mismatch(pulse.problem(Route::coupled_dispersionless, period.left, period.right, 1));
  return {size,
          join("the wave's mean, or the step between its ends, is ", size, ", and is taken off"),
          true, DataFlaw::Kind::mismatch};
}

Placement place_periodic(const Pulse& pulse, const SolveRequest& request) {
  const Interval period{std::isnan(request.domain.left) ? pulse.left() : request.domain.left,
                        std::isnan(request.domain.right) ? pulse.right() : request.domain.right};
  Placement placed{pulse.wrapped(request.domain), period};
  const Pulse& used = placed.pulse;
  placed.flaws = cuts_within(used, period);
  placed.flaws.insert(placed.flaws.begin(),
                      flaw_of_fit(used, used.uncertainty(), used.least_certain()));
  if (!request.periodic) return placed;  // the direct route checks its own data

  const double span = used.right() - used.left();
  require(!used.is_sampled() || span >= period.right - period.left || fades_out(used),
          "the samples span ", span, ", which is less than the period ",
          period.right - period.left);
  placed.flaws.push_back(periodic_flaw(used, period));
  return placed;
}

Placement place_open(const Pulse& pulse, const SolveRequest& request, double noise) {
  const double accuracy = request.accuracy.value_or(1e-6);
  // A function is fitted on its support, so as a rule it ends in a jump that no mesh will notice.
  const double unnoticed = std::max(1e-3 * accuracy, 1e-14 * pulse.peak());
  const bool is_cut = pulse.is_sampled() || std::ranges::any_of(cuts_within(pulse, request.domain),
                                                                [&](const DataFlaw& cut) {
                                                                  return cut.size > unnoticed;
                                                                });
  const bool slopes = is_cut && request.adapts_mesh();
  const auto [used, uncertainty] = slopes ? thinned(pulse) : Thinned{pulse, pulse.uncertainty()};
  Placement placed{slopes ? used.continued(length_of_slopes(pulse)) : pulse, request.domain};
  auto& [left, right] = placed.domain;
  const bool starts_late =
      size_at(pulse, pulse.left()) > std::max(accuracy / 10, 2 * pulse.uncertainty());
  if (slopes && pulse.is_sampled() && starts_late && std::isnan(left) && std::isnan(right))
    left = pulse.left();
  if (std::isnan(right)) right = placed.pulse.right();

  if (is_cut) placed.flaws = cuts_within(pulse, placed.domain);
  placed.flaws.insert(placed.flaws.begin(), flaw_of_fit(used, uncertainty, pulse.least_certain()));
  placed.flaws.push_back(flaw_of_right_end(placed.pulse, right));

  placed.holds_radiation = std::isnan(left);
  if (!placed.holds_radiation) return placed;
  for (const DataFlaw& flaw : placed.flaws) noise = std::max(noise, flaw.size);
  left = placed.pulse.left_end(request.times.back(), accuracy,
                               std::max(noise, request.largest_flaw()));
  for (const double probe : request.probes) left = std::min(left, probe - 1);
  return placed;
}

}  // namespace

Placement place_pulse(const Pulse& pulse, const SolveRequest& request, double noise) {
  const SolveRequest whole = completed(request, pulse.equation());
  const bool periodic = whole.periodic || scheme(whole.method.scheme).route == Route::direct;
  return periodic ? place_periodic(pulse, whole) : place_open(pulse, whole, noise);
}

}  // namespace shortpulse
