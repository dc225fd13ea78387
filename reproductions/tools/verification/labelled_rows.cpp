#include <algorithm>

#include "common/io/failure.hpp"
#include "tools/samples/sample_table.hpp"
#include "tools/verification/answer.hpp"

namespace shortpulse::harness {
namespace {

/// Beside the fields.
Names other_quantities(const Equation& equation) {
  Names names{"rho", "x"};
  if (equation.has(Route::sine_gordon)) names.emplace_back("z");
  if (equation.has(Route::sine_gordon) && equation.components() == 2) names.emplace_back("z_tilde");
  return names;
}

/// Only a heading that spells it out has a role.
std::string role_at_y(const Heading& heading, const Equation& equation) {
  const std::string& stem = heading.stem;
  if (stem == "t" || stem == "s" || stem == "time") return "stage";
  std::string name = stem == "ρ" ? "rho" : replace_all(stem, "tilde", "_tilde");
  if (name == "y" || std::ranges::count(other_quantities(equation), name) > 0) return name;
  const bool is_a_part = heading.role.ends_with("_re") || heading.role.ends_with("_im");
  return heading.is_spelt && (heading.role.size() == 1 || (is_a_part && equation.complex))
             ? heading.role
             : "";
}

Columns columns_at_y(const Rows& rows, const Equation& equation) {
  Columns columns;
  for (std::size_t i = 0; i < rows.headings().size(); ++i) {
    const Heading heading = read_heading(rows.headings()[i], equation);
    const std::string role = role_at_y(heading, equation);
    if (!role.empty() && !columns.emplace(role, FoundColumn{i, heading}).second)
      rows.refuse(rows.header(), "two columns are named " + heading.stem);
  }
  for (const std::string& field : equation.fields) {
    if (columns.contains(field + "_re") != columns.contains(field + "_im"))
      rows.refuse(rows.header(), fmt::format("{0} needs both {0}_re and {0}_im", field));
    if (columns.contains(field + "_re")) columns.erase(field);
  }
  if (!columns.contains("y") || columns.size() - columns.count("stage") < 2) {
    rows.refuse(
        rows.header(),
        fmt::format(
            "--at y needs a header that names y and one or more of the rest, as in\n  t,y,{},{}",
            fmt::join(equation.component_names(), ","),
            fmt::join(other_quantities(equation), ",")));
  }
  return columns;
}

}  // namespace

Samples parse_labelled(std::string text, const std::string& source, const Equation& equation,
                       Names& names) {
  text = with_plain_signs(std::move(text));
  const auto is_y = [&](const std::string& heading) {
    return read_heading(heading, equation).stem == "y";
  };
  Rows rows(
      text, source, [&](const Names& headings) { return std::ranges::any_of(headings, is_y); },
      true);
  const Columns columns = columns_at_y(rows, equation);
  const ColumnValues table = read_table(rows, columns);
  const auto part = [&](const std::string& role, bool may_be_complex = false,
                        bool imaginary = false) {
    std::vector<double> values;
    values.reserve(rows.body().size());
    for (const std::complex<double> value : table.at(role)) {
      if (value.imag() != 0 && !may_be_complex)
        rows.refuse(rows.body()[values.size()], role + " must be real");
      values.push_back(imaginary ? value.imag() : value.real());
    }
    return values;
  };
  Samples samples{.x = part("y")};
  AsWritten& written = samples.as_written.emplace(
      AsWritten{rows.header().number, columns, unused_columns(rows, columns)});
  for (const Line& row : rows.body()) written.lines.push_back(row.number);
  if (columns.contains("stage")) written.stages = part("stage");
  for (const Names& group : {equation.component_names(), other_quantities(equation)}) {
    for (const std::string& name : group) {
      const std::string field = name.substr(0, name.find('_'));
      const bool is_in_one_column = equation.complex && name != field && columns.contains(field);
      if (!is_in_one_column && !columns.contains(name)) continue;
      names.push_back(name);
      samples.components.push_back(is_in_one_column ? part(field, true, name.ends_with("_im"))
                                                    : part(name));
    }
  }
  return samples;
}

}  // namespace shortpulse::harness
