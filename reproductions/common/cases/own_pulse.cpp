
#include <algorithm>
#include <cmath>

#include "common/cases/document.hpp"
#include "common/cases/readers.hpp"
#include "common/cases/shape.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* word_on_units =
    "Check the units: x, t and u have none, and a pulse is usually 1 to 1000 wide and under 10 "
    "high";

/// A pulse, the domain's ends, and what would mend a flaw at its right end.
struct Placed {
  Pulse pulse;
  Interval domain;
  std::string remedy;
};

double size_at(const Case& read, const Pulse& pulse, double x) {
  return read.equation.largest_modulus(pulse(x));
}

/// The error that the case cares about.
double level_of(const Case& read) { return read.accuracy.value_or(default_accuracy); }

Placed place_formula(Case& read, const Constants& constants, Interval asked) {
  const Value& initial = read.document.at("initial");
  Shape shape(initial, read.equation, constants);
  const auto support = shape.support(level_of(read));
  const bool open = std::isnan(asked.left);
  if (open && !support)
    initial.refuse(fmt::format(
        "no pulse was found, since it is zero wherever it was looked for, out to x = 1e7. {}",
        word_on_units));
  Interval on{open ? support->left : asked.left,
              std::isnan(asked.right) ? support->right : asked.right};
  if (std::isinf(on.left + on.right) || std::isnan(on.left + on.right)) {
    initial.refuse("the pulse does not die away, so give both ends in mesh.domain = [left, right]");
  }
  if (on.left >= on.right) {
    initial.refuse(
        fmt::format("no pulse was found to the left of {}, where mesh.domain ends", on.right));
  }
  std::string remedy =
      "the formula does not die away there, so subtract its limit or give it an envelope";
  if (support && std::isfinite(support->right)) {
    remedy = fmt::format("widen mesh.domain to the right, as far as {:.4g}",
                         support->right + 1e-3 * std::abs(support->right));
  }
  Placed placed{shape.pulse(on), {asked.left, on.right}, remedy};
  const bool more_beyond = support && std::isfinite(support->right) &&
                           support->right - on.right > on.right - std::max(on.left, support->left);
  if (more_beyond && !read.is_periodic() && placed.pulse.peak() > 0) {
    read.notes.push_back(
        fmt::format("the formula goes on to x = {:.4g}, and what is beyond mesh.domain is left out",
                    support->right));
  }
  read.flaws.push_back(
      {placed.pulse.uncertainty(),
       fmt::format("the formula is not smooth near x = {:.6g}, and is fitted only to {:.1e}",
                   placed.pulse.least_certain(), placed.pulse.uncertainty())});
  return placed;
}

Placed place_samples(Case& read, const Constants& constants, const std::filesystem::path& folder,
                     Interval asked) {
  const Pulse pulse = read_samples(read, constants, folder, asked);
  if (asked.right <= pulse.left() || asked.left >= pulse.right()) {
    read.document.at("mesh").refuse(fmt::format("holds none of the samples, which lie in [{}, {}]",
                                                pulse.left(), pulse.right()));
  }
  const double first = size_at(read, pulse, pulse.left());
  const double last = size_at(read, pulse, pulse.right());
  // A jump would fold at once, so a mesh that could follow one is given a slope in its place.
  const double slope_length = std::max(
      2 / (pulse.wavenumber() + 2 / (pulse.right() - pulse.left())), 10 * std::max(first, last));
  const Pulse used = read.adapts_mesh() ? pulse.continued(slope_length) : pulse;
  if (std::isnan(asked.right)) {
    // Only collocation can afford a long domain, and only samples that fade out can be continued.
    const double negligible = std::max(level_of(read) / 10, 2 * pulse.uncertainty());
    const bool goes_on = read.laboratory || (read.adapts_mesh() && first <= negligible);
    asked = {goes_on ? NAN : pulse.left(), used.right()};
    if (!goes_on) read.document.fill("mesh.domain", Value::list_of({asked.left, asked.right}));
  }
  const std::string cleaning =
      read.document.has("initial.file")
          ? "set initial.clean = true, which removes an offset and fades the ends"
          : "ask for less accuracy";
  const auto note_end = [&](double size, const char* which) {
    if (read.is_periodic()) return;
    if (!read.document.has("initial.file")) {
      read.flaws.push_back(
          {size, fmt::format("the shape is cut off at {:.2g}; {}", size, cleaning)});
      return;
    }
    read.flaws.push_back(
        {size,
         fmt::format(
             "the pulse is not negligible at its {} sample, where it is {:.2g}, and is taken to "
             "fall to zero beyond; {}",
             which, size, cleaning),
         true});
  };
  if (!(asked.left >= pulse.left())) note_end(first, read.laboratory ? "latest" : "first");
  if (asked.right > pulse.right()) note_end(last, read.laboratory ? "earliest" : "last");
  if (asked.right >= pulse.right()) return {used, asked, cleaning};
  return {used, asked,
          last <= level_of(read) / 10
              ? fmt::format("widen mesh.domain to the right, as far as {}", pulse.right())
              : "leave out mesh.domain and " + cleaning};
}

void require_sensible_scale(const Case& read, const Pulse& pulse, double peak) {
  const Value& initial = read.initial();
  if (peak == 0) {
    initial.refuse(fmt::format("no pulse was found, since it is zero from x = {} to {}. {}",
                               pulse.left(), pulse.right(), word_on_units));
  }
  const double wavenumber = pulse.wavenumber();
  const double turns = read.end * std::max(peak, wavenumber > 0 ? 1 / wavenumber : 0);
  if (peak * wavenumber <= 1e6 &&
      (turns <= 1e8 || wavenumber * (pulse.right() - pulse.left()) < 0.1))
    return;
  const std::string remedy =
      initial.has("file")
          ? fmt::format("Scale x with initial.x_scale = {:.0e} and u with initial.peak = 0.3",
                        wavenumber * initial.real_or("x_scale", 1))
          : "Scale x and u in the formula";
  initial.refuse(fmt::format(
      "no pulse was found on a scale that makes sense: its slope is about {:.0e}, its height "
      "{:.0e} and its wavelength {:.0e}. {}. {}, or give physical units with [medium] and [laser]",
      peak * wavenumber, peak, 6 / wavenumber, word_on_units, remedy));
}

void note_right_end(Case& read, const Placed& placed) {
  const Pulse& pulse = placed.pulse;
  const double right = placed.domain.right;
  const double at_end = size_at(read, pulse, right);
  const double beyond = pulse.size_beyond(right);
  const std::string cause =
      beyond > 2 * at_end
          ? fmt::format("samples as large as {:.2g} lie beyond the right end, and are left out",
                        beyond)
          : fmt::format(
                "the pulse is not negligible at the right end: it is {0:.2g} at x = {1}, "
                "where the field is taken as zero, so {0:.2g} is taken off the whole pulse",
                at_end, right);
  read.flaws.push_back({beyond, cause + "; " + placed.remedy, true});
}

double leftmost_probe(const Case& read) {
  double least = read.probes.empty() ? HUGE_VAL : std::ranges::min(read.probes);
  if (!read.laboratory || read.laboratory->probes_fs.empty()) return least;
  return std::min(least,
                  read.laboratory->x(std::ranges::max(read.laboratory->probes_fs), read.end));
}

}  // namespace

void use_pulse(Case& read, const Constants& constants, const std::filesystem::path& folder) {
  if (const Value* periods = read.document.find("mesh.periods")) {
    periods->refuse(
        "is for cn-wave; for a wave of your own, give mesh.domain and mesh.periodic = true");
  }
  if (read.document.has("initial") || !read.document.has("laser")) {
    Names keys{"solution", "file",    "columns", "x_scale",
               "peak",     "carrier", "clean",   "phase_convention"};
    keys.insert(keys.end(), read.equation.fields.begin(), read.equation.fields.end());
    read.document.at("initial").allow_only(keys);
  }
  const Domain given = read_domain(read, constants);
  const bool periodic = read.is_periodic();
  for (const std::string key :
       {"columns", "x_scale", "peak", "carrier", "clean", "phase_convention"}) {
    const Value* value = read.document.find("initial." + key);
    if (value && !read.document.has("initial.file"))
      value->refuse("is for the samples of initial.file");
  }
  const bool sampled = read.document.has("initial.file") || read.document.has("laser");
  if (periodic && std::isnan(given.ends.left) && (!sampled || read.document.has("mesh.domain"))) {
    read.document.at(read.periodic ? "mesh.periodic" : "scheme")
        .refuse("the case is periodic, so it needs both ends in mesh.domain");
  }
  Placed placed = sampled ? place_samples(read, constants, folder, given.ends)
                          : place_formula(read, constants, given.ends);
  read.peak = placed.pulse.peak();
  require_sensible_scale(read, placed.pulse, read.peak);
  if (read.periodic) {
    blaming(read.initial(),
            [&] { read.flaws.push_back(periodic_flaw(placed.pulse, placed.domain)); });
  }
  if (!periodic) note_right_end(read, placed);
  if (std::isnan(placed.domain.left)) {
    read.has_chosen_domain = true;
    const double noise = std::max(read.largest_flaw(), read.noise);
    placed.domain.left =
        std::min(placed.pulse.left_end(read.end, level_of(read), noise), leftmost_probe(read) - 1);
  }
  read.pulse = placed.pulse;
  read.domain = placed.domain;
  read.edges = given.edges;
}

}  // namespace shortpulse::harness
