// The checked solve: from a pulse or an exact solution to snapshots, with an estimate of their
// error. docs/collocation.md explains the estimate, and where it can fail.
#pragma once

#include <cmath>
#include <cstdint>
#include <shortpulse/norms.hpp>
#include <shortpulse/pulse.hpp>
#include <shortpulse/simulation.hpp>

namespace shortpulse {

/// An uncertainty in the initial data, which no refinement can mend.
struct DataFlaw {
  enum class Kind : std::uint8_t {
    fit,        ///< how well the data give the pulse
    first_cut,  ///< the pulse is cut off at its own left end, inside the domain
    last_cut,   ///< or at its own right end
    right_end,  ///< it is not zero at the domain's right end, or beyond it
    mismatch    ///< a periodic wave has a mean, or ends that do not meet
  };

  double size = 0;
  std::string cause{};
  bool changes_pulse = false;  ///< as a cut end does, and coarse samples do not
  Kind kind = Kind::fit;
  double slope = 0;  ///< how far it leaves the slope uncertain, which bears on the time of a fold
};

struct SolveRequest {
  std::vector<double> times{};  ///< in rising order
  /// The largest error in the fields that is wanted. Without one, the method is run as it is
  /// given, on `cells` or `edges`, and is only checked for blowing up.
  std::optional<double> accuracy = 1e-6;
  /// In x at t = 0 for a pulse, and in y for an exact solution. An end that is NaN is chosen.
  Interval domain{NAN, NAN};
  bool periodic = false;         ///< whether the domain is one period
  std::vector<double> probes{};  ///< x at which the accuracy must hold on every branch
  /// With no scheme named, it has the default_scheme().
  Method method{};
  std::size_t cells = 0;
  std::optional<Mesh> edges{};
  /// If there are none, those of a pulse are found from its uncertainty and its ends.
  std::vector<DataFlaw> flaws{};

  [[nodiscard]] double largest_flaw() const;
  /// Whether the scheme, which must be named, chooses its own cells as it goes.
  [[nodiscard]] bool adapts_mesh() const {
    return accuracy && scheme(method.scheme).is_collocation();
  }
};

/// The one check of a request, which `solve` makes too. It throws InvalidArgument with the key at
/// fault, or TooLarge beyond the limits of limits.hpp.
void check(const SolveRequest& request, const Equation& equation);

/// A pulse as it is solved.
struct Placement {
  /// Periodic samples are wrapped around their period. Where collocation would meet a cut end, and
  /// take the jump for a fold, the pulse falls smoothly to zero beyond it. Where its mesh would
  /// follow the rounding or the noise of dense samples, only some of them are used.
  Pulse pulse;
  Interval domain{};
  /// Whether the left end was chosen to hold the waves that the pulse sheds. It is not if both ends
  /// are open, and collocation has samples that are cut off on the left: the domain starts there.
  bool holds_radiation = false;
  std::vector<DataFlaw> flaws{};  ///< the first is that of the fit
};

/// What `solve` does first. No domain is made longer for waves that are weaker than `noise`.
Placement place_pulse(const Pulse& pulse, const SolveRequest& request, double noise = 0);

/// The problem of a request that names its scheme and its domain, on its edges or else on that many
/// equal cells. With 0, the mesh is the places at which the data must be looked at.
Problem problem_for(const Pulse& pulse, const SolveRequest& request, std::size_t cells);
Problem problem_for(const Solution& solution, const SolveRequest& request, std::size_t cells);

struct SolveResult {
  std::vector<Snapshot> snapshots{};  ///< one for each time, unless an observer took them
  double error_estimate = NAN;        ///< at any of the times; NaN if no accuracy was asked for
  std::optional<double> fold_time{};  ///< when the profile first turns vertical
  std::optional<double> fold_time_error{};
  /// When it comes so close to a fold that this accuracy cannot tell.
  std::optional<double> near_fold_time{};
  std::string shortfall{};  ///< that the accuracy was missed, and why; empty if it was not
  Interval domain{};
  Errors errors{};                                ///< at the end, if there is an exact solution
  std::map<std::string, Invariant> invariants{};  ///< at the end
  /// How much of a pulse has left an open domain: H0's outflow over the integral of |r| |q|^2 at
  /// the start, or H2's outflow over H2.
  std::optional<double> fraction_left{};
  /// Of cells that do not hold the pulse, of flaws in its data, and of a fold that is in doubt.
  std::vector<std::string> warnings{};

  [[nodiscard]] bool has_lost_much() const { return fraction_left > 2e-3; }
  [[nodiscard]] bool is_accurate() const { return shortfall.empty(); }
};

/// How far a solve has come. With the same data and request, another goes on from it bit for bit.
struct SolveState {
  std::size_t cells = 0;
  int degree = 0;
  double tolerance = 0;  ///< under collocation, that of the looser run; 0 until all this is chosen
  double refinement_error = 0;  ///< the estimate from choosing the cells
  double breaking_time = -1;    ///< for e0; negative if the wave does not break
  bool out_of_cells = false;
  int attempts = 1;
  std::size_t times_done = 0;
  double numerical_distance = 0;  ///< the largest so far from the looser run
  double data_distance = 0;       ///< and from the run of perturbed data
  std::vector<SavedState> runs{};
  std::vector<Snapshot> snapshots{};
};

struct SolveProgress {
  std::string_view stage;
  double fraction = 0;
  bool can_save = false;
};

/// Any of these may be empty. To cancel the solve, throw from one.
struct SolveObservers {
  /// Called on the caller's thread, about every `seconds`. CheckedSolve::save() works from here.
  std::function<void(const SolveProgress&)> progress{};
  double seconds = 0.2;
  /// Called at the start and after each step of the run that is kept, perhaps on another thread.
  std::function<void(Simulation&)> step{};
  /// Takes each snapshot, with the index of its time, in place of the result.
  std::function<void(std::size_t, const Snapshot&)> snapshot{};
  /// Says that all which was observed is void, because the solve starts again, tighter.
  std::function<void()> restart{};
};

namespace detail {
struct Posed;
class Runs;
}  // namespace detail

/// A solve that can be saved, and looked into. Its members throw as Simulation's do.
class CheckedSolve {
 public:
  CheckedSolve(const Pulse& pulse, const SolveRequest& request, SolveState from = {});
  /// For a pulse that has been placed for this request.
  CheckedSolve(const Placement& placed, SolveRequest request, SolveState from = {});
  CheckedSolve(const Solution& solution, SolveRequest request, SolveState from = {});
  /// `problem` builds one problem on any number of cells, and on a mesh of its own choice for 0.
  CheckedSolve(std::function<Problem(std::size_t cells)> problem, SolveRequest request,
               SolveState from = {});

  CheckedSolve(CheckedSolve&&) = default;
  CheckedSolve& operator=(CheckedSolve&&) = default;

  /// The three stages, each of which first does those before it: choosing the resolution, stepping
  /// through all the times, and finding the fold and the estimate.
  const SolveState& prepare(const SolveObservers& observers = {});
  void advance(const SolveObservers& observers = {});
  SolveResult finish(const SolveObservers& observers = {});

  /// The run that is kept. It is replaced when the solve starts again.
  Simulation& simulation();
  [[nodiscard]] SolveState save() const;
  /// The part of the result that is known at any time, as after a Breakdown: the domain, the
  /// invariants, the fraction that has left, and the warnings about the data.
  [[nodiscard]] SolveResult so_far();

 private:
  detail::Runs& runs();
  void go_to(double time, const SolveObservers& observers);
  bool agree_on_the_way(double target, const SolveObservers& observers);
  bool tighten(double time, double disagreement);

  std::shared_ptr<const detail::Posed> posed_;
  SolveState state_;
  std::shared_ptr<detail::Runs> runs_;
};

/// A missed accuracy is not thrown, but is said in the result's `shortfall`.
SolveResult solve(const Pulse& pulse, const SolveRequest& request,
                  const SolveObservers& observers = {});
SolveResult solve(const Solution& solution, const SolveRequest& request,
                  const SolveObservers& observers = {});

}  // namespace shortpulse
