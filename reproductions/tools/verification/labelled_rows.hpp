// A table whose rows are placed by their labels y.
#pragma once

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// Its x holds the labels, and its components the columns that `names` is given. Throws InputError.
Samples parse_labelled(std::string text, const std::string& source, const Equation& equation,
                       Names& names);

}  // namespace shortpulse::harness
