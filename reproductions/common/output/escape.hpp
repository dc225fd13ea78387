// Any text, written so that it stays text in each kind of document.
#pragma once

#include <array>

#include "common/io/text.hpp"

namespace shortpulse::harness {

/// What ties a cell to a note below its table.
inline constexpr std::array note_marks{"ᵃ", "ᵇ", "ᶜ", "ᵈ", "ᵉ", "ᶠ", "ᵍ", "ʰ"};

using Substitutions = std::vector<std::pair<std::string, std::string>>;

/// One pass, so that no replacement is itself replaced.
std::string substitute(std::string_view text, const Substitutions& rules);

std::string markdown_text(std::string_view text);
std::string html_text(std::string_view text);
/// It needs no package. A letter that pdflatex has no glyph for is shown by its code point.
std::string latex_text(std::string_view text);
/// The same for text that is LaTeX already, but for its letters beyond ASCII.
std::string latex_letters(std::string_view latex);
/// A name that \label takes.
std::string latex_label(std::string_view name);

}  // namespace shortpulse::harness
