#include <sched.h>

#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>
#include <shortpulse/threads.hpp>
#include <system_error>
#include <thread>
#include <utility>

namespace shortpulse {

int allowed_cores() noexcept {
#ifdef __linux__
  cpu_set_t mask;  // a batch scheduler may allow fewer than the machine has
  if (::sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

namespace {

std::atomic<int> free_cores = allowed_cores() - 1;

bool take_core() {
  if (free_cores-- > 0) return true;
  ++free_cores;
  return false;
}

}  // namespace

void set_threads(int count) { free_cores = std::max(count, 1) - 1; }

std::future<void> on_free_core(std::function<void()> work) {
  if (!take_core()) return {};
  try {
    return std::async(std::launch::async, [task = std::move(work)] {
      task();
      ++free_cores;
    });
  } catch (const std::system_error&) {
    // The system has no thread to give. The core stays taken, so that none is asked for again.
    return {};
  }
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::exception_ptr> errors(count);
  const auto run_next = [&] {
    const std::size_t i = next++;
    if (i >= count) return false;
    try {
      task(i);
    } catch (...) {
      errors[i] = std::current_exception();
    }
    return true;
  };
  const auto help = [&] {
    while (run_next()) {
    }
  };

  std::vector<std::future<void>> helpers;
  do {
    while (next + helpers.size() + 1 < count) {
      std::future<void> helper = on_free_core(help);
      if (!helper.valid()) break;
      helpers.push_back(std::move(helper));
    }
  } while (run_next());
  ++free_cores;  // while this thread only waits, a nested loop may have its core
  helpers.clear();
  --free_cores;
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace shortpulse
