#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "suite/commands/commands.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {

void list_everything() {
  fmt::print("Studies\n");
  for (const StudyFile& file : own_studies()) {
    fmt::print("  {:<10} {}\n", file.id(), read_toml(file.path).at("title").string());
  }
  fmt::print("\nEquations, and their schemes\n");
  for (const Equation& entry : equations()) {
    fmt::print("  {:<23} {}\n", entry.name, fmt::join(scheme_names(entry), " "));
  }
  fmt::print("\nSchemes, what they keep, and the order of u for even and odd degrees k\n");
  for (const std::string& name : all_scheme_names()) {
    const Scheme& entry = scheme(name);
    std::string numbers;
    for (const auto& [key, usual] : entry.parameters)
      numbers += fmt::format("  flux.{} = {}", key, usual);
    fmt::print("  {:<15} {:<3} k{:+} k{:+}{}{}\n", entry.name,
               entry.keeps.empty() ? "-" : entry.keeps, entry.field_order.even_excess,
               entry.field_order.odd_excess, numbers,
               entry.has_kernels ? "" : "  (added to this build)");
  }
  fmt::print("\nExact solutions\n  {}\n\nIntegrators\n  {}\n", fmt::join(solution_names(), " "),
             fmt::join(integrator_names(), " "));
}

}  // namespace shortpulse::harness
