#include <algorithm>
#include <tuple>

#include "common/output/print.hpp"
#include "tools/plots/plots.hpp"

namespace shortpulse::harness {

Plot scattering_plot(const Scattering& data, const UserCase& asked) {
  Panel plane{asked.title, {"Re p"}, {"Im p"}};
  Panel axis{"", {"k"}, {"|reflection coefficient|", true, {1e-6, 10}}};
  double widest = 0;
  double highest = 0;
  for (const Spectrum& spectrum : data.spectra) {
    Series zeros{"zeros of " + spectrum.name,
                 {},
                 {},
                 plane.series.empty() ? Series::Style::rings : Series::Style::dots,
                 plane.series.size()};
    for (const Zero& zero : spectrum.zeros) {
      zeros.x.push_back(zero.p.real());
      zeros.y.push_back(zero.p.imag());
      std::tie(widest, highest) =
          std::pair(std::max(widest, zero.p.real()), std::max(highest, std::abs(zero.p)));
    }
    if (!zeros.x.empty()) plane.series.push_back(zeros);
    Series& reflection =
        axis.series.emplace_back(Series{.label = spectrum.name, .colour = axis.series.size()});
    for (const Reflection& at : spectrum.reflection) {
      if (at.k < 0 && !data.equation.complex) continue;
      reflection.x.push_back(at.k);
      reflection.y.push_back(std::max(std::abs(at.coefficient), 1e-17));
      axis.y.range.high = std::max(axis.y.range.high, 2 * reflection.y.back());
    }
  }
  highest = highest > 0 ? 1.25 * highest : 1;
  plane.x.range = {0, std::max(1.25 * widest, highest / 8)};
  plane.y.range = {-highest, highest};
  const std::complex<double> end = std::polar(4 * highest, folding_angle(data.equation));
  plane.series.push_back({"folds to the right of this",
                          {end.imag(), 0, end.imag()},
                          {end.real(), 0, -end.real()},
                          Series::Style::dashed,
                          7});
  return to_plot({"solitons", 2, {plane, axis}});
}

}  // namespace shortpulse::harness
