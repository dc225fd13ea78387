#include "tools/samples/samples.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/io/failure.hpp"

namespace shortpulse::harness {

int swings_in(const std::vector<double>& values) {
  const auto [low, high] = std::ranges::minmax(values);
  const double level = std::max(-low, high) / 10;
  int swings = 0;
  double last = 0;
  for (const double value : values) {
    if (std::abs(value) > level) swings += std::exchange(last, value) * value < 0 ? 1 : 0;
  }
  return swings;
}

std::string to_csv(const Samples& samples, const Equation& equation) {
  Names headings =
      Equation{.fields = equation.fields, .complex = samples.complex}.component_names();
  std::vector<const std::vector<double>*> columns;
  for (const auto& component : samples.components) columns.push_back(&component);
  for (std::size_t a = 0; a < headings.size(); ++a) {
    const bool measured = !samples.intensities.empty();
    if (measured) {
      headings[a] = equation.fields[a / 2] + (a % 2 == 0 ? "_intensity" : "_arg");
      columns[a] = &(a % 2 == 0 ? samples.intensities : samples.phases)[a / 2];
    }
    if (samples.is_absolute && (!measured || a % 2 == 0))
      headings[a] += measured ? " (W/cm2)" : " (sqrt W/cm2)";
  }
  fmt::memory_buffer text;
  const fmt::appender end(text);
  fmt::format_to(end, "x,{}\n", fmt::join(headings, ","));
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    // Adding zero makes -0 plain 0, so that equal samples give equal text.
    fmt::format_to(end, FMT_COMPILE("{}"), samples.x[i] + 0.0);
    for (const auto* column : columns) fmt::format_to(end, FMT_COMPILE(",{}"), (*column)[i] + 0.0);
    text.push_back('\n');
  }
  return fmt::to_string(text);
}

Samples stretched(Samples samples, double factor) {
  for (double& x : samples.x) x *= factor;
  if (samples.x.front() > samples.x.back()) {
    std::ranges::reverse(samples.x);
    for (Matrix* columns : {&samples.components, &samples.intensities, &samples.phases})
      std::ranges::for_each(*columns, std::ranges::reverse);
  }
  return samples;
}

Equation holder_of(const Samples& samples) {
  const bool two_fields = samples.components.size() == (samples.complex ? 4 : 2);
  return equation(
      fmt::format("{}{}sp", two_fields ? "coupled-" : "", samples.complex ? "complex-" : ""));
}

}  // namespace shortpulse::harness
