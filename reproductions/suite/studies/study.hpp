// A study is a declarative file of cases. Its kind says what is measured from them and how that is
// shown; docs/architecture.md describes the keys.
#pragma once

#include "common/cases/case.hpp"
#include "common/output/figure.hpp"
#include "suite/studies/printed.hpp"

namespace shortpulse::harness {

/// A number that the stored references guard: it may move by `relative` of itself, or by `floor`.
struct Measurement {
  std::string name{};
  double value = 0;
  double floor = 2e-13;
  double relative = 5e-4;
  int since_format = 1;  ///< the first format of the references that holds it
};

/// A claim of theory, with what was measured.
struct Finding {
  std::string claim{};
  bool holds = false;
  std::string evidence{};
};

struct Study {
  std::string id{};
  Value document{};
  std::string source{};  ///< the file's text

  std::vector<Measurement> measurements{};
  std::vector<Finding> findings{};
  std::vector<PaperCell> paper{};
  std::vector<Sheet> sheets{};
  std::vector<Figure> figures{};

  [[nodiscard]] std::string title() const { return document.at("title").string(); }
  void record(Measurement measured, Reading reading);
  /// Records our value for the printed cell of that case, and returns the cell; null if the paper
  /// has no such cell. The value as described stands for the one as run until that is given.
  const PaperCell* compare(const Case& solved, const std::string& quantity,
                           const std::string& measure, double value, Reading reading);
};

/// The studies' files, by their identifiers, in the order of the report.
std::vector<std::pair<std::string, fs::path>> study_files();

/// Reads a study, and the paper's numbers for it from `reference`. Throws InputError.
Study read_study(const fs::path& file, const fs::path& reference);
/// Runs its cases, and fills in the results.
void perform(Study& study);

/// One case of a study.
struct Member {
  Value settings{};  ///< its entry of [[runs]], over the study's own keys
  Value document{};  ///< the case

  [[nodiscard]] std::string label() const { return settings.string_or("label", ""); }
  /// Reads `variant`, which is the member's case or one like it, and applies any `step_power`.
  [[nodiscard]] Case read(Value variant) const;
};

/// Each entry of [[runs]] over [case], for each combination of the lists under `vary`. Schemes that
/// an equation lacks are left out. `keys` are those that the study's kind reads.
std::vector<Member> members(const Study& study, const Names& keys);

/// The member under each entry of [[as_run]] whose `where` it meets. There is none if the study has
/// no such entries, or if the member's scheme only `repeats` another's printed cells.
std::optional<Member> as_run(const Member& member);

/// As "h1 P2 N160".
std::string short_name(const Case& solved);
const Solution& exact_solution(const Case& solved);

// The kinds.
void error_table(Study& study);
void change_table(Study& study);
void invariant_table(Study& study);
void profile_figure(Study& study);
void order_study(Study& study);
void drift_study(Study& study);
void long_run_study(Study& study);
void degree_study(Study& study);
void accuracy_study(Study& study);
void soliton_study(Study& study);

}  // namespace shortpulse::harness
