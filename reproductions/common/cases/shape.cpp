// No sampling can find every narrow pulse, but its formula says where to look: a feature sits where
// something in brackets comes nearest to zero, as x - 203.3 does, or at a number that x is compared
// with. Those places are the landmarks.
#include "common/cases/shape.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/cases/document.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr double farthest = 1e7;
constexpr std::size_t most_landmarks = 64;

/// Ternary search, which narrows a corner such as |x - a| down to round-off.
double lowest_between(const auto& f, double left, double right) {
  for (int i = 0; i < 90; ++i) {
    const double third = (right - left) / 3;
    if (f(left + third) < f(right - third)) {
      right -= third;
    } else {
      left += third;
    }
  }
  return (left + right) / 2;
}

void add_zeros(Formula part, std::set<double>& landmarks) {
  constexpr int in_a_decade = 12;
  const auto rung = [](int i) {
    return farthest * std::pow(10, static_cast<double>(i) / in_a_decade - 16);
  };
  const auto size = [&](double x) { return std::abs(part({&x, 1})); };
  std::vector<double> found;
  for (const double side : {-1.0, 1.0}) {
    std::array<double, 3> sizes{};
    for (int i = 0; i <= 16 * in_a_decade; ++i) {
      sizes = {sizes[1], sizes[2], size(side * rung(i))};
      const bool dips = sizes[1] < sizes[0] * (1 - 1e-9) && sizes[1] <= sizes[2];
      if (i < 2 || !dips) continue;
      const auto [left, right] = std::minmax({side * rung(i - 2), side * rung(i)});
      found.push_back(lowest_between(size, left, right));
    }
  }
  // What oscillates has no landmarks.
  if (found.size() <= 8) landmarks.insert(found.begin(), found.end());
}

std::set<double> landmarks_of(const std::string& text, const Constants& constants) {
  std::set<double> landmarks;
  Names parts = brackets_in(text);
  // A comparison needs no brackets.
  std::string clauses = text;
  for (const char* mark : {"&&", "||", ":", "(", ")"}) clauses = replace_all(clauses, mark, "?");
  for (const std::string_view test : split(clauses, '?')) {
    const std::size_t sign = test.find_first_of("<>");
    if (sign == std::string_view::npos) continue;
    const std::string other = replace_all(std::string(test.substr(sign + 1)), "=", "");
    parts.push_back(fmt::format("{} - ({})", test.substr(0, sign), other));
  }
  for (const std::string& part : std::set(parts.begin(), parts.end())) {
    if (landmarks.size() > most_landmarks) break;
    if (trim(part) == "x" || std::ranges::count(names_in(part), "x") == 0) continue;
    try {
      add_zeros(Formula(part, {"x"}, constants), landmarks);
    } catch (const InputError&) {
      continue;  // half of a comparison
    }
  }
  return landmarks;
}

}  // namespace

Shape::Shape(const Value& initial, Equation equation, const Constants& constants)
    : initial_(initial), equation_(std::move(equation)) {
  initial.allow_only(equation_.fields);
  for (const std::string& name : equation_.fields) {
    const Value& field = initial.at(name);
    const bool in_parts = field.kind == Value::Kind::table;
    if (in_parts && !equation_.complex) field.refuse(equation_.name + " is real; give one formula");
    if (in_parts) field.allow_only({"re", "im"});
    add_formula(in_parts ? field.find("re") : &field, constants);
    if (equation_.complex) add_formula(in_parts ? field.find("im") : nullptr, constants);
  }
}

void Shape::add_formula(const Value* value, const Constants& constants) {
  if (value == nullptr) {
    formulas_.emplace_back("0", Names{"x"}, Constants{});
    return;
  }
  const bool number = value->kind == Value::Kind::number;
  const std::string text = number ? fmt::format("{}", value->real()) : value->string();
  try {
    formulas_.emplace_back(text, Names{"x"}, constants);
  } catch (const InputError& error) {
    value->refuse(error.what());
  }
  for (const double x : landmarks_of(text, constants)) landmarks_.push_back(x);
}

Components Shape::at(double x) {
  Components q{};
  for (std::size_t a = 0; a < formulas_.size(); ++a) q[a] = formulas_[a]({&x, 1});
  return q;
}

std::optional<Interval> Shape::support(double accuracy) {
  return support_of([&](double x) { return at(x); }, accuracy, landmarks_);
}

std::optional<std::string> Shape::left_out(double right, double accuracy) {
  const BatchShape batch([&](const std::vector<double>& places) {
    std::vector<Components> values(places.size());
    std::ranges::transform(places, values.begin(), [&](double x) { return at(x); });
    return values;
  });
  return left_out_beyond(right, equation_, batch, accuracy, landmarks_);
}

Pulse Shape::pulse(Interval on) {
  const Value& blamed = equation_.fields.size() == 1 ? initial_.items.front() : initial_;
  return blaming(blamed, [&] {
    return Pulse(equation_, [&](double x) { return at(x); }, on.left, on.right, landmarks_);
  });
}

}  // namespace shortpulse::harness
