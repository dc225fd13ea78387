#include "suite/studies/members.hpp"

#include <algorithm>
#include <set>
#include <shortpulse/parallel.hpp>

#include "common/convergence/run_errors.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "suite/studies/key_usage.hpp"

namespace shortpulse::harness {
namespace {

Names joined(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// Each entry of [[runs]] over the study's own keys.
std::vector<Value> runs_of(const Value& study, const Kind& kind) {
  const Names run_keys = joined({"label", "case", "vary"}, kind.run_keys);
  const Names study_keys =
      joined({"kind", "title", "caption", "ours", "departs", "runs"}, kind.study_keys);
  study.allow_only(joined(study_keys, run_keys));
  Value shared = study;
  shared.erase("runs");
  if (!study.has("runs")) return {shared};
  std::vector<Value> runs;
  const Value& given = study.at("runs");
  // Runs may be alike, since each draws its own random parameters.
  for (const Value& run : given.list().empty() ? given.some() : given.list(limits::study_members)) {
    for (const std::string& key : study_keys) {
      if (run.has(key))
        run.at(key).refuse("holds for the whole study, so it belongs above [[runs]]");
    }
    run.allow_only(run_keys);
    runs.emplace_back(shared).merge(run);
    runs.back().place = run.place;
    runs.back().key = run.key;
  }
  return runs;
}

void require_modest_size(const std::vector<Value>& runs) {
  double total = 0;
  for (const Value& run : runs) {
    double count = 1;
    if (run.has("vary")) {
      run.at("vary").for_each_leaf([&](const std::string& /*key*/, const Value& choices) {
        count *= static_cast<double>(choices.some().size());
      });
    }
    total += count;
    if (total <= limits::study_members) continue;
    (run.has("vary") ? run.at("vary") : run)
        .refuse(fmt::format("this makes {:g} members, and the limit for a study is {}", total,
                            limits::study_members));
  }
}

std::vector<Member> expand(Value run) {
  const Value vary = run.has("vary") ? run.at("vary") : Value();
  std::vector<Value> cases = combinations_of(vary, run.at("case"));
  run.erase("case");
  run.erase("vary");
  Names varied;
  vary.for_each_leaf([&](const std::string& key, const Value& choices) {
    if (choices.list().size() > 1) varied.push_back(key);
  });
  std::vector<Member> members(cases.size(), {.settings = run, .varied = varied});
  for (std::size_t i = 0; i < cases.size(); ++i) members[i].document = std::move(cases[i]);
  return members;
}

bool lacks_its_scheme(const Member& member) {
  const Value& document = member.document;
  return document.has("scheme") &&
         std::ranges::count(
             scheme_names(equation(document.at("equation").choice(equation_names()))),
             document.at("scheme").choice(all_scheme_names())) == 0;
}

/// Whether each key below `where` has, in the case, one of the values listed there.
bool meets(const Member& member, const Value& where) {
  bool all = true;
  where.for_each_leaf([&](const std::string& key, const Value& choices) {
    const Value* own = member.solved.document.find(key);
    all = all && own != nullptr && std::ranges::any_of(choices.some(), [&](const Value& choice) {
            return lower(canonical(choice)) == lower(canonical(*own));
          });
  });
  return all;
}

void infer_as_run(Member& member, const Kind& kind, KeyUsage& usage) {
  const Value* entries = member.settings.find("as_run");
  if (entries == nullptr || repeats(member.settings, member.solved.method.scheme)) return;
  Member inferred = member;
  for (const Value& entry : entries->some()) {
    entry.allow_only(joined({"inferred", "where", "case", "step_power"}, kind.as_run_keys));
    (void)entry.at("inferred").string();
    const bool applies = !entry.has("where") || meets(member, entry.at("where"));
    usage.note(entry, applies ? "" : "no member meets its `where`");
    if (!applies) continue;
    if (entry.has("case")) inferred.document.merge(entry.at("case"));
    inferred.settings.merge(entry);
  }
  inferred.solved = inferred.read(inferred.document);
  kind.check(inferred);
  if (inferred.solved.exact)
    inferred.truth = std::make_shared<const TruthScales>(scales_of(inferred.solved));
  usage.note_case(inferred);
  member.as_run = {std::move(inferred)};
}

void read_member(Member& member, const Kind& kind) {
  stop_if_requested();
  member.solved = member.read(member.document);
  require_runnable(member.solved);
  kind.check(member);
  // A pulse that is zero is refused as it is read.
  if (!member.solved.exact) return;
  member.truth = std::make_shared<const TruthScales>(scales_of(member.solved));
  if (member.truth->height <= 1e-13) {
    member.solved.document.at("mesh").refuse(
        "the solution is zero on this domain, so nothing would be checked");
  }
}

/// Members that differ only in keys that they do not use are one member.
void drop_copies(std::vector<Member>& members) {
  std::set<std::string> seen;
  std::erase_if(members, [&](const Member& member) {
    return !seen.insert(member.settings.place + canonical(member.solved.document)).second;
  });
}

}  // namespace

Case Member::read(Value variant) const {
  Case read = read_case(std::move(variant));
  read.method.plain = read.method.plain || (plain && read.scheme().has_plain_form);
  if (const Value* power = settings.find("step_power")) {
    if (read.method.integrator == Integrator::adaptive)
      power->refuse("needs an integrator with a fixed step");
    read.method.step =
        usual_step(std::pow(read.problem_on(read.cells).mesh.widest(), power->positive()));
  }
  return read;
}

std::vector<Member> read_members(const Value& study, const Kind& kind) {
  const std::vector<Value> runs = runs_of(study, kind);
  require_modest_size(runs);
  KeyUsage usage;
  std::vector<Member> members;
  for (const Value& run : runs) {
    std::vector<Member> expanded = expand(run);
    // If no member has its scheme, the reader of cases says so.
    const bool any_runs = !std::ranges::all_of(expanded, lacks_its_scheme);
    for (Member& member : expanded) {
      if (any_runs && lacks_its_scheme(member)) {
        usage.note_choices(member, "no member's equation has that member's scheme");
        continue;
      }
      usage.note_choices(member, "the study sets that key itself");
      if (kind.complete != nullptr) kind.complete(member, members.size());
      members.push_back(std::move(member));
    }
  }
  parallel_for(members.size(), [&](std::size_t i) { read_member(members[i], kind); });
  for (const Member& member : members) usage.note_case(member);
  drop_copies(members);
  for (Member& member : members) infer_as_run(member, kind, usage);
  usage.refuse_unused();
  tell_apart(members, kind);
  return members;
}

Member with_scheme(Member member, const std::string& scheme, const Kind& kind) {
  Value name = Value::of(scheme);
  name.place = "--scheme";
  member.document.set("scheme", name);
  member.document.erase("plain");
  // It was for the study's own scheme, unless it is an order in time.
  if (!member.settings.has("steps")) member.settings.erase("order");
  member.as_run.clear();
  read_member(member, kind);
  KeyUsage unheeded;  // the study was checked as it is written
  infer_as_run(member, kind, unheeded);
  return member;
}

void tell_apart(std::vector<Member>& members, const Kind& kind) {
  drop_copies(members);
  const Names keys = telling_keys(members, kind.name);
  std::set<std::string> names;
  for (Member& member : members) {
    Names parts;
    for (const std::string& key : keys) {
      const std::string value = member.shown(key);
      if (!value.empty())
        parts.push_back(key == "label" ? value : fmt::format("{} = {}", key, value));
    }
    member.distinction = fmt::format("{}", fmt::join(parts, ", "));
    if (!names.insert(member.named(kind.name(member))).second)
      member.settings.refuse("this gives a member that the study has already");
  }
}

bool repeats(const Value& study, const std::string& scheme) {
  return study.has("repeats") &&
         std::ranges::any_of(study.at("repeats").some(), [&](const Value& one) {
           return one.choice(all_scheme_names()) == scheme;
         });
}

const Solution& exact_solution(const Case& solved) {
  if (!solved.exact) solved.document.at("initial").refuse("this study needs an exact solution");
  return *solved.exact;
}

void require_time_to_pass(const Member& member) {
  if (member.solved.end == 0)
    member.document.at("time.end").refuse("must be positive, or nothing would be checked");
}

void require_invariants(const Member& member) {
  require_time_to_pass(member);
  if (member.solved.has_source())
    member.solved.initial().refuse(
        "a manufactured solution has a source, so it keeps no invariant for this study to follow");
}

void refuse_key(const Member& member, const char* key, std::string_view reason) {
  if (const Value* given = member.document.find(key))
    given->refuse(fmt::format("would be ignored, because {}", reason));
}

}  // namespace shortpulse::harness
