// The program's dealings with the person at the terminal: messages, progress and Ctrl-C.
#pragma once

#include <string_view>

namespace shortpulse::harness {

/// Whether standard error is one.
bool on_terminal();
/// One line on standard error.
void say(std::string_view message);
/// A line that the next one replaces. It is shown only on a terminal, and only now and then.
void show_progress(std::string_view task, double fraction, std::string_view outlook = "");

/// Turns SIGINT and SIGTERM into a request to stop, which is enforced within a second; and
/// a full disk or a closed pipe into errors.
void handle_signals();
/// While it lives, a request to stop that has come is not enforced, so that work can be saved.
struct SignalsDeferred {
  SignalsDeferred();
  SignalsDeferred(const SignalsDeferred&) = delete;
  SignalsDeferred& operator=(const SignalsDeferred&) = delete;
  ~SignalsDeferred();
};
bool stop_requested();
/// Throws Interrupted if a stop was requested.
void stop_if_requested();
/// Ends the process by any signal that asked it to stop, so that a shell's loop stops too.
void die_if_signalled();

double now_in_seconds();

}  // namespace shortpulse::harness
