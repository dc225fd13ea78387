// The errors of each quantity and their orders, for a program and as a paper sets them out.
#pragma once

#include "tools/verification/verification.hpp"

namespace shortpulse::harness {

/// The contents of errors.csv, errors.md and errors.tex.
std::map<std::string, std::string> error_files(const Verification& verified);

}  // namespace shortpulse::harness
