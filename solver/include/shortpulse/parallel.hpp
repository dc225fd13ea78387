// Work on the cores that the library leaves free, so that a program and its solves together keep no
// more threads busy than set_threads() allows. It is not part of shortpulse.hpp.
#pragma once

#include <cstddef>
#include <functional>
#include <future>
#include <vector>

namespace shortpulse {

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

/// Starts `work`, which must not throw, on a free core. The future waits for it when it is dropped.
/// If there is no free core, the work is not done, and the future is not valid.
std::future<void> on_free_core(std::function<void()> work);

}  // namespace shortpulse
