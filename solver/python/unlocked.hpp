// Work without the interpreter's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

#include "pulse/core/heartbeat.hpp"

namespace shortpulse::python {

inline constexpr std::chrono::duration<double> between_looks(0.1);

/// Once Python is exiting, it ends a daemon thread that asks for the lock by unwinding its stack,
/// and no destructor here can run without the lock. So the thread waits for the end of the process.
template <class Call>
auto unless_exiting(const Call& call) noexcept {
  try {
    return call();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

/// Calls a user's function, which may give the lock up and ask for it again.
inline pybind11::object call(const pybind11::function& function, const pybind11::object& argument) {
  PyObject* const result =
      unless_exiting([&] { return PyObject_CallOneArg(function.ptr(), argument.ptr()); });
  if (result == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

/// This thread's state while it has given the lock up. Python's own record of that is freed at
/// exit.
inline thread_local PyThreadState* waiting = nullptr;

/// While it lives, the thread holds the lock or does not, as it is told.
class Lock {
 public:
  explicit Lock(bool held) { set(held); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock() { set(was_held_); }

 private:
  static void set(bool held) {
    if (held == (waiting == nullptr)) return;
    if (held) unless_exiting([] { PyEval_RestoreThread(waiting); });
    waiting = held ? nullptr : PyEval_SaveThread();
  }

  bool was_held_ = waiting == nullptr;
};

/// Does the work without the lock, which it takes now and then to look for Ctrl-C.
template <class Work>
auto unlocked(const Work& work) {
  auto next_look = std::chrono::steady_clock::now() + between_looks;
  std::exception_ptr stop;  // a signal is seen only once, but every task must end
  const detail::Heartbeat heartbeat([&] {
    if (!stop && std::chrono::steady_clock::now() > next_look) {
      const Lock held(true);
      if (PyErr_CheckSignals() != 0) stop = std::make_exception_ptr(pybind11::error_already_set());
      next_look = std::chrono::steady_clock::now() + between_looks;
    }
    if (stop) std::rethrow_exception(stop);
  });
  const Lock held(false);
  return work();
}

}  // namespace shortpulse::python
