#include "samples/columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Columns = std::map<std::string, std::size_t>;

constexpr std::array parts{"re", "im", "abs", "intensity", "arg"};

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

/// The letters and digits of a heading, without its unit: "X (mm)" and "x/mm" give x, "Re(u)" reu.
std::string stem_of(const std::string& heading) {
  std::string stem = lower(heading);
  for (const char* field : {"u", "v", "e"}) {
    stem = replace_all(stem, fmt::format("({})", field), field);
    stem = replace_all(stem, fmt::format("|{}|", field), fmt::format("{}abs", field));
  }
  stem = stem.substr(0, stem.find_first_of("([/"));
  std::erase_if(stem,
                [](char c) { return std::string_view(" _-.'").find(c) != std::string_view::npos; });
  for (const auto& [word, part] : {std::pair{"imaginary", "im"},
                                   {"imag", "im"},
                                   {"real", "re"},
                                   {"part", ""},
                                   {"amplitude", "abs"},
                                   {"magnitude", "abs"},
                                   {"modulus", "abs"},
                                   {"phase", "arg"},
                                   {"angle", "arg"}}) {
    stem = replace_all(stem, word, part);
  }
  return stem;
}

/// The role that a heading spells out, if any.
std::string role_of(const std::string& heading, const Equation& equation) {
  std::string stem = stem_of(heading);
  if (stem == "x") return stem;
  for (const std::string& field : equation.fields) {
    if (stem == field) return stem;
    for (const char* part : parts) {
      if (stem == field + part || stem == part + field) return field + "_" + part;
    }
  }
  return "";
}

/// The role that a heading suggests, if any.
std::string likely_role_of(const std::string& heading, const Equation& equation) {
  const std::string stem = stem_of(heading);
  if (is_one_of(stem, {"t", "tau", "position"}) || stem.starts_with("time") ||
      stem.starts_with("delay"))
    return "x";
  if (equation.fields.size() > 1) return "";
  if (is_one_of(stem, {"y", "e", "signal", "field", "efield", "electricfield"})) return "u";
  for (const std::string part : parts) {
    if (is_one_of(stem, {part, part + "e", "e" + part})) return "u_" + part;
  }
  if (is_one_of(stem, {"amp", "mag"})) return "u_abs";
  return stem == "phi" ? "u_arg" : "";
}

/// The roles that give `field`, in the first of its forms that `columns` has whole.
Names form_of(const std::string& field, const Columns& columns, bool lone_parts) {
  const std::vector<Names> forms{{"_re", "_im"}, {"_abs", "_arg"}, {"_intensity", "_arg"}, {""},
                                 {"_re"},        {"_abs"},         {"_intensity"}};
  for (Names form : forms) {
    if (form.size() == 1 && !form.front().empty() && !lone_parts) break;
    for (std::string& role : form) role.insert(0, field);
    if (std::ranges::all_of(form, [&](const auto& role) { return columns.contains(role); }))
      return form;
  }
  return {};
}

class Locator {
 public:
  Locator(Rows& rows, const Equation& equation, Names& notes)
      : rows_(rows),
        headings_(rows.headings()),
        equation_(equation),
        notes_(notes),
        wanted_(equation.component_names()) {
    wanted_.insert(wanted_.begin(), "x");
  }

  [[nodiscard]] Columns as_named(const ColumnChoice& choice) const {
    Columns columns;
    for (const auto& [role, name] : choice.named) {
      const std::size_t column = column_named(name);
      for (const auto& other : columns) {
        if (other.second == column)
          refuse(fmt::format("initial.columns gives column {} to both {} and {}", column + 1,
                             other.first, role));
      }
      columns[role] = column;
    }
    if (whole(columns, true).size() != columns.size()) {
      refuse(
          "initial.columns needs x, and each field in one form: u; u_re and u_im; or u_abs or "
          "u_intensity, with u_arg if there is a phase");
    }
    return columns;
  }

  Columns from_header(bool has_carrier) {
    Columns spelt = roles_by(role_of, {});
    for (const std::string& field : equation_.fields) {
      if (equation_.complex || !spelt.contains(field)) continue;
      std::erase_if(spelt, [&](const auto& entry) { return entry.first.starts_with(field + "_"); });
    }
    if (Columns columns = whole(spelt, false); !columns.empty()) return columns;

    Columns likely = roles_by(likely_role_of, spelt);
    const std::size_t understood = likely.size();
    // An amplitude with no phase is the signal itself.
    if (likely.contains("u_abs") && !likely.contains("u_arg") && !spelt.contains("u_abs"))
      likely.emplace("u", likely["u_abs"]);
    if (Columns columns =
            whole(likely, has_carrier && !likely.contains("u_im") && !likely.contains("u_arg"));
        !columns.empty())
      return announced(columns, "by their headings");

    const bool in_order = std::ranges::all_of(likely, [&](const auto& entry) {
      return wanted_.size() == 2 ? (entry.first == "x") == (entry.second == 0)
                                 : understood == 1 && entry == Columns::value_type("x", 0);
    });
    if (spelt.empty() && (in_order || has_index())) return by_position();
    const auto missing =
        std::ranges::find_if(wanted_, [&](const auto& role) { return !likely.contains(role); });
    refuse(
        fmt::format("no column is named {}", missing == wanted_.end() ? wanted_.back() : *missing));
  }

 private:
  /// Two columns that suggest one role settle nothing; two that spell it out are an error.
  [[nodiscard]] Columns roles_by(std::string (*role_for)(const std::string&, const Equation&),
                                 Columns known) const {
    Names roles;
    for (const std::string& heading : headings_) roles.push_back(role_for(heading, equation_));
    for (std::size_t i = 0; i < roles.size(); ++i) {
      if (roles[i].empty()) continue;
      if (std::ranges::count(roles, roles[i]) == 1) {
        known.emplace(roles[i], i);
      } else if (role_for == role_of && (roles[i].size() == 1 || equation_.complex)) {
        refuse("two columns are named " + roles[i]);
      }
    }
    return known;
  }

  /// Just the columns that give x and every field; none if they do not.
  [[nodiscard]] Columns whole(const Columns& columns, bool lone_parts) const {
    if (!columns.contains("x")) return {};
    Columns used{{"x", columns.at("x")}};
    for (const std::string& field : equation_.fields) {
      const Names form = form_of(field, columns, lone_parts);
      if (form.empty()) return {};
      for (const std::string& role : form) used[role] = columns.at(role);
    }
    return used;
  }

  /// Whether the first column counts the rows, and cannot be x because the second never turns back.
  bool has_index() {
    if (rows_.width() != wanted_.size() + 1) return false;
    std::array<double, 2> before{};
    std::array<bool, 2> goes{};
    for (const Line& line : rows_.body()) {
      const auto& cells = rows_.cells(line);
      if (cells.size() < 2) return false;
      const std::array now{number_in(cells[0]).value_or(NAN).real(),
                           number_in(cells[1]).value_or(NAN).real()};
      const bool first = &line == rows_.body().data();
      if (first ? now[0] != 0 && now[0] != 1 : now[0] != before[0] + 1) return false;
      goes = {goes[0] || (!first && now[1] <= before[1]),
              goes[1] || (!first && now[1] >= before[1])};
      before = now;
    }
    return !goes[0] || !goes[1];
  }

  Columns by_position() {
    if (rows_.width() == equation_.fields.size() + 1) {  // a complex field may be in one column
      wanted_.resize(1);
      wanted_.insert(wanted_.end(), equation_.fields.begin(), equation_.fields.end());
    }
    const std::size_t skipped = has_index() ? 1 : 0;
    if (rows_.width() != wanted_.size() + skipped) {
      refuse(fmt::format("{} columns and no header that names them as {}", rows_.width(),
                         fmt::join(wanted_, ", ")));
    }
    Columns columns;
    for (std::size_t i = 0; i < wanted_.size(); ++i) columns[wanted_[i]] = i + skipped;
    return headings_.empty() && skipped == 0 ? columns : announced(columns, "by position");
  }

  Columns announced(const Columns& columns, const char* how) {
    std::map<std::size_t, std::string> taken;
    for (const auto& [role, column] : columns)
      taken[column] = fmt::format("{} is column {}", role, described(column));
    Names listed;
    for (const auto& entry : taken) listed.push_back(entry.second);
    notes_.push_back(fmt::format("the columns are taken {}: {}. initial.columns chooses others",
                                 how, fmt::join(listed, ", ")));
    return columns;
  }

  [[nodiscard]] std::size_t column_named(const std::string& name) const {
    const auto exact = [](const std::string& heading) { return heading; };
    const auto any_case = [](const std::string& heading) { return lower(trim(heading)); };
    if (const auto number = parse_number(name);
        number && *number >= 1 && *number == std::floor(*number)) {
      if (*number > static_cast<double>(rows_.width())) refuse("there is no column " + name);
      return static_cast<std::size_t>(*number) - 1;
    }
    for (const auto form : {+exact, +any_case, &stem_of}) {
      const auto matches = std::ranges::count(headings_, form(name), form);
      if (matches > 1) refuse("several columns are named " + quote(name));
      if (matches == 1) return std::ranges::find(headings_, form(name), form) - headings_.begin();
    }
    refuse("no column is named " + quote(name));
  }

  [[nodiscard]] std::string described(std::size_t column) const {
    return fmt::format("{}{}", column + 1,
                       column < headings_.size() ? " " + quote(headings_[column]) : "");
  }

  [[noreturn]] void refuse(const std::string& reason) const {
    const auto first = rows_.cells(rows_.body().front());
    std::string found;
    for (std::size_t i = 0; i < std::min<std::size_t>(rows_.width(), 40); ++i) {
      found += fmt::format("\n  {}, which starts with {}", described(i),
                           quote(i < first.size() ? first[i] : ""));
    }
    Names line;
    for (const std::string& role : wanted_)
      line.push_back(fmt::format("{} = {}", role, line.size() + 1));
    rows_.refuse(
        rows_.header(),
        fmt::format(
            "{}. The columns are:{}\nSay which is which, by number or by "
            "heading, with a line such as\n  columns = {{ {} }}\nunder [initial]. The roles are {}",
            reason, found, fmt::join(line, ", "), fmt::join(column_roles(equation_), ", ")));
  }

  Rows& rows_;
  const Names& headings_;
  const Equation& equation_;
  Names& notes_;
  Names wanted_;
};

}  // namespace

Names column_roles(const Equation& equation) {
  Names roles{"x"};
  for (const std::string& field : equation.fields) {
    roles.push_back(field);
    for (const char* part : parts) roles.push_back(field + "_" + part);
  }
  return roles;
}

bool names_a_column(const Names& headings, const Equation& equation, const ColumnChoice& choice) {
  bool by_name = false;
  for (const auto& [role, name] : choice.named) {
    if (parse_number(name)) continue;
    if (std::ranges::count(headings, stem_of(name), stem_of) > 0) return true;
    by_name = true;
  }
  // "Time,12" is a preamble's line, so a heading that only suggests needs words beside it.
  const bool words =
      std::ranges::none_of(headings, [](const auto& cell) { return number_in(cell).has_value(); });
  return !by_name && std::ranges::any_of(headings, [&](const std::string& heading) {
    return words ? !(role_of(heading, equation) + likely_role_of(heading, equation)).empty()
                 : headings.size() > 2 && role_of(heading, equation) == "u";
  });
}

Columns locate_columns(Rows& rows, const Equation& equation, const ColumnChoice& choice,
                       Names& notes) {
  Locator locator(rows, equation, notes);
  return choice.named.empty() ? locator.from_header(choice.has_carrier) : locator.as_named(choice);
}

}  // namespace shortpulse::harness
