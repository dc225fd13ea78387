// The arguments of a sweep. Both readers throw InputError.
#pragma once

#include "common/io/text.hpp"

namespace shortpulse::harness {

struct Variation {
  std::string key;
  Names values;
};

/// From KEY=A,B,C, in which a value may be a range.
Variation read_variation(const std::string& text);

struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// From I/N, or from nothing.
Shard read_shard(const std::string& text);

}  // namespace shortpulse::harness
