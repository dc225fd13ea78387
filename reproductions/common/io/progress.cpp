#include "common/io/progress.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr double first_line_seconds = 2;
constexpr double longest_silence_seconds = 300;
constexpr double very_long_seconds = 600;

}  // namespace

void TimeLeft::note(double fraction, double seconds) {
  if (!marks_.empty() && fraction < marks_.back().fraction) marks_.clear();
  if (marks_.empty() || fraction > marks_.back().fraction) marks_.push_back({fraction, seconds});
}

std::optional<double> TimeLeft::seconds() const {
  if (marks_.size() < 3) return std::nullopt;
  // The rates over two stretches, which cover the last three quarters of the way so far.
  const Mark now = marks_.back();
  const auto before = [&](auto end, double fraction) {
    return std::min(std::ranges::lower_bound(marks_.begin(), end, fraction, {}, &Mark::fraction),
                    end - 1);
  };
  const auto first = before(marks_.end() - 2, now.fraction / 4);
  const auto middle =
      std::max(before(marks_.end() - 1, (2 * first->fraction + now.fraction) / 3), first + 1);
  const auto rate = [](Mark from, Mark to) {
    return (to.seconds - from.seconds) / (to.fraction - from.fraction);
  };
  const double earlier = (first->fraction + middle->fraction) / 2;
  const double later = (middle->fraction + now.fraction) / 2;
  // A cost that grows at all grows at most in proportion, and slackens as the domain fills. The
  // constant keeps two stretches that are close together from showing noise as growth.
  const double growth = std::log(rate(*middle, now) / rate(*first, *middle));
  const double power = 1 + std::clamp(growth / (std::log(later / earlier) + 0.3), 0.0, 0.7);
  const double left = rate(*middle, now) * later / power *
                      (std::pow(later, -power) - std::pow(now.fraction / later, power));
  return std::isfinite(left) ? std::optional(left) : std::nullopt;
}

std::string in_words(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", std::max(seconds, 1.0));
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

void ProgressMeter::show(std::string_view task, double fraction) {
  const double elapsed = now_in_seconds() - start_;
  left_.note(fraction, elapsed);
  const std::optional<double> left = left_.seconds();
  const std::string outlook = left ? fmt::format(", about {} left", in_words(*left)) : "";
  show_progress(task, fraction, outlook);
  if (elapsed < first_line_seconds) return;
  if (!on_terminal() && left && elapsed >= next_line_) {
    say(fmt::format("{} {:.0f}%{}", task, 100 * fraction, outlook));
    next_line_ = elapsed + std::clamp(elapsed / 2, first_line_seconds, longest_silence_seconds);
  }
  if (advice_ && elapsed + left.value_or(0) > very_long_seconds) {
    say(fmt::format("warning: this run needs about {}. {}", in_words(elapsed + left.value_or(0)),
                    std::exchange(advice_, nullptr)()));
  }
}

}  // namespace shortpulse::harness
