#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "common/io/text.hpp"

namespace mu {
class Parser;
}

namespace shortpulse::harness {

using Constants = std::map<std::string, double>;

/// The names that a formula uses, and all that stands within each pair of its brackets.
Names names_in(std::string_view formula);
Names brackets_in(std::string_view formula);

/// The formula as muparser wants it, from the ways in which Python and MATLAB write it.
std::string plain_form(std::string_view given);

/// muparser's parsers share static state while they are made.
extern std::mutex making_a_parser;

/// A real expression, in any letter case. Not for use by two threads at once.
class Formula {
 public:
  /// Throws InputError unless `text` is one expression in the given names.
  Formula(std::string_view text, const Names& variables, const Constants& constants);
  Formula(Formula&&) noexcept;
  Formula& operator=(Formula&&) noexcept;
  ~Formula();

  double operator()(std::span<const double> values = {});

 private:
  std::vector<double> values_;
  std::unique_ptr<mu::Parser> parser_;
};

}  // namespace shortpulse::harness
