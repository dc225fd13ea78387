#include "suite/studies/variant.hpp"

#include <algorithm>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

/// Whether the member is there for a trait of its own scheme, which another need not have.
bool is_special(const Member& member) {
  return member.document.has("flux") || member.settings.has("dissipates") ||
         !member.solved.scheme().is_smooth;
}

/// Nothing if the scheme can take the place of the member's own.
std::string obstacle(const Member& member, const Scheme& tried) {
  const Case& solved = member.solved;
  constexpr std::array routes{"CD", "sine-Gordon", "direct"};  // in the order of Route
  if (tried.route_for(solved.equation) != solved.route())
    return fmt::format("{} is on the {} route, and the cases are not", tried.name,
                       routes.at(static_cast<std::size_t>(tried.route)));
  if (solved.is_periodic() && !tried.periodic) return tried.name + " takes no periodic problems";
  if (tried.has_step_limit && !solved.scheme().has_step_limit && member.settings.has("steps"))
    return tried.name + " limits its step, and the study's `steps` are for a scheme that does not";
  return "";
}

/// A label such as "smooth wave, h1" names the scheme.
Member relabelled(Member member, const std::string& scheme) {
  const std::string label = member.label();
  if (label.empty()) return member;
  Names parts;
  for (const std::string_view part : split(label, ','))
    parts.emplace_back(trim(part) == member.solved.method.scheme ? scheme : trim(part));
  member.settings.set("label", Value::of(fmt::format("{}", fmt::join(parts, ", "))));
  return member;
}

std::vector<Member> members_for(const Study& study, const Scheme& tried,
                                std::set<std::string>& reasons) {
  std::vector<Member> members;
  for (const Member& member : study.members) {
    if (is_special(member)) continue;
    std::string reason = obstacle(member, tried);
    try {
      if (reason.empty())
        members.push_back(with_scheme(relabelled(member, tried.name), tried.name, *study.kind));
    } catch (const InputError& error) {
      reason = error.what();
    }
    if (!reason.empty()) reasons.insert(reason);
  }
  if (members.empty() && reasons.empty())
    reasons.insert("its cases are about the fluxes of their own schemes");
  return members;
}

}  // namespace

std::string Variant::options() const {
  return (plain ? " --plain" : "") + (scheme.empty() ? "" : " --scheme " + scheme);
}

bool make_plain(Study& study) {
  bool has_one = false;
  const auto turn = [&](Member& member) {
    member.plain = true;
    member.solved.method.plain = member.solved.scheme().has_plain_form;
    has_one = has_one || member.solved.method.plain;
  };
  for (Member& member : study.members) {
    turn(member);
    std::ranges::for_each(member.as_run, turn);
  }
  return has_one;
}

Names put_on_trial(Study& study, const std::string& name) {
  study.on_trial = name;
  const auto is_other = [&](const Member& member) { return member.solved.method.scheme != name; };
  const bool is_table = study.kind->compares_schemes;
  std::vector<Member> added;
  std::set<std::string> reasons;
  if (std::ranges::all_of(study.members, is_other)) {
    if (study.kind->binds_its_scheme == nullptr) {
      added = members_for(study, scheme(name), reasons);
    } else {
      reasons = {study.kind->binds_its_scheme};
    }
    if (added.empty()) study.members.clear();
    if (!is_table)
      study.document.set("caption", Value::of("The study's cases, solved by " + name + "."));
    // A table of one scheme has no place for the schemes in its article's layout.
    if (std::ranges::none_of(study.members, [](const Member& one) {
          return std::ranges::count(one.varied, "scheme") > 0;
        })) {
      study.document.erase("article.rows");
      study.document.erase("article.columns");
    }
  }
  if (!is_table) std::erase_if(study.members, is_other);
  study.members.insert(study.members.end(), added.begin(), added.end());
  tell_apart(study.members, *study.kind);
  return {reasons.begin(), reasons.end()};
}

std::string promises_in_words(const Scheme& scheme) {
  const auto order = [](const Order& promised) {
    const std::string odd = fmt::format(" (k{:+} for odd k)", promised.odd_excess);
    return fmt::format("k{:+}{}", promised.even_excess,
                       promised.odd_excess == promised.even_excess ? "" : odd);
  };
  std::string words = fmt::format("order {} in u", order(scheme.field_order));
  if (scheme.route == Route::coupled_dispersionless)
    words += fmt::format(", order {} in rho", order(scheme.rho_order));
  return words + (scheme.keeps.empty() ? ", and no invariant" : ", and to keep " + scheme.keeps);
}

}  // namespace shortpulse::harness
