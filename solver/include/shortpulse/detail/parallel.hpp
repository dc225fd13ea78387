#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace shortpulse::detail {

/// Calls task(0) to task(count - 1) on the cores that are free; calls may nest. If tasks throw,
/// the rest still run, and the exception of the lowest index is rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task);

/// The results stand in the order of the items, so they do not depend on the thread count.
template <class Item, class Function>
auto parallel_map(const std::vector<Item>& items, const Function& function) {
  std::vector<decltype(function(items.front()))> results(items.size());
  parallel_for(items.size(), [&](std::size_t i) { results[i] = function(items[i]); });
  return results;
}

/// While it lives, long work on this thread calls `listen` often, which may throw to cancel it.
class Heartbeat {
 public:
  explicit Heartbeat(std::function<void()> listen);
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  ~Heartbeat();

  static void beat();

 private:
  std::function<void()> listen_;
  const Heartbeat* outer_;
};

/// Tasks that a free core does while the caller goes on. If none keeps up, the caller does them.
class Backlog {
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
  std::jthread helper_;  // last, so that it ends before the rest
};

}  // namespace shortpulse::detail
