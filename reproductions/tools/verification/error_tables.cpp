#include <algorithm>

#include "common/convergence/convergence.hpp"
#include "common/io/failure.hpp"
#include "common/output/typeset.hpp"
#include "tools/verification/presentation.hpp"

namespace shortpulse::harness {
namespace {

/// A folded curve has no errors at equal x, and so only its distance.
Errors errors_of(const Measured& row) {
  const Errors& errors = row.comparison.field_errors;
  return errors.empty() ? Errors{{"distance", {NAN, row.distance()}}} : errors;
}

/// The fields come first, as in the paper.
Names quantities_in(const Errors& errors) {
  Names names;
  for (const char* name : {"u", "v", "rho", "x", "z", "z_tilde", "distance"}) {
    if (errors.contains(name)) names.emplace_back(name);
  }
  return names;
}

struct ErrorCells {
  Cell error, order;
};

ErrorCells entry_of(const Verification& verified, const Measured& row, const std::string& quantity,
                    Norm norm) {
  const double error = errors_of(row).at(quantity).*norm.of;
  if (std::isnan(error)) return {};
  const Errors coarser = row.coarser == nullptr ? Errors() : errors_of(*row.coarser);
  const auto order = coarser.contains(quantity)
                         ? verified.order_of(row, coarser.at(quantity).*norm.of, error)
                         : std::nullopt;
  return {Cell::number(error), order ? Cell::order(order) : Cell()};
}

Table flat_table(const Verification& verified) {
  Table table{.columns = columns_named(
                  {"file", "size", "t", "quantity", "l2", "linf", "l2_order", "linf_order"})};
  for (const Measured& row : verified.rows) {
    for (const std::string& quantity : quantities_in(errors_of(row))) {
      const ErrorCells l2 = entry_of(verified, row, quantity, both_norms[0]);
      const ErrorCells linf = entry_of(verified, row, quantity, both_norms[1]);
      table.rows.push_back({{row.answer->file},
                            {fmt::format("{}", row.size)},
                            {fmt::format("{}", row.time)},
                            {quantity},
                            l2.error,
                            linf.error,
                            l2.order,
                            linf.order});
    }
  }
  return table;
}

std::string caption_of(const Verification& verified, const std::string& when) {
  const Sampling sampling = verified.demands.sampling;
  return fmt::format("Errors of the {} at equal {}{}, against {}, and their orders.",
                     sampling.averages ? "cell averages" : "values", sampling.at_y ? "y" : "x",
                     when,
                     verified.truth().problem().exact ? "the exact solution" : "a checked solve");
}

/// A row for each file, and the quantities side by side.
Table article_table(const Verification& verified) {
  std::vector<const Measured*> rows;
  rows.reserve(verified.rows.size());
  for (const Measured& row : verified.rows) rows.push_back(&row);
  const auto time_of = [](const Measured* row) { return fmt::format("{:g}", row->time); };
  std::ranges::sort(
      rows, {}, [](const Measured* row) { return std::tuple(row->time, -row->size, row->file); });
  const bool has_one_time = time_of(rows.front()) == time_of(rows.back());
  const bool has_sizes = !verified.demands.sizes.empty();
  Names keys{has_sizes ? "size" : "places"};
  const auto are_alike = [](const Measured* a, const Measured* b) {
    return a->time == b->time && a->size == b->size;
  };
  if (std::ranges::adjacent_find(rows, are_alike) != rows.end()) keys.emplace_back("file");
  if (!has_one_time) keys.insert(keys.begin(), "t");
  Pivot table(keys, {"quantity"},
              caption_of(verified, has_one_time ? ", at t = " + time_of(rows.back()) : ""));
  for (const Measured* row : rows) {
    for (const std::string& quantity : quantities_in(errors_of(*row))) {
      const Labels labels{{"t", time_of(row)},
                          {"file", row->answer->file},
                          {"size", fmt::format("{:g}", row->size)},
                          {"places", fmt::format("{:.0f}", 1 / row->size)},
                          {"quantity", quantity == "rho" ? "ρ" : quantity}};
      for (const Norm& norm : both_norms) {
        const ErrorCells entry = entry_of(verified, *row, quantity, norm);
        if (entry.error.text.empty()) continue;
        table.add(labels, norm.symbol, entry.error);
        table.add(labels, fmt::format("{} order", norm.symbol),
                  entry.order.text.empty() ? Cell::order({}) : entry.order, "order");
      }
    }
  }
  return table.table();
}

}  // namespace

std::map<std::string, std::string> error_files(const Verification& verified) {
  const Table article = article_table(verified);
  std::map<std::string, std::string> files{{"errors.csv", to_csv({"", {flat_table(verified)}})},
                                           {"errors.md", to_markdown(article)}};
  for (const auto& part : to_latex({"errors", article})) files["errors.tex"] += part.second;
  return files;
}

}  // namespace shortpulse::harness
