// The pictures of one case.
#pragma once

#include <shortpulse/scattering.hpp>

#include "common/output/gnuplot.hpp"
#include "tools/plots/plot_data.hpp"

namespace shortpulse::harness {

std::vector<Plot> run_plots(const PlotData& data, const UserCase& shown, const Names& invariants,
                            std::optional<double> fold_time);

/// The frames as one picture over x and t, and as a film.
Plot spacetime_plot(const std::vector<Curve>& frames, const UserCase& shown);
Plot animation(const std::vector<Curve>& frames, const UserCase& shown);

/// Plots count time from the origin, since a far one would leave no room for the digits.
std::string time_label(const Laboratory& laboratory);
std::vector<Plot> laboratory_plots(const PlotData& data, const UserCase& shown, double fold_time);

/// The zeros in the plane, and the reflection coefficient.
Plot scattering_plot(const Scattering& data, const UserCase& asked);

}  // namespace shortpulse::harness
