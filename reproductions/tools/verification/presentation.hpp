// A verification as a table, as JSON, and as figures.
#pragma once

#include "common/output/print.hpp"
#include "common/output/table.hpp"
#include "tools/verification/verification.hpp"

namespace shortpulse::harness {

Table table_of(const Verification& verified);
std::string json_of(const Verification& verified);
/// The finest file over the truth, each file's error along the curve, and the errors against size.
std::vector<Figure> figures_of(const Verification& verified);

/// The contents of errors.csv, errors.md and errors.tex.
std::map<std::string, std::string> error_files(const Verification& verified);

}  // namespace shortpulse::harness
