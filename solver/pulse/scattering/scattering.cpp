// The search goes outwards until the solitons and the radiation that it has found add up to the
// pulse, for then no more can lie beyond.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/scattering.hpp>
#include <shortpulse/simulation.hpp>

#include "dg/core/require.hpp"
#include "pulse/scattering/search.hpp"

namespace shortpulse {

using namespace detail;
using std::numbers::pi;

namespace {

constexpr double allowed_at_ends = 1e-3;
constexpr double largest_search = 2e4;  // of the radius times the length, whose square is the cost

constexpr double longest_search = 1e6;  // of the radius times the length, which is the memory
constexpr double harmonics_searched = 8.5;

/// The root mean square wavenumber.
double wavenumber_of(const Snapshot& curve) {
  const auto mean_square = [&](Components Point::* member) {
    return curve.integrate([&](const Point& point) {
      return std::pow(curve.equation.largest_modulus(point.*member), 2);
    });
  };
  return std::sqrt(mean_square(&Point::q_y) / mean_square(&Point::q));
}

void require_whole(double left, double right, double peak) {
  require(peak > 0, "the pulse is zero everywhere");
  require(std::max(left, right) <= allowed_at_ends * peak,
          "scattering data need a pulse that vanishes at both ends, but this one is cut off at ",
          std::max(left, right) / peak, " of its peak on the ", left > right ? "left" : "right");
}

/// The size of the fields at the ends, where a slope counts by the field that it soon brings.
std::pair<double, double> peak_and_ends(const Snapshot& snapshot) {
  const Equation& equation = snapshot.equation;
  double peak = 0;
  double steepest = 1e-300;
  (void)snapshot.integrate([&](const Point& point) {
    peak = std::max(peak, equation.largest_modulus(point.q));
    steepest = std::max(steepest, equation.largest_modulus(point.q_y));
    return 0;
  });
  const auto size_at = [&](double y) {
    const Point point = snapshot.at(y);
    return std::max(equation.largest_modulus(point.q),
                    peak * equation.largest_modulus(point.q_y) / steepest);
  };
  const double left = size_at(snapshot.mesh().left());
  const double right = size_at(snapshot.mesh().right());
  require_whole(left, right, peak);
  return {peak, std::max(left, right)};
}

/// The first and third terms of ln a in powers of p. `partners` are the transposed problem's zeros.
void balance(Spectrum& spectrum, const Search& search, const ComplexList& partners, double c) {
  spectrum.reflection = search.reflection();
  spectrum.length = {search.transfer.excess};
  spectrum.energy = {search.transfer.energy};
  for (const ComplexList* zeros : {&search.zeros, &partners}) {
    for (const Complex& p : *zeros) {
      spectrum.length.solitons += 2 * (1.0 / p).real();
      spectrum.energy.solitons -= 4 / (3 * c * c) * (1.0 / (p * p * p)).real();
    }
  }
  for (const Reflection& at : spectrum.reflection) {
    const double part = -at.weight * at.log_modulus.real() / (pi * at.k * at.k);
    spectrum.length.radiation += 2 * part;
    spectrum.energy.radiation += 4 * part / (c * c * at.k * at.k);
  }
}

/// The curve without its highest modes, whose zeros show how well it is resolved.
Snapshot coarsened(Snapshot curve) {
  const auto cut = [](Field& field) {
    for (std::size_t j = 0; field.degree() > 0 && j < field.mesh().cells(); ++j)
      field.modes(j).back() = 0;
  };
  cut(curve.rho);
  std::ranges::for_each(curve.q_y, cut);
  std::ranges::for_each(curve.z, cut);
  return curve;
}

std::vector<Zero> assessed(Search& search, Transfer coarse, double uncertainty) {
  Transfer& transfer = search.transfer;
  std::vector<Zero> zeros;
  for (const Complex& p : search.zeros) {
    const double reach = std::min(transfer.core, 1 / p.real());
    const double slope = std::abs(transfer(p + 1e-5 / reach)(0, 0)) / (1e-5 / reach);
    const double change = std::abs(coarse(p)(0, 0)) + std::abs(transfer(p)(0, 0)) +
                          uncertainty * std::norm(p) * reach;
    Zero& zero = zeros.emplace_back(
        p, 1e-13 * std::abs(p) + std::min(2 * change / slope, 10 * std::sqrt(change) / reach),
        transfer.log_norming(p));
    zero.near_axis = p.real() < 10 * zero.error;
    zero.near_another = std::ranges::count_if(search.zeros, [&](Complex other) {
                          return std::abs(other - p) < 10 * zero.error + 1e-6 * p.real();
                        }) > 1;
  }
  std::ranges::sort(zeros, {},
                    [](const Zero& zero) { return std::pair(zero.p.imag(), zero.p.real()); });
  return zeros;
}

void cut_at_zeros(Search& search, const ComplexList& zeros) {
  for (const Complex& p : zeros) {
    for (const double side : {-1, 1}) search.cut_at(side * std::abs(p));
  }
}

/// Why the data may be incomplete; empty if they are not.
std::string flaw_of(const Spectrum& spectrum, const Search& search, double tolerance) {
  if (std::ssize(search.zeros) != search.winding) {
    return join("the winding number is ", search.winding, ", but ", search.zeros.size(),
                " zeros were found");
  }
  const Balance& length = spectrum.length;
  const double size = std::max({std::abs(length.whole), std::abs(length.solitons), 1e-20});
  if (std::abs(length.miss()) <= tolerance * size) return "";
  const bool has_long_tails = search.transfer.length > 100 * search.transfer.core;
  return join(
      "the search ended at |p| = ", search.radius, " with a share of ",
      static_cast<float>(std::abs(length.miss()) / size), " of the pulse not accounted for; ",
      has_long_tails ? "its tails fall too slowly for the search to go further, so cut them "
                       "off with a shorter domain"
                     : "it may be too rough or too long");
}

}  // namespace

Scattering scattering(const Snapshot& snapshot, double uncertainty) {
  Scattering data{snapshot.equation, snapshot.time};
  for (const std::string& name : linear_problems(snapshot.equation)) data.spectra.push_back({name});
  require(!snapshot.periodic,
          "scattering data need a pulse that vanishes at both ends, but this one is periodic");
  const auto [peak, at_ends] = peak_and_ends(snapshot);
  uncertainty += at_ends;
  std::vector<Search> searches;
  searches.reserve(data.spectra.size());
  for (std::size_t i = 0; i < data.spectra.size(); ++i) searches.emplace_back(snapshot, i);
  const double tolerance = std::min(1e-7 + std::pow(30 * uncertainty / peak, 2), 1e-2);
  const auto review = [&] {
    data.incomplete.clear();
    for (std::size_t i = 0; i < searches.size(); ++i) {
      balance(data.spectra[i], searches[i], searches[data.is_coupled() ? 1 - i : i].zeros,
              snapshot.equation.c);
      if (data.incomplete.empty())
        data.incomplete = flaw_of(data.spectra[i], searches[i], tolerance);
    }
  };

  const Transfer& first = searches.front().transfer;
  double radius = std::exp2(std::ilogb(16 / first.core));
  // However long the pulse, the search passes its carrier and the first harmonics.
  const auto is_affordable = [&](double next) {
    return next * std::sqrt(first.length * first.core) <= largest_search ||
           (next <= harmonics_searched * wavenumber_of(snapshot) &&
            next * first.length <= longest_search);
  };
  do {
    for (Search& search : searches) search.enlarge(radius);
    review();
    radius *= 2;
  } while (!data.incomplete.empty() && is_affordable(radius));

  for (std::size_t i = 0; i < searches.size(); ++i) {
    data.spectra[i].winding = searches[i].winding;
    data.spectra[i].zeros =
        assessed(searches[i], Transfer(coarsened(snapshot), i), snapshot.equation.c * uncertainty);
    for (Search& search : searches) cut_at_zeros(search, searches[i].zeros);
  }
  review();
  return data;
}

Scattering scattering(const Pulse& pulse, double uncertainty) {
  const Equation& equation = pulse.equation();
  (void)linear_problems(equation);
  const double peak = pulse.peak();
  const double left = equation.largest_modulus(pulse(pulse.left()));
  const double right = equation.largest_modulus(pulse(pulse.right()));
  require_whole(left, right, peak);
  uncertainty += pulse.uncertainty();
  const Method method{
      .scheme = "collocation",
      .tolerance = std::clamp(std::max(1e-13 * peak, uncertainty / 30), 1e-16, 1.0)};
  const Problem problem = pulse.problem(scheme(method.scheme).route_for(equation),
                                        pulse.pieces(pulse.left(), pulse.right()));
  return scattering(Simulation(problem, method).snapshot(), uncertainty);
}

ScatteringDrift drift(const Scattering& earlier, const Snapshot& later) {
  require(later.equation.name == earlier.equation.name, "the snapshot is not of ",
          earlier.equation.name);
  ScatteringDrift most;
  for (std::size_t i = 0; i < earlier.spectra.size(); ++i) {
    Transfer transfer(later, i);
    for (const Zero& zero : earlier.spectra[i].zeros) {
      const std::optional<Complex> p = zero_near(transfer, zero.p, 2 * std::abs(zero.p));
      const Complex change =
          p ? transfer.log_norming(*p) - zero.log_norming + (later.time - earlier.time) / zero.p
            : 1;
      most.zeros = std::max(most.zeros, p ? std::abs(*p - zero.p) : zero.p.real());
      most.norming =
          std::max(most.norming, std::hypot(change.real(), std::remainder(change.imag(), 2 * pi)));
    }
  }
  return most;
}

}  // namespace shortpulse
