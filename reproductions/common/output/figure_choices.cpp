#include "common/output/figure_choices.hpp"

#include <cmath>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

// None is listed as the command's own, so a rerun does not remove them.
fs::path kept_width(const fs::path& out, const char* of) {
  return out / fmt::format(".shortpulse-{}-width", of);
}
fs::path kept_style(const fs::path& out) { return out / "figures" / style_name; }

std::optional<double> chosen_width(std::optional<double> given, const fs::path& out, const char* of,
                                   double narrowest) {
  constexpr double widest = 400;
  std::error_code absent;
  const fs::path kept = kept_width(out, of);
  if (!given && !fs::exists(kept, absent)) return std::nullopt;
  const double width = given ? *given : parse_number(read_text(kept)).value_or(NAN);
  if (width >= narrowest && width <= widest) return width;
  throw InputError("--{}-width must be from {} to {} millimetres, and {} {}", of, narrowest, widest,
                   given ? "is" : kept.string() + " has kept", width);
}

}  // namespace

TableOptions FigureChoices::table_options(const fs::path& out) const {
  return {chosen_width(tables.width_mm, out, "table", 40), tables.bare};
}

PrintOptions FigureChoices::options(const fs::path& out, bool will_draw) const {
  constexpr double narrowest = 80;  // three panels and their labels need this much
  PrintOptions chosen;
  chosen.width_mm = chosen_width(width_mm, out, "figure", narrowest).value_or(chosen.width_mm);
  std::error_code absent;
  const fs::path file = style_file.value_or(kept_style(out));
  if (!style_file && !fs::exists(file, absent)) return chosen;
  chosen.style = as_utf8(read_text(file, limits::case_bytes));
  if (const auto fault = will_draw ? fault_in(*chosen.style, style_name) : std::nullopt)
    throw InputError("the style {} cannot be used: {}", file.string(), *fault);
  return chosen;
}

void FigureChoices::keep(const fs::path& out, const PrintOptions& chosen) const {
  if (width_mm) write_whole(kept_width(out, "figure"), fmt::format("{}\n", *width_mm));
  if (tables.width_mm) write_whole(kept_width(out, "table"), fmt::format("{}\n", *tables.width_mm));
  if (style_file && chosen.style) write_whole(kept_style(out), *chosen.style);
}

}  // namespace shortpulse::harness
