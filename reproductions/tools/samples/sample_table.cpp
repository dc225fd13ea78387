#include "tools/samples/sample_table.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <span>
#include <utility>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

using Complex = std::complex<double>;

bool is_missing(std::string_view cell) {
  const std::string word = lower(cell);
  return word.empty() || word == "nan" || word == "-nan" || word == "na" || word == "#n/a";
}

/// For a message. A column of times or distances has a role that no user writes.
const std::string& name_of(const std::string& role, const FoundColumn& column) {
  return role == "stage" ? column.heading.stem : role;
}

/// A missing phase is NaN. `decimal_mark` is the one that the file has used so far.
Complex read_cell(const Rows& rows, const Line& row, std::string_view cell, const std::string& role,
                  const FoundColumn& column, char& decimal_mark) {
  const Unit& unit = column.heading.unit;
  const auto refuse = [&](const char* fault) {
    rows.refuse(row, fmt::format("{} is {}, {}", name_of(role, column), quote(cell), fault));
  };
  const auto value = number_in(cell);
  const bool is_dark = unit.kind == Unit::Kind::decibels && value == -HUGE_VAL;
  if (is_dark) return -HUGE_VAL;
  if (role.ends_with("_arg") && is_missing(cell)) return NAN;
  if (!value || !std::isfinite(value->real() + value->imag())) refuse("not a finite number");
  if (value->imag() != 0 && (role == "x" || role == "stage" || role.find('_') != std::string::npos))
    refuse("but must be real");
  const auto* const mark = std::ranges::find_if(cell, [](char c) { return c == '.' || c == ','; });
  if (mark != cell.end() && std::exchange(decimal_mark, *mark) == (*mark == '.' ? ',' : '.')) {
    rows.refuse(row, quote(cell) + " is ambiguous: the file mixes decimal points and commas");
  }
  return *value;
}

/// Of several blocks of rows, as field.csv has one for each distance, it keeps the last. Returns
/// the first row that is kept.
std::size_t keep_last_stage(ColumnValues& table, const Columns& columns, Names& notes) {
  if (!columns.contains("stage")) return 0;
  const std::vector<Complex> stages = table["stage"];
  const auto kept = std::ranges::find_if(std::views::reverse(stages),
                                         [&](Complex one) { return one != stages.back(); }) -
                    stages.rbegin();
  const auto first = std::ssize(stages) - kept;
  if (first == 0 || kept == 1) return 0;
  for (auto& [role, values] : table) values.erase(values.begin(), values.begin() + first);
  notes.push_back(fmt::format("the file has several profiles, and the last is taken, at {} = {}",
                              columns.at("stage").heading.stem, stages.back().real()));
  return first;
}

void require_monotone(const Rows& rows, std::size_t first, const std::vector<double>& x) {
  const std::span lines = std::span(rows.body()).subspan(first);
  for (std::size_t i = 1; i < x.size(); ++i) {
    if (x[i] == x[i - 1]) {
      rows.refuse(lines[i],
                  fmt::format("x = {} is repeated from line {}", x[i], lines[i - 1].number));
    }
    if ((x[i] > x[i - 1]) != (x[1] > x[0])) {
      rows.refuse(lines[i], fmt::format("x = {} is repeated or out of order after {}; x must only "
                                        "rise or only fall",
                                        x[i], x[i - 1]));
    }
  }
}

std::vector<double> part_of(const std::vector<Complex>& values, bool imaginary) {
  std::vector<double> part(values.size());
  std::ranges::transform(values, part.begin(),
                         [=](Complex value) { return imaginary ? value.imag() : value.real(); });
  return part;
}

/// Turns a table's columns into fields, in the units that their headings give.
class FieldReader {
 public:
  FieldReader(const Rows& rows, const Columns& columns, ColumnValues table, Samples& samples,
              Names& notes)
      : rows_(rows),
        columns_(columns),
        table_(std::move(table)),
        samples_(samples),
        notes_(notes) {}

  std::vector<Complex> operator()(const std::string& field) {
    std::vector<Complex> values;
    for (const char* part : {"", "_re", "_abs"}) {
      if (columns_.contains(field + part)) values = amplitude(field + part);
    }
    if (columns_.contains(field + "_intensity")) {
      for (const double value : samples_.intensities.emplace_back(intensity(field)))
        values.emplace_back(std::sqrt(std::max(value, 0.0)));
    }
    if (columns_.contains(field + "_im")) {
      const std::vector<Complex> imaginary = amplitude(field + "_im");
      for (std::size_t i = 0; i < values.size(); ++i) values[i].imag(imaginary[i].real());
    }
    std::vector<double> angles(values.size());
    if (columns_.contains(field + "_arg")) {
      angles = phase(field + "_arg", values);
      for (std::size_t i = 0; i < values.size(); ++i) values[i] *= std::polar(1.0, angles[i]);
    }
    if (columns_.contains(field + "_intensity")) samples_.phases.push_back(std::move(angles));
    return values;
  }

 private:
  using Kind = Unit::Kind;

  [[nodiscard]] const Unit& unit_of(const std::string& role) const {
    return columns_.at(role).heading.unit;
  }
  [[noreturn]] void refuse(const std::string& role, const std::string& reason) const {
    rows_.refuse(rows_.header(), fmt::format("column {}, which is taken as {}, {}",
                                             columns_.at(role).index + 1, role, reason));
  }
  [[nodiscard]] std::string naming(const std::string& role, const std::string& as) const {
    Names entries;
    for (const auto& [own, column] : columns_) {
      if (own != "stage")
        entries.push_back(fmt::format("{} = {}", own == role ? as : own, column.index + 1));
    }
    return fmt::format("initial.columns = {{ {} }}", fmt::join(entries, ", "));
  }

  std::vector<Complex> amplitude(const std::string& role) {
    std::vector<Complex> values = std::move(table_[role]);
    const Unit& unit = unit_of(role);
    const std::string field = role.substr(0, role.find('_'));
    if (unit.kind == Kind::decibels && role.ends_with("_abs")) {
      for (Complex& value : values) value = std::pow(10, unit.size * value.real() / 2);
      notes_.push_back(fmt::format("{} is converted from {}", role, unit.text));
    } else if (unit.kind == Kind::decibels || unit.kind == Kind::power) {
      refuse(role, fmt::format("is in {}, so it is an intensity; say so with {}", quote(unit.text),
                               naming(role, field + "_intensity")));
    }
    samples_.is_absolute =
        unit.kind == Kind::amplitude ||
        rows_.headings() == Names{"z_mm", "time_fs", "field"};  // our own field.csv
    if (role.ends_with("_abs") && swings_in(part_of(values, false)) > few_swings) {
      refuse(
          role,
          fmt::format(
              "is often negative, so it is no modulus; if it is the field itself, say so with {}",
              naming(role, field)));
    }
    return values;
  }

  std::vector<double> intensity(const std::string& field) {
    const std::string role = field + "_intensity";
    const Unit& unit = unit_of(role);
    std::vector<double> values = part_of(table_[role], false);
    if (unit.kind == Kind::decibels) {
      const double top = std::ranges::max(values);
      for (double& value : values) value = std::pow(10, unit.size * (value - top));
      notes_.push_back(fmt::format("the intensity is converted from {}", unit.text));
    } else if (unit.kind != Kind::none && unit.kind != Kind::linear && unit.kind != Kind::power) {
      refuse(role,
             fmt::format("has the unit {}, which is not known for an intensity; head it "
                         "'intensity (dB)' if it is in decibels, or 'intensity' if it is linear",
                         quote(unit.text)));
    }
    if (const auto [low, high] = std::ranges::minmax(values); -low > high / 2) {
      refuse(role, "is mostly negative; if it is in decibels, head it 'intensity (dB)'");
    }
    samples_.is_absolute = unit.kind == Kind::power && unit.size > 0;
    for (double& value : values) value *= samples_.is_absolute ? unit.size : 1;
    const auto negative = std::ranges::count_if(values, [](double value) { return value < 0; });
    notes_.push_back(
        fmt::format("|{}| is the square root of the intensity{}", field,
                    negative == 0 ? "" : fmt::format(", which has {} negative values", negative)));
    return values;
  }

  /// In radians. Where it is missing, it goes on as it did nearby.
  std::vector<double> phase(const std::string& role, const std::vector<Complex>& moduli) {
    // Instruments blank the phase under 1% of the intensity.
    constexpr double negligible_modulus = 0.1;
    const Unit& unit = unit_of(role);
    if (unit.kind != Kind::none && unit.kind != Kind::angle) {
      refuse(role,
             fmt::format(
                 "has the unit {}, which is not known for a phase; head it with rad, deg or pi",
                 quote(unit.text)));
    }
    std::vector<double> angles = part_of(table_[role], false);
    if (unit.kind == Kind::angle && unit.size != 1) {
      for (double& angle : angles) angle *= unit.size;
      notes_.push_back(
          fmt::format("the phase is in {}, as its heading says, and is multiplied by {:.6g}",
                      unit.text, unit.size));
    }
    const double peak =
        std::abs(std::ranges::max(moduli, {}, [](Complex one) { return std::abs(one); }));
    std::size_t missing = 0;
    for (std::size_t i = 0; i < angles.size(); ++i) {
      if (!std::isnan(angles[i])) continue;
      ++missing;
      samples_.unphased = std::max(samples_.unphased, std::abs(moduli[i]));
      if (std::abs(moduli[i]) < negligible_modulus * peak) continue;
      rows_.refuse(rows_.body()[rows_.body().size() - angles.size() + i],
                   "the phase is missing, where the intensity is over 1% of its peak");
    }
    if (missing == 0) return angles;
    notes_.push_back(
        fmt::format("the phase is missing in {}, where the intensity is under {:.1e} of its "
                    "peak, and is filled in",
                    counted(missing, "row"), std::pow(samples_.unphased / peak, 2)));
    fill_gaps(angles.begin(), angles.end());
    fill_gaps(angles.rbegin(), angles.rend());
    return angles;
  }

  /// Each NaN after a number continues the line through the two before it.
  static void fill_gaps(auto at, const auto& end) {
    for (double slope = 0, before = NAN; at != end; before = *at++) {
      if (std::isnan(*at)) {
        *at = before + slope;
      } else if (!std::isnan(before)) {
        slope = *at - before;
      }
    }
  }

  const Rows& rows_;
  const Columns& columns_;
  ColumnValues table_;
  Samples& samples_;
  Names& notes_;
};

}  // namespace

ColumnValues read_table(Rows& rows, const Columns& columns) {
  ColumnValues table;
  for (const auto& [role, column] : columns) table[role].reserve(rows.body().size());
  char decimal_mark = 0;
  for (const Line& row : rows.body()) {
    const auto& cells = rows.cells(row);
    const auto is_empty = [](std::string_view cell) { return cell.empty(); };
    if (cells.size() < rows.width() ||
        !std::ranges::all_of(std::span(cells).subspan(rows.width()), is_empty)) {
      rows.refuse(row, fmt::format("this row has {}, but the table has {}",
                                   counted(cells.size(), "cell"), counted(rows.width(), "column")));
    }
    auto read = table.begin();
    for (const auto& [role, column] : columns) {
      (read++)->second.push_back(
          read_cell(rows, row, cells[column.index], role, column, decimal_mark));
    }
  }
  return table;
}

std::string with_plain_signs(std::string text) {
  return replace_all(replace_all(std::move(text), "\u2212", "-"), "\u00A0", " ");
}

Names unused_columns(const Rows& rows, const Columns& columns) {
  Names unused;
  for (std::size_t i = 0; i < rows.width(); ++i) {
    if (std::ranges::any_of(columns, [&](const auto& one) { return one.second.index == i; }))
      continue;
    const bool is_headed = i < rows.headings().size() && !rows.headings()[i].empty();
    unused.push_back(is_headed ? quote(rows.headings()[i]) : std::to_string(i + 1));
  }
  return unused;
}

Samples parse_samples(std::string text, const std::string& source, const Equation& equation,
                      const ColumnChoice& choice, Names& notes) {
  text = with_plain_signs(std::move(text));
  Rows rows(
      text, source,
      [&](const Names& headings) { return names_a_column(headings, equation, choice); },
      choice.is_answer);
  if (!choice.is_answer && rows.body().size() > limits::samples)
    throw InputError("{}: {} rows, and the limit is {}", source, rows.body().size(),
                     limits::samples);
  Samples samples{.complex = equation.complex};
  const Columns columns = locate_columns(rows, equation, choice, notes, samples.warnings);
  if (rows.skips_numbers()) {
    notes.push_back(fmt::format(
        "the samples start at line {}, and the numbers above it are taken as a preamble",
        rows.body().front().number));
  }
  ColumnValues table = read_table(rows, columns);
  if (choice.is_answer) {
    AsWritten& written =
        samples.as_written.emplace(AsWritten{.header_line = rows.header().number,
                                             .columns = columns,
                                             .unused = unused_columns(rows, columns)});
    if (columns.contains("stage")) written.stages = part_of(table["stage"], false);
    for (const Line& row : rows.body()) written.lines.push_back(row.number);
  }
  const std::size_t first = choice.is_answer ? 0 : keep_last_stage(table, columns, notes);
  samples.x = part_of(table["x"], false);
  samples.x_unit = columns.at("x").heading.unit;
  if (!choice.is_answer) require_monotone(rows, first, samples.x);

  FieldReader read_field(rows, columns, std::move(table), samples, notes);
  std::vector<std::vector<Complex>> fields;
  for (const std::string& field : equation.fields) {
    fields.push_back(read_field(field));
    samples.complex =
        samples.complex || !columns.contains(field) ||
        std::ranges::any_of(fields.back(), [](Complex value) { return value.imag() != 0; });
  }
  for (const auto& field : fields) {
    samples.components.push_back(part_of(field, false));
    if (samples.complex) samples.components.push_back(part_of(field, true));
  }
  if (samples.intensities.size() < fields.size()) samples.intensities = samples.phases = {};
  return choice.is_answer ? std::move(samples) : stretched(std::move(samples), 1);
}

}  // namespace shortpulse::harness
