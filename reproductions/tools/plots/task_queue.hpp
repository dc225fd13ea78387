#pragma once

#include <deque>
#include <exception>
#include <functional>
#include <future>
#include <mutex>

namespace shortpulse::harness {

/// Tasks that a free core does while the caller goes on. If none keeps up, the caller does them.
class TaskQueue {
 public:
  void add(std::function<void()> task);
  /// Returns when all are done, and the core is free again. It rethrows what any of them threw.
  void finish();

 private:
  bool do_next(bool as_helper);

  std::mutex mutex_;
  std::deque<std::function<void()>> waiting_;
  std::exception_ptr error_;
  bool is_helped_ = false;
  std::future<void> helper_;  // last, so that it ends before the rest
};

}  // namespace shortpulse::harness
