#include "tools/samples/columns.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "common/io/failure.hpp"
#include "tools/samples/samples.hpp"

namespace shortpulse::harness {
namespace {

using Indices = std::map<std::string, std::size_t>;

/// The roles that give `field`, in the first of its forms that `columns` has whole.
Names form_of(const std::string& field, const Indices& columns, bool lone_parts) {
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
  Locator(Rows& rows, const Equation& equation, bool is_answer, Names& notes)
      : rows_(rows),
        is_answer_(is_answer),
        headings_(rows.headings()),
        equation_(equation),
        notes_(notes),
        wanted_(equation.component_names()) {
    wanted_.insert(wanted_.begin(), "x");
    for (std::size_t i = 0; i < rows.width(); ++i) {
      Heading& read =
          read_.emplace_back(read_heading(i < headings_.size() ? headings_[i] : "", equation));
      if (read.unit.kind == Unit::Kind::none && i < rows.units().size() &&
          unit_named(rows.units()[i]).kind != Unit::Kind::unknown) {
        read.unit = unit_named(rows.units()[i]);
      }
    }
  }

  /// Adds the headings, and any column that labels blocks of rows; and tells of all the others.
  Columns completed(const Indices& indices, bool were_named, Names& warnings) {
    Columns columns;
    for (const auto& [role, index] : indices) columns[role] = {index, read_[index]};
    Names unused;
    for (std::size_t i = 0; i < read_.size(); ++i) {
      const std::string& role = read_[i].role;
      if (std::ranges::count(indices, i, &Indices::value_type::second) > 0 || role.empty())
        continue;
      const bool is_time = read_[i].stem == "t" || (is_answer_ && role == "x");
      const bool has_x = read_[indices.at("x")].stem == "x";
      // Beside x, the z of another solver is the sine-Gordon angle.
      if (((role == "stage" && !(is_answer_ && has_x)) || (is_time && has_x)) &&
          columns.emplace("stage", FoundColumn{i, read_[i]}).second)
        continue;
      if (role == "x" || role == "spectral" || read_[i].stem == "y") continue;
      if (!is_a_lost_phase(role, indices)) {
        unused.push_back(described(i));
      } else if (were_named) {
        warnings.push_back(
            fmt::format("column {} looks like part of the field, but initial.columns leaves it out",
                        described(i)));
      } else {
        refuse(
            fmt::format("column {} looks like a phase or an imaginary part, but cannot be placed",
                        described(i)));
      }
    }
    if (!unused.empty() && !is_answer_)
      notes_.push_back(fmt::format("the field is whole without column {}, which is not used",
                                   fmt::join(unused, " and ")));
    return columns;
  }

  [[nodiscard]] Indices as_named(const ColumnChoice& choice) const {
    Indices columns;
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

  Indices from_header(bool has_carrier) {
    Indices spelt = roles_by(true, {});
    for (const std::string& field : equation_.fields) {
      if (equation_.complex || !spelt.contains(field)) continue;
      std::erase_if(spelt, [&](const auto& entry) { return entry.first.starts_with(field + "_"); });
    }
    if (Indices columns = whole(spelt, false); !columns.empty()) return columns;

    Indices likely = roles_by(false, spelt);
    const std::size_t understood = likely.size();
    // An amplitude with no phase is the signal itself.
    if (likely.contains("u_abs") && !likely.contains("u_arg") && !spelt.contains("u_abs") &&
        read_[likely["u_abs"]].stem != "envelope")
      likely.emplace("u", likely["u_abs"]);
    if (Indices columns =
            whole(likely, has_carrier && !likely.contains("u_im") && !likely.contains("u_arg"));
        !columns.empty())
      return announced(columns, "by their headings");

    const bool in_order = std::ranges::all_of(likely, [&](const auto& entry) {
      if (entry.first == "u_intensity" || entry.first == "u_arg") return false;
      return wanted_.size() == 2 ? (entry.first == "x") == (entry.second == 0)
                                 : understood == 1 && entry == Indices::value_type("x", 0);
    });
    if (spelt.empty() && (in_order || has_index())) return by_position();
    const auto missing =
        std::ranges::find_if(wanted_, [&](const auto& role) { return !likely.contains(role); });
    refuse(
        fmt::format("no column is named {}", missing == wanted_.end() ? wanted_.back() : *missing));
  }

 private:
  /// Two columns that suggest one role settle nothing; two that spell it out are an error.
  [[nodiscard]] Indices roles_by(bool spelling, Indices known) const {
    const Names possible = column_roles(equation_);
    Names roles;
    for (const Heading& heading : read_)
      roles.push_back(heading.is_spelt == spelling ? heading.role : "");
    for (std::size_t i = 0; i < roles.size(); ++i) {
      if (std::ranges::count(possible, roles[i]) == 0) continue;
      if (std::ranges::count(roles, roles[i]) == 1) {
        known.emplace(roles[i], i);
      } else if (spelling && (roles[i].size() == 1 || equation_.complex)) {
        refuse("two columns are named " + roles[i]);
      }
    }
    return known;
  }

  /// Whether a column of that role would give a phase to a field that is being read without one.
  [[nodiscard]] bool is_a_lost_phase(const std::string& role, const Indices& used) const {
    const auto lacks_one = [&](const std::string& field) {
      const bool is_whole = used.contains(field) && read_[used.at(field)].role == field;
      return !is_whole && !used.contains(field + "_arg") && !used.contains(field + "_im");
    };
    return (role == "phase?" || role.ends_with("_arg") || role.ends_with("_im")) &&
           std::ranges::any_of(equation_.fields, lacks_one);
  }

  /// Just the columns that give x and every field; none if they do not.
  [[nodiscard]] Indices whole(const Indices& columns, bool lone_parts) const {
    if (!columns.contains("x")) return {};
    Indices used{{"x", columns.at("x")}};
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

  Indices by_position() {
    if (rows_.width() == equation_.fields.size() + 1) {  // a complex field may be in one column
      wanted_.resize(1);
      wanted_.insert(wanted_.end(), equation_.fields.begin(), equation_.fields.end());
    }
    const std::size_t skipped = has_index() ? 1 : 0;
    if (rows_.width() != wanted_.size() + skipped) {
      refuse(fmt::format("{} and no header that names them as {}", counted(rows_.width(), "column"),
                         fmt::join(wanted_, ", ")));
    }
    Indices columns;
    for (std::size_t i = 0; i < wanted_.size(); ++i) columns[wanted_[i]] = i + skipped;
    return headings_.empty() && skipped == 0 ? columns : announced(columns, "by position");
  }

  Indices announced(const Indices& columns, const char* how) {
    std::map<std::size_t, std::string> taken;
    for (const auto& [role, column] : columns)
      taken[column] = fmt::format("{} is column {}", role, described(column));
    Names listed;
    for (const auto& entry : taken) listed.push_back(entry.second);
    notes_.push_back(fmt::format("the columns are taken {}: {}{}", how, fmt::join(listed, ", "),
                                 is_answer_ ? "" : ". initial.columns chooses others"));
    return columns;
  }

  [[nodiscard]] std::size_t column_named(const std::string& name) const {
    if (const auto number = parse_number(name);
        number && *number >= 1 && *number == std::floor(*number)) {
      if (*number > static_cast<double>(rows_.width())) refuse("there is no column " + name);
      return static_cast<std::size_t>(*number) - 1;
    }
    using Form = std::function<std::string(const std::string&)>;
    for (const Form& form :
         {Form(std::identity()), Form([](const std::string& text) { return lower(trim(text)); }),
          Form([&](const std::string& text) { return read_heading(text, equation_).stem; })}) {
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
    if (is_answer_) {
      rows_.refuse(
          rows_.header(),
          fmt::format("{0}. The columns are:{1}\nHead them with a line such as\n  {2}\n"
                      "For several times, write a row for each t and x, under the line\n  t,{2}",
                      reason, found, fmt::join(wanted_, ",")));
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
  bool is_answer_;
  const Names& headings_;
  const Equation& equation_;
  Names& notes_;
  Names wanted_;
  std::vector<Heading> read_;
};

}  // namespace

bool names_a_column(const Names& headings, const Equation& equation, const ColumnChoice& choice) {
  const auto stem_of = [&](const std::string& text) { return read_heading(text, equation).stem; };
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
    const Heading read = read_heading(heading, equation);
    return words ? !read.role.empty() && read.role != "phase?" && read.role != "stage"
                 : headings.size() > 2 && read.is_spelt && read.role == "u";
  });
}

Columns locate_columns(Rows& rows, const Equation& equation, const ColumnChoice& choice,
                       Names& notes, Names& warnings) {
  Locator locator(rows, equation, choice.is_answer, notes);
  const bool named = !choice.named.empty();
  const auto is = [&](const char* role) {
    return [&, role](const std::string& text) { return read_heading(text, equation).role == role; };
  };
  const auto spectral = std::ranges::find_if(rows.headings(), is("spectral"));
  if (!named && spectral != rows.headings().end() && std::ranges::none_of(rows.headings(), is("x")))
    rows.refuse(rows.header(), about_a_spectrum(*spectral));
  const Columns columns = locator.completed(
      named ? locator.as_named(choice) : locator.from_header(choice.has_carrier), named, warnings);
  const auto& [index, x] = columns.at("x");
  if (x.role == "spectral" || x.unit.kind == Unit::Kind::frequency)
    rows.refuse(rows.header(),
                about_a_spectrum(index < rows.headings().size() ? rows.headings()[index] : ""));
  return columns;
}

}  // namespace shortpulse::harness
