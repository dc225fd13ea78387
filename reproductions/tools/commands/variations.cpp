#include "tools/commands/variations.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "common/cases/numbers.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

/// Keys that take text or lists of their own keep a range as it is.
Names with_ranges_spelt_out(const Variation& variation) {
  const bool takes_number = variation.key != "title" && variation.key != "initial.file" &&
                            variation.key != "time.outputs" &&
                            !variation.key.starts_with("output.probes") &&
                            variation.key != "output.distances_mm";
  Names values;
  for (const std::string& given : variation.values) {
    const Value value{.kind = Value::Kind::text,
                      .text = std::string(trim(given)),
                      .key = variation.key,
                      .place = "--vary"};
    const auto range = takes_number && value.text.find_first_of("\"'[{") != 0
                           ? range_of(value, {}, limits::sweep_runs)
                           : std::nullopt;
    if (!range) values.push_back(value.text);
    for (const double number : range.value_or(std::vector<double>()))
      values.push_back(fmt::format("{}", number));
  }
  return values;
}

}  // namespace

// Commas inside brackets or quotes belong to a value, as in mesh.domain=[-10,10],[-20,20].
Variation read_variation(const std::string& text) {
  const std::size_t equals = text.find('=');
  Variation variation{lower(trim(text.substr(0, equals))), {""}};
  int depth = 0;
  bool quoted = false;
  for (const char letter : equals == std::string::npos ? "" : text.substr(equals + 1)) {
    if (letter == '"') quoted = !quoted;
    if (!quoted && std::string_view("([{").find(letter) != std::string_view::npos) ++depth;
    if (!quoted && std::string_view(")]}").find(letter) != std::string_view::npos) --depth;
    if (letter == ',' && depth == 0 && !quoted) {
      variation.values.emplace_back();
    } else {
      variation.values.back() += letter;
    }
  }
  variation.values = with_ranges_spelt_out(variation);
  if (variation.key.empty() || std::ranges::count(variation.values, "") > 0) {
    throw InputError("--vary {}: expected KEY=A,B,C, such as mesh.cells=80,160", quote(text));
  }
  if (std::set(variation.values.begin(), variation.values.end()).size() < variation.values.size()) {
    throw InputError("--vary {}: a value is given twice", quote(text));
  }
  return variation;
}

Shard read_shard(const std::string& text) {
  if (text.empty()) return {};
  const auto parts = split(text, '/');
  const double index = parse_number(parts.front()).value_or(0);
  const double count = parse_number(parts.back()).value_or(0);
  const bool in_range = index >= 1 && index <= count && count <= 1e9;
  if (parts.size() != 2 || !in_range || index != std::floor(index) || count != std::floor(count)) {
    throw InputError("--shard {}: expected I/N with I from 1 to N, such as 2/8", quote(text));
  }
  return {static_cast<std::size_t>(index) - 1, static_cast<std::size_t>(count)};
}

}  // namespace shortpulse::harness
