#include <sched.h>

#include <algorithm>
#include <atomic>
#include <shortpulse/detail/parallel.hpp>
#include <shortpulse/threads.hpp>
#include <system_error>
#include <utility>

namespace shortpulse {
namespace {

int allowed_cores() noexcept {
#ifdef __linux__
  cpu_set_t mask;  // a batch scheduler may allow fewer than the machine has
  if (::sched_getaffinity(0, sizeof mask, &mask) == 0) return CPU_COUNT(&mask);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

std::atomic<int> free_cores = allowed_cores() - 1;

thread_local const detail::Heartbeat* heartbeat = nullptr;

bool take_core() {
  if (free_cores-- > 0) return true;
  ++free_cores;
  return false;
}

}  // namespace

void set_threads(int count) { free_cores = std::max(count, 1) - 1; }

void detail::parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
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
    ++free_cores;
  };

  std::vector<std::jthread> helpers;
  do {
    try {
      while (next + helpers.size() + 1 < count && take_core()) helpers.emplace_back(help);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch)
      // The system has no thread to give. The core stays taken, so that none is asked for again.
    }
  } while (run_next());
  ++free_cores;  // while this thread only waits, a nested loop may have its core
  helpers.clear();
  --free_cores;
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

detail::Heartbeat::Heartbeat(std::function<void()> listen)
    : listen_(std::move(listen)), outer_(std::exchange(heartbeat, this)) {}

detail::Heartbeat::~Heartbeat() { heartbeat = outer_; }

void detail::Heartbeat::beat() {
  if (heartbeat != nullptr) heartbeat->listen_();
}

void detail::Backlog::add(std::function<void()> task) {
  constexpr std::size_t most_waiting = 3;
  std::unique_lock lock(mutex_);
  waiting_.push_back(std::move(task));
  if (!is_helped_ && take_core()) {
    try {
      helper_ = std::jthread([this] {
        while (do_next(true)) {
        }
        ++free_cores;
      });
      is_helped_ = true;
    } catch (const std::system_error&) {
      is_helped_ = false;  // and the core stays taken, as above
    }
  }
  const bool is_behind = waiting_.size() > most_waiting;
  lock.unlock();
  if (is_behind) do_next(false);
}

void detail::Backlog::finish() {
  while (do_next(false)) {
  }
  helper_ = {};
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

bool detail::Backlog::do_next(bool as_helper) {
  std::unique_lock lock(mutex_);
  if (waiting_.empty()) {
    is_helped_ = is_helped_ && !as_helper;
    return false;
  }
  const std::function<void()> task = std::move(waiting_.front());
  waiting_.pop_front();
  lock.unlock();
  try {
    task();
  } catch (...) {
    lock.lock();
    error_ = std::current_exception();
  }
  return true;
}

}  // namespace shortpulse
