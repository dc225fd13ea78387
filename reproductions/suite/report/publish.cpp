#include <shortpulse/parallel.hpp>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/output/typeset.hpp"
#include "suite/report/answer.hpp"

namespace shortpulse::harness {
namespace {

/// results.csv, with a row for each printed cell in the references; or as_run.csv, without repeats.
std::string results_csv(const std::vector<Judged>& studies, Reading reading) {
  std::string text = "table,scheme,degree,cells,quantity,measure,printed,value,verdict\n";
  for (const PaperCell& cell : printed_cells_of(studies)) {
    if (cell.repeat && reading == Reading::as_run) continue;
    const auto& [table, scheme, degree, cells, quantity, measure] = cell.key;
    text += csv_line({std::to_string(table), scheme, std::to_string(degree), std::to_string(cells),
                      quantity, measure, cell.printed_text, fmt::format("{}", cell.value(reading)),
                      cell.verdict(reading)});
  }
  return text;
}

struct Outputs {
  std::map<std::string, std::string> texts;
  std::vector<Plot> plots;
  std::set<std::string> names;  ///< of all the files

  void reserve(const std::string& name) {
    if (!names.insert(name).second)
      throw InputError("two studies would write {}; rename one", name);
  }
  void add(const std::string& name, std::string text) {
    reserve(name);
    texts[name] = std::move(text);
  }
  void add(const Figure& figure, bool draw, const PrintOptions& print) {
    const Plot& plot = plots.emplace_back(to_plot(figure, print));
    for (const Names& extensions : {Names{"dat", "gp"}, draw ? plot.formats : Names()}) {
      for (const std::string& extension : extensions) reserve(plot.name + "." + extension);
    }
  }
};

Outputs outputs_of(const Report& report, const ReproduceOptions& options,
                   const PrintOptions& print) {
  const bool draw = options.plots;
  Outputs outputs;
  std::string index =
      "ID.tex is a study's main table. Those of the paper have the paper's own layout.\n";
  for (const auto& [study, verdicts] : report.studies) {
    if (!study.sheets.empty()) index += '\n';
    for (const Sheet& sheet : study.sheets) {
      for (const auto& [name, text] : files_of(sheet, study.title())) outputs.add(name, text);
      index += fmt::format("{0}.csv, {0}.md\n    {1}\n", sheet.name,
                           sheet.tables.size() > 1 ? study.title() + ". All its tables, together."
                                                   : sheet.tables.front().caption);
    }
    for (const Float& table : study.floats) {
      Names files;
      for (const auto& [name, text] : to_latex(table, options.figures.tables))
        outputs.add("tables/" + files.emplace_back(name + ".tex"), text);
      const std::string& caption = table.table.caption;
      index += fmt::format("{}\n    {}\n", fmt::join(files, ", "),
                           caption.substr(0, caption.rfind(" Settings: ")));
    }
    for (const Figure& figure : study.figures) outputs.add(figure, draw, print);
  }
  if (std::ranges::any_of(outputs.names,
                          [](const std::string& name) { return name.starts_with("tables/"); }))
    outputs.add("tables/index.txt", index);
  if (const auto figure = overview(report.studies)) outputs.add(*figure, draw, print);
  outputs.add("results.csv", results_csv(report.studies, Reading::described));
  outputs.add("as_run.csv", results_csv(report.studies, Reading::as_run));
  outputs.add("claims.csv", claims_csv(report.claims));
  // These are without pictures, until those have been drawn.
  outputs.add("report.html", report_html(report, {}));
  outputs.add("report.tex", report_tex(report, {}, print.width_mm));
  return outputs;
}

}  // namespace

std::optional<std::string> publish(const Report& report, const ReproduceOptions& options,
                                   const PrintOptions& print) {
  const fs::path& out = options.out;
  const bool draw = options.plots;
  const Outputs outputs = outputs_of(report, options, print);
  OutputFolder folder(out, "reproduce", options.force, OutputFolder::IfBusy::wait);
  folder.require_own({outputs.names.begin(), outputs.names.end()});
  folder.clear_for(outputs.names);
  options.figures.keep(out, print);
  for (const auto& [name, text] : outputs.texts) folder.write(name, text);
  const auto failures =
      parallel_map(outputs.plots, [&](const Plot& plot) { return write_plot(folder, plot, draw); });
  std::optional<std::string> first_failure;
  Pictures pictures;
  for (std::size_t i = 0; draw && i < failures.size(); ++i) {
    const std::string& name = outputs.plots[i].name;
    if (!failures[i]) pictures[name] = read_bytes(out / (name + ".png"));
    if (!first_failure) first_failure = failures[i];
  }
  if (pictures.empty()) return first_failure;
  folder.write("report.html", report_html(report, pictures));
  folder.write("report.tex", report_tex(report, pictures, print.width_mm));
  return first_failure;
}

}  // namespace shortpulse::harness
