#pragma once

#include <shortpulse/norms.hpp>
#include <shortpulse/simulation.hpp>

#include "cases/case.hpp"

namespace shortpulse::harness {

struct Summary {
  std::string status = "ok";  ///< or "inaccurate", or "failed"
  std::string message{};
  double time = 0;
  Errors errors{};
  std::map<std::string, Invariant> invariants{};
  Statistics statistics{};
  double seconds = 0;
  std::optional<double> fold_time{};
  std::optional<double> error_estimate{};
  std::optional<double> fraction_left{};
  Names warnings{};
};

/// How much of a user's pulse has left the domain; nothing for an exact solution or a periodic
/// problem.
std::optional<double> fraction_left(const Case& solved,
                                    const std::map<std::string, Invariant>& invariants);

std::string to_json(const Summary& summary, const Case& solved);
/// The main facts, for the terminal.
std::string to_words(const Summary& summary, const Case& solved);

/// The single values of a summary.json as text, by dotted key. Throws InputError.
std::map<std::string, std::string> read_summary(const std::filesystem::path& file);

}  // namespace shortpulse::harness
