// The domain of samples, and what a case is told about their cut ends.
#include <algorithm>

#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "tools/cases/sampled_pulse.hpp"

namespace shortpulse::harness {
namespace {

std::string remedy_for_a_cut(const UserCase& read) {
  return read.document.has("initial.file")
             ? "set initial.clean = true, which removes an offset and fades the ends"
             : "ask for less accuracy";
}

Remedies remedies_for(const UserCase& read, const Pulse& pulse) {
  Remedies remedies{"Check the numbers of [laser]", remedy_for_a_cut(read)};
  if (read.document.has("initial.file")) {
    remedies.scale =
        fmt::format("Scale x with initial.x_scale = {:.0e} and u with initial.peak = 0.3",
                    pulse.wavenumber() * read.initial().real_or("x_scale", 1));
  }
  if (read.given_domain.right < pulse.right()) {
    const bool fades = read.equation.largest_modulus(pulse(pulse.right())) <= read.level() / 10;
    remedies.right_end =
        fades ? fmt::format("widen mesh.domain to the right, as far as {}", pulse.right())
              : "leave out mesh.domain and " + remedies.right_end;
  }
  return remedies;
}

void explain_cut(const UserCase& read, DataFlaw& cut) {
  if (!read.document.has("initial.file")) {
    cut.cause = fmt::format("the shape is cut off at {:.2g}; {}", cut.size, remedy_for_a_cut(read));
    cut.changes_pulse = false;
    return;
  }
  const auto ends = read.laboratory ? std::pair("latest", "earliest") : std::pair("first", "last");
  cut.cause = fmt::format(
      "the pulse is not negligible at its {} sample, where it is {:.2g}, and is taken to fall to "
      "zero beyond; {}",
      cut.kind == DataFlaw::Kind::first_cut ? ends.first : ends.second, cut.size,
      remedy_for_a_cut(read));
}

/// What the library chooses if only the left end is open, and the case is not periodic.
double left_end_for_radiation(const UserCase& read) {
  SolveRequest open = read;
  open.domain.left = NAN;
  if (read.is_periodic()) open.method.scheme = default_scheme(read.equation).name;
  return place_pulse(read.samples.pulse.value(), open, read.samples.noise).domain.left;
}

}  // namespace

void place_samples(UserCase& read) {
  const Pulse& pulse = read.samples.pulse.value();
  const Interval asked = read.given_domain;
  if (asked.right <= pulse.left() || asked.left >= pulse.right()) {
    read.document.at("mesh").refuse(fmt::format("holds none of the samples, which lie in [{}, {}]",
                                                pulse.left(), pulse.right()));
  }
  const auto place_in = [&](Interval domain) {
    place(read, pulse, read.samples.fit, domain, remedies_for(read, pulse), read.samples.noise);
  };
  const bool is_open = std::isnan(asked.right);
  // Only collocation can afford a long domain.
  const bool stays = is_open && !read.adapts_mesh() && !read.laboratory;
  place_in(stays ? Interval{pulse.left(), pulse.right()} : asked);
  // A physical pulse travels against x, and would leave the range of its samples at once.
  if (is_open && read.laboratory && !read.has_chosen_domain) {
    place_in({left_end_for_radiation(read), read.domain.right});
    read.has_chosen_domain = true;
  }
  if (is_open && !read.laboratory && !read.has_chosen_domain)
    read.document.fill("mesh.domain", Value::list_of({read.domain.left, read.domain.right}));
  if (read.laboratory && read.has_chosen_domain) {
    for (const double time_fs : read.laboratory->probes_fs)
      read.domain.left = std::min(read.domain.left, read.laboratory->x(time_fs, read.end) - 1);
  }
  for (DataFlaw& flaw : read.flaws) {
    if (flaw.kind == DataFlaw::Kind::first_cut || flaw.kind == DataFlaw::Kind::last_cut)
      explain_cut(read, flaw);
  }
}

}  // namespace shortpulse::harness
