#include <shortpulse/parallel.hpp>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "tools/commands/commands.hpp"
#include "tools/runs/remarks.hpp"
#include "tools/verification/presentation.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* comparison_name = "comparison.csv";

/// A number or a formula, such as 1/200.
double positive_option(const char* option, std::string_view text) {
  return Value{.kind = Value::Kind::text,
               .text = std::string(text),
               .key = option,
               .place = "the command line"}
      .positive();
}

Demands read_demands(const CompareOptions& given) {
  Demands demands{.sampling = {given.at == "y", given.averages}};
  if (given.order) demands.order = positive_option("--order", *given.order);
  if (given.within) demands.within = positive_option("--within", *given.within);
  if (given.sizes.empty()) return demands;
  for (const std::string& size : given.sizes)
    demands.sizes.push_back(positive_option("--sizes", size));
  if (demands.sizes.size() != given.files.size())
    throw InputError("--sizes gives {} for {}; give one for each",
                     counted(demands.sizes.size(), "size"), counted(given.files.size(), "file"));
  return demands;
}

std::optional<std::string> write_verification(const Verification& verified,
                                              const RunOptions& options) {
  std::map<std::string, std::string> files = error_files(verified);
  files[comparison_name] = to_csv({"", {table_of(verified)}});
  files[summary_name] = json_of(verified);
  OutputFolder folder(options.out, "compare", options.force);
  for (const auto& file : files) folder.require_own({file.first});
  folder.clear();
  for (const auto& [name, text] : files) folder.write(name, text);
  if (!options.plots) return std::nullopt;
  for (const auto& failure : parallel_map(figures_of(verified), [&](const Figure& figure) {
         return write_plot(folder, to_plot(figure), true);
       })) {
    if (failure) return failure;
  }
  return std::nullopt;
}

}  // namespace

void compare_files(const CaseSource& source, const CompareOptions& given,
                   const RunOptions& options) {
  const Demands demands = read_demands(given);
  const UserCase asked = read_problem(source, demands.sampling.at_y);
  const std::vector<Answer> answers = parallel_map(given.files, [&](const std::string& file) {
    return read_answer(file, asked, demands.sampling);
  });
  tell({{"", asked.notes, asked.warnings}});
  Names notes;
  for (const Answer& answer : answers) {
    for (const std::string& note : answer.notes)
      say("note: " + notes.emplace_back(answer.file + ": " + note));
  }
  Verification verified(source, asked, answers, demands);
  const Names unchecked = verified.notes;
  verified.notes.insert(verified.notes.begin(), notes.begin(), notes.end());
  const auto undrawn = write_verification(verified, options);
  fmt::print("{}", to_plain(table_of(verified)));
  std::fflush(stdout);
  say(fmt::format("the truth is {} {}{}", asked.exact ? "the exact solution" : "a checked solve",
                  within(verified.truth().uncertainty()),
                  asked.laboratory ? "; t and the errors are in the units of the equation" : ""));
  for (const std::string& note : unchecked) say("note: " + note);
  for (const std::string& warning : verified.warnings) say("warning: " + warning);
  for (const std::string& hint : verified.hints) say("hint: " + hint);
  say("results are in " + options.out.string());
  Names failures = verified.failures;
  if (undrawn) failures.push_back(*undrawn);
  if (!failures.empty()) throw Failure("{}", fmt::join(failures, "\n"));
}

}  // namespace shortpulse::harness
