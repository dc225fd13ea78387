// A user's own pulse: the library places it, and its flaws are put in the words of a case.
#include <algorithm>
#include <cmath>

#include "common/cases/readers.hpp"
#include "common/cases/shape.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* word_on_units =
    "Check the units: x, t and u have none, and a pulse is usually 1 to 1000 wide and under 10 "
    "high";

void require_sensible_scale(const Case& read, const Pulse& pulse, const std::string& remedy) {
  const Value& initial = read.initial();
  const double peak = pulse.peak();
  if (peak == 0) {
    initial.refuse(fmt::format("no pulse was found, since it is zero from x = {} to {}. {}",
                               pulse.left(), pulse.right(), word_on_units));
  }
  const double wavenumber = pulse.wavenumber();
  const double turns = read.end * std::max(peak, wavenumber > 0 ? 1 / wavenumber : 0);
  if (peak * wavenumber <= 1e6 &&
      (turns <= 1e8 || wavenumber * (pulse.right() - pulse.left()) < 0.1))
    return;
  initial.refuse(fmt::format(
      "no pulse was found on a scale that makes sense: its slope is about {:.0e}, its height "
      "{:.0e} and its wavelength {:.0e}. {}. {}, or give physical units with [medium] and [laser]",
      peak * wavenumber, peak, 6 / wavenumber, word_on_units, remedy));
}

std::string about_right_end(const Case& read, double beyond) {
  const double right = read.domain.right;
  const double at_end = read.equation.largest_modulus(read.pulse.value()(right));
  if (beyond > 2 * at_end) {
    const Pulse& pulse = *read.pulse;
    const double place =
        std::ranges::max(pulse.pieces(right, std::max(pulse.right(), right + 1)).edges(), {},
                         [&](double x) { return read.equation.largest_modulus(pulse(x)); });
    return fmt::format(
        "samples as large as {:.2g} lie beyond the right end, near x = {:.4g}, and are left out",
        beyond, place);
  }
  return fmt::format(
      "the pulse is not negligible at the right end: it is {0:.2g} at x = {1}, "
      "where the field is taken as zero, so {0:.2g} is taken off the whole pulse",
      at_end, right);
}

}  // namespace

void place(Case& read, const Pulse& pulse, const DataFlaw& fit, Interval domain,
           const Remedies& remedies, double noise) {
  require_sensible_scale(read, pulse, remedies.scale);
  read.domain = domain;
  read.flaws = {fit};
  Placement placed = blaming(read.initial(), [&] { return place_pulse(pulse, read, noise); });
  // The library may have found more: what it gave up in thinning the samples, and their slope's
  // flaw.
  read.flaws.front().size = std::max(fit.size, placed.flaws.front().size);
  read.flaws.front().slope = placed.flaws.front().slope;
  read.pulse = std::move(placed.pulse);
  read.domain = placed.domain;
  read.has_chosen_domain = placed.holds_radiation;
  apply_grading(read);
  for (DataFlaw& flaw : placed.flaws) {
    if (flaw.kind == DataFlaw::Kind::right_end)
      flaw.cause = about_right_end(read, flaw.size) + "; " + remedies.right_end;
    if (flaw.kind != DataFlaw::Kind::fit) read.flaws.push_back(std::move(flaw));
  }
}

void place_formula(Case& read, const Constants& constants) {
  const Value& initial = read.initial();
  const Interval asked = read.given_domain;
  Shape shape(initial, read.equation, constants);
  const auto support = shape.support(read.level());
  const bool open = std::isnan(asked.left);
  if (open && !support)
    initial.refuse(fmt::format(
        "no pulse was found, since it is zero wherever it was looked for, out to x = 1e7. {}",
        word_on_units));
  const Interval on{open ? support->left : asked.left,
                    std::isnan(asked.right) ? support->right : asked.right};
  if (!std::isfinite(on.left + on.right)) {
    initial.refuse("the pulse does not die away, so give both ends in mesh.domain = [left, right]");
  }
  if (on.left >= on.right) {
    initial.refuse(
        fmt::format("no pulse was found to the left of {}, where mesh.domain ends", on.right));
  }
  Remedies remedies{
      "Scale x and u in the formula",
      "the formula does not die away there, so subtract its limit or give it an envelope"};
  const bool dies_away = support && std::isfinite(support->right);
  if (dies_away) {
    remedies.right_end = fmt::format("widen mesh.domain to the right, as far as {:.4g}",
                                     support->right + 1e-3 * std::abs(support->right));
  }
  const Pulse pulse = shape.pulse(on);
  const DataFlaw fit{
      pulse.uncertainty(),
      fmt::format("the formula is not smooth near x = {:.6g}, and is fitted only to {:.1e}",
                  pulse.least_certain(), pulse.uncertainty())};
  place(read, pulse, fit, {asked.left, on.right}, remedies);
  if (read.is_periodic() || std::isnan(asked.right)) return;
  if (const auto warning = shape.left_out(on.right, read.level()))
    read.warnings.push_back(*warning);
}

}  // namespace shortpulse::harness
