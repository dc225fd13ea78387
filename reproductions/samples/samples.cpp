#include "samples/samples.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>
#include <utility>

#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Complex = std::complex<double>;
using Table = std::map<std::string, std::vector<Complex>>;

Table read_table(Rows& rows, const std::map<std::string, std::size_t>& columns) {
  Table table;
  for (const auto& [role, column] : columns) table[role].reserve(rows.body().size());
  char decimal_mark = 0;
  for (const Line& row : rows.body()) {
    const auto& cells = rows.cells(row);
    const auto is_empty = [](std::string_view cell) { return cell.empty(); };
    if (cells.size() < rows.width() ||
        !std::ranges::all_of(std::span(cells).subspan(rows.width()), is_empty)) {
      rows.refuse(row, fmt::format("this row has {} cells, but the table has {} columns",
                                   cells.size(), rows.width()));
    }
    auto read = table.begin();
    for (const auto& [role, column] : columns) {
      const std::string_view cell = cells[column];
      const auto value = number_in(cell);
      if (!value || !std::isfinite(value->real() + value->imag())) {
        rows.refuse(row, fmt::format("{} is {}, not a finite number", role, quote(cell)));
      }
      if (value->imag() != 0 && (role == "x" || role.find('_') != std::string::npos)) {
        rows.refuse(row, fmt::format("{} is {}, but must be real", role, quote(cell)));
      }
      const auto* const mark =
          std::ranges::find_if(cell, [](char c) { return c == '.' || c == ','; });
      if (mark != cell.end() && std::exchange(decimal_mark, *mark) == (*mark == '.' ? ',' : '.')) {
        rows.refuse(row, quote(cell) + " is ambiguous: the file mixes decimal points and commas");
      }
      (read++)->second.push_back(*value);
    }
  }
  return table;
}

void require_monotone(const Rows& rows, const std::vector<double>& x) {
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (x[i] == x[i - 1]) {
      rows.refuse(rows.body()[i],
                  fmt::format("x = {} is repeated from line {}", x[i], rows.body()[i - 1].number));
    }
    if ((x[i] > x[i - 1]) != (x[1] > x[0])) {
      rows.refuse(rows.body()[i],
                  fmt::format("x = {} is repeated or out of order after {}; x must only "
                              "rise or only fall",
                              x[i], x[i - 1]));
    }
  }
}

/// A field from whichever of its forms the table has.
std::vector<Complex> field_in(Table& table, const std::string& field, bool in_degrees,
                              Names& notes) {
  std::vector<Complex> values;
  for (const char* part : {"", "_re", "_abs", "_intensity"}) {
    if (table.contains(field + part)) values = std::move(table[field + part]);
  }
  if (table.contains(field + "_intensity")) {
    const auto negative =
        std::ranges::count_if(values, [](Complex value) { return value.real() < 0; });
    notes.push_back(fmt::format(
        "|{}| is the square root of the intensity{}", field,
        negative == 0 ? "" : fmt::format(", whose {} negative values are taken as 0", negative)));
    for (Complex& value : values) value = std::sqrt(std::max(value.real(), 0.0));
  }
  if (in_degrees) notes.emplace_back("the phase is taken to be in degrees, as its heading says");
  const auto& imaginary = table[field + "_im"];
  const auto& phases = table[field + "_arg"];
  for (std::size_t i = 0; i < imaginary.size(); ++i) values[i].imag(imaginary[i].real());
  for (std::size_t i = 0; i < phases.size(); ++i) {
    values[i] *= std::polar(1.0, phases[i].real() * (in_degrees ? std::numbers::pi / 180 : 1));
  }
  return values;
}

std::vector<double> part_of(const std::vector<Complex>& values, bool imaginary) {
  std::vector<double> part(values.size());
  std::ranges::transform(values, part.begin(),
                         [=](Complex value) { return imaginary ? value.imag() : value.real(); });
  return part;
}

}  // namespace

Samples parse_samples(std::string text, const std::string& source, const Equation& equation,
                      const ColumnChoice& choice, Names& notes) {
  text = replace_all(replace_all(std::move(text), "\u2212", "-"), "\u00A0", " ");
  Rows rows(text, source,
            [&](const Names& headings) { return names_a_column(headings, equation, choice); });
  const auto columns = locate_columns(rows, equation, choice, notes);
  if (rows.skips_numbers()) {
    notes.push_back(fmt::format(
        "the samples start at line {}, and the numbers above it are taken as a preamble",
        rows.body().front().number));
  }
  Table table = read_table(rows, columns);
  Samples samples{.x = part_of(table["x"], false), .complex = equation.complex};
  require_monotone(rows, samples.x);

  std::vector<std::vector<Complex>> fields;
  for (const std::string& field : equation.fields) {
    const auto phase = columns.find(field + "_arg");
    const std::string heading = phase != columns.end() && phase->second < rows.headings().size()
                                    ? lower(rows.headings()[phase->second])
                                    : "";
    const bool in_degrees =
        heading.find("deg") != std::string::npos || heading.find("°") != std::string::npos;
    fields.push_back(field_in(table, field, in_degrees, notes));
    samples.complex =
        samples.complex || !columns.contains(field) ||
        std::ranges::any_of(fields.back(), [](Complex value) { return value.imag() != 0; });
  }
  for (const auto& field : fields) {
    samples.components.push_back(part_of(field, false));
    if (samples.complex) samples.components.push_back(part_of(field, true));
  }
  return stretched(std::move(samples), 1);
}

std::string to_csv(const Samples& samples, const Equation& equation) {
  const Equation layout{.fields = equation.fields, .complex = samples.complex};
  fmt::memory_buffer text;
  const fmt::appender end(text);
  fmt::format_to(end, "x,{}\n", fmt::join(layout.component_names(), ","));
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    // Adding zero makes -0 plain 0, so that equal samples give equal text.
    fmt::format_to(end, FMT_COMPILE("{}"), samples.x[i] + 0.0);
    for (const auto& component : samples.components)
      fmt::format_to(end, FMT_COMPILE(",{}"), component[i] + 0.0);
    text.push_back('\n');
  }
  return fmt::to_string(text);
}

Samples stretched(Samples samples, double factor) {
  for (double& x : samples.x) x *= factor;
  if (samples.x.front() > samples.x.back()) {
    std::ranges::reverse(samples.x);
    for (auto& component : samples.components) std::ranges::reverse(component);
  }
  return samples;
}

double usual_spacing(const std::vector<double>& x) {
  std::vector<double> steps(x.size());
  std::adjacent_difference(x.begin(), x.end(), steps.begin());
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::nth_element(steps.begin() + 1, middle, steps.end());
  return *middle;
}

Equation holder_of(const Samples& samples) {
  const bool two_fields = samples.components.size() == (samples.complex ? 4 : 2);
  return equation(
      fmt::format("{}{}sp", two_fields ? "coupled-" : "", samples.complex ? "complex-" : ""));
}

}  // namespace shortpulse::harness
