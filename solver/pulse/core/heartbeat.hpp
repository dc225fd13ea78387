#pragma once

#include <functional>
#include <utility>

namespace shortpulse::detail {

/// While it lives, long work on this thread calls `listen` often, which may throw to cancel it.
class Heartbeat {
 public:
  explicit Heartbeat(std::function<void()> listen)
      : listen_(std::move(listen)), outer_(std::exchange(current, this)) {}
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  ~Heartbeat() { current = outer_; }

  static void beat() {
    if (current != nullptr) current->listen_();
  }

 private:
  static inline thread_local const Heartbeat* current = nullptr;

  std::function<void()> listen_;
  const Heartbeat* outer_;
};

}  // namespace shortpulse::detail
