#include <shortpulse/exceptions.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {

Breakdown::Breakdown(double time, const std::string& cause)
    : std::runtime_error(detail::join("the run broke down at t = ", time, ": ", cause)),
      time_(time) {}

}  // namespace shortpulse
