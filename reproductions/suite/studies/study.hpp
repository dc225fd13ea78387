// A study is a declarative file of cases. Its kind says what is measured from them and how that is
// shown; docs/studies.md describes the keys.
#pragma once

#include <cstdint>

#include "common/convergence/run_errors.hpp"
#include "common/output/figure.hpp"
#include "suite/judge/judge.hpp"
#include "suite/studies/members.hpp"
#include "suite/studies/printed.hpp"

namespace shortpulse::harness {

struct StudyFile {
  /// The first two come with the program, in folders of these names.
  enum class Origin : std::uint8_t { paper, beyond, outside };

  fs::path path{};
  Origin origin = Origin::outside;

  [[nodiscard]] std::string id() const { return path.stem(); }
};

struct Study {
  StudyFile file{};
  std::string id{};
  Value document{};
  std::string source{};  ///< the file's text
  const Kind* kind = nullptr;
  std::vector<Member> members{};
  std::string
      on_trial{};  ///< the one scheme that is judged, by its promises alone, if there is one

  std::vector<Measurement> measurements{};  ///< that the stored references guard
  std::vector<Finding> findings{};
  /// Numbers that are not stored, but that the paper's claims may be decided by.
  std::map<std::string, double> observations{};
  std::vector<PaperCell> paper{};
  Names unprinted{};  ///< the cells that it computes, and for which `paper` has no value
  std::vector<Sheet> sheets{};
  std::vector<Float> floats{};  ///< the same tables, as they are set on a page
  std::vector<Figure> figures{};

  [[nodiscard]] std::string title() const { return document.at("title").string(); }
  [[nodiscard]] bool is_outside() const { return file.origin == StudyFile::Origin::outside; }

  /// `record` and `expect` add the member's distinction to the name.
  void record(const Member& member, Measurement measured, Reading reading = Reading::described);
  void observe(const std::string& name, double value, Reading reading = Reading::described);
  void expect(const Member& member, const std::string& promise, Finding finding);
  [[nodiscard]] std::size_t count(Finding::Verdict verdict) const;
  /// Records our value for the printed cell of that case, and returns the cell; null if the paper
  /// has no such cell. The value as described stands for the one as run until that is given.
  const PaperCell* compare(const Case& solved, const std::string& quantity,
                           const std::string& measure, double value, Reading reading);
  /// The name of each is what follows the study's ID in its file's name.
  void add_figure(Figure figure);
  void add_float(const std::string& name, Table table, Reading reading = Reading::described);
  /// Its only table, as a sheet and as a float.
  void add_table(const Table& table);
  /// Its title without the paper's number, which follows as in "(Table 4 of the paper)".
  [[nodiscard]] std::string subject() const;
};

/// `given` is the file's document, or a part of it. Throws InputError.
Study read_study(const StudyFile& file, std::string id, Value given);
/// Gives it the paper's numbers from `reference`. Throws InputError.
void read_printed(Study& study, const fs::path& reference);
/// Runs its cases, and fills in the results. Throws InputError for what shows only then.
void perform(Study& study);

/// Calls `work` with the index of each member, on all cores. A member on which it throws fails, and
/// is taken out of the study.
void work_on_members(Study& study, const std::function<void(std::size_t)>& work);
/// What `measure` gives for each member that is left.
template <class Measure>
auto measure_members(Study& study, const Measure& measure) {
  using Result = decltype(measure(study.members.front()));
  std::vector<std::optional<Result>> tried(study.members.size());
  work_on_members(study, [&](std::size_t i) { tried[i] = measure(study.members[i]); });
  std::vector<Result> results;
  for (std::optional<Result>& result : tried) {
    if (result) results.push_back(std::move(*result));
  }
  return results;
}

/// As "h1 P2 N160".
std::string short_name(const Case& solved);

// The kinds, each of which has a file of its own.
const Kind& error_table();
const Kind& change_table();
const Kind& invariant_table();
const Kind& profile_figure();
const Kind& order_study();
const Kind& drift_study();
const Kind& long_run_study();
const Kind& degree_study();
const Kind& accuracy_study();
const Kind& soliton_study();
const Kind& time_order_study();
const Kind& cost_study();

}  // namespace shortpulse::harness
