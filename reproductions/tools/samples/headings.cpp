#include "tools/samples/headings.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Kind = Unit::Kind;
constexpr double half_turn = std::numbers::pi;

struct UnitRow {
  std::string_view spellings;
  Unit::Kind kind;
  double size = 0;
};

constexpr auto units = std::to_array<UnitRow>({
    {"as attosecond attoseconds", Kind::time, 1e-3},
    {"fs fsec femtosecond femtoseconds", Kind::time, 1},
    {"ps psec picosecond picoseconds", Kind::time, 1e3},
    {"ns nsec nanosecond nanoseconds", Kind::time, 1e6},
    {"us usec microsecond microseconds", Kind::time, 1e9},
    {"ms msec millisecond milliseconds", Kind::time, 1e12},
    {"s sec second seconds", Kind::time, 1e15},
    {"nm", Kind::length, 1e-6},
    {"um micron microns", Kind::length, 1e-3},
    {"mm", Kind::length, 1},
    {"cm", Kind::length, 10},
    {"m", Kind::length, 1e3},
    {"hz ghz thz phz ev cm-1 1/cm rad/fs rad/ps rad/s 1/fs 1/ps", Kind::frequency},
    {"rad rads radian radians", Kind::angle, 1},
    {"mrad", Kind::angle, 1e-3},
    {"deg degree degrees", Kind::angle, half_turn / 180},
    {"pi pirad piradians rad/pi xpi unitsofpi inpi", Kind::angle, half_turn},
    {"2pi 2pirad cycle cycles turns waves", Kind::angle, 2 * half_turn},
    {"db dbm dbc dbw dbfs", Kind::decibels, 0.1},
    {"log10", Kind::decibels, 1},
    {"au arb arbu arbunit arbunits arbitrary arbitraryunits norm normalised normalized linear lin "
     "rel relative counts cts photons % 1 - v mv uv a ma ua na pa v/m v/cm kv/cm mv/cm gv/m sqrtw",
     Kind::linear},
    {"sqrtw/cm2", Kind::amplitude, 1},
    {"w mw uw nw kw gw tw mw/cm2 kw/cm2", Kind::power},
    {"w/m2", Kind::power, 1e-4},
    {"w/cm2", Kind::power, 1},
    {"gw/cm2", Kind::power, 1e9},
    {"tw/cm2", Kind::power, 1e12},
});

/// The stems that suggest each role.
constexpr auto quantities = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"x", "t tau position"},
    {"stage", "z distance"},
    {"spectral", "lambda wl omega nu freq energy wavenumber detuning"},
    {"u", "y e signal field efield electricfield"},
    {"u_abs", "amp mag envelope"},
    {"u_intensity", "i power irradiance"},
    {"u_arg", "phi"},
});
constexpr std::array parts{"re", "im", "abs", "intensity", "arg"};

bool is_among(std::string_view word, std::string_view words) {
  return std::ranges::count(split(words, ' '), word) > 0;
}

std::string without(std::string text, std::string_view letters) {
  std::erase_if(text, [&](char letter) { return letters.find(letter) != std::string_view::npos; });
  return text;
}

std::string with_each(
    std::string text,
    std::initializer_list<std::pair<std::string_view, std::string_view>> changes) {
  for (const auto& [from, to] : changes) text = replace_all(std::move(text), from, to);
  return text;
}

/// Takes the unit off a name: after "(", "[" or "/", or else a known one after "_" or a space.
Unit take_unit(std::string& name) {
  if (const std::size_t mark = name.find_first_of("([/"); mark != std::string::npos) {
    const Unit unit = unit_named(name.substr(name[mark] == '/' ? mark + 1 : mark));
    name.resize(mark);
    return unit;
  }
  for (std::size_t gap = 0; (gap = name.find_first_of("_ ,", gap + 1)) != std::string::npos;) {
    Unit unit = unit_named(name.substr(gap + 1));
    if (unit.kind == Kind::unknown || unit.kind == Kind::none ||
        (unit.kind == Kind::linear && unit.text.size() < 2))
      continue;
    name.resize(name.substr(0, gap).ends_with(" in") ? gap - 3 : gap);
    return unit;
  }
  return {};
}

std::string spelt_role(const std::string& stem, const Equation& equation) {
  if (stem == "x") return stem;
  for (const std::string& field : equation.fields) {
    if (stem == field) return stem;
    for (const char* part : parts) {
      if (stem == field + part || stem == part + field) return field + "_" + part;
    }
  }
  return "";
}

std::string likely_role(const std::string& stem, const Equation& equation) {
  const auto has = [&](const char* word) { return stem.find(word) != std::string::npos; };
  if (stem.starts_with("time") || stem.starts_with("delay")) return "x";
  if (has("wavelength") || has("frequency")) return "spectral";
  std::string role = has("arg") || has("chirp") || stem.starts_with("phi") ? "phase?" : "";
  for (const std::string part : parts) {
    if (stem == part || stem == part + "e" || stem == "e" + part) role = "u_" + part;
  }
  for (const auto& [suggested, stems] : quantities) {
    if (is_among(stem, stems)) role = suggested;
  }
  // With two fields, a heading must say whose it is.
  if (equation.fields.size() > 1 && role.starts_with('u')) return role == "u_arg" ? "phase?" : "";
  return role;
}

}  // namespace

Unit unit_named(std::string_view text) {
  const std::string spelling = without(with_each(lower(text), {{"µ", "u"},
                                                               {"μ", "u"},
                                                               {"π", "pi"},
                                                               {"°", "deg"},
                                                               {"²", "2"},
                                                               {"√", "sqrt"},
                                                               {"_per_", "/"}}),
                                       "()[]{} ._^*\\$");
  const std::string shown = without(std::string(trim(text)), "()[]");
  if (spelling.empty()) return {};
  for (const UnitRow& row : units) {
    if (is_among(spelling, row.spellings)) return {row.kind, row.size, shown};
  }
  return {Kind::unknown, 0, shown};
}

Heading read_heading(const std::string& text, const Equation& equation) {
  std::string name = with_each(
      lower(text),
      {{"(x)", ""}, {"(t)", ""}, {"φ", "phi"}, {"λ", "lambda"}, {"ω", "omega"}, {"²", "^2"}});
  for (const std::string field : {"u", "v", "e"}) {
    const auto of = [&](const char* form) { return fmt::format(fmt::runtime(form), field); };
    // A "v" in brackets after anything else is volts.
    for (const char* part : {"re", "im", "real", "imag", "abs", "arg", "angle", "phase"})
      name =
          replace_all(name, fmt::format("{}({})", part, field), fmt::format("{}{}", part, field));
    name = with_each(name, {{of("|{}|"), of("{}abs")},
                            {of("{}abs^2"), of("{}intensity")},
                            {of("abs{}^2"), of("{}intensity")}});
  }
  Heading heading{.unit = take_unit(name)};
  heading.stem = with_each(without(name, " _-.',"), {{"imaginary", "im"},
                                                     {"imag", "im"},
                                                     {"real", "re"},
                                                     {"part", ""},
                                                     {"amplitude", "abs"},
                                                     {"magnitude", "abs"},
                                                     {"modulus", "abs"},
                                                     {"temporal", ""},
                                                     {"normalised", ""},
                                                     {"normalized", ""},
                                                     {"unwrapped", ""},
                                                     {"phase", "arg"},
                                                     {"angle", "arg"}});
  heading.role = spelt_role(heading.stem, equation);
  heading.is_spelt = !heading.role.empty();
  if (!heading.is_spelt) heading.role = likely_role(heading.stem, equation);
  if (heading.role.empty() && heading.unit.kind == Kind::angle) heading.role = "phase?";
  if (heading.stem.starts_with("log"))
    heading = {heading.stem, "u_intensity", false, {Kind::unknown, 0, text}};
  return heading;
}

Names column_roles(const Equation& equation) {
  Names roles{"x"};
  for (const std::string& field : equation.fields) {
    roles.push_back(field);
    for (const char* part : parts) roles.push_back(field + "_" + part);
  }
  return roles;
}

}  // namespace shortpulse::harness
