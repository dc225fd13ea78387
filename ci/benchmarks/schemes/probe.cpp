// What the cost gate counts. It is a program of its own, so that it can run under callgrind.
//
//   cost-probe list                   the compiler, the vector target, and then the kernels
//   cost-probe kernel SCHEME DEGREE   evaluates one inside counted_work(); for collocation, that is
//                                     a whole short run
//   cost-probe allocations            allocations in steps
//   cost-probe counts                 those, right-hand sides of adaptive runs, tiles and sweeps
//
// The last two exit with 1 if a step allocates.
#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <ranges>

#include "pulse/solve/error_budget.hpp"
#include "workloads.hpp"

namespace {
thread_local std::size_t allocations = 0;
}

// The C++ library's operators end in these, so nothing escapes the count.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-*): glibc fixes the names.
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) noexcept { return ++allocations, __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) noexcept {
  return ++allocations, __libc_calloc(count, size);
}
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return ++allocations, __libc_memalign(alignment, size);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  *memory = aligned_alloc(alignment, size);
  return *memory == nullptr ? ENOMEM : 0;
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-*)

namespace workloads {

[[gnu::noinline]] void counted_work(RightHandSide& rate) {
  for (int i = 0; i < 4; ++i) rate();
}

/// A pulse that folds, and one that is nearly linear, each from its formula to its last snapshot.
[[gnu::noinline]] void counted_work(const Method& method) {
  for (const char* name : {"breaking", "weak"}) {
    const LongRun& work = *std::ranges::find(long_runs(), name, &LongRun::name);
    Simulation simulation(work.problem(), method);
    simulation.advance_to(work.end / 2);
    (void)simulation.snapshot();
  }
}

namespace {

/// Callgrind has no AVX-512, so the counts are those of AVX2 wherever there is one.
std::string fixed_target() {
  return std::ranges::count(vector_targets(), "avx2") > 0 ? "avx2" : "portable";
}

std::size_t allocations_in_steps(const Problem& problem, Method method) {
  std::size_t count = 0;
  for (const auto integrator :
       {Integrator::rk4, Integrator::adaptive, Integrator::conservative, Integrator::fehlberg}) {
    if (!scheme(method.scheme).is_smooth && integrator == Integrator::conservative) continue;
    method.integrator = integrator;
    const std::size_t before_set_up = allocations;
    Simulation simulation(problem, method);
    if (allocations == before_set_up) throw std::logic_error("allocations are not being counted");
    const std::size_t before = allocations;
    simulation.advance_to(0.1);
    count += allocations - before;
  }
  return count;
}

/// A soliton keeps its number of cells as it travels, once the mesh has settled. One that is far
/// from folding needs no close look either.
std::size_t allocations_in_collocation(const Solution& travelling) {
  Simulation simulation(
      open_problem(travelling, Mesh::uniform(-100, 20, 120)),
      {.scheme = "collocation", .tolerance = 1e-7, .vector_target = fixed_target()});
  simulation.advance_to(40);
  const std::size_t before = allocations;
  simulation.advance_to(60);
  return allocations - before;
}

int print_allocations() {
  std::size_t total =
      allocations_in_collocation(loop_soliton()) +
      allocations_in_collocation(soliton(equation("complex-modified-sp"), {{{0.4, 1}}, {1}}));
  fmt::print("allocations/collocation {}\n", total);
  for (const std::string& name : variants_in_both_forms()) {
    const Method method = method_of(name, 4, fixed_target());
    std::size_t count = 0;
    for (const bool two_components : {false, true}) {
      count += allocations_in_steps(problem_for(method, two_components, 201), method);
    }
    fmt::print("allocations/{} {}\n", name, count);
    total += count;
  }
  return total == 0 ? 0 : 1;
}

/// The tiles and sweeps of the checked solve's kept run, with those that a restart throws away.
void print_checked_counts(const OwnRun& work) {
  Statistics all;
  Statistics latest;
  const auto add_latest = [&] {
    all.tiles += latest.tiles;
    all.sweeps += latest.sweeps;
  };
  const auto shape = [&](double x) { return Components{work.shape(x)}; };
  (void)solve(Pulse(equation("sp"), shape, -work.half_width, work.half_width),
              {.times = {work.end}, .method = {.vector_target = fixed_target()}},
              {.step = [&](Simulation& run) { latest = run.statistics(); }, .restart = add_latest});
  add_latest();
  fmt::print("tiles/collocation/{0} {1}\nsweeps/collocation/{0} {2}\n", work.name, all.tiles,
             all.sweeps);
}

int print_counts() {
  for (const std::string& name : variants() | std::views::keys) {
    const Method method = method_of(name, 4, fixed_target());
    if (!scheme(method.scheme).is_smooth) continue;  // its count would not repeat
    Simulation simulation(problem_for(method, false, 40), method);
    simulation.advance_to(10);
    fmt::print("evaluations/{} {}\n", name, simulation.statistics().rhs_evaluations);
  }
  for (const LongRun& work : long_runs()) {
    Simulation simulation(work.problem(), {.scheme = "collocation",
                                           .tolerance = detail::tolerance_for(1e-6),
                                           .vector_target = fixed_target()});
    simulation.advance_to(work.end);
    fmt::print("tiles/collocation/{0} {1}\nsweeps/collocation/{0} {2}\n", work.name,
               simulation.statistics().tiles, simulation.statistics().sweeps);
  }
  for (const OwnRun& work : own_runs()) print_checked_counts(work);
  return print_allocations();
}

int probe(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] == "allocations") return print_allocations();
  if (words.size() == 1 && words[0] == "counts") return print_counts();
  if (words.size() == 1 && words[0] == "list") {
    fmt::print("{}\n{}\n", SHORTPULSE_COMPILER, fixed_target());
    for (const std::string& name : variants_in_both_forms()) fmt::print("{0} 2\n{0} 8\n", name);
    fmt::print("collocation {}\n", max_degree);
    return 0;
  }
  if (words.size() != 3 || words[0] != "kernel") throw std::invalid_argument("unknown command");
  if (words[1] == "collocation") {
    counted_work({.scheme = "collocation", .tolerance = 1e-8, .vector_target = fixed_target()});
    return 0;
  }
  const Method method = method_of(words[1], std::stoi(words[2]), fixed_target());
  RightHandSide rate(problem_for(method, false, 320), method);
  rate();  // the first call also binds the shared libraries' functions
  counted_work(rate);
  return 0;
}

}  // namespace
}  // namespace workloads

int main(int count, char** words) {
  try {
    return workloads::probe({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "cost-probe: %s\n", error.what());
    return 2;
  }
}
