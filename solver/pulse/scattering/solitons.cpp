// From scattering data to solitons. In the end, all that is slower than a soliton is to its right,
// and all that is faster to its left. Each side has its own factor of a, and the norming constant
// that the soliton has on its own is b times the right one over the left.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/scattering.hpp>

#include "dg/core/require.hpp"
#include "pulse/scattering/transfer.hpp"

namespace shortpulse {

using namespace detail;
using std::numbers::pi;

namespace {

/// The logarithm of one zero's factor of a, which is 1 at p = 0.
Complex log_factor(Complex p, Complex zero) {
  return std::log((1.0 - p / zero) / (1.0 + p / std::conj(zero)));
}

/// By how much that zero's soliton shifts x against y.
double shift_by(const Scattering& data, Complex zero) {
  return 4 * (1.0 / zero).real() / data.equation.c;
}

/// ln b at t = 0, once the radiation has passed, with y moved on by what the slower part adds to x.
Complex log_late_norming(const Scattering& data, std::size_t index, const Zero& zero) {
  const Complex p = zero.p;
  Complex result = zero.log_norming + data.time / p;
  for (const Spectrum& spectrum : data.spectra) {
    for (const Reflection& at : spectrum.reflection) {
      const Complex part = at.weight * at.log_modulus / pi;
      const Complex ik(0, at.k);
      const bool slower = std::abs(at.k) > std::abs(p);
      if (&spectrum == &data.spectra[index])
        result += (slower ? 1.0 : -1.0) * part * p / ((p - ik) * ik);
      if (slower)
        result -= 2.0 * p * part.real() /
                  (at.k * at.k * data.equation.c * static_cast<double>(data.spectra.size()));
    }
  }
  return result;
}

const Zero* nearest(const Spectrum& spectrum, Complex p) {
  const auto found = std::ranges::min_element(
      spectrum.zeros, {}, [&](const Zero& zero) { return std::abs(zero.p - p); });
  return found == spectrum.zeros.end() ? nullptr : &*found;
}

double total_shift(const Scattering& data, std::size_t index) {
  double sum = 0;
  for (const Zero& zero : data.spectra[index].zeros) sum += shift_by(data, zero.p);
  return sum;
}

/// On the far left the field is the sum of alpha exp(p y), and alpha = -2 / (c p^2 b a'(p)). The
/// label of `soliton` equals x on the far left, and not on the far right.
Complex log_amplitude(const Scattering& data, std::size_t index, const Zero& zero) {
  const Complex p = zero.p;
  Complex result = std::log(4 * p.real() / (data.equation.c * std::norm(p))) -
                   log_late_norming(data, index, zero) - p * total_shift(data, index);
  for (const Zero& other : data.spectra[index].zeros) {
    if (&other != &zero) result -= log_factor(p, other.p);
  }
  return result;
}

double centre_of(const Scattering& data, std::size_t index, const Zero& zero) {
  const Complex p = zero.p;
  const auto side_of = [&](const Zero& other) {  // 1 for the right, and 0 for the same speed
    const double ratio = std::abs(other.p) / std::abs(p);
    return std::abs(ratio - 1) < 1e-7 ? 0 : std::copysign(1.0, ratio - 1);
  };
  double log_size = log_late_norming(data, index, zero).real();
  for (const Zero& other : data.spectra[index].zeros) {
    if (side_of(other) != 0) log_size += side_of(other) * log_factor(p, other.p).real();
  }
  double centre = log_size / p.real();
  for (const Spectrum& spectrum : data.spectra) {
    for (const Zero& other : spectrum.zeros)
      centre += (1 + side_of(other)) / 2 * shift_by(data, other.p) /
                static_cast<double>(data.spectra.size());
  }
  return centre;
}

}  // namespace

std::vector<ListedSoliton> listed_solitons(const Scattering& data) {
  static const std::array kinds{"loop", "antiloop", "breather", "envelope"};
  const bool unpaired = data.is_coupled() && !has_soliton_form(data);
  std::vector<ListedSoliton> list;
  for (std::size_t i = 0; i < (data.is_coupled() ? 1 : data.spectra.size()); ++i) {
    const Spectrum& spectrum = data.spectra[i];
    std::vector<EmergingSoliton> emerging = emerging_solitons(data, i);
    for (std::size_t j = 0; j < emerging.size(); ++j) {
      ListedSoliton& listed =
          list.emplace_back(ListedSoliton{spectrum.name, spectrum.zeros[j], "unpaired"});
      if (unpaired) continue;
      if (!has_position(spectrum, listed.zero)) emerging[j].position = NAN;
      listed.kind = kinds.at(static_cast<int>(emerging[j].kind));
      listed.soliton = emerging[j];
    }
  }
  return list;
}

bool has_position(const Spectrum& spectrum, const Zero& zero) {
  const auto is_twin = [&](const Zero& other) {
    return std::abs(other.p - zero.p) < 1e-3 * zero.p.real();
  };
  return !zero.near_another && std::ranges::count_if(spectrum.zeros, is_twin) <= 1;
}

double folding_angle(const Equation& equation) {
  return equation.c * pi / (equation.complex ? 4 : 8);
}

std::vector<EmergingSoliton> emerging_solitons(const Scattering& data, std::size_t index) {
  using enum EmergingSoliton::Kind;
  require(index < data.spectra.size(), "there is no spectrum number ", index);
  std::vector<EmergingSoliton> found;
  for (const Zero& zero : data.spectra[index].zeros) {
    const Complex p = zero.p;
    auto kind = data.equation.complex ? envelope : breather;
    if (kind == breather && p.imag() == 0)
      kind = std::cos(log_amplitude(data, index, zero).imag()) > 0 ? loop : antiloop;
    double share_of_u = 1;
    double position = centre_of(data, index, zero);
    if (const Zero* partner = data.is_coupled() ? nearest(data.spectra[1 - index], p) : nullptr) {
      position = (position + centre_of(data, 1 - index, *partner)) / 2;
      const Complex ratio =
          log_amplitude(data, index, zero) - log_amplitude(data, 1 - index, *partner);
      share_of_u = std::exp((index == 0 ? 0.5 : -0.5) * ratio.real());
    }
    found.push_back(
        {.kind = kind,
         .folds = std::atan2(p.real(), std::abs(p.imag())) >= folding_angle(data.equation) - 1e-9,
         .peak = (kind == breather ? 4 : 2) * p.real() / (data.equation.c * std::norm(p)),
         .speed = -1 / std::norm(p),
         .width = 1 / p.real(),
         .position = position,
         .share_of_u = share_of_u});
  }
  return found;
}

bool has_soliton_form(const Scattering& data) {
  bool any = false;
  for (std::size_t i = 0; i < data.spectra.size(); ++i) {
    for (const Zero& zero : data.spectra[i].zeros) {
      const Zero* partner = data.is_coupled() ? nearest(data.spectra[1 - i], zero.p) : &zero;
      if (zero.near_another || partner == nullptr ||
          std::abs(partner->p - zero.p) > 10 * (zero.error + partner->error))
        return false;
      any = true;
    }
  }
  return any;
}

Solitons soliton_parameters(const Scattering& data, std::size_t index) {
  require(index < data.spectra.size() && has_soliton_form(data),
          "the soliton formula needs zeros that are distinct, and for a coupled equation the same "
          "for u and v");
  if (data.is_coupled()) index = 0;
  Solitons parameters;
  for (const Zero& zero : data.spectra[index].zeros) {
    // A real solution needs its numbers real, or conjugate, to the last bit.
    const bool mirrored = !data.equation.complex && zero.p.imag() < 0;
    const Complex p = mirrored ? std::conj(zero.p) : zero.p;
    const Complex first = log_amplitude(data, index, *nearest(data.spectra[index], p));
    const Complex second =
        data.is_coupled() ? log_amplitude(data, 1, *nearest(data.spectra[1], p)) : first;
    const double size = (first.real() + second.real()) / 2;
    const auto amplitude = [&](Complex logarithm) -> Complex {
      const Complex value = std::exp(logarithm - size);
      if (!data.equation.complex && p.imag() == 0) return value.real();
      return mirrored ? std::conj(value) : value;
    };
    parameters.p.push_back(zero.p);
    parameters.d.emplace_back(size);
    parameters.alpha.push_back(amplitude(first));
    if (data.is_coupled()) parameters.beta.push_back(amplitude(second));
  }
  return parameters;
}

Solution predicted_solitons(const Scattering& data) {
  const bool angles = !data.equation.has(Route::coupled_dispersionless);
  const auto solution_of = [&](std::size_t index) -> std::function<Point(double, double)> {
    const Solitons parameters = soliton_parameters(data, index);
    if (parameters.p.empty()) return [](double y, double /*s*/) { return Point{.x = y}; };
    return [at = soliton(angles ? equation("sp") : data.equation, parameters).at,
            shift = total_shift(data, index)](double y, double s) { return at(y + shift, s); };
  };
  if (!angles) return {data.equation, solution_of(0)};
  return {data.equation, [sum = solution_of(0), difference = solution_of(1)](double y, double s) {
            const Point a = sum(y, s);
            const Point b = difference(y, s);
            const auto fields = [&](Components Point::* q) {
              return Components{((a.*q)[0] + (b.*q)[0]) / 2, ((a.*q)[0] - (b.*q)[0]) / 2};
            };
            return Point{(a.x + b.x) / 2,     (a.rho + b.rho) / 2, fields(&Point::q),
                         fields(&Point::q_y), fields(&Point::q_s), {a.z[0], b.z[0]}};
          }};
}

}  // namespace shortpulse
