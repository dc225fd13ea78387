// Files that are not read, each with a recipe that turns it into one that is.
#pragma once

#include <string>

namespace shortpulse::harness {

/// Throws InputError if the bytes are not text.
void require_text(std::string_view bytes, const std::string& source);

std::string about_a_spectrum(const std::string& heading);

}  // namespace shortpulse::harness
