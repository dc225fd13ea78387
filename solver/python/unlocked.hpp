// Work without the interpreter's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

#include "core/heartbeat.hpp"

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

/// Gives the lock up while it lives.
class Released {
 public:
  Released() = default;
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;
  ~Released() {
    unless_exiting([&] { PyEval_RestoreThread(thread_); });
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

/// Holds the lock while it lives.
class Held {
 public:
  Held() = default;
  Held(const Held&) = delete;
  Held& operator=(const Held&) = delete;
  ~Held() { PyGILState_Release(before_); }

 private:
  PyGILState_STATE before_ = unless_exiting([] { return PyGILState_Ensure(); });
};

/// Does the work without the lock, which it takes now and then to look for Ctrl-C.
template <class Work>
auto unlocked(const Work& work) {
  auto next_look = std::chrono::steady_clock::now() + between_looks;
  std::exception_ptr stop;  // a signal is seen only once, but every task must end
  const detail::Heartbeat heartbeat([&] {
    if (!stop && std::chrono::steady_clock::now() > next_look) {
      const Held lock;
      if (PyErr_CheckSignals() != 0) stop = std::make_exception_ptr(pybind11::error_already_set());
      next_look = std::chrono::steady_clock::now() + between_looks;
    }
    if (stop) std::rethrow_exception(stop);
  });
  const Released lock;
  return work();
}

}  // namespace shortpulse::python
