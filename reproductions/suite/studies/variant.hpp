// A study as `reproduce --plain` and `reproduce --scheme` run it.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

struct Variant {
  bool plain = false;
  std::string scheme{};  ///< empty: the study's own

  /// As they are typed, each after a space.
  [[nodiscard]] std::string options() const;
};

/// Every case that has a plain form will run in it. Returns whether there is one.
bool make_plain(Study& study);

/// Puts the scheme on trial: it takes the place of the study's own, or in a table stands beside
/// them. Returns why cases were left out. If all were, the study has no members.
Names put_on_trial(Study& study, const std::string& name);

/// As "order k+1 in u, order k+1 in rho, and to keep H1".
std::string promises_in_words(const Scheme& scheme);

}  // namespace shortpulse::harness
