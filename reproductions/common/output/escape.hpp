// Any text, written so that it stays text in each kind of document.
#pragma once

#include "common/io/text.hpp"

namespace shortpulse::harness {

using Substitutions = std::vector<std::pair<std::string, std::string>>;

/// One pass, so that no replacement is itself replaced.
std::string substitute(std::string_view text, const Substitutions& rules);

std::string markdown_text(std::string_view text);
std::string html_text(std::string_view text);
/// It needs no package. A letter that pdflatex has no glyph for is shown by its code point.
std::string latex_text(std::string_view text);

}  // namespace shortpulse::harness
