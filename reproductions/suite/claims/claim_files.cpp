// Reads paper/claims/: a file of claims for each topic, and evidence.toml.
#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "suite/claims/claims.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

Decision read_decision(const Value& entry, Reading reading) {
  const bool as_run = reading == Reading::as_run;
  Decision decision{read_outcome(entry.at(as_run ? "as_run" : "described"))};
  const bool has_own_checks = as_run && entry.has("check_as_run");
  if (decision.recorded == Outcome::open && !entry.has(as_run ? "check_as_run" : "check")) {
    (void)entry.at("note");  // which says why
    return decision;
  }
  for (const Value& check : entry.at(has_own_checks ? "check_as_run" : "check").some())
    decision.checks.emplace_back(check, as_run && !has_own_checks);
  return decision;
}

Claim read_claim(const Value& entry, const std::string& topic) {
  Names keys{"id",     "place",     "statement", "role",    "note",
             "errata", "described", "check",     "control", "as_run"};
  if (entry.has("as_run")) keys.emplace_back("check_as_run");
  entry.allow_only(keys);
  Claim claim{entry.at("id").string(),
              topic,
              entry.at("place").string(),
              entry.at("statement").string(),
              entry.has("role")
                  ? entry.at("role").choice({"theorem", "conclusion", "formula", "table"})
                  : "",
              entry.string_or("note", "")};
  if (entry.has("errata")) {
    for (const Value& number : entry.at("errata").some())
      claim.errata.push_back(number.whole(1, 1000));
  }
  if (entry.has("control")) {
    for (const Value& control : entry.at("control").some())
      claim.controls.emplace_back(control, false);
  }
  claim.readings[Reading::described] = read_decision(entry, Reading::described);
  if (entry.has("as_run")) claim.readings[Reading::as_run] = read_decision(entry, Reading::as_run);
  return claim;
}

/// A study that `extends` another has that one's keys, bar those that it is `without`.
Value extended(Value own, const Study& base) {
  Value document = base.document;
  for (const char* key : {"caption", "ours", "departs", "article"}) document.erase(key);
  if (own.has("without")) {
    for (const Value& key : own.at("without").some()) document.erase(key.string());
  }
  own.erase("extends");
  own.erase("without");
  document.merge(own);
  return document;
}

std::vector<Study> read_evidence(const fs::path& file, const std::vector<const Study*>& studies) {
  const auto base_of = [&](const Value& entry) {
    return std::ranges::find(studies, entry.string_or("extends", ""), &Study::id);
  };
  std::vector<Value> entries = read_toml(file).items;
  // The claims that need one whose base is lost will say so.
  std::erase_if(entries, [&](const Value& entry) {
    return entry.has("extends") && base_of(entry) == studies.end();
  });
  return parallel_map(entries, [&](const Value& entry) {
    return read_study({file, StudyFile::Origin::paper}, entry.name,
                      entry.has("extends") ? extended(entry, **base_of(entry)) : entry);
  });
}

}  // namespace

Claims read_claims(const std::vector<const Study*>& studies, bool is_whole) {
  const fs::path folder = data_folder() / "paper" / "claims";
  const auto is_at_hand = [&](const std::string& id) {
    return std::ranges::count(studies, id, &Study::id) > 0;
  };
  Claims claims;
  if (studies.empty() && !is_whole) return claims;
  std::vector<fs::path> files = visible_files(folder, ".toml");
  std::ranges::sort(files);
  std::set<std::string> ids;
  for (const fs::path& file : files) {
    if (file.stem() == "evidence") {
      if (is_whole) claims.evidence = read_evidence(file, studies);
      continue;
    }
    const Value document = read_toml(file);
    document.allow_only({"title", "claim"});
    for (const Value& entry : document.at("claim").some()) {
      Claim claim = read_claim(entry, document.at("title").string());
      if (!ids.insert(claim.id).second) entry.at("id").refuse("another claim has this id");
      const std::set<std::string> needed = claim.studies();
      if (is_whole || (!needed.empty() && std::ranges::all_of(needed, is_at_hand)))
        claims.taken.push_back(std::move(claim));
    }
  }
  claims.total = ids.size();
  if (is_whole && ids.empty())
    claims.failures.push_back("the claims are missing from " + folder.string());
  return claims;
}

}  // namespace shortpulse::harness
