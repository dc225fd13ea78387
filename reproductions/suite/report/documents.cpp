// The report, as one set of data that fills a template for HTML and one for LaTeX.
#include <cmark.h>

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <kainjow/mustache.hpp>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/output/escape.hpp"
#include "common/output/typeset.hpp"
#include "suite/report/answer.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

using Data = kainjow::mustache::data;
using Object = kainjow::mustache::object;

/// How one kind of document writes each thing that a template takes as it is.
struct Markup {
  std::string (*prose)(std::string_view text);
  std::function<std::string(const Float&)> table;
  std::function<Object(const Figure&, const std::string& caption)> figure;
};

std::string base64(const std::string& bytes) {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

/// HTML of the text, in which each number of "erratum 3" or "errata 1, 2 and 7" is a link.
/// This file scans text itself, since <regex> is slow to compile.
std::string linked(std::string_view plain) {
  const std::string text = html_text(plain);
  std::string html;
  std::string_view rest = text;
  const auto skip = [&](std::initializer_list<std::string_view> words) {
    const auto* const word = std::ranges::find_if(words, [&](std::string_view one) {
      return rest.starts_with(one) && rest.size() > one.size() &&
             std::isdigit(static_cast<unsigned char>(rest[one.size()])) != 0;
    });
    if (word == words.end()) return false;
    rest.remove_prefix(word->size());
    const std::string_view number = rest.substr(0, rest.find_first_not_of("0123456789"));
    html += fmt::format(R"({0}<a href="#erratum-{1}">{1}</a>)", *word, number);
    rest.remove_prefix(number.size());
    return true;
  };
  while (!rest.empty()) {
    if (skip({"erratum ", "Erratum ", "errata ", "Errata "})) {
      while (skip({", ", " and ", " to "})) {
      }
    } else {
      html += rest.front();
      rest.remove_prefix(1);
    }
  }
  return html;
}

using Markdown = std::unique_ptr<cmark_node, void (*)(cmark_node*)>;

/// The other pages are not at hand, so each link leaves only its text.
Markdown errata_page(int options) {
  const std::string text = read_text(data_folder() / "errata.md");
  Markdown page(cmark_parse_document(text.data(), text.size(), options), cmark_node_free);
  const std::unique_ptr<cmark_iter, void (*)(cmark_iter*)> walk(cmark_iter_new(page.get()),
                                                                cmark_iter_free);
  for (auto event = cmark_iter_next(walk.get()); event != CMARK_EVENT_DONE;
       event = cmark_iter_next(walk.get())) {
    cmark_node* const node = cmark_iter_get_node(walk.get());
    if (event != CMARK_EVENT_EXIT || cmark_node_get_type(node) != CMARK_NODE_LINK) continue;
    while (cmark_node* const child = cmark_node_first_child(node))
      cmark_node_insert_before(node, child);
    cmark_node_free(node);
  }
  return page;
}

using Rendered = std::unique_ptr<char, void (*)(void*)>;

std::string errata_html() {
  const Rendered html(cmark_render_html(errata_page(CMARK_OPT_DEFAULT).get(), CMARK_OPT_DEFAULT),
                      std::free);
  // The page's headings go below the report's own.
  std::string text = substitute(html.get(), {{"h3>", "h4>"}, {"h2>", "h3>"}, {"h1>", "h2>"}});
  constexpr std::string_view start = "<p><strong>";
  for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at + 1)) {
    if (const long number = std::strtol(&text[at + start.size()], nullptr, 10); number > 0)
      text.insert(at + 2, fmt::format(R"( id="erratum-{}")", number));
  }
  return text;
}

std::string errata_tex() {
  const Rendered latex(cmark_render_latex(errata_page(CMARK_OPT_SMART).get(), CMARK_OPT_DEFAULT, 0),
                       std::free);
  return latex_letters(latex.get());
}

std::string table_tex(const Float& table) {
  std::string text;
  for (const auto& [name, latex] : to_latex(table))
    text += fmt::format("% tables/{}.tex\n{}", name, latex);
  return text;
}

std::string figure_tex(const Figure& figure, const std::string& caption, bool is_drawn) {
  const std::string name = fs::path(figure.name).filename();
  // LaTeX has no way to name a file that has one of these.
  if (!is_drawn || name.find_first_of("%#{}\\\"~$&^`|") != std::string::npos)
    return latex_text(fmt::format("{} The figure {} is not shown; see the folder figures.", caption,
                                  name)) +
           "\n\n";
  return fmt::format(R"(\begin{{figure}}[htbp]
\centering
\includegraphics{{{}.pdf}}
\caption{{{}}}
\label{{fig:{}}}
\end{{figure}}
)",
                     figure.name, latex_text(caption), latex_label(name));
}

Data list_of(const auto& items, const auto& convert) {
  Data list(Data::type::list);
  for (const auto& item : items) list.push_back(Data(convert(item)));
  return list;
}

/// The verdict on one or more studies, from the number of failures and of what was checked.
Object verdict(std::size_t failures, std::size_t count, const std::string& checked,
               const char* nothing) {
  if (failures + count == 0) return {{"state", "none"}, {"word", "–"}, {"checked", nothing}};
  return {{"state", failures == 0 ? "pass" : "fail"},
          {"word", failures == 0 ? "Pass" : fmt::format("{} failed", failures)},
          {"checked", checked}};
}

Object three_verdicts(std::span<const Judged> studies) {
  const auto sum = [&](const auto& count) {
    std::size_t total = 0;
    for (const Judged& judged : studies) total += count(judged);
    return total;
  };
  const auto failed = [&](Names Verdicts::* list) {
    return sum([=](const Judged& one) { return (one.verdicts.*list).size(); });
  };
  const std::vector<PaperCell> cells = printed_cells_of(studies);
  Object paper = verdict(failed(&Verdicts::paper), cells.size(), tally(cells, Reading::as_run),
                         "no printed numbers");
  if (const std::size_t known = sum(known_differences_of);
      known > 0 && failed(&Verdicts::paper) == 0) {
    paper = {{"state", "known"},
             {"word", counted(known, "known difference")},
             {"checked", tally(cells, Reading::as_run)}};
  }
  const std::size_t values = sum([](const Judged& one) { return one.study.measurements.size(); });
  const std::size_t claims = sum([](const Judged& one) {
    return one.study.count(Finding::Verdict::holds) + one.study.count(Finding::Verdict::fails);
  });
  return {{"paper", paper},
          {"stored",
           verdict(failed(&Verdicts::stored), values, counted(values, "value"), "none are used")},
          {"theory",
           verdict(failed(&Verdicts::theory), claims, counted(claims, "promise"), "not judged")}};
}

/// What a study and a run for the claims both have.
Object contents_of(const Study& study, const Markup& markup) {
  constexpr std::size_t most_open_rows = 40;
  std::string first;
  std::string further;
  for (const Float& table : study.floats) {
    const bool is_open = table.name == study.id || table.name == study.id + "-printed";
    (is_open && table.table.rows.size() <= most_open_rows ? first : further) += markup.table(table);
  }
  const auto finding = [](const Finding& found) {
    static const std::array words{std::pair{"pass", "Holds"}, std::pair{"fail", "Fails"},
                                  std::pair{"none", "Not judged"}};
    const auto [state, word] = words.at(static_cast<std::size_t>(found.verdict));
    return Object{
        {"promise", found.promise}, {"evidence", found.evidence}, {"state", state}, {"word", word}};
  };
  return {{"id", study.id},
          {"title", study.title()},
          {"caption", markup.prose(study.document.string_or("caption", ""))},
          {"tables", first},
          {"has_further", !further.empty()},
          {"further", further},
          {"has_tables", !study.floats.empty()},
          {"findings", list_of(study.findings, finding)}};
}

Object section(const Judged& judged, const Report& report, const Markup& markup) {
  const auto& [study, verdicts] = judged;
  const auto explanation = [&](const KnownDifference& known) {
    return Object{{"cause", markup.prose(known.cause)},
                  {"evidence", markup.prose(known.evidence)},
                  {"count", std::to_string(known.cells.size())},
                  {"cells", fmt::format("{}", fmt::join(known.cells, "; "))}};
  };
  const auto figure = [&](const Figure& one) {
    return markup.figure(one, fmt::format("{}: {}.pdf.", judged.study.subject(), one.name));
  };
  Object object = contents_of(study, markup);
  object.merge(three_verdicts({&judged, 1}));
  object.insert({{"command", command_for({study.is_outside() ? study.file.path.string() : study.id},
                                         report.reference, report.variant)},
                 {"has_ours", study.document.has("ours")},
                 {"ours", markup.prose(study.document.string_or("ours", ""))},
                 {"has_departs", study.document.has("departs")},
                 {"departs", markup.prose(study.document.string_or("departs", ""))},
                 {"source", study.source},
                 {"is_printed", !study.paper.empty()},
                 {"figures", list_of(study.figures, figure)},
                 {"failures", list_of(failures_of(judged), std::identity())},
                 {"outdated", list_of(verdicts.outdated, markup.prose)},
                 {"explanations", list_of(verdicts.explanations, explanation)}});
  return object;
}

Object claim_of(const Claim& claim, const Markup& markup) {
  const auto result = [](const Checked& checked) {
    return Object{{"outcome", name_of(checked.outcome)},
                  {"words", checked.words},
                  {"from", list_of(checked.studies, std::identity())}};
  };
  const auto reading = [&](const std::pair<const Reading, Decision>& entry) {
    return Object{{"reading", name_of(entry.first)},
                  {"found", name_of(entry.second.found)},
                  {"has_results", !entry.second.results.empty()},
                  {"evidence", entry.second.evidence()},
                  {"results", list_of(entry.second.results, result)}};
  };
  return {{"id", claim.id},
          {"place", claim.place},
          {"statement", claim.statement},
          {"is_partly", claim.outcome(Reading::described) == name_of(Outcome::partly)},
          {"readings", list_of(claim.readings, reading)},
          {"note", markup.prose(claim.note)},
          {"has_errata", !claim.errata.empty()},
          {"see", markup.prose(errata_of(claim))},
          {"sources", list_of(claim.studies(), std::identity())}};
}

Data topics_of(const Claims& claims, const Markup& markup) {
  std::vector<std::pair<std::string, std::vector<Object>>> topics;
  for (const Claim& claim : claims.taken) {
    if (topics.empty() || topics.back().first != claim.topic)
      topics.emplace_back(claim.topic, std::vector<Object>());
    topics.back().second.push_back(claim_of(claim, markup));
  }
  return list_of(topics, [](const auto& topic) {
    return Object{{"topic", topic.first}, {"claims", list_of(topic.second, std::identity())}};
  });
}

Object opening_of(const Report& report, const Markup& markup) {
  const Opening answer = answer_of(report);
  const auto group = [&](const Opening::Group& one) {
    return Object{{"heading", one.heading},
                  {"outcome", name_of(one.outcome)},
                  {"claims", list_of(one.claims, [&](const Claim* claim) {
                     return claim_of(*claim, markup);
                   })}};
  };
  Names failures = report.claims.all_failures();
  failures.insert(failures.end(), report.unaccounted.begin(), report.unaccounted.end());
  const auto item = [](const Opening::Item& one) {
    return Object{{"id", one.id},
                  {"name", one.name},
                  {"words", one.words},
                  {"outcome", name_of(one.outcome)}};
  };
  return {{"sentences", list_of(answer.sentences, std::identity())},
          {"has_items", !answer.items.empty()},
          {"items", list_of(answer.items, item)},
          {"has_faults", !answer.faults.empty()},
          {"faults", list_of(answer.faults, group)},
          {"has_sound", !answer.sound.empty() || !answer.proved.empty()},
          {"proved", answer.proved},
          {"sound", list_of(answer.sound, group)},
          {"checks", answer.checks},
          {"passes", answer.passes},
          {"other_failures", list_of(failures, as_utf8)}};
}

Data acceptances(const Report& report, const Markup& markup) {
  Data list(Data::type::list);
  for (const Judged& judged : report.studies) {
    const Record* row = report.log.of(judged.study.id);
    if (row == nullptr) continue;
    list.push_back(Object{{"study", judged.study.id},
                          {"commit", row->text("commit")},
                          {"project", row->text("project_commit")},
                          {"compiler", row->text("compiler")},
                          {"reason", markup.prose(row->text("reason"))}});
  }
  return list;
}

Object masthead_of(const Report& report) {
  const Study& first = report.studies.front().study;
  std::string title = "Reproduction report";
  if (report.is_a_users())
    title = report.studies.size() == 1 ? first.title()
                                       : counted(report.studies.size(), "study", "studies");
  const std::string project =
      first.is_outside() ? commit_in(fs::absolute(first.file.path).parent_path()) : "";
  return {{"heading", report.title.empty() ? title : report.title},
          {"is_ours", !report.is_a_users()},
          {"has_project", !project.empty()},
          {"project_commit", project},
          {"whole_command", report.command},
          {"version", build().version},
          {"our_commit", build().commit}};
}

/// `page` has what only this kind of document needs.
std::string filled(const char* name, Object page, const Report& report, const Markup& markup,
                   std::string (*escape)(std::string_view)) {
  const std::vector<Judged>& studies = report.studies;
  page.merge(three_verdicts(studies));
  page.merge(opening_of(report, markup));
  page.merge(masthead_of(report));
  page.insert(
      {{"studies",
        list_of(studies, [&](const Judged& one) { return section(one, report, markup); })},
       {"has_claims", !report.claims.taken.empty()},
       {"topics", topics_of(report.claims, markup)},
       {"has_evidence", !report.claims.evidence.empty()},
       {"evidence_runs", list_of(report.claims.evidence,
                                 [&](const Study& run) { return contents_of(run, markup); })},
       {"build", describe(build())},
       {"acceptances", acceptances(report, markup)}});
  if (const auto figure = overview(studies)) {
    const std::string misprints = misprints_in_words(studies);
    Object opening = markup.figure(
        *figure, "Ours divided by the printed value, for each cell of each table." + misprints);
    opening.emplace("misprints", misprints);
    page.emplace("overview", opening);
  }
  kainjow::mustache::mustache layout(read_text(data_folder() / name));
  if (escape != nullptr) layout.set_custom_escape(escape);
  std::string text = layout.render(Data(page));
  if (!layout.is_valid())
    throw Failure("the template {} is broken: {}", name, layout.error_message());
  return text;
}

}  // namespace

std::string command_for(const Names& studies, const fs::path& reference, const Variant& variant) {
  std::string command = shell_word(program_file().filename()) + " reproduce";
  for (const std::string& study : studies) command += " " + shell_word(study);
  if (reference != own_reference()) command += " --reference " + shell_word(reference);
  return as_utf8(command) + variant.options();
}

std::string report_html(const Report& report, const Pictures& pictures) {
  const auto picture = [&](const Figure& figure, const std::string& /*caption*/) {
    const bool drawn = pictures.contains(figure.name);
    return Object{{"drawn", drawn}, {"png", drawn ? base64(pictures.at(figure.name)) : ""}};
  };
  const auto prose = report.is_a_users() ? html_text : linked;
  const auto table = [=](const Float& one) { return to_html(one.table, prose); };
  return filled("report.html", {{"errata", report.is_a_users() ? "" : errata_html()}}, report,
                {prose, table, picture}, nullptr);
}

std::string report_tex(const Report& report, const Pictures& pictures, double figure_width_mm) {
  const auto picture = [&](const Figure& figure, const std::string& caption) {
    return Object{{"figure", figure_tex(figure, caption, pictures.contains(figure.name))}};
  };
  // The page is A4 unless the figures need more, since they are never scaled.
  const double width = std::max(140.0, figure_width_mm);
  const std::string geometry =
      fmt::format("paperwidth={:.0f}mm, paperheight={:.0f}mm, textwidth={:.0f}mm", 70 + width,
                  297 * width / 140, 4 + width);
  return filled("report.tex",
                {{"errata", report.is_a_users() ? "" : errata_tex()}, {"geometry", geometry}},
                report, {latex_text, table_tex, picture}, latex_text);
}

}  // namespace shortpulse::harness
