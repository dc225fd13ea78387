#include <gmock/gmock.h>
#include <unistd.h>

#include <atomic>
#include <fstream>
#include <shortpulse/parallel.hpp>
#include <shortpulse/threads.hpp>

#include "common/io/cores.hpp"
#include "common/io/files.hpp"
#include "tools/plots/task_queue.hpp"

namespace shortpulse::harness {
namespace {

TEST(Parallel, NestedLoopsKeepTheOrderOfTheirItems) {
  const std::vector<int> items{1, 2, 3};
  for (const int jobs : {1, 2, 7}) {
    set_threads(jobs);
    const auto table = parallel_map(
        items, [&](int a) { return parallel_map(items, [=](int b) { return 10 * a + b; }); });
    EXPECT_EQ(table, (std::vector<std::vector<int>>{{11, 12, 13}, {21, 22, 23}, {31, 32, 33}}));
  }
}

TEST(Parallel, AllTasksRunAndTheFirstFailureIsReported) {
  set_threads(4);
  std::atomic<int> count = 0;
  const auto task = [&](std::size_t i) {
    ++count;
    if (i % 10 == 7) throw std::runtime_error(std::to_string(i));
  };
  EXPECT_THAT([&] { parallel_for(50, task); }, testing::ThrowsMessage<std::runtime_error>("7"));
  EXPECT_EQ(count, 50);
}

TEST(Parallel, TheCoresHonourTheLeastQuotaOfEitherVersion) {
  const fs::path root = fs::path(testing::TempDir()) / ("cgroups-" + std::to_string(::getpid()));
  const auto cores_with = [&](const std::map<std::string, std::string>& files) {
    for (const auto& [name, text] : files) {
      fs::create_directories((root / name).parent_path());
      std::ofstream(root / name) << text;
    }
    const int cores = usable_cores(root);
    fs::remove_all(root);
    return cores;
  };
  const int unlimited = cores_with({});
  const auto version_2 = [&](const char* outer, const char* inner) {
    return cores_with({{"proc/self/cgroup", "0::/a/b\n"},
                       {"sys/fs/cgroup/a/cpu.max", outer},
                       {"sys/fs/cgroup/a/b/cpu.max", inner}});
  };
  EXPECT_EQ(version_2("max 100000", "max 100000"), unlimited);
  EXPECT_EQ(version_2("50000 100000", "max 100000"), 1);
  EXPECT_EQ(version_2("max 100000", "150000 100000"), std::min(unlimited, 2));
  for (const auto& [quota, cores] : {std::pair{"-1", unlimited}, {"100000", 1}}) {
    EXPECT_EQ(cores_with({{"proc/self/cgroup", "4:cpu,cpuacct:/unseen\n"},
                          {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", quota},
                          {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
              cores);
  }
}

TEST(Parallel, ATaskQueueDoesEveryTaskOnceAndThenRethrows) {
  for (const int threads : {1, 3}) {
    set_threads(threads);
    TaskQueue tasks;
    std::vector<int> done(200);
    for (int& count : done) tasks.add([&count] { ++count; });
    tasks.finish();
    EXPECT_EQ(done, std::vector(200, 1));
    tasks.add([] { throw std::range_error("a task's own"); });
    EXPECT_THROW(tasks.finish(), std::range_error);
    tasks.finish();
  }
}

}  // namespace
}  // namespace shortpulse::harness
