// One field of a run at one time, as a curve in x beside the exact one.
#pragma once

#include <map>
#include <shortpulse/exact.hpp>
#include <shortpulse/snapshot.hpp>

#include "common/output/figure.hpp"

namespace shortpulse::harness {

inline constexpr std::size_t points_per_cell = 9;

struct Profile {
  Series exact{"exact", {}, {}, Series::Style::exact};
  Series numerical{"numerical", {}, {}, Series::Style::numerical};
  std::vector<double> rho{};  ///< along the numerical curve
  double peak = 0;
  double field_error = 0;
  double x_error = 0;
};

/// Both curves at the same y, over each whole cell, so that the jumps between cells are drawn too.
/// The abscissa is x + `shear` y.
Profile trace(const Snapshot& now, const Solution& solution, std::size_t field, double shear);

/// The stretch of x on which the curve stands out from its background, with a margin.
Range frame(const Series& curve);

/// What tells the kind of wave in the numerical curve; docs/claims.md defines each number. It is
/// smooth if rho stays positive, has a cusp where rho touches 0, and a loop where it is negative.
std::map<std::string, double> shape_of(const Profile& profile, double shear);

}  // namespace shortpulse::harness
