#include "common/io/console.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <mutex>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<int> signal_received = 0;
std::mutex console;
Clock::time_point last_shown = Clock::now();

constexpr long grace_microseconds = 700'000;

void set_alarm(long microseconds) {
  const itimerval once{{0, 0}, {0, microseconds}};
  ::setitimer(ITIMER_REAL, &once, nullptr);
}

void print(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

bool on_terminal() {
  static const bool terminal = ::isatty(STDERR_FILENO) != 0;
  return terminal;
}

void say(std::string_view message) {
  const std::lock_guard lock(console);
  print(fmt::format("{}{}\n", on_terminal() ? "\r\x1b[K" : "", message));
}

void show_progress(std::string_view task, double fraction, std::string_view outlook) {
  if (!on_terminal()) return;
  const std::lock_guard lock(console);
  if (Clock::now() - last_shown < std::chrono::milliseconds(200)) return;
  last_shown = Clock::now();
  print(fmt::format("\r\x1b[K{} {:3.0f}%{}", task, 100 * fraction, outlook));
}

// Work that does not look for the request in time is ended by the alarm. That is safe, since each
// file appears whole or not at all.
void handle_signals() {
  for (const int number : {SIGINT, SIGTERM}) {
    std::signal(number, [](int received) {
      if (signal_received.exchange(received) == 0) set_alarm(grace_microseconds);
    });
  }
  std::signal(SIGALRM, [](int /*alarm*/) {
    std::signal(signal_received, SIG_DFL);
    std::raise(signal_received);
  });
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);
}

SignalsDeferred::SignalsDeferred() { set_alarm(0); }
SignalsDeferred::~SignalsDeferred() { set_alarm(stop_requested() ? grace_microseconds : 0); }

bool stop_requested() { return signal_received != 0; }

void stop_if_requested() {
  if (stop_requested()) throw Interrupted("interrupted");
}

void die_if_signalled() {
  if (!stop_requested()) return;
  std::fflush(nullptr);
  std::signal(signal_received, SIG_DFL);
  std::raise(signal_received);
}

double now_in_seconds() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

}  // namespace shortpulse::harness
