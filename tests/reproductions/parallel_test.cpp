#include "io/parallel.hpp"

#include <gmock/gmock.h>

#include <atomic>

namespace shortpulse::harness {
namespace {

TEST(Parallel, NestedLoopsKeepTheOrderOfTheirItems) {
  const std::vector<int> items{1, 2, 3};
  for (const int jobs : {1, 2, 7}) {
    set_jobs(jobs);
    const auto table = parallel_map(
        items, [&](int a) { return parallel_map(items, [=](int b) { return 10 * a + b; }); });
    EXPECT_EQ(table, (std::vector<std::vector<int>>{{11, 12, 13}, {21, 22, 23}, {31, 32, 33}}));
  }
}

TEST(Parallel, AllTasksRunAndTheFirstFailureIsReported) {
  set_jobs(4);
  std::atomic<int> count = 0;
  const auto task = [&](std::size_t i) {
    ++count;
    if (i % 10 == 7) throw std::runtime_error(std::to_string(i));
  };
  EXPECT_THAT([&] { parallel_for(50, task); }, testing::ThrowsMessage<std::runtime_error>("7"));
  EXPECT_EQ(count, 50);
}

}  // namespace
}  // namespace shortpulse::harness
