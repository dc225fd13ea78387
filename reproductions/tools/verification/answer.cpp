#include "tools/verification/answer.hpp"

#include <algorithm>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "tools/samples/sample_table.hpp"
#include "tools/samples/samples.hpp"

namespace shortpulse::harness {
namespace {

class AnswerReader {
 public:
  AnswerReader(const std::string& file, const UserCase& asked, bool at_y)
      : case_(asked), at_y_(at_y), answer_{file} {
    std::string text = read_bytes(file, limits::answer_bytes);
    require_text(text, file);
    text = decode(std::move(text));
    if (!at_y) answer_.names = asked.equation.component_names();
    samples_ = at_y ? parse_labelled(std::move(text), file, asked.equation, answer_.names)
                    : parse_samples(std::move(text), file, asked.equation, {.is_answer = true},
                                    answer_.notes);
    written_ = std::move(samples_.as_written).value_or(AsWritten());
  }

  Answer read() {
    if (samples_.complex && !case_.equation.complex) keep_real_parts();
    note_unchecked_columns();
    answer_.has_times = !written_.stages.empty();
    const bool physical =
        case_.laboratory && !at_y_ && written_.columns.at("x").heading.stem != "x";
    answer_.is_converted = physical;
    if (!physical) require_no_units();
    const double stage_unit = physical ? unit_of_distance() : 1;
    std::map<double, Slice> by_time;
    for (std::size_t i = 0; i < samples_.x.size(); ++i) {
      const double time = written_.stages.empty() ? case_.end : written_.stages[i] * stage_unit;
      if (time < 0 || time > limits::end_time)
        refuse(written_.lines[i],
               fmt::format("t = {} is not from 0 to {:g}", time, limits::end_time));
      Slice& slice = by_time[time];
      if (by_time.size() > limits::answer_times)
        refuse(written_.lines[i],
               fmt::format("the file has more than the limit of {} times", limits::answer_times));
      slice.time = time;
      slice.columns.resize(samples_.components.size());
      slice.lines.push_back(written_.lines[i]);
      slice.places.push_back(checked(samples_.x[i], i));
      for (std::size_t a = 0; a < samples_.components.size(); ++a)
        slice.columns[a].push_back(checked(samples_.components[a][i], i));
    }
    for (auto& [time, slice] : by_time) answer_.slices.push_back(std::move(slice));
    if (physical) leave_physical_units(*case_.laboratory);
    return std::move(answer_);
  }

 private:
  using Kind = Unit::Kind;

  [[noreturn]] void refuse(std::size_t line, const std::string& reason) const {
    throw InputError("{}, line {}: {}", answer_.file, line, reason);
  }

  [[nodiscard]] double checked(double value, std::size_t row) const {
    if (std::abs(value) > 1e100)
      refuse(written_.lines[row], fmt::format("{} is too large to be compared", value));
    return value;
  }

  void note_unchecked_columns() {
    const Names& unused = written_.unused;
    if (unused.empty()) return;
    const bool has_labels = !at_y_ && std::ranges::count(unused, quote("y"), lower) > 0;
    answer_.notes.push_back(fmt::format(
        "{} {} not checked{}", unused.size() == 1 ? "column" : "columns",
        fmt::format("{} {}", fmt::join(unused, ", "), unused.size() == 1 ? "is" : "are"),
        has_labels ? "; --at y checks the fields, rho, x and z at each y" : ""));
  }

  void keep_real_parts() {
    for (std::size_t a = 1; a < samples_.components.size(); ++a) {
      const std::vector<double>& imaginary = samples_.components[a];
      const auto first = std::ranges::find_if(imaginary, [](double part) { return part != 0; });
      if (first != imaginary.end()) {
        refuse(written_.lines[first - imaginary.begin()],
               fmt::format("the field is complex, but that of {} is real; write only its real part",
                           case_.equation.name));
      }
      samples_.components.erase(samples_.components.begin() + static_cast<std::ptrdiff_t>(a));
    }
  }

  void require_no_units() const {
    for (const auto& [role, column] : written_.columns) {
      const Unit& unit = column.heading.unit;
      const bool is_physical =
          unit.kind == Kind::time || unit.kind == Kind::length || unit.kind == Kind::amplitude;
      if (!is_physical) continue;
      refuse(written_.header_line,
             fmt::format("column {} is in {}, but x, t and u have no units. Physical columns need "
                         "a case with a [medium], and the header z_mm,time_fs,field",
                         column.index + 1, quote(unit.text)));
    }
  }

  /// The t in one unit of the column of distances.
  [[nodiscard]] double unit_of_distance() const {
    const auto column = written_.columns.find("stage");
    if (column == written_.columns.end()) return 1;
    const Unit& unit = column->second.heading.unit;
    if (unit.kind != Kind::length)
      refuse(written_.header_line,
             "the distance needs one of the units nm, um, mm, cm and m; head it as in z_mm");
    return unit.size / case_.laboratory->scales.length_mm();
  }

  void leave_physical_units(const Laboratory& laboratory) {
    const Unit& unit = samples_.x_unit;
    if (unit.kind != Kind::time && unit.kind != Kind::none)
      refuse(written_.header_line,
             fmt::format("{} is no unit of time; head the times as in time_fs", quote(unit.text)));
    for (const auto& [role, column] : written_.columns) {
      if (!role.starts_with('u') || column.heading.unit.kind == Kind::none ||
          column.heading.unit.kind == Kind::amplitude)
        continue;
      refuse(written_.header_line,
             fmt::format(
                 "the field is in {}; write it in the square root of W/cm^2, and head it field",
                 quote(column.heading.unit.text)));
    }
    if (unit.kind == Kind::none)
      answer_.notes.emplace_back("its times are taken to be in fs, as those of field.csv are");
    const double femtoseconds = unit.kind == Kind::none ? 1 : unit.size;
    for (Slice& slice : answer_.slices) {
      for (double& x : slice.places) x = laboratory.x(x * femtoseconds, slice.time);
      for (double& field : slice.columns.front()) field /= laboratory.scales.field(1);
    }
  }

  const UserCase& case_;
  bool at_y_;
  Answer answer_;
  Samples samples_;
  AsWritten written_;
};

}  // namespace

Answer read_answer(const std::string& file, const UserCase& asked, Sampling sampling) {
  return AnswerReader(file, asked, sampling.at_y).read();
}

}  // namespace shortpulse::harness
