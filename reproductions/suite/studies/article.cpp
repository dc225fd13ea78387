#include "suite/studies/article.hpp"

#include <algorithm>

#include "common/io/failure.hpp"
#include "common/output/escape.hpp"
#include "common/output/typeset.hpp"

namespace shortpulse::harness {
namespace {

std::string with_subscripts(const std::string& heading) {
  return substitute(heading, {{"H0", "H₀"}, {"H1", "H₁"}, {"H2", "H₂"}, {"E0", "E₀"}});
}

/// Nothing if the member was run by its own scheme, with its own fluxes in the interior.
std::string stand_in_for(const Member& member) {
  if (member.as_run.empty()) return "";
  const Member& run = member.as_run.front();
  Names fluxes;
  bool differs = run.shown("scheme") != member.shown("scheme");
  for (const auto& [key, symbol] : {std::pair{"flux.alpha", "α = "},
                                    {"flux.beta", "β = "},
                                    {"flux.mu", "μ = "},
                                    {"flux.gamma", "the flux "}}) {
    differs = differs || run.shown(key) != member.shown(key);
    if (!run.shown(key).empty()) fluxes.push_back(symbol + run.shown(key));
  }
  if (!differs) return "";
  return fmt::format("{}{}{}", run.shown("scheme"), fluxes.empty() ? "" : " with ",
                     fmt::join(fluxes, ", "));
}

}  // namespace

Article::Article(Study& study, const Layout& layout)
    : study_(study), layout_(layout.for_article(study)) {
  if (const Value* article = study.document.find("article"))
    article->allow_only({"rows", "columns", "names"});
  Names schemes;
  for (const Member& member : study.members) {
    const std::string& scheme = schemes.emplace_back(member.solved.method.scheme);
    const std::string other = stand_in_for(member);
    if (!other.empty() && !stand_ins_.contains(scheme))
      stand_ins_.emplace(scheme,
                         std::pair(note_marks.at(stand_ins_.size() % note_marks.size()), other));
  }
  if (const Value* names = study.document.find("article.names")) {
    names->allow_only(schemes);
    for (const Value& name : names->items) names_[name.name] = name.string();
  }
}

Labels Article::named(Labels labels, Reading reading, const Names& columns) const {
  if (const auto scheme = labels.find("scheme"); scheme != labels.end()) {
    const std::string own = scheme->second;
    if (names_.contains(own)) scheme->second = names_.at(own);
    if (reading == Reading::as_run && stand_ins_.contains(own))
      scheme->second += stand_ins_.at(own).first;
  }
  if (std::ranges::count(columns, "quantity") > 0 && study_.kind == &error_table())
    labels.at("quantity").insert(0, "error in ");
  for (std::size_t i = 0; i + 1 < columns.size(); ++i) labels.at(columns[i]) += ",";
  return labels;
}

Names Article::long_rows() const {
  Names rows = layout_.rows();
  rows.insert(std::ranges::find(rows, "N"), layout_.columns().begin(), layout_.columns().end());
  return rows;
}

Names Article::notes(Reading reading) const {
  Names notes;
  if (reading == Reading::described) return notes;
  for (const auto& [scheme, stand_in] : stand_ins_)
    notes.push_back(fmt::format("{} Computed by {}, and not by {} as the text describes it.",
                                stand_in.first, stand_in.second, scheme));
  std::ranges::sort(notes);
  std::string inferred = "Inferred settings:";
  for (const Value& entry : study_.document.at("as_run").list())
    inferred += " " + entry.at("inferred").string();
  notes.push_back(inferred);
  return notes;
}

void Article::add_values(const std::string& name, const BesidePrinted& beside,
                         const std::string& caption) {
  Pivot table(layout_.rows(), layout_.columns(), caption);
  for (const auto& [labels, heading, cell, brief] : beside.values.entries()) {
    const bool is_repeat =
        labels.contains("scheme") && repeats(study_.document, labels.at("scheme"));
    if (cell.mark == "printed" || is_repeat) continue;
    table.add(named(labels, beside.reading, layout_.columns()), with_subscripts(heading), cell,
              brief);
  }
  Table made = table.table();
  made.notes = notes(beside.reading);
  study_.add_float(name, std::move(made), beside.reading);
}

void Article::add_comparison(const std::string& name, const BesidePrinted& beside,
                             const std::string& caption) {
  Pivot table(long_rows(), {"measure"}, caption);
  const auto& values = beside.values.entries();
  for (const Pivot::Entry& ratio : beside.ratios.entries()) {
    Labels labels = named(ratio.labels, beside.reading, {});
    labels["measure"] = with_subscripts(ratio.heading);
    for (const auto& [suffix, heading] : {std::pair{"", "ours"}, {" printed", "printed"}}) {
      const std::string wanted = ratio.heading + suffix;
      const auto found = std::ranges::find_if(values, [&](const Pivot::Entry& one) {
        return one.heading == wanted && one.labels == ratio.labels;
      });
      table.add(labels, heading, found->cell);
    }
    Cell number = ratio.cell;
    number.text = split(number.text, ' ').front();  // its mark gives the verdict
    table.add(labels, "ratio", number);
  }
  Table made = table.table();
  made.notes = notes(beside.reading);
  for (Column& column : made.columns) column.brief = column.label == "quantity" ? "in" : "";
  if (!made.notes.empty()) made.notes.pop_back();  // the table of values has the inferred settings
  made.notes.emplace_back("A ratio in bold is more than 10% from 1.");
  study_.add_float(name, std::move(made), beside.reading);
}

void Article::add_readings(const BesidePrinted& as_run, const BesidePrinted& described,
                           const std::string& what) {
  const bool has_both = !as_run.values.entries().empty();
  if (has_both) {
    add_values("", as_run,
               what + ", as run: with the settings that we infer from the printed numbers.");
    add_comparison("-printed", as_run, what + ", as run, beside the printed values.");
  }
  const std::string name = has_both ? "-described" : "";
  const std::string reading = has_both ? ", with the settings that the text describes" : "";
  add_values(name, described, what + reading + ".");
  add_comparison(name + "-printed", described, what + reading + ", beside the printed values.");
}

void Article::add(const std::string& name, const Pivot& values) {
  const auto arranged = [&](const Names& rows, const Names& columns) {
    Pivot table(rows, columns, values.table().caption);
    for (const auto& [labels, heading, cell, brief] : values.entries()) {
      if (cell.mark != "printed")
        table.add(named(labels, Reading::described, columns), with_subscripts(heading), cell,
                  brief);
    }
    return table.table();
  };
  const Table wide = arranged(layout_.rows(), layout_.columns());
  study_.add_float(name,
                   within_width(wide, page_ems).size() > 1 ? arranged(long_rows(), {}) : wide);
}

}  // namespace shortpulse::harness
