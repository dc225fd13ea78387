#include "tools/plots/task_queue.hpp"

#include <shortpulse/parallel.hpp>
#include <utility>

namespace shortpulse::harness {

void TaskQueue::add(std::function<void()> task) {
  constexpr std::size_t most_waiting = 3;
  std::unique_lock lock(mutex_);
  waiting_.push_back(std::move(task));
  if (!is_helped_) {
    helper_ = on_free_core([this] {
      while (do_next(true)) {
      }
    });
    is_helped_ = helper_.valid();
  }
  const bool is_behind = waiting_.size() > most_waiting;
  lock.unlock();
  if (is_behind) do_next(false);
}

void TaskQueue::finish() {
  while (do_next(false)) {
  }
  helper_ = {};
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

bool TaskQueue::do_next(bool as_helper) {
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

}  // namespace shortpulse::harness
