#pragma once

#include <map>
#include <memory>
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
