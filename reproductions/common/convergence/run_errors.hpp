// A run's errors against an exact solution, and the round-off below which they mean nothing.
#pragma once

#include <future>
#include <set>

#include "common/convergence/convergence.hpp"
#include "common/convergence/measure.hpp"

namespace shortpulse::harness {

/// A floor is this many times the round-off, since 5% of that bends an order by 0.07.
inline constexpr double round_off_margin = 20;

inline bool is_slope(const std::string& quantity) { return quantity.ends_with("_y"); }

/// An exact solution over a whole run, by quantity.
struct TruthScales {
  std::map<std::string, double> size{};   ///< its largest modulus
  std::map<std::string, double> noise{};  ///< how far round-off moves it
  double height = 0;                      ///< the largest size of any field

  /// Of a run's errors, if the run has this much round-off of its own.
  [[nodiscard]] Errors floors(const Case& solved, Errors of_run = {},
                              std::span<const Norm> norms = both_norms) const;
  /// How far a largest error at that time may be from the same one on another processor. It is an
  /// upper bound, for errors from which no order is read.
  [[nodiscard]] double rough_floor(const Case& solved, const std::string& quantity,
                                   double time) const;
};
/// All whose errors can be measured.
Names measured_quantities(const Case& solved);
/// From that many intervals of time. The case must have an exact solution.
TruthScales scales_of(const Case& solved, int intervals = 8);

/// "u_y", and "v_y" if there is a v, in the norms that `measure` takes.
Errors slope_errors(const Snapshot& now, const Solution& exact,
                    const std::function<Errors(const Snapshot&, const Solution&)>& measure);

struct WantedErrors {
  Names quantities{};
  std::vector<Norm> norms{};   ///< the usual two are measured in any case
  double paper_l2_factor = 0;  ///< 0 if the paper's norm is not wanted

  /// Those of Errors that hold them.
  [[nodiscard]] std::set<std::string> entries() const;
};

/// What round-off does to a run's errors. Measuring that takes a second run, so it waits until it
/// could matter. Any number of copies share the one measurement.
class Floors {
 public:
  Floors() = default;
  Floors(Errors of_truth, std::function<Errors()> measure, bool is_near);

  /// Those of the truth alone, unless an error is near enough for the run's own to bend an order.
  [[nodiscard]] const Errors& for_orders() const { return is_near_ ? measured() : of_truth_; }
  [[nodiscard]] const Errors& of_truth() const { return of_truth_; }
  [[nodiscard]] const Errors& measured() const { return measured_.get(); }

 private:
  Errors of_truth_;
  std::shared_future<Errors> measured_;
  bool is_near_ = false;
};

/// At the run's end.
struct RunErrors {
  Case solved{};
  double step = 0;  ///< that it took, if it is fixed
  int quadrature = 0;
  Statistics statistics{};
  Errors errors{};
  Floors floors{};
  Errors paper_errors{};
};

RunErrors errors_of(const Case& solved, const TruthScales& truth, const WantedErrors& wanted);
/// The same run with ever less time error, until that moves no error by 1%. There is none if the
/// given one has as little.
std::optional<RunErrors> without_time_error(const RunErrors& given, const TruthScales& truth,
                                            const WantedErrors& wanted);

}  // namespace shortpulse::harness
