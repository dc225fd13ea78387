// What tells one member of a study from the others, in words.
#include <algorithm>
#include <cmath>
#include <set>

#include "common/io/failure.hpp"
#include "suite/studies/members.hpp"

namespace shortpulse::harness {
namespace {

std::string in_words(const Value& value) {
  if (value.kind == Value::Kind::text) return value.text;
  if (value.kind == Value::Kind::number) return fmt::format("{}", value.number);
  if (value.kind == Value::Kind::boolean) return value.boolean() ? "true" : "false";
  const bool is_table = value.kind == Value::Kind::table;
  if (is_table && value.has("re") && value.has("im") &&
      value.at("im").kind == Value::Kind::number) {
    const double im = value.at("im").number;
    return fmt::format("{} {} {}i", in_words(value.at("re")), im < 0 ? '-' : '+', std::abs(im));
  }
  Names parts;
  for (const Value& item : value.items)
    parts.push_back((is_table ? item.name + " = " : "") + in_words(item));
  return fmt::format("{}{}{}", is_table ? '{' : '[', fmt::join(parts, ", "), is_table ? '}' : ']');
}

Names candidate_keys(const std::vector<Member>& members) {
  Names keys{"label"};
  const auto add = [&](const std::string& key, const Value& /*value*/ = {}) {
    if (std::ranges::count(keys, key) == 0) keys.push_back(key);
  };
  for (const Member& member : members) {
    for (const std::string& key : member.varied) add(key);
  }
  for (const char* key : {"equation", "scheme"}) add(key);
  for (const Member& member : members) member.document.for_each_leaf(add);
  for (const Member& member : members) member.settings.for_each_leaf(add);
  return keys;
}

}  // namespace

std::string Member::named(const std::string& name) const {
  if (distinction.empty()) return name;
  return name.empty() ? distinction : fmt::format("{} ({})", name, distinction);
}

std::string Member::shown(const std::string& key) const {
  std::string text;
  const auto look = [&](const std::string& own, const Value& value) {
    if (own == key) text = in_words(value);
  };
  settings.for_each_leaf(look);
  solved.document.for_each_leaf(look);
  if (text.empty() && std::ranges::count(varied, key) > 0 && solved.document.has(key))
    text = in_words(solved.document.at(key));  // a whole table
  constexpr std::size_t longest = 60;
  if (key == "label" || text.size() <= longest) return text;
  return fmt::format("{} {}", quote(text), fingerprint(text).substr(0, 8));
}

namespace {

/// Nothing unless all have the same. The notes of a table say where a member was run otherwise.
std::string shared_value(const std::vector<Member>& members, const std::string& key,
                         Reading reading) {
  std::set<std::string> values;
  for (const Member& member : members) {
    const bool is_as_run = reading == Reading::as_run && !member.as_run.empty();
    values.insert((is_as_run ? member.as_run.front() : member).shown(key));
  }
  if (values.size() == 1 && !values.begin()->empty()) return *values.begin();
  return reading == Reading::as_run ? shared_value(members, key, Reading::described) : "";
}

}  // namespace

std::string settings_in_words(const std::vector<Member>& members, Reading reading) {
  const auto shared = [&](const std::string& key) { return shared_value(members, key, reading); };
  Names parts;
  const auto add = [&](const std::string& key, const std::string& words) {
    if (!shared(key).empty())
      parts.push_back(replace_all(words, "{}", replace_all(shared(key), "[-", "[−")));
  };
  add("equation", "the equation {}");
  add("initial.solution", "the solution {}");
  members.front().solved.initial().for_each_leaf(
      [&](const std::string& key, const Value& /*value*/) {
        if (key != "solution") add("initial." + key, key + " = {}");
      });
  add("scheme", "the scheme {}");
  for (const std::string& name : parameter_names()) add("flux." + name, name + " = {}");
  add("flux.closure", "the closure {}");
  add("flux.gamma", "the {} flux for γ");
  add("sine_gordon.quadrature", "{} points for the sine");
  add("sine_gordon.u", "u by {}");
  if (const Value* parameters = members.front().solved.document.find("parameters")) {
    for (const Value& one : parameters->items) add("parameters." + one.name, one.name + " = {}");
  }
  add("mesh.domain", "the domain {}");
  add("mesh.periods", shared("mesh.periods") == "1" ? "one period" : "{} periods");
  if (!members.front().settings.has("cells")) add("mesh.cells", "{} cells");
  if (shared("mesh.periodic") == "true") parts.emplace_back("periodic ends");
  if (shared("kind") == "orders") add("cells", "N = {}");  // which its table does not show
  add("mesh.edges", "the edges {}");
  add("mesh.grading", "cells graded as {}");
  add("jitter", "edges moved at random by up to {} of a cell");
  add("seed", "the seed {}");
  add("mesh.degree", "degree {}");
  add("time.end", "the end t = {}");
  add("time.integrator", "the integrator {}");
  add("time.tableau.order", "a tableau of order {}");
  if (!members.front().settings.has("steps")) add("time.step", "the step {}");
  add("time.tolerance", "the tolerance {}");
  add("accuracy", "the accuracy {}");
  const auto takes_usual_step = [](const Member& member) {
    const Method& method = member.solved.method;
    return method.integrator != Integrator::adaptive && method.step == 0;
  };
  if (std::ranges::all_of(members, takes_usual_step))
    parts.emplace_back("the step 0.1 h, unless the problem needs less");
  return parts.empty() ? "" : fmt::format("Settings: {}.", fmt::join(parts, "; "));
}

Names telling_keys(const std::vector<Member>& members, const MemberName& name) {
  const auto distinct = [](const Names& all) { return std::set(all.begin(), all.end()).size(); };
  Names names(members.size());
  std::ranges::transform(members, names.begin(), name);
  Names keys;
  if (distinct(names) == names.size()) return keys;
  for (const std::string& key : candidate_keys(members)) {
    Names longer = names;
    for (std::size_t i = 0; i < members.size(); ++i) longer[i] += "\n" + members[i].shown(key);
    if (distinct(longer) == distinct(names)) continue;
    keys.push_back(key);
    names = longer;
  }
  return keys;
}

}  // namespace shortpulse::harness
