// A figure at the size at which it is read. Its letters have the same size at any width.
#pragma once

#include "common/output/figure.hpp"

namespace shortpulse::harness {

/// The file beside the scripts that holds a user's own gnuplot commands.
inline constexpr const char* style_name = "style.gnuplot";

struct PrintOptions {
  double width_mm = 140;
  std::optional<std::string> style{};  ///< what that file holds, if there is one
  bool marks_lines = true;             ///< so that they can be told apart without colour
};

/// It has one key, above its panels, and its line styles are numbered in that key's order.
/// The default is for a screen.
Plot to_plot(const Figure& figure, const PrintOptions& options = {.marks_lines = false});

}  // namespace shortpulse::harness
