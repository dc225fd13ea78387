// A key that only some members use is sound, as flux.mu is among several schemes. One that no
// member uses is a mistake.
#pragma once

#include <set>

#include "suite/studies/members.hpp"

namespace shortpulse::harness {

class KeyUsage {
 public:
  /// That one member has no use for `given`, for this reason; or, with no reason, that it has.
  void note(const Value& given, const std::string& why_unused);
  /// That the values which `vary` gave to the member have found no use, unless a later note says
  /// so.
  void note_choices(const Member& member, const std::string& why_unused);
  /// Each key of a member that has been read.
  void note_case(const Member& member);

  /// Throws InputError if there is a value that no member uses.
  void refuse_unused() const;

 private:
  std::map<std::string, std::pair<Value, std::string>> unused_;  ///< by their places in the file
  std::set<std::string> used_;
};

}  // namespace shortpulse::harness
