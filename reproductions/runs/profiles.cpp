#include "runs/profiles.hpp"

#include <fmt/format.h>

namespace shortpulse::harness {
namespace {

void append_numbers(std::string& text, std::span<const double> numbers) {
  for (const double number : numbers) fmt::format_to(std::back_inserter(text), ",{}", number);
}

}  // namespace

std::string solution_header(const Case& solved) {
  Names columns = solved.equation.component_names();
  columns.emplace_back("rho");
  if (solved.route() == Route::sine_gordon) {
    columns.emplace_back("z");
    if (solved.equation.components() == 2) columns.emplace_back("z_tilde");
  }
  return fmt::format("t,y,x,{}\n", fmt::join(columns, ","));
}

void append_solution(GrowingFile& file, const Snapshot& now, std::size_t points_per_cell) {
  const std::string time = fmt::format("{}", now.time);
  std::string text;
  const auto add_row = [&](std::size_t cell, double xi) {
    const Point point = now.at(cell, xi);
    text += time;
    append_numbers(text, std::array{now.mesh().point(cell, xi), point.x});
    append_numbers(text, {point.q.data(), now.q.size()});
    append_numbers(text, {&point.rho, 1});
    append_numbers(text, {point.z.data(), now.z.size()});
    text += '\n';
    if (text.size() < (1U << 20)) return;
    file.append(text);
    text.clear();
  };
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (std::size_t i = 0; i < points_per_cell; ++i) {
      add_row(cell, 2 * static_cast<double>(i) / static_cast<double>(points_per_cell) - 1);
    }
  }
  add_row(now.mesh().cells() - 1, 1);
  file.append(text);
}

std::string probes_header(const Case& solved) {
  return fmt::format("t,x,{}\n", fmt::join(solved.equation.component_names(), ","));
}

std::size_t append_probes(GrowingFile& file, const Snapshot& now,
                          const std::vector<double>& probes) {
  std::string text;
  std::size_t outside = 0;
  for (const double x : probes) {
    const std::vector<Point> branches = now.branches(x);
    if (branches.empty()) ++outside;
    for (const Point& point : branches) {
      text += fmt::format("{},{}", now.time, x);
      append_numbers(text, {point.q.data(), now.q.size()});
      text += '\n';
    }
  }
  file.append(text);
  return outside;
}

}  // namespace shortpulse::harness
