#include "common/cases/numbers.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace shortpulse::harness {
namespace {

void define(const Value& table, const Value& item, Names& chain, Constants& constants) {
  if (constants.contains(item.name)) return;
  chain.push_back(item.name);
  if (std::ranges::count(chain, item.name) > 1 || chain.size() > 200) {
    item.refuse(fmt::format("the parameters go round in a circle: {}", fmt::join(chain, " uses ")));
  }
  for (const std::string& name : names_in(item.text)) {
    if (const Value* used = table.find(name)) define(table, *used, chain, constants);
  }
  chain.pop_back();
  constants[item.name] = item.real(constants);
}

struct Progression {
  double from = 0;
  double step = 0;
  double to = 0;

  [[nodiscard]] double count() const { return std::floor((to - from) / step + 1e-9) + 1; }
};

Progression in_equal_steps(const Value& value, double from, double to, double count) {
  if (count < 2 || count != std::floor(count)) value.refuse("a range's count must be 2 or more");
  return {from, (to - from) / (count - 1), to};
}

std::optional<Progression> read_range(const Value& value, const Constants& constants) {
  if (value.kind == Value::Kind::table) {
    value.allow_only({"from", "to", value.has("count") ? "count" : "step"});
    const auto at = [&](const char* key) { return value.at(key).real(constants); };
    if (value.has("count")) return in_equal_steps(value, at("from"), at("to"), at("count"));
    return Progression{at("from"), at("step"), at("to")};
  }
  const std::string text = replace_all(lower(trim(value.text)), "np.", "");
  const bool counted = text.starts_with("linspace(") && text.ends_with(')');
  const auto parts =
      counted ? split(std::string_view(text).substr(9, text.size() - 10), ',') : split(text, ':');
  if (!counted && (parts.size() == 1 || text.find('?') != std::string::npos)) return std::nullopt;
  if (parts.size() != 3)
    value.refuse("write a range as FIRST:STEP:LAST, or linspace(FIRST, LAST, COUNT)");
  std::array<double, 3> numbers{};
  for (std::size_t i = 0; i < 3; ++i) {
    Value part = value;
    part.text = parts[i];
    numbers[i] = part.real(constants);
  }
  if (counted) return in_equal_steps(value, numbers[0], numbers[1], numbers[2]);
  // MATLAB has the step in the middle, and Python last. Nearly always just one reading is a range.
  const Progression middle{numbers[0], numbers[1], numbers[2]};
  const Progression last{numbers[0], numbers[2], numbers[1]};
  if (middle.count() >= 2 && last.count() > middle.count() && std::isfinite(last.count())) {
    value.refuse("either number could be the step; write linspace(FIRST, LAST, COUNT)");
  }
  return std::isfinite(middle.count()) && middle.count() >= 2 ? middle : last;
}

}  // namespace

Constants read_parameters(const Value& document) {
  Constants constants;
  const Value* table = document.find("parameters");
  if (table == nullptr) return constants;
  if (table->kind != Value::Kind::table) table->refuse("must be a table of named numbers");
  for (const Value& item : table->items) {
    const bool plain =
        item.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") == std::string::npos &&
        item.name >= "a";
    if (!plain || item.name == "x" || item.name == "pi") {
      item.refuse(
          "a name must start with a letter, hold only letters, digits and _, and not be x or pi");
    }
    Names chain;
    define(*table, item, chain, constants);
  }
  return constants;
}

std::optional<std::vector<double>> range_of(const Value& value, const Constants& constants,
                                            std::size_t most) {
  const std::optional<Progression> range = read_range(value, constants);
  if (!range) return std::nullopt;
  const double count = range->count();
  if (std::isnan(count) || count < 2 || count > static_cast<double>(most)) {
    value.refuse(fmt::format("a range must hold from 2 numbers to the limit of {}", most));
  }
  std::vector<double> numbers(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    // Three tenths are to be 0.3, and the last number the one that was written.
    const double number = range->from + static_cast<double>(i) * range->step;
    const double grain = 1e-9 * std::abs(range->step);
    numbers[i] = std::abs(number) < grain ? 0 : *parse_number(fmt::format("{:.14e}", number));
    if (std::abs(number - range->to) < grain) numbers[i] = range->to;
  }
  return numbers;
}

std::vector<double> read_numbers(const Value& value, const Constants& constants, std::size_t most) {
  std::vector<double> numbers;
  for (const Value& item : value.list(most)) {
    const auto range = range_of(item, constants, most);
    for (const double number : range ? *range : std::vector{item.real(constants)}) {
      numbers.push_back(number);
    }
    if (numbers.size() > most)
      value.refuse(fmt::format("has more than the limit of {} entries", most));
  }
  return numbers;
}

}  // namespace shortpulse::harness
