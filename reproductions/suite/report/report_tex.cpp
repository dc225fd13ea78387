#include <cmark.h>

#include <algorithm>
#include <memory>
#include <regex>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/output/escape.hpp"
#include "common/output/typeset.hpp"
#include "suite/report/answer.hpp"

namespace shortpulse::harness {
namespace {

std::string preamble(double figure_width) {
  // The page is A4 unless the figures need more, since they are never scaled.
  const double scale = std::max(1.0, figure_width / 140);
  return fmt::format(R"(% Run pdflatex on this file in its own folder.
\documentclass{{article}}
\usepackage[paperwidth={:.0f}mm, paperheight={:.0f}mm, textwidth={:.0f}mm, vmargin=22mm]{{geometry}}
\usepackage{{graphicx}}
\makeatletter
% Tables and figures stay with their studies, and take their numbers from the paper.
\renewenvironment{{table}}[1][]{{\par\bigskip\noindent\minipage{{\linewidth}}}}{{\endminipage\par\bigskip}}
\renewenvironment{{figure}}[1][]{{\table}}{{\endtable}}
\renewcommand{{\caption}}[1]{{\par\smallskip{{\small\leftskip0pt\rightskip0pt plus 1fil\parfillskip0pt plus 1fill\noindent#1\par}}}}
\makeatother
\setcounter{{secnumdepth}}{{0}}
\renewcommand{{\labelitemi}}{{$\bullet$}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.6ex}}
\begin{{document}}
\raggedright
\raggedbottom
{{\LARGE Reproduction report\par}}
\bigskip
Qian Zhang and Yinhua Xia, \emph{{Discontinuous Galerkin methods for short pulse type equations via
hodograph transformations}} (arXiv:1907.07842), recomputed by {}.
)",
                     70 + 140 * scale, 297 * scale, 4 + 140 * scale, latex_text(describe(build())));
}

std::string paragraph(std::string_view text, const char* lead = "") {
  if (text.empty()) return "";
  return fmt::format("\n{}{}\n", *lead == '\0' ? "" : fmt::format("\\textbf{{{}}} ", lead),
                     latex_text(text));
}

std::string figure_tex(const Figure& figure, const std::string& caption, const Pictures& pictures) {
  const std::string name = fs::path(figure.name).filename();
  // LaTeX has no way to name a file that has one of these.
  const bool has_name = name.find_first_of("%#{}\\\"~$&^`|") == std::string::npos;
  if (!pictures.contains(figure.name) || !has_name)
    return paragraph(
        fmt::format("{} The figure {} is not shown; see the folder figures.", caption, name));
  return fmt::format(
      "\\begin{{figure}}[htbp]\n\\centering\n\\includegraphics{{{}.pdf}}\n\\caption{{{}}}\n\\label{"
      "{fig:{}}}\n\\end{{figure}}\n",
      figure.name, latex_text(caption), latex_label(name));
}

std::string answer_tex(const Report& report, const Pictures& pictures) {
  const Opening answer = answer_of(report);
  std::string text = "\n\\section{The answer}\n";
  for (const std::string& sentence : answer.sentences) text += paragraph(sentence);
  text += paragraph(answer.checks);
  for (const Names& failures : {report.claims.all_failures(), report.unaccounted}) {
    for (const std::string& failure : failures) text += paragraph(failure, "Failed:");
  }
  for (const auto& [heading, outcome, claims] : answer.groups) {
    text += fmt::format(
        "\n\\subsubsection{{{}}}\n\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\\setlength{{"
        "\\parskip}}{{0pt}}\n",
        heading);
    for (const Claim* claim : claims)
      text += fmt::format("\\item{{}} {} ({})\n", latex_text(claim->statement),
                          latex_text(claim->place));
    text += "\\end{itemize}\n";
  }
  if (const auto figure = overview(report.studies)) {
    text += figure_tex(*figure,
                       "Ours divided by the printed value, for each cell of each table." +
                           misprints_in_words(report.studies),
                       pictures);
  }
  return text;
}

std::string claim_tex(const Claim& claim) {
  Names outcomes;
  std::string evidence;
  for (const auto& [reading, decision] : claim.readings) {
    outcomes.push_back(fmt::format("\\textbf{{{}}} {}", name_of(decision.found), name_of(reading)));
    if (!decision.results.empty())
      evidence +=
          fmt::format("\\emph{{{}}}: {}. ", name_of(reading), latex_text(decision.evidence()));
  }
  evidence += latex_text(claim.note +
                         (claim.errata.empty() ? "" : fmt::format(" See {}.", errata_of(claim))));
  return fmt::format(
      "\n\\smallskip\\parbox{{\\linewidth}}{{\\raggedright {} ({})\\\\\n\\texttt{{\\small {}}}: "
      "{}.\\par\n\\footnotesize {}\\strut}}\n",
      latex_text(claim.statement), latex_text(claim.place), latex_text(claim.id),
      fmt::join(outcomes, "; "), evidence);
}

std::string claims_tex(const Claims& claims) {
  std::string text = claims.taken.empty() ? "" : "\n\\section{The claims}\n";
  std::string topic;
  for (const Claim& claim : claims.taken) {
    if (claim.topic != topic)
      text += fmt::format("\n\\subsection{{{}}}\n", latex_text(topic = claim.topic));
    text += claim_tex(claim);
  }
  return text;
}

std::string study_tex(const Judged& judged, const Pictures& pictures) {
  const auto& [study, verdicts] = judged;
  // A heading and its first paragraph stay on the page of the first table or figure.
  std::string text = fmt::format("\n\\filbreak\n\\subsection*{{{}}}\n", latex_text(study.title()));
  text += paragraph(study.document.string_or("caption", ""));
  text += paragraph(study.document.string_or("ours", ""), "Chosen by us:");
  text += paragraph(study.document.string_or("departs", ""),
                    "Not as printed, since that cannot be run:");
  if (!study.paper.empty())
    text += paragraph("As run, " + tally(study.paper, Reading::as_run) + ".");
  for (const KnownDifference& known : verdicts.explanations) {
    text += paragraph(
        fmt::format("In {} of the cells, {}. {}", known.cells.size(), known.cause, known.evidence),
        "Known difference:");
  }
  for (const std::string& failure : failures_of(judged)) text += paragraph(failure, "Failed:");
  for (const Figure& figure : study.figures)
    text += figure_tex(figure, fmt::format("{}: {}.pdf.", study.subject(), figure.name), pictures);
  for (const Float& table : study.floats) {
    for (const auto& [name, latex] : to_latex(table))
      text += fmt::format("% tables/{}.tex\n{}", name, latex);
  }
  return text;
}

std::string errata_tex() {
  std::string markdown = read_text(data_folder() / "errata.md");
  markdown = std::regex_replace(markdown, std::regex(R"(\[([^\]]*)\]\([\w./#-]+\))"),
                                "$1");  // links to other pages
  const std::unique_ptr<cmark_node, void (*)(cmark_node*)> document(
      cmark_parse_document(markdown.data(), markdown.size(), CMARK_OPT_SMART), cmark_node_free);
  const std::unique_ptr<char, void (*)(void*)> latex(
      cmark_render_latex(document.get(), CMARK_OPT_DEFAULT, 0), std::free);
  return latex_letters(latex.get());
}

}  // namespace

std::string report_tex(const Report& report, const Pictures& pictures, double figure_width_mm) {
  std::string text =
      preamble(figure_width_mm) + answer_tex(report, pictures) + claims_tex(report.claims);
  text += "\n\\clearpage\n\\section{The studies}\n";
  for (const Judged& judged : report.studies) text += study_tex(judged, pictures);
  return text + "\n\\filbreak\n" + errata_tex() + "\\end{document}\n";
}

}  // namespace shortpulse::harness
