#include "common/output/figure_choices.hpp"

#include <cmath>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

// Neither is listed as the command's own, so a rerun does not remove them.
fs::path kept_width(const fs::path& out) { return out / ".shortpulse-figure-width"; }
fs::path kept_style(const fs::path& out) { return out / "figures" / style_name; }

}  // namespace

PrintOptions FigureChoices::options(const fs::path& out, bool will_draw) const {
  constexpr double narrowest = 80;  // three panels and their labels need this much
  constexpr double widest = 400;
  PrintOptions chosen;
  std::error_code absent;
  if (width_mm) {
    chosen.width_mm = *width_mm;
  } else if (fs::exists(kept_width(out), absent)) {
    chosen.width_mm = parse_number(read_text(kept_width(out))).value_or(NAN);
  }
  const bool is_in_range = chosen.width_mm >= narrowest && chosen.width_mm <= widest;
  if (!is_in_range) {
    throw InputError("--figure-width must be from {} to {} millimetres, and {} {}", narrowest,
                     widest, width_mm ? "is" : kept_width(out).string() + " has kept",
                     chosen.width_mm);
  }
  const fs::path file = style_file.value_or(kept_style(out));
  if (!style_file && !fs::exists(file, absent)) return chosen;
  chosen.style = as_utf8(read_text(file, limits::case_bytes));
  if (const auto fault = will_draw ? fault_in(*chosen.style, style_name) : std::nullopt)
    throw InputError("the style {} cannot be used: {}", file.string(), *fault);
  return chosen;
}

void FigureChoices::keep(const fs::path& out, const PrintOptions& chosen) const {
  if (width_mm) write_whole(kept_width(out), fmt::format("{}\n", *width_mm));
  if (style_file && chosen.style) write_whole(kept_style(out), *chosen.style);
}

}  // namespace shortpulse::harness
