// The scheme `collocation`: the paper's integration scheme with as many Gauss points as modes,
// under the Gauss method of order 16. At node i and stage m of a cell of width h, over a step tau,
//
//   q_im     = q_m(right edge) - h sum_j S_ij omega_jm
//   omega_im = omega_i(start) + tau sum_n A_mn r_in q_in
//   r_im     = r_i(start) - tau c^2 sum_n A_mn <q_in, omega_in>
//
// where S integrates up to the right edge, and A is the Gauss method's matrix. It keeps K at each
// node, and so H1. Its order in q is k + 2. docs/collocation.md has the rest.
#include <cmath>

#include "collocation/tile_stepper.hpp"
#include "core/clearance.hpp"
#include "core/evolution.hpp"
#include "core/require.hpp"

namespace shortpulse::detail {
namespace {

constexpr double saved_format = 1;

Method with_defaults(const Problem& problem, Method method) {
  if (!method.fixed_mesh) method.degree = max_degree;
  if (method.step == 0) {
    const bool by_cells = method.fixed_mesh && method.integrator != Integrator::adaptive;
    method.step = by_cells ? 0.1 * problem.mesh.widest() : 0.25;
  }
  return method;
}

class Collocation final : public Evolution {
 public:
  Collocation(const Problem& problem, const Method& method)
      : method_(with_defaults(problem, method)),
        form_(problem, method_.degree + 1),
        stepper_(form_, method_),
        detector_(form_),
        now_(stepper_.start()),
        before_(now_),
        step_(method_.step),
        // Boundary data are seen only at the stages, so a long step could miss a soliton's arrival.
        longest_step_(problem.right ? std::max(1.0, 400 / problem.mesh.length()) : HUGE_VAL) {
    if (least_clearance(form_.snapshot(now_)) <= 0) fold_time_ = 0;
  }

  void step(double target) override {
    const bool watching = fold_time_ < 0;
    take_step(now_, target, step_, spare_, statistics_, watching ? &detector_ : nullptr);
    std::swap(before_, spare_);
    std::swap(before_, now_);
    ++statistics_.steps;
    if (!watching) return;
    const auto clearance = [&](double time) { return least_clearance(snapshot(time)); };
    fold_time_ = detector_.first_fold(before_.time, now_.time, clearance).value_or(-1);
  }

  [[nodiscard]] double time() const override { return now_.time; }
  [[nodiscard]] const Method& method() const override { return method_; }
  [[nodiscard]] Statistics statistics() const override { return statistics_; }
  Invariants invariants() override { return form_.invariants(now_); }
  [[nodiscard]] std::optional<double> fold_time() const override {
    return fold_time_ < 0 ? std::nullopt : std::optional(fold_time_);
  }

  // A step backwards would grow as exp(2 sqrt(length * step)), so side steps go forwards.
  Snapshot snapshot(double nearby_time) override {
    if (nearby_time == now_.time) return form_.snapshot(now_);
    require(nearby_time >= before_.time, "collocation cannot look back beyond t = ", before_.time);
    State side = nearby_time < now_.time ? before_ : now_;
    double step = std::max(step_, now_.time - before_.time);
    Statistics uncounted;
    while (side.time < nearby_time) {
      take_step(side, nearby_time, step, spare_, uncounted, nullptr);
      std::swap(side, spare_);
    }
    return form_.snapshot(side);
  }

  [[nodiscard]] SavedState save() const override {
    SavedState saved{statistics_,
                     {saved_format, static_cast<double>(form_.stride()), step_, fold_time_}};
    auto& numbers = saved.numbers;
    for (const State* state : {&before_, &now_}) {
      numbers.insert(numbers.end(), {state->time, state->anchor, state->h0_outflow,
                                     state->h2_outflow, static_cast<double>(state->leaves.size())});
      for (const Leaf& leaf : state->leaves) {
        numbers.insert(numbers.end(), {leaf.left, leaf.right, static_cast<double>(leaf.path)});
      }
      numbers.insert(numbers.end(), state->values.begin(), state->values.end());
    }
    return saved;
  }

  void restore(const SavedState& saved) override {
    std::span<const double> rest = saved.numbers;
    const auto expect = [](bool sound) {
      require(sound, "the saved state belongs to another problem or method");
    };
    const auto take = [&](double count) {
      expect(count >= 1 && count <= static_cast<double>(rest.size()));
      const auto taken = rest.first(static_cast<std::size_t>(count));
      rest = rest.subspan(taken.size());
      return taken;
    };
    const auto head = take(4);
    expect(head[0] == saved_format && head[1] == static_cast<double>(form_.stride()));
    std::array<State, 2> states;
    for (State& state : states) {
      const auto scalars = take(5);
      state = {scalars[0], scalars[1], scalars[2], scalars[3]};
      for (auto leaves = take(3 * scalars[4]); leaves.size() >= 3; leaves = leaves.subspan(3)) {
        state.leaves.push_back({leaves[0], leaves[1], static_cast<std::uint64_t>(leaves[2])});
      }
      const auto values = take(static_cast<double>(state.leaves.size()) * head[1]);
      state.values.assign(values.begin(), values.end());
    }
    expect(rest.empty());
    before_ = std::move(states[0]);
    now_ = std::move(states[1]);
    step_ = head[2];
    fold_time_ = head[3];
    statistics_ = saved.statistics;
  }

 private:
  /// One step from `from` into `next`. An adaptive `step` is left at the length to try next.
  void take_step(const State& from, double target, double& step, State& next, Statistics& counts,
                 FoldDetector* detector) {
    const auto attempt = [&](double to) {
      if (detector != nullptr) detector->clear();
      return stepper_(from, to, next, counts, detector);
    };
    if (method_.integrator != Integrator::adaptive) {
      const double steps = std::max(1.0, std::ceil((target - from.time) / method_.step - 1e-9));
      require(steps < 1e15, "the step ", method_.step, " is too small to reach t = ", target);
      if (attempt(std::lerp(from.time, target, 1 / steps)) <= 1) return;
      throw Breakdown(from.time, join("the iteration does not converge at the step ", method_.step,
                                      "; halve the step, or use the adaptive one"));
    }
    for (double most_growth = 2;; most_growth = 1) {
      const double wanted = std::min(step, longest_step_);
      if (wanted < 1e-12 * from.time + 1e-60) {
        throw Breakdown(from.time, "no step meets the tolerance; the solution may be singular");
      }
      const double to = step_end(from.time, target, wanted);
      const double excess = attempt(to);
      // A step that fails is given up at the first such tile, which need not be the worst.
      const double ideal =
          (excess <= 1 ? 0.9 : 0.8) * (to - from.time) * std::pow(excess, -1.0 / 16);
      step = std::clamp(ideal, 0.3 * (to - from.time), most_growth * wanted);
      if (excess <= 1) return;
      ++counts.rejected_steps;
    }
  }

  Method method_;
  Formulation form_;
  TileStepper stepper_;
  FoldDetector detector_;
  State now_, before_, spare_;
  double step_;
  double longest_step_;
  double fold_time_ = -1;
  Statistics statistics_;
};

}  // namespace

std::unique_ptr<Evolution> make_collocation(const Problem& problem, const Method& method) {
  return std::make_unique<Collocation>(problem, method);
}

}  // namespace shortpulse::detail
