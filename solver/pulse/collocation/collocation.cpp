// The scheme `collocation`: the paper's integration scheme with as many Gauss points as modes,
// under the Gauss method of order 16. At node i and stage m of a cell of width h, over a step tau,
//
//   q_im     = q_m(right edge) - h sum_j S_ij omega_jm
//   omega_im = omega_i(start) + tau sum_n A_mn r_in q_in
//   r_im     = r_i(start) - tau c^2 sum_n A_mn <q_in, omega_in>
//
// where S integrates up to the right edge, and A is the Gauss method's matrix. It keeps K at each
// node, and so H1. Its order in q is k + 2. docs/collocation.md has the rest.
#include "pulse/collocation/collocation.hpp"

#include <cmath>

#include "dg/core/clearance.hpp"
#include "dg/core/require.hpp"
#include "pulse/collocation/marcher.hpp"

namespace shortpulse::detail {
namespace {

constexpr double saved_format = 1;

void visit_watch(auto& watch, const auto& visit) {
  visit(watch.is_settled);
  visit(watch.is_falling);
  for (auto* clearance : {&watch.latest, &watch.nearest_dip}) {
    visit(clearance->time);
    visit(clearance->least);
  }
}

class Collocation final : public Evolution {
 public:
  Collocation(const Problem& problem, const Method& method)
      : marcher_(problem, method),
        detector_(marcher_.form()),
        now_(marcher_.start()),
        before_(now_),
        step_(marcher_.method().step),
        watch_(fold_watch(problem.equation.c)) {
    watch_.is_settled = least_clearance(marcher_.form().snapshot(now_)) <= 0;
    if (watch_.is_settled) watch_.fold_time = 0;
  }

  void step(double target) override {
    const bool watching = !watch_.is_settled;
    marcher_.step(now_, target, step_, spare_, statistics_, watching ? &detector_ : nullptr);
    std::swap(before_, spare_);
    std::swap(before_, now_);
    ++statistics_.steps;
    if (!watching) return;
    const auto clearance = [&](double time) { return least_clearance(snapshot(time)); };
    detector_.report(before_.time, now_.time, clearance, watch_);
  }

  [[nodiscard]] double time() const override { return now_.time; }
  [[nodiscard]] const Method& method() const override { return marcher_.method(); }
  [[nodiscard]] Statistics statistics() const override { return statistics_; }
  Invariants invariants() override { return marcher_.form().invariants(now_); }
  [[nodiscard]] FoldRecord folds() const { return watch_.record(); }

  Snapshot snapshot(double nearby_time) override {
    if (nearby_time == now_.time) return marcher_.form().snapshot(now_);
    return marcher_.side_step(state_before(nearby_time), nearby_time, side_length(), spare_);
  }

  std::function<Snapshot()> deferred_snapshot(double nearby_time) override {
    if (!for_copies_) for_copies_ = std::make_shared<const Marcher>(marcher_);
    return [model = for_copies_, from = state_before(nearby_time), nearby_time,
            length = side_length()] {
      State spare;
      return Marcher(*model).side_step(from, nearby_time, length, spare);
    };
  }

  [[nodiscard]] SavedState save() const override {
    SavedState saved{
        statistics_,
        {saved_format, static_cast<double>(marcher_.form().stride()), step_, watch_.fold_time}};
    auto& numbers = saved.numbers;
    for (const State* state : {&before_, &now_}) {
      numbers.insert(numbers.end(), {state->time, state->anchor, state->h0_outflow,
                                     state->h2_outflow, static_cast<double>(state->leaves.size())});
      for (const Leaf& leaf : state->leaves) {
        numbers.insert(numbers.end(), {leaf.left, leaf.right, static_cast<double>(leaf.path)});
      }
      numbers.insert(numbers.end(), state->values.begin(), state->values.end());
    }
    visit_watch(watch_, [&](auto member) { numbers.push_back(member); });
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
    expect(head[0] == saved_format && head[1] == static_cast<double>(marcher_.form().stride()));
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
    FoldWatch watch{watch_.beyond_doubt, head[3], head[3] >= 0};
    if (!rest.empty()) {  // the states of versions before 1.3 end here
      visit_watch(watch,
                  [&]<class Member>(Member& member) { member = static_cast<Member>(take(1)[0]); });
    }
    expect(rest.empty());
    before_ = std::move(states[0]);
    now_ = std::move(states[1]);
    step_ = head[2];
    watch_ = watch;
    statistics_ = saved.statistics;
  }

 private:
  // A step backwards would grow as exp(2 sqrt(length * step)), so side steps go forwards.
  [[nodiscard]] const State& state_before(double time) const {
    require(time >= before_.time, "collocation cannot look back beyond t = ", before_.time);
    return time < now_.time ? before_ : now_;
  }
  [[nodiscard]] double side_length() const { return std::max(step_, now_.time - before_.time); }

  Marcher marcher_;
  std::shared_ptr<const Marcher> for_copies_;  // which is never stepped
  FoldDetector detector_;
  State now_, before_, spare_;
  double step_;
  FoldWatch watch_;
  Statistics statistics_;
};

}  // namespace

std::unique_ptr<Evolution> make_collocation(const Problem& problem, const Method& method) {
  return std::make_unique<Collocation>(problem, method);
}

FoldRecord folds_of(const Evolution& evolution) {
  const auto* collocation = dynamic_cast<const Collocation*>(&evolution);
  require(collocation != nullptr, evolution.method().scheme,
          " does not watch for folds; use first_fold");
  return collocation->folds();
}

}  // namespace shortpulse::detail
