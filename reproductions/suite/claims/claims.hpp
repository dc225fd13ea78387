// The statements of the paper that can be decided, each with its recorded outcome.
#pragma once

#include "suite/claims/check.hpp"

namespace shortpulse::harness {

/// A claim under one reading. It holds if all its checks do, and fails if all do.
struct Decision {
  Outcome recorded = Outcome::open;
  std::vector<Check> checks{};
  Outcome found = Outcome::open;
  std::vector<Checked> results{};

  [[nodiscard]] std::string evidence() const;
};

struct Claim {
  std::string id{};
  std::string topic{};  ///< the title of its file
  std::string place{};
  std::string statement{};
  std::string role{};  ///< "theorem", "formula", "conclusion", "table" or nothing
  std::string note{};
  std::vector<std::size_t> errata{};
  std::map<Reading, Decision> readings{};  ///< as run, only where the inferred settings matter
  /// They must hold, or the checks could not be trusted: as that the corrected formula passes.
  std::vector<Check> controls{};
  Names failures{};

  [[nodiscard]] std::vector<const Check*> all_checks() const;
  /// Whether no check decides it.
  [[nodiscard]] bool is_open() const { return readings.at(Reading::described).checks.empty(); }
  [[nodiscard]] std::set<std::string> studies() const;
  /// What was found; nothing if the claim has no such reading.
  [[nodiscard]] std::string outcome(Reading reading) const;
};

struct Claims {
  std::vector<Claim> taken{};
  std::size_t total = 0;  ///< with those that need other studies
  /// Runs that only the claims need. They have no stored values, and no verdicts.
  std::vector<Study> evidence{};
  Names failures{};  ///< that belong to no claim

  /// Each outcome that is not the recorded one, and each claim that could not be decided.
  [[nodiscard]] Names all_failures() const;
};

/// All the claims if `is_whole`; or else those that these studies alone decide. Throws InputError.
Claims read_claims(const std::vector<const Study*>& studies, bool is_whole);
/// The studies and the evidence must have been performed.
void decide(Claims& claims, const std::vector<const Study*>& studies);

std::string claims_csv(const Claims& claims);
/// As "erratum 3" or "errata 1 and 2"; nothing if it has none.
std::string errata_of(const Claim& claim);

}  // namespace shortpulse::harness
