// All that `reproduce` writes.
#pragma once

#include "common/output/figure_choices.hpp"
#include "suite/claims/claims.hpp"
#include "suite/references/acceptances.hpp"
#include "suite/report/verdicts.hpp"
#include "suite/studies/variant.hpp"

namespace shortpulse::harness {

struct Report {
  std::vector<Judged> studies;
  fs::path reference;
  Acceptances log;
  Claims claims{};
  Names unaccounted{};  ///< the failures that belong to no study
  Variant variant{};
  Names remarks{};        ///< on the studies and cases that the variant does not reach
  std::string title{};    ///< empty: the usual one
  std::string command{};  ///< that makes it again

  /// Whether it has nothing of Zhang and Xia's paper.
  [[nodiscard]] bool is_a_users() const {
    return std::ranges::all_of(studies, [](const Judged& one) {
      return one.study.is_outside() && one.study.paper.empty();
    });
  }
};

struct ReproduceOptions {
  fs::path out{};  ///< empty: the usual folder
  bool plots = true;
  bool force = false;
  FigureChoices figures{};
  Variant variant{};
  std::string accept_with{};  ///< empty: the program's own command
  std::string title{};
};

/// Replaces what the last `reproduce` wrote to the folder. Returns why a figure was not drawn, if
/// one was not. Throws InputError before it touches anything, and Failure afterwards.
std::optional<std::string> publish(const Report& report, const ReproduceOptions& options,
                                   const PrintOptions& print);

std::string command_for(const Names& studies, const fs::path& reference, const Variant& variant);

/// Ours over printed for every cell, under both readings; nothing if no study has printed cells.
std::optional<Figure> overview(const std::vector<Judged>& studies);

/// The PNG of each figure that was drawn, by its name.
using Pictures = std::map<std::string, std::string>;
/// One page that needs no other file.
std::string report_html(const Report& report, const Pictures& pictures);
/// A whole document for pdflatex, which reads the figures that were drawn.
std::string report_tex(const Report& report, const Pictures& pictures, double figure_width_mm);

/// out/ for our own studies, and for several at once. One from a file has out/NAME; or out/NAME-2
/// and so on, if a study of that name in another place has taken it. `take` takes it.
fs::path usual_folder(const std::vector<StudyFile>& files, bool take);

}  // namespace shortpulse::harness
