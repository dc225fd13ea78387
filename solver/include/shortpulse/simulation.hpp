#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <shortpulse/method.hpp>
#include <shortpulse/problem.hpp>
#include <shortpulse/records.hpp>
#include <shortpulse/snapshot.hpp>
#include <string>
#include <vector>

namespace shortpulse {

class Simulation;
namespace detail {
class Evolution;
struct FoldRecord;
FoldRecord folds_of(const Simulation& run);
}  // namespace detail

/// Called after each step of a long computation with the time reached. Throw from it to cancel.
using StepObserver = std::function<void(double time)>;

/// Throws InvalidArgument where Simulation would for the method, without setting up a run.
void check(const Problem& problem, const Method& method);

/// One run, from s = 0. Its steps allocate only when collocation's mesh grows, or it looks closely
/// at a fold. Distinct simulations share no mutable state.
class Simulation {
 public:
  /// Throws InvalidArgument if the problem or the method is malformed, or they do not fit.
  explicit Simulation(const Problem& problem, const Method& method = {});
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Steps until time() equals `target` exactly; a fixed step is shortened evenly for that.
  /// Throws InvalidArgument for an earlier time, and Breakdown if the run cannot go on, which
  /// leaves it at its last good step.
  void advance_to(double target);
  void advance_to(double target, const StepObserver& observer);
  /// Takes the next step of advance_to(target), if any remains. Returns whether it took one.
  bool step_towards(double target);

  [[nodiscard]] double time() const;
  /// The method with its defaults filled in.
  [[nodiscard]] const Method& method() const;
  [[nodiscard]] Statistics statistics() const;
  /// When rho first reached 0, if it has. Only collocation watches for that; the other schemes
  /// throw InvalidArgument, and need first_fold().
  [[nodiscard]] std::optional<double> fold_time() const;

  [[nodiscard]] Snapshot snapshot();
  /// The solution at a time within about a step of time(), by a side step that leaves the run
  /// as it is. Collocation cannot look back beyond the start of its last step.
  [[nodiscard]] Snapshot snapshot(double nearby_time);
  /// The same, as work that any thread can do later, while the run goes on.
  [[nodiscard]] std::function<Snapshot()> deferred_snapshot(double nearby_time);
  /// H0 and H1 on the CD route, H2 on the sine-Gordon route, E0 on the direct route.
  [[nodiscard]] std::map<std::string, Invariant> invariants();

  [[nodiscard]] SavedState save() const;
  /// Throws InvalidArgument if `saved` has the wrong size for this problem and method.
  void restore(const SavedState& saved);

 private:
  friend detail::FoldRecord detail::folds_of(const Simulation& run);
  friend Simulation method_of_lines(const Problem& problem, const Method& method);
  explicit Simulation(std::unique_ptr<detail::Evolution> evolution);

  std::unique_ptr<detail::Evolution> evolution_;
  std::map<std::string, Invariant> first_invariants_;
};

/// For benchmarks. Each call evaluates the scheme's right-hand side once, at the initial data.
std::function<void()> right_hand_side(const Problem& problem, const Method& method);

/// The same as the constructor, for the kernels of the paper's schemes. It needs only the library
/// shortpulse::dg, while the constructor, fold_time() and right_hand_side() need
/// shortpulse::solver.
Simulation method_of_lines(const Problem& problem, const Method& method = {});

}  // namespace shortpulse
