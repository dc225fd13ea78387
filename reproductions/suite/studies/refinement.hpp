// One case on a sequence of meshes, judged against the order that its scheme declares.
#pragma once

#include "common/convergence/convergence.hpp"
#include "common/convergence/measure.hpp"
#include "suite/studies/study.hpp"
#include "suite/studies/theorem_errors.hpp"

namespace shortpulse::harness {

struct Refinement {
  std::vector<Case> cases{};  ///< one for each mesh
  Convergence errors{};
  Convergence paper_errors{};
  std::vector<LemmaRatios> lemmas{};  ///< only if the member asks for `lemmas`
};

/// Checks the member's `cells`, and puts its case on the finest of them. Throws InputError.
void use_finest_mesh(Member& member, std::size_t index);
/// Those whose errors a run of the case gives.
Names measured_quantities(const Case& solved);
/// Those that the member names; or else its fields, and its scheme's other unknown.
Names quantities_of(const Member& member);
Errors errors_for(const Member& member, const Snapshot& end, bool in_paper_norm = false);

/// Runs the member on each of its `cells`. With `jitter`, each edge is moved at random, from the
/// member's `seed`, by up to that fraction of a cell.
Refinement refine(const Member& member, bool with_paper_norm = false);

struct OrderVerdict {
  int declared = 0;
  std::optional<double> measured{};
  std::size_t level = 0;  ///< the finer of the two meshes that were judged
  bool holds = false;
  std::string evidence{};
};

/// Judges the true L2 order on the finest two meshes whose errors are well above round-off.
OrderVerdict judge_order(const Refinement& refined, const std::string& quantity);

}  // namespace shortpulse::harness
