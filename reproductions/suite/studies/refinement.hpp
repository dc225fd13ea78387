// One case on a sequence of meshes, held to the order that its scheme or its study declares.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

struct Refinement {
  TruthScales truth{};
  std::vector<RunErrors> runs{};                 ///< from the coarsest mesh to the finest
  std::map<std::string, OrderFinding> orders{};  ///< of the true L2 errors, by quantity

  [[nodiscard]] Measurement error(std::size_t level, const std::string& quantity,
                                  Norm norm = l2_norm) const;
  /// The errors of the runs, true or in the paper's norm, for a table.
  [[nodiscard]] Convergence convergence(Errors RunErrors::* kind = &RunErrors::errors) const;
};

/// Checks the member's `cells`, and puts its case on the finest of them. Throws InputError.
void use_finest_mesh(Member& member, std::size_t index);
/// Of the other keys that refinement reads.
void check_refinement(const Member& member);
/// Those that the member names; or else its fields, and its scheme's other unknown.
Names quantities_of(const Member& member);

struct ExpectedOrder {
  double order = 0;
  bool is_the_studys = false;
};
ExpectedOrder expected_order(const Member& member, const std::string& quantity);

/// Runs the member on each of its `cells`.
Refinement run_meshes(const Member& member, const WantedErrors& wanted);
/// The same, with the orders. They are read with time error taken out. If that changes a verdict,
/// and the study leaves the steps to the program, the runs are those without time error too.
Refinement refine(const Member& member, double paper_l2_factor = 0);
void expect_orders(Study& study, const Member& member, const Refinement& refined);

}  // namespace shortpulse::harness
