// One right-hand side of each scheme, and one step of each plain form and each added integrator.
#include "timed.hpp"

namespace workloads {
namespace {

constexpr int usual_cells = 320;

/// The multiplications, fused or not, that the h1 kernel does for each cell.
int multiplications_in_h1(int k) {
  int count = (2 * k + 2) + 2 * (k + 1) * (k + 1) + (k + 1);
  for (int i = 0; i <= k; ++i) {
    // Column 0 of the product matrix is q itself, and the diagonal starts from its mean.
    for (int j = 1; j <= i; ++j) count += (j < i ? 1 : 0) + std::min(j, (k - i + j) / 2);
  }
  return count;
}

void add_right_hand_side(const std::string& name, int degree, bool complex,
                         const std::string& target) {
  add(joined("rhs/", name, "/P", degree, complex ? "/complex/" : "/real/", target),
      [=](benchmark::State& state) {
        const Method method = method_of(name, degree, target);
        const auto evaluate = right_hand_side(problem_for(method, complex, usual_cells), method);
        while (state.KeepRunning()) evaluate();
        state.counters["cells"] = usual_cells;
        // A flux that is found by iteration, or a plain form, is not held to the cost of h1.
        if (scheme(method.scheme).is_smooth && scheme(method.scheme).has_kernels)
          state.counters["like_h1"] = 1;
        if (name != "h1" || complex || target == "portable") return;
        state.counters["multiplications"] = usual_cells * multiplications_in_h1(degree);
      });
}

void add_step(const std::string& name, const Method& method, std::size_t count) {
  add(joined("form/", name, "/P", method.degree, '/', count, '/', method.vector_target),
      [=](benchmark::State& state) {
        const auto step = short_step(method, count);
        while (state.KeepRunning()) step();
        state.counters["cells"] = static_cast<double>(count);
      });
}

void add_steps(int degree, std::size_t count) {
  const std::string& target = vector_targets().front();
  for (const std::string& name : variants_in_both_forms()) {
    Method method = method_of(name, degree, target);
    method.integrator = Integrator::rk4;
    if (scheme(method.scheme).has_plain_form) add_step(name, method, count);
  }
  for (const std::string& name : added_integrators())
    add_step("integrator:" + name, method_for_integrator(name, degree, target), count);
}

}  // namespace

void add_scheme_benchmarks() {
  for (const int degree : {1, 2, 3, 8}) {
    for (const std::string& target : vector_targets()) {
      for (const auto& [name, method] : variants()) {
        add_right_hand_side(name, degree, false, target);
        if (scheme(method.scheme).route != Route::direct)
          add_right_hand_side(name, degree, true, target);
      }
    }
  }
  for (const auto& [degree, count] :
       {std::pair{2, 40}, {2, usual_cells}, {2, 20'000}, {8, usual_cells}})
    add_steps(degree, count);
}

}  // namespace workloads
