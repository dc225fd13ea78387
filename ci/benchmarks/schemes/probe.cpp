// What the cost gate counts. It is a program of its own, so that it can run under callgrind.
//
//   cost-probe list                   the compiler, the vector target, and then the kernels
//   cost-probe kernel SCHEME DEGREE   evaluates one inside counted_work(); for collocation, that is
//                                     a whole short run, and for integrator:NAME it is a step
//   cost-probe allocations            allocations in steps
//   cost-probe counts                 those, right-hand sides of adaptive runs, tiles and sweeps
//
// The last two exit with 1 if a step of one of our schemes allocates.
#include "probe.hpp"

#include <algorithm>
#include <cerrno>
#include <iostream>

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

[[gnu::noinline]] void counted_work(const std::function<void()>& work, int times) {
  for (int i = 0; i < times; ++i) work();
}

std::size_t allocations_so_far() { return allocations; }

std::string fixed_target() {
  return std::ranges::count(vector_targets(), "avx2") > 0 ? "avx2" : "portable";
}

void print_count(const std::string& name, std::size_t count) {
  std::cout << name << ' ' << count << '\n';
}

namespace {

constexpr std::string_view of_integrator = "integrator:";

/// A user's project answers only for what it has added.
std::vector<std::string> gated_schemes() {
  std::vector<std::string> names = variants_in_both_forms();
  std::erase_if(names, [](const std::string& name) {
    return is_users_project && name.starts_with("plain:");
  });
  return names;
}

/// So that whatever a scheme throws names it.
std::size_t count_for(const std::string& name,
                      const std::function<std::size_t(const Method&)>& count) try {
  return count(method_of(name, 4, fixed_target()));
} catch (const std::exception& error) {
  throw std::runtime_error(name + ": " + error.what());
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

/// A user's scheme may allocate, so its count has another name, and is only held to the baseline.
int print_allocations() {
  std::size_t total = 0;
  if constexpr (!is_users_project)
    print_count("allocations/collocation", total = allocations_in_collocation());
  for (const std::string& name : gated_schemes()) {
    const std::size_t count = count_for(name, [](const Method& method) {
      return allocations_in_steps(problem_for(method, false, 201), method) +
             (is_users_project ? 0 : allocations_in_steps(problem_for(method, true, 201), method));
    });
    print_count((is_users_project ? "mallocs/" : "allocations/") + name, count);
    total += count;
  }
  return total == 0 || is_users_project ? 0 : 1;
}

int print_counts() {
  for (const std::string& name : gated_schemes()) {
    // The count of a rate that is not smooth would not repeat.
    if (name.starts_with("plain:") || !scheme(variants().at(name).scheme).is_smooth) continue;
    print_count("evaluations/" + name, count_for(name, [](const Method& method) {
                  Simulation simulation(problem_for(method, false, 40), method);
                  simulation.advance_to(10);
                  return simulation.statistics().rhs_evaluations;
                }));
  }
  if constexpr (!is_users_project) print_collocation_counts();
  return print_allocations();
}

void list_kernels() {
  std::cout << SHORTPULSE_COMPILER << '\n' << fixed_target() << '\n';
  std::vector<std::string> names = gated_schemes();
  for (const std::string& name : added_integrators()) names.push_back(joined(of_integrator, name));
  for (const std::string& name : names) std::cout << name << " 2\n" << name << " 8\n";
  if (!is_users_project) std::cout << "collocation " << max_degree << '\n';
}

void run_kernel(const std::string& name, int degree) {
  constexpr std::size_t cells = 320;
  if constexpr (!is_users_project) {
    if (name == "collocation") {
      counted_work(run_collocation, 1);
      return;
    }
  }
  std::function<void()> work;
  if (name.starts_with(of_integrator)) {
    work = short_step(
        method_for_integrator(name.substr(of_integrator.size()), degree, fixed_target()), cells);
  } else {
    const Method method = method_of(name, degree, fixed_target());
    work = right_hand_side(problem_for(method, false, cells), method);
  }
  work();  // the first call also binds the shared libraries' functions
  counted_work(work, 4);
}

int probe(const std::vector<std::string>& words) {
  if (words == std::vector<std::string>{"allocations"}) return print_allocations();
  if (words == std::vector<std::string>{"counts"}) return print_counts();
  if (words == std::vector<std::string>{"list"}) {
    list_kernels();
  } else if (words.size() == 3 && words[0] == "kernel") {
    run_kernel(words[1], std::stoi(words[2]));
  } else {
    throw std::invalid_argument("unknown command");
  }
  return 0;
}

}  // namespace
}  // namespace workloads

int main(int count, char** words) {
  try {
    return workloads::probe({words + 1, words + count});
  } catch (const std::exception& error) {
    std::cerr << "cost-probe: " << error.what() << '\n';
    return 2;
  }
}
