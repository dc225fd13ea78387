#include "suite/report/report.hpp"

#include <cmark.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <kainjow/mustache.hpp>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/records.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

using Data = kainjow::mustache::data;
using Object = kainjow::mustache::object;

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

std::string markdown_to_html(const std::string& markdown) {
  const std::unique_ptr<char, void (*)(void*)> html(
      cmark_markdown_to_html(markdown.data(), markdown.size(), CMARK_OPT_DEFAULT), std::free);
  // The page's headings go below the report's own.
  std::string text = html.get();
  for (const auto& [from, to] : {std::pair{"h3>", "h4>"}, {"h2>", "h3>"}, {"h1>", "h2>"}}) {
    text = replace_all(text, from, to);
  }
  return text;
}

Data list_of(const auto& items, const auto& convert) {
  Data list(Data::type::list);
  for (const auto& item : items) list.push_back(Data(convert(item)));
  return list;
}

/// The verdict on one or more studies, from the number of failures and what was checked.
Object verdict(std::size_t failures, const std::string& checked) {
  return {{"state", failures == 0 ? "pass" : "fail"},
          {"word", failures == 0 ? "Pass" : fmt::format("{} failed", failures)},
          {"checked", checked}};
}

std::vector<PaperCell> all_cells(std::span<const Judged> studies) {
  std::vector<PaperCell> cells;
  for (const Judged& judged : studies) {
    cells.insert(cells.end(), judged.study.paper.begin(), judged.study.paper.end());
  }
  return cells;
}

Object picture_of(const Figure& figure, const Pictures& pictures) {
  const bool drawn = pictures.contains(figure.name);
  return Object{{"drawn", drawn},
                {"png", drawn ? base64(pictures.at(figure.name)) : ""},
                {"narrow", figure.columns == 1}};
}

Object three_verdicts(std::span<const Judged> studies) {
  std::array<std::size_t, 3> failures{};
  std::array<std::size_t, 3> checked{};
  for (const auto& [study, verdicts] : studies) {
    failures = {failures[0] + verdicts.paper.size(), failures[1] + verdicts.stored.size(),
                failures[2] + verdicts.theory.size()};
    checked = {checked[0] + study.paper.size(), checked[1] + study.measurements.size(),
               checked[2] + study.findings.size()};
  }
  Object paper = verdict(failures[0], tally(all_cells(studies), Reading::as_run));
  if (checked[0] + failures[0] == 0)
    paper = {{"state", "none"}, {"word", "–"}, {"checked", "no printed numbers"}};
  Object theory = verdict(failures[2], fmt::format("{} claims", checked[2]));
  if (checked[2] + failures[2] == 0)
    theory = {{"state", "none"}, {"word", "–"}, {"checked", "no claims"}};
  return {{"paper", paper},
          {"stored", verdict(failures[1], fmt::format("{} values", checked[1]))},
          {"theory", theory}};
}

std::string command_for(const Study& study, const fs::path& reference) {
  return fmt::format("shortpulse reproduce {}{}",
                     shell_word(study.is_outside() ? study.file.path.string() : study.id),
                     reference == own_reference() ? "" : " --reference " + shell_word(reference));
}

Object section(const Judged& judged, const Report& report, const Pictures& pictures) {
  const Study& study = judged.study;
  const Verdicts& verdicts = judged.verdicts;
  std::string tables;
  for (const Sheet& sheet : study.sheets) {
    for (const Table& table : sheet.tables) tables += to_html(table);
  }
  Names failures;
  for (const Names* list : {&verdicts.paper, &verdicts.stored, &verdicts.theory}) {
    failures.insert(failures.end(), list->begin(), list->end());
  }
  const auto picture = [&](const Figure& figure) { return picture_of(figure, pictures); };
  const Value none{.kind = Value::Kind::list};
  const Value& inferred = study.document.has("as_run") ? study.document.at("as_run") : none;
  const auto setting = [](const Value& entry) { return entry.string_or("inferred", ""); };
  const auto finding = [](const Finding& found) {
    return Object{{"claim", found.claim}, {"evidence", found.evidence}, {"holds", found.holds}};
  };
  const auto explanation = [](const KnownDifference& known) {
    return Object{{"cause", known.cause},
                  {"evidence", known.evidence},
                  {"cells", fmt::format("{}", fmt::join(known.cells, "; "))}};
  };
  Object object = three_verdicts({&judged, 1});
  object.insert({{"id", study.id},
                 {"title", study.title()},
                 {"command", as_utf8(command_for(study, report.reference))},
                 {"caption", study.document.string_or("caption", "")},
                 {"has_ours", study.document.has("ours")},
                 {"ours", study.document.string_or("ours", "")},
                 {"has_inferred", study.document.has("as_run")},
                 {"inferred", list_of(inferred.list(), setting)},
                 {"source", study.source},
                 {"tables", tables},
                 {"long", !study.sheets.empty() && study.sheets[0].tables[0].rows.size() > 40},
                 {"figures", list_of(study.figures, picture)},
                 {"failures", list_of(failures, std::identity())},
                 {"outdated", list_of(verdicts.outdated, std::identity())},
                 {"findings", list_of(study.findings, finding)},
                 {"explanations", list_of(verdicts.explanations, explanation)}});
  return object;
}

Data acceptances(const Report& report) {
  Data list(Data::type::list);
  for (const Judged& judged : report.studies) {
    if (const Record* row = report.log.of(judged.study.id))
      list.push_back(Object(row->cells.begin(), row->cells.end()));
  }
  return list;
}

}  // namespace

std::string results_csv(const std::vector<Judged>& studies, Reading reading) {
  std::string text = "table,scheme,degree,cells,quantity,measure,printed,value,verdict\n";
  for (const PaperCell& cell : all_cells(studies)) {
    if (cell.repeat && reading == Reading::as_run) continue;
    Names row = cell.key;
    row.insert(row.end(),
               {cell.printed_text, fmt::format("{}", cell.value(reading)), cell.verdict(reading)});
    text += csv_line(row);
  }
  return text;
}

std::string report_html(const Report& report, const Pictures& pictures) {
  const std::vector<Judged>& studies = report.studies;
  Object page = three_verdicts(studies);
  page.insert(
      {{"studies",
        list_of(studies, [&](const Judged& one) { return section(one, report, pictures); })},
       {"count", fmt::format("{} {}", studies.size(), studies.size() == 1 ? "study" : "studies")},
       {"unaccounted", list_of(report.unaccounted, as_utf8)},
       {"errata", markdown_to_html(read_text(data_folder() / "errata.md"))},
       {"build", describe(build())},
       {"acceptances", acceptances(report)}});
  if (const auto figure = overview(studies)) {
    Object opening = picture_of(*figure, pictures);
    std::vector<PaperCell> misprints = all_cells(studies);
    std::erase_if(misprints, [](const PaperCell& cell) { return !cell.is_misprinted(); });
    const auto misprint = [](const PaperCell& cell) {
      return Object{{"name", cell.name()},
                    {"printed", cell.printed_text},
                    {"read_as", fmt::format("{:.2e}", cell.printed)}};
    };
    opening.insert({{"misprints", list_of(misprints, misprint)},
                    {"as_run", tally(all_cells(studies), Reading::as_run)},
                    {"described", tally(all_cells(studies), Reading::described)}});
    page.insert({"overview", opening});
  }
  kainjow::mustache::mustache layout(read_text(data_folder() / "report.html"));
  std::string html = layout.render(Data(page));
  if (!layout.is_valid())
    throw Failure("the report's template is broken: {}", layout.error_message());
  return html;
}

}  // namespace shortpulse::harness
