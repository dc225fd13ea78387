// A figure at the size at which an article prints it. Its letters have the same size at any width.
#pragma once

#include "common/output/figure.hpp"

namespace shortpulse::harness {

/// The file beside the scripts that holds a user's own gnuplot commands.
inline constexpr const char* style_name = "style.gnuplot";

struct PrintOptions {
  double width_mm = 140;
  std::optional<std::string> style{};  ///< what that file holds, if there is one
};

/// It has one key, above its panels, and its line styles are numbered in that key's order.
Plot to_print(const Figure& figure, const PrintOptions& options);

}  // namespace shortpulse::harness
