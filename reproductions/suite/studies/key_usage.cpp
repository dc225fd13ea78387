#include "suite/studies/key_usage.hpp"

#include <algorithm>

namespace shortpulse::harness {
namespace {

bool uses_parameter(const Value& value, std::string_view name) {
  return std::ranges::count(names_in(value.text), name) > 0 ||
         std::ranges::any_of(value.items,
                             [&](const Value& item) { return uses_parameter(item, name); });
}

std::string why_unused(const Member& member, const std::string& key) {
  const Case& solved = member.solved;
  if (solved.unused.contains(key)) return solved.unused.at(key);
  if (key == "output.probes" && !solved.accuracy)
    return "in a study, probes only say where an accuracy must hold";
  if (key.starts_with("parameters.") && !uses_parameter(member.document, split(key, '.').back()))
    return "no formula has this parameter";
  return "";
}

}  // namespace

void KeyUsage::note(const Value& given, const std::string& why_unused) {
  if (why_unused.empty()) {
    used_.insert(given.place);
  } else if (!used_.contains(given.place)) {
    unused_[given.place] = {given, why_unused};
  }
}

void KeyUsage::note_choices(const Member& member, const std::string& why_unused) {
  for (const std::string& key : member.varied) note(member.document.at(key), why_unused);
}

void KeyUsage::note_case(const Member& member) {
  const auto note_key = [&](const std::string& key, const Value& given) {
    note(given, why_unused(member, key));
  };
  member.document.for_each_leaf(note_key);
  for (const std::string& key : member.varied) note_key(key, member.document.at(key));
  if (const Value* seed = member.settings.find("seed")) {
    const bool is_random = member.settings.has("jitter") || member.settings.has("draw");
    note(*seed, is_random ? "" : "nothing is drawn at random");
  }
}

void KeyUsage::refuse_unused() const {
  for (const auto& [place, entry] : unused_) {
    if (!used_.contains(place)) entry.first.refuse("would be ignored, because " + entry.second);
  }
}

}  // namespace shortpulse::harness
