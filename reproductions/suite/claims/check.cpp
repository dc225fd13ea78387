#include "suite/claims/check.hpp"

#include <algorithm>

#include "common/io/failure.hpp"
#include "suite/substitution/substitution.hpp"

namespace shortpulse::harness {
namespace {

bool is_a_study(const std::string& id) { return id != printed_id && id != substitution_id; }

std::string filled_in(const Value& pattern, const Value& bindings) {
  std::string text = pattern.string();
  for (const Value& one : bindings.items) {
    const bool is_number = one.kind == Value::Kind::number;
    text = replace_all(text, "{" + one.name + "}",
                       is_number ? fmt::format("{}", one.number) : one.string());
  }
  return text;
}

std::string range_in_words(double least, double most) {
  if (least == most) return fmt::format("{:.4g}", least);
  if (std::isinf(least)) return fmt::format("at most {:.4g}", most);
  if (std::isinf(most)) return fmt::format("at least {:.4g}", least);
  return fmt::format("from {:.4g} to {:.4g}", least, most);
}

}  // namespace

const Names& outcome_names() {
  static const Names names{"holds", "partly", "fails", "open"};  // in the order of Outcome
  return names;
}

Outcome read_outcome(const Value& given) {
  return static_cast<Outcome>(std::ranges::find(outcome_names(), given.choice(outcome_names())) -
                              outcome_names().begin());
}

Check::Check(const Value& given, bool as_run) : given_(given) {
  Names keys{"value", given.has("over") ? "over" : "minus", "for", "partly_from"};
  for (const char* key :
       given.has("about") ? std::array{"about", "within"} : std::array{"at_least", "at_most"})
    keys.emplace_back(key);
  given.allow_only(keys);
  if (!given.has("about") && !given.has("at_least") && !given.has("at_most"))
    given.refuse("needs `about`, `at_least` or `at_most`, or nothing would be checked");
  const Value once;
  for (const Value& lists : (given.has("for") ? given.at("for") : once).some()) {
    for (const Value& bindings : combinations_of(lists)) add_comparison(bindings, as_run);
  }
}

void Check::add_comparison(const Value& bindings, bool as_run) {
  const auto number = [&](const Value& pattern) {
    const std::string text = filled_in(pattern, bindings);
    const std::size_t colon = text.find(": ");
    if (colon == std::string::npos) pattern.refuse("must be as \"STUDY: NAME\"");
    Number named{text.substr(0, colon), text.substr(colon + 2)};
    if (named.study == substitution_id && !substitutions().contains(named.name))
      pattern.refuse("there is no substitution named " + quote(named.name));
    if (as_run && is_a_study(named.study)) named.name.insert(0, "as run ");
    return named;
  };
  Constants constants;
  for (const Value& one : bindings.items) {
    if (one.kind == Value::Kind::number) constants[one.name] = one.number;
  }
  Comparison& made = comparisons_.emplace_back(Comparison{number(given_.at("value")), {}});
  for (const char* key : {"over", "minus"}) {
    if (given_.has(key)) made.other = number(given_.at(key));
  }
  if (given_.has("at_least")) made.least = given_.at("at_least").real(constants);
  if (given_.has("at_most")) made.most = given_.at("at_most").real(constants);
  if (!given_.has("about")) return;
  made.least = given_.at("about").real(constants) - given_.at("within").real(constants);
  made.most = given_.at("about").real(constants) + given_.at("within").real(constants);
}

std::vector<Check::Number> Check::numbers() const {
  std::vector<Number> all;
  for (const Comparison& one : comparisons_) {
    all.push_back(one.value);
    if (one.other) all.push_back(*one.other);
  }
  return all;
}

std::set<std::string> Check::studies() const {
  std::set<std::string> ids;
  for (const Number& number : numbers()) {
    if (is_a_study(number.study)) ids.insert(number.study);
  }
  return ids;
}

Checked Check::apply(const Evidence& evidence) const {
  const auto look_up = [&](const Number& number) {
    const auto study = evidence.find(number.study);
    if (study == evidence.end() || !study->second.contains(number.name))
      throw Failure("{} gives no value named '{}'", number.study, number.name);
    return study->second.at(number.name);
  };
  const bool divides = given_.has("over");
  std::size_t held = 0;
  double least_room = HUGE_VAL;
  std::string tightest;
  for (const auto& [first, other, least, most] : comparisons_) {
    double value = look_up(first);
    std::string name = first.name;
    if (other) {
      value = divides ? value / look_up(*other) : value - look_up(*other);
      name += (divides ? " over " : " less ") +
              (other->study == printed_id ? "the printed value" : other->name);
    }
    if (!std::isfinite(value)) throw Failure("{} is not finite", name);
    const double room = std::min(value - least, most - value);
    held += room >= 0 ? 1 : 0;
    if (room >= least_room) continue;
    least_room = room;
    tightest =
        fmt::format("{} is {:.4g}, and should be {}", name, value, range_in_words(least, most));
  }
  const std::size_t count = comparisons_.size();
  const bool is_partly =
      static_cast<double>(held) >= given_.real_or("partly_from", 1) * static_cast<double>(count);
  const Outcome otherwise = is_partly ? Outcome::partly : Outcome::fails;
  return {held == count ? Outcome::holds : otherwise,
          count == 1
              ? tightest
              : fmt::format("{} of {} comparisons hold; at worst, {}", held, count, tightest),
          studies()};
}

}  // namespace shortpulse::harness
