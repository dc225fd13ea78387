// A TOML document whose values know their keys and places, so that each refusal can name both.
#pragma once

#include <complex>
#include <cstdint>
#include <functional>
#include <shortpulse/exceptions.hpp>

#include "common/cases/formula.hpp"

namespace shortpulse::harness {

/// Every reader throws InputError unless the value is of the kind that it reads.
struct Value {
  enum class Kind : std::uint8_t { table, list, number, text, boolean };

  Kind kind = Kind::table;
  double number = 0;
  std::string text{};
  std::vector<Value> items{};
  std::string name{};   ///< within its table, in lower case
  std::string key{};    ///< dotted, from the root
  std::string place{};  ///< file, line and column, or the option that gave it

  static Value of(double number) { return {.kind = Kind::number, .number = number}; }
  static Value of(std::string text) { return {.kind = Kind::text, .text = std::move(text)}; }
  static Value list_of(const std::vector<double>& numbers);

  [[nodiscard]] const Value* find(std::string_view dotted) const;
  [[nodiscard]] bool has(std::string_view dotted) const { return find(dotted) != nullptr; }
  [[nodiscard]] const Value& at(std::string_view dotted) const;
  void set(std::string_view dotted, Value value);
  /// Sets the value unless there is one, and returns whichever then stands.
  const Value& fill(std::string_view dotted, Value value);
  void erase(std::string_view dotted);
  /// Sets everything that the table `overrides` holds.
  void merge(const Value& overrides);

  /// Refuses anything but a table with no other keys than these.
  void allow_only(const Names& keys) const;
  [[noreturn]] void refuse(std::string_view reason) const;

  /// A finite number, or a formula for one.
  [[nodiscard]] double real(const Constants& constants = {}) const;
  [[nodiscard]] double positive(const Constants& constants = {}) const;
  [[nodiscard]] std::size_t whole(std::size_t least, std::size_t most,
                                  const Constants& constants = {}) const;
  /// A real, or { re = ..., im = ... }.
  [[nodiscard]] std::complex<double> complex(const Constants& constants = {}) const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] const std::string& string() const;
  /// One of `choices`, in any letter case.
  [[nodiscard]] std::string choice(const Names& choices) const;
  /// The items of a list. A lone value counts as a list of one.
  [[nodiscard]] std::span<const Value> list(std::size_t most = SIZE_MAX) const;
  /// The same, of a list that is not empty and has no entry twice.
  [[nodiscard]] std::span<const Value> some(std::size_t most = SIZE_MAX) const;
  /// Visits all that a table holds, bar the tables within it, each with its dotted key.
  void for_each_leaf(const std::function<void(const std::string&, const Value&)>& visit,
                     const std::string& prefix = "") const;
  [[nodiscard]] std::vector<double> reals(const Constants& constants = {},
                                          std::size_t most = SIZE_MAX) const;

  [[nodiscard]] std::string string_or(std::string_view dotted, const std::string& fallback) const;
  [[nodiscard]] double real_or(std::string_view dotted, double fallback) const;
};

/// A table for each combination of the lists in `lists`, of which the first varies slowest.
std::vector<Value> combinations_of(const Value& lists, const Value& base = {});

Value parse_toml(std::string_view text, const std::string& source);
Value read_toml(const std::filesystem::path& file);
/// Applies KEY=VALUE from the command line. A value that is not TOML is taken as text.
void apply_setting(Value& document, std::string_view setting, std::string_view option = "--set");
std::string to_toml(const Value& document);
/// A text that is the same for equal documents, and owes nothing to any library's layout.
std::string canonical(const Value& document);

/// Runs `action`, and reports what the library refuses as a fault of `value`.
template <class Action>
auto blaming(const Value& value, const Action& action) {
  try {
    return action();
  } catch (const InvalidArgument& error) {
    value.refuse(error.what());
  }
}

}  // namespace shortpulse::harness
