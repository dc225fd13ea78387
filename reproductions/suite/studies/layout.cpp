#include "suite/studies/layout.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace shortpulse::harness {
namespace {

std::string heading_of(const std::string& key) {
  if (key == "cells" || key == "mesh.cells") return "N";
  return key == "mesh.degree" ? "degree" : key;
}

Names keys_on_offer(const Study& study) {
  Names keys{"scheme", "degree", "cells", "quantity"};
  const auto add = [&](const std::string& key, const Value& /*value*/ = {}) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  };
  for (const Member& member : study.members) {
    if (!member.label().empty()) add("label");
    for (const std::string& key : member.varied) add(key);
    member.solved.document.for_each_leaf(add);
  }
  return keys;
}

std::string lead(const Study& study, Reading reading) {
  if (reading == Reading::as_run) return "As run, with the inferred settings: ";
  if (study.document.has("as_run")) return "As described: ";
  return study.paper.empty() ? "The " : "As run, and as described: ";
}

}  // namespace

Layout::Layout(const Study& study, const Names& within) {
  read_keys(study.document, keys_on_offer(study));
  auto next = std::ptrdiff_t{0};
  const auto lead_with = [&](const std::string& key) {
    if (!has(heading_of(key))) rows_.insert(rows_.begin() + next++, heading_of(key));
  };
  for (const Member& member : study.members) {
    if (!member.label().empty()) lead_with("label");
  }
  for (const Member& member : study.members) std::ranges::for_each(member.varied, lead_with);
  for (const std::string& key : within) {
    if (!has(heading_of(key))) rows_.push_back(heading_of(key));
  }
  const auto place_of = [&](const Member& member) {
    std::string place;
    for (const auto& [heading, text] : labels(member, member.solved.cells, "")) {
      // A refined member has many meshes, and another may share some of them.
      if (has(heading) && std::ranges::count(within, heading, heading_of) == 0)
        place += text + "\n";
    }
    return place;
  };
  std::ranges::for_each(telling_keys(study.members, place_of), lead_with);
  if (rows_.empty()) lead_with(has("scheme") ? "label" : "scheme");
}

void Layout::read_keys(const Value& table, const Names& on_offer) {
  for (const auto& [key, headings] : {std::pair{"rows", &rows_}, {"columns", &columns_}}) {
    if (!table.has(key)) continue;
    for (const Value& entry : table.at(key).list()) {
      const std::string heading = heading_of(entry.choice(on_offer));
      if (has(heading)) entry.refuse("is among the rows or the columns already");
      headings->push_back(heading);
    }
  }
}

Layout Layout::for_article(const Study& study) const {
  if (!study.document.has("article.rows") && !study.document.has("article.columns")) return *this;
  const Value& article = study.document.at("article");
  Layout arranged = *this;
  arranged.rows_ = arranged.columns_ = {};
  arranged.read_keys(article, keys_on_offer(study));
  const auto keys = [](const Layout& layout) {
    std::set<std::string> all(layout.rows_.begin(), layout.rows_.end());
    all.insert(layout.columns_.begin(), layout.columns_.end());
    return all;
  };
  if (keys(arranged) != keys(*this) || arranged.rows_.empty())
    article.refuse(fmt::format("needs a row, and each of these in its rows or columns: {}",
                               fmt::join(keys(*this), ", ")));
  return arranged;
}

bool Layout::has(const std::string& heading) const {
  return std::ranges::count(rows_, heading) + std::ranges::count(columns_, heading) > 0;
}

Labels Layout::labels(const Member& member, std::size_t cells, const std::string& quantity) const {
  Labels labels{{"degree", fmt::format("P{}", member.solved.method.degree)},
                {"N", std::to_string(cells)},
                {"quantity", quantity == "rho" ? "ρ" : quantity}};
  for (const Names* headings : {&rows_, &columns_}) {
    for (const std::string& key : *headings) {
      if (labels.contains(key)) continue;
      const std::string value = member.shown(key);
      const bool speaks_for_itself = headings == &rows_ || key == "scheme" || key == "label";
      labels[key] = value.empty() ? "–" : value;
      if (!speaks_for_itself) labels[key].insert(0, key + " = ");
    }
  }
  return labels;
}

BesidePrinted::BesidePrinted(const Study& study, const Layout& layout, Reading read,
                             const std::string& caption)
    : reading(read),
      values(layout.pivot(lead(study, read) + caption +
                              (study.paper.empty() ? "." : ", beside the printed values."),
                          read == Reading::as_run ? "(as run)" : "")),
      ratios(layout.pivot(lead(study, read) + "ours divided by the printed value, and the verdict.",
                          read == Reading::as_run ? "ratio (as run)" : "ratio")) {}

void BesidePrinted::add_printed(const Labels& labels, const std::string& label,
                                const PaperCell& cell) {
  values.add(labels, label + " printed", cell.printed_cell());
  ratios.add(labels, label, cell.ratio_cell(reading));
}

Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Pivot& last) {
  Sheet sheet{study.id,
              {as_run.values.table(), as_run.ratios.table(), described.values.table(),
               described.ratios.table(), last.table()}};
  std::erase_if(sheet.tables, [](const Table& table) { return table.rows.empty(); });
  return sheet;
}

}  // namespace shortpulse::harness
