#include "long_runs.hpp"

namespace workloads {

Problem LongRun::problem() const {
  const Pulse pulse(equation("sp"), [&](double x) { return Components{shape(x)}; }, left, right);
  return pulse.problem(Route::coupled_dispersionless, pulse.pieces(left, right));
}

const std::vector<LongRun>& long_runs() {
  using std::cos, std::cosh, std::exp, std::sin;
  static const std::vector<LongRun> runs{
      {"packet", "0.2*exp(-(x/3)^2)*sin(3*x)",
       [](double x) { return 0.2 * exp(-x * x / 9) * sin(3 * x); }, -100, 18, 200},
      {"weak", "0.1*(1-2*x^2)*exp(-x^2)",
       [](double x) { return 0.1 * (1 - 2 * x * x) * exp(-x * x); }, -300, 6, 200},
      {"breaking", "(1-2*x^2)*exp(-x^2)", [](double x) { return (1 - 2 * x * x) * exp(-x * x); },
       -300, 6, 100},
      {"long-packet", "0.1*exp(-(x/3)^2)*sin(3*x)",
       [](double x) { return 0.1 * exp(-x * x / 9) * sin(3 * x); }, -400, 18, 1000, true},
      {"many-cycles", "0.08*sech(0.02*x)*cos(x)",
       [](double x) { return 0.08 * cos(x) / cosh(0.02 * x); }, -3000, 800, 2000, true}};
  return runs;
}

const std::vector<OwnRun>& own_runs() {
  const auto hat = [](double x) { return 2 * (1 - 2 * x * x) * std::exp(-x * x); };
  const std::string hat_text = "equation = 'sp'\ninitial.u = '2*(1-2*x^2)*exp(-x^2)'\ntime.end = ";
  static const std::vector<OwnRun> runs{
      {"glass",
       "medium = { wavelength_um = 2, gvd_fs2_per_mm = -100, n2_m2_per_w = 2.7e-20, length_mm = 10 "
       "}\n"
       "laser = { shape = 'sech', fwhm_fs = 35, peak_w_per_cm2 = 9e11 }",
       [](double x) { return 0.371 * std::cos(x) / std::cosh(x / 18.7); }, 544, 443.5},
      {"fibre",
       "medium = { wavelength_um = 1.55, gvd_fs2_per_mm = -21.7, n2_m2_per_w = 2.6e-20, length_mm "
       "= 1000 }\n"
       "laser = { shape = 'sech', fwhm_fs = 100, peak_w_per_cm2 = 6.4e9 }",
       [](double x) { return 0.058 * std::cos(x) / std::cosh(x / 68.9); }, 2000, 16024},
      {"hat-300", hat_text + "300", hat, 7, 300},
      {"hat-1000", hat_text + "1000", hat, 7, 1000}};
  return runs;
}

}  // namespace workloads
