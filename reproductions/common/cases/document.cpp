#include "common/cases/document.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <set>
#include <utility>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Kind = Value::Kind;

std::string child_key(const Value& table, std::string_view name) {
  return table.key.empty() ? std::string(name) : fmt::format("{}.{}", table.key, name);
}

void rekey(Value& value, const std::string& key, const std::string& place) {
  value.key = key;
  if (value.place.empty()) value.place = place;
  for (Value& item : value.items) {
    rekey(item, value.kind == Kind::table ? child_key(value, item.name) : key, value.place);
  }
}

void expect(const Value& value, Kind kind, std::string_view wanted) {
  if (value.kind == kind) return;
  const std::array<std::string, 5> found{"a table", "a list", fmt::format("{}", value.number),
                                         "the text " + quote(value.text), "true or false"};
  value.refuse(fmt::format("must be {}, not {}", wanted, found.at(static_cast<int>(value.kind))));
}

}  // namespace

Value Value::list_of(const std::vector<double>& numbers) {
  Value list{.kind = Kind::list};
  for (const double entry : numbers) list.items.push_back(of(entry));
  return list;
}

const Value* Value::find(std::string_view dotted) const {
  const Value* reached = this;
  for (const std::string_view part : split(dotted, '.')) {
    expect(*reached, Kind::table, "a table");
    const auto found = std::ranges::find(reached->items, part, &Value::name);
    if (found == reached->items.end()) return nullptr;
    reached = &*found;
  }
  return reached;
}

const Value& Value::at(std::string_view dotted) const {
  if (const Value* found = find(dotted)) return *found;
  throw InputError("{}: the key '{}' is missing", place, child_key(*this, dotted));
}

void Value::set(std::string_view dotted, Value value) {
  if (value.place.empty()) value.place = place;
  Value* reached = this;
  for (const std::string_view part : split(dotted, '.')) {
    expect(*reached, Kind::table, "a table");
    auto found = std::ranges::find(reached->items, part, &Value::name);
    if (found == reached->items.end()) {
      found = reached->items.insert(
          found,
          {.name = std::string(part), .key = child_key(*reached, part), .place = value.place});
    }
    reached = &*found;
  }
  value.name = reached->name;
  rekey(value, reached->key, place);
  *reached = std::move(value);
}

const Value& Value::fill(std::string_view dotted, Value value) {
  if (!has(dotted)) set(dotted, std::move(value));
  return at(dotted);
}

void Value::erase(std::string_view dotted) {
  const std::size_t dot = dotted.find('.');
  const auto found = std::ranges::find(items, dotted.substr(0, dot), &Value::name);
  if (found == items.end()) return;
  if (dot == std::string_view::npos) {
    items.erase(found);
  } else {
    found->erase(dotted.substr(dot + 1));
  }
}

void Value::merge(const Value& overrides) {
  expect(overrides, Kind::table, "a table");
  for (const Value& item : overrides.items) {
    const auto own = std::ranges::find(items, item.name, &Value::name);
    if (own != items.end() && own->kind == Kind::table && item.kind == Kind::table) {
      own->merge(item);
    } else {
      set(item.name, item);
    }
  }
}

void Value::allow_only(const Names& keys) const {
  expect(*this, Kind::table, "a table");
  for (const Value& item : items) {
    if (std::ranges::count(keys, item.name) > 0) continue;
    throw InputError("{}: unknown key {}; {}", item.place, quote(item.key),
                     advice(item.name, keys));
  }
}

void Value::refuse(std::string_view reason) const {
  throw InputError("{}: {}: {}", place, key.empty() ? "the case" : key, reason);
}

double Value::real(const Constants& constants) const {
  double value = number;
  if (kind == Kind::text) {
    try {
      value = Formula(text, {}, constants)();
    } catch (const InputError& error) {
      refuse(fmt::format("must be a number; {}", error.what()));
    }
  } else {
    expect(*this, Kind::number, "a number");
  }
  if (!std::isfinite(value)) refuse(fmt::format("must be a finite number, not {}", value));
  return value;
}

double Value::positive(const Constants& constants) const {
  const double value = real(constants);
  if (value <= 0) refuse(fmt::format("must be positive, not {}", value));
  return value;
}

std::size_t Value::whole(std::size_t least, std::size_t most, const Constants& constants) const {
  const double value = real(constants);
  if (value != std::floor(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most)) {
    refuse(fmt::format("must be a whole number from {} to the limit of {}, not {}", least, most,
                       value));
  }
  return static_cast<std::size_t>(value);
}

std::complex<double> Value::complex(const Constants& constants) const {
  if (kind != Kind::table) return real(constants);
  allow_only({"re", "im"});
  return {has("re") ? at("re").real(constants) : 0, has("im") ? at("im").real(constants) : 0};
}

bool Value::boolean() const {
  expect(*this, Kind::boolean, "true or false");
  return number != 0;
}

const std::string& Value::string() const {
  expect(*this, Kind::text, "text in quotes");
  return text;
}

std::string Value::choice(const Names& choices) const {
  const std::string word = lower(trim(string()));
  const auto found = std::ranges::find(choices, word, lower);
  if (found == choices.end())
    refuse(fmt::format("{} is unknown; {}", quote(text), advice(word, choices)));
  return *found;
}

std::span<const Value> Value::list(std::size_t most) const {
  if (kind != Kind::list) return {this, 1};
  if (items.size() > most) {
    refuse(fmt::format("has {} entries, and the limit is {}", items.size(), most));
  }
  return items;
}

std::span<const Value> Value::some(std::size_t most) const {
  const std::span<const Value> entries = list(most);
  if (entries.empty()) refuse("is empty, so nothing would be checked");
  std::set<std::string> seen;
  for (const Value& entry : entries) {
    if (!seen.insert(canonical(entry)).second) entry.refuse("an entry is given twice");
  }
  return entries;
}

void Value::for_each_leaf(const std::function<void(const std::string&, const Value&)>& visit,
                          const std::string& prefix) const {
  expect(*this, Kind::table, "a table");
  for (const Value& item : items) {
    if (item.kind == Kind::table) {
      item.for_each_leaf(visit, prefix + item.name + ".");
    } else {
      visit(prefix + item.name, item);
    }
  }
}

std::vector<double> Value::reals(const Constants& constants, std::size_t most) const {
  std::vector<double> values;
  for (const Value& item : list(most)) values.push_back(item.real(constants));
  return values;
}

std::string Value::string_or(std::string_view dotted, const std::string& fallback) const {
  return has(dotted) ? at(dotted).string() : fallback;
}

double Value::real_or(std::string_view dotted, double fallback) const {
  return has(dotted) ? at(dotted).real() : fallback;
}

std::string canonical(const Value& document) {
  Names parts;
  for (const Value& item : document.items) {
    const std::string name = document.kind == Kind::table ? item.name : "";
    parts.push_back(fmt::format("{}:{}{}", name.size(), name, canonical(item)));
  }
  if (document.kind == Kind::table) std::ranges::sort(parts);
  return fmt::format("({} {:x} {}:{}{})", static_cast<int>(document.kind),
                     std::bit_cast<std::uint64_t>(document.number + 0.0), document.text.size(),
                     document.text, fmt::join(parts, ""));
}

std::vector<Value> combinations_of(const Value& lists, const Value& base) {
  std::vector<Value> combinations{base};
  lists.for_each_leaf([&](const std::string& key, const Value& choices) {
    std::vector<Value> longer;
    for (const Value& combination : combinations) {
      for (const Value& choice : choices.some()) longer.emplace_back(combination).set(key, choice);
    }
    combinations = std::move(longer);
  });
  return combinations;
}

}  // namespace shortpulse::harness
