#pragma once

#include "dg/schemes/system.hpp"

namespace shortpulse::detail {

std::unique_ptr<System> make_plain_system(const Problem& problem, const Method& method);

/// The plain form or the kernels, as a method that has been checked asks.
inline std::unique_ptr<System> make_system(const Problem& problem, const Method& method) {
  return method.plain ? make_plain_system(problem, method) : make_kernel_system(problem, method);
}

}  // namespace shortpulse::detail
