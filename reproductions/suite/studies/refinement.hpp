// One case on a sequence of meshes, held to the order that its scheme or its study declares.
#pragma once

#include "suite/studies/expected_orders.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// An error under this share of the wave shows that the runs resolve it.
inline constexpr double resolved_share = 0.01;
inline constexpr double usual_l2_factor = 0.5;

struct Refinement {
  TruthScales truth{};
  std::vector<RunErrors> runs{};                 ///< from the coarsest mesh to the finest
  std::map<std::string, OrderFinding> orders{};  ///< by the subjects of those expected

  [[nodiscard]] Measurement error(std::size_t level, const std::string& quantity,
                                  Norm norm = l2_norm) const;
  /// The errors of the runs, true or in the paper's norm, for a table.
  [[nodiscard]] Convergence convergence(Errors RunErrors::* kind = &RunErrors::errors) const;
};

/// Checks the member's `cells`, and puts its case on the finest of them. Throws InputError.
void use_finest_mesh(Member& member, std::size_t index);
/// Of the other keys that refinement reads.
void check_refinement(const Member& member);

/// The paper's norm is measured only if it is among the `norms`, or there is a factor for it.
WantedErrors wanted_by(const Member& member, double paper_l2_factor = 0);
/// Runs the member on each of its `cells`.
Refinement run_meshes(const Member& member, const WantedErrors& wanted);
/// The same runs with time error taken out, and their orders.
Refinement with_orders(const Member& member, const Refinement& given, const WantedErrors& wanted);
/// Both. Time error that the study has set may fail an order. If the program has set it, and it
/// changes a verdict, the runs are those without it.
Refinement refine(const Member& member, double paper_l2_factor = 0);
void expect_orders(Study& study, const Member& member, const Refinement& refined);

}  // namespace shortpulse::harness
