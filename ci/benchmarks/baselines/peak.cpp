#include "baselines/peak.hpp"

#include <array>

namespace baselines {
namespace {

template <class Vector>
double multiply_add_chains(int rounds, double factor) {
  std::array<Vector, chains> sums{};
  for (int i = 0; i < chains; ++i) sums[i] += i;
  for (int round = 0; round < rounds; ++round) {
    for (Vector& sum : sums) sum = sum * factor + factor;
  }
  Vector total{};
  for (const Vector& sum : sums) total += sum;
  double result = 0;
  for (std::size_t lane = 0; lane < sizeof total / sizeof result; ++lane) result += total[lane];
  return result;
}

using Four = double __attribute__((vector_size(32)));
using Eight = double __attribute__((vector_size(64)));

}  // namespace

double multiply_adds(int lanes, int rounds, double factor) {
  return lanes == 8 ? multiply_add_chains<Eight>(rounds, factor)
                    : multiply_add_chains<Four>(rounds, factor);
}

}  // namespace baselines
