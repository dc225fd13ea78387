#include "runs/plan.hpp"

#include <shortpulse/accuracy.hpp>

#include "io/console.hpp"

namespace shortpulse::harness {
namespace {

StepObserver observer(const char* task, double end, bool quiet) {
  return [=](double time) {
    stop_if_requested();
    if (!quiet) show_progress(task, time / end);
  };
}

}  // namespace

Plan make_plan(const Case& asked, bool quiet) {
  Plan plan{asked.cells, asked.method.degree, asked.method.tolerance};
  const bool direct = asked.route() == Route::direct;
  if (direct) {
    // The breaking time belongs to the data, so it is found on a mesh that resolves them.
    const Problem fine = asked.problem_on(std::max<std::size_t>(asked.cells / 2, 256));
    const Method method{.degree = 8, .vector_target = asked.method.vector_target};
    plan.breaking_time =
        first_fold(fine, method, asked.end, observer("looking for wave breaking", asked.end, quiet))
            .value_or(-1);
  }
  if (!asked.accuracy) return plan;

  plan.accuracy = *asked.accuracy;
  if (asked.adapts_mesh()) {
    plan.tolerance = tolerance_for(aim_of(asked));
    return plan;
  }

  AccuracyRequest request{plan.accuracy, asked.stops(), asked.probes};
  if (asked.pulse) {
    request.accuracy = std::max(std::min(plan.accuracy, 1e-2 * asked.peak), asked.doubt());
    request.landmarks = asked.problem_on(0).mesh.edges();
  }
  if (plan.breaking_time >= 0) {
    std::erase_if(request.times, [&](double time) { return time >= plan.breaking_time; });
  }
  request.times.insert(request.times.begin(), 0);
  // Under a CFL limit the cost grows with the square of the cells; sg-h2 is slow from the start.
  if (direct || asked.method.scheme == "h0-dissipative" || asked.method.scheme == "sg-h2") {
    request.max_cells = 2048;
  }
  const Resolution found = resolve([&](std::size_t cells) { return asked.problem_on(cells); },
                                   asked.method, request, observer("refining", asked.end, quiet));
  return {found.cells,          found.method.degree, found.method.tolerance, plan.accuracy,
          found.error_estimate, plan.breaking_time,  found.out_of_cells};
}

}  // namespace shortpulse::harness
