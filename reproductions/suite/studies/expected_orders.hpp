// What a member that is refined measures, and the orders that its scheme or its study declares.
#pragma once

#include "common/convergence/convergence.hpp"
#include "suite/studies/members.hpp"

namespace shortpulse::harness {

/// Those that the member names; or else its fields, and its scheme's other unknown.
Names quantities_of(const Member& member);
/// Those that the member names; or else the usual two.
std::vector<Norm> norms_of(const Member& member);
/// Sentences for a caption, that define those beyond the usual ones.
std::string further_norms_in_words(const std::vector<Member>& members);
inline double jitter_of(const Member& member) { return member.settings.real_or("jitter", 0); }

struct ExpectedOrder {
  std::string quantity;
  Norm norm = l2_norm;
  double order = 0;
  bool is_the_studys = false;

  /// As "u", which is in L2, or as "u (radau)".
  [[nodiscard]] std::string subject() const;
};

/// The first norm and L2 always have one. Any other has one if the study's `order` names it.
std::optional<ExpectedOrder> expected_order(const Member& member, const std::string& quantity,
                                            const Norm& norm = l2_norm);
/// All that it has. Throws InputError, also for an order that would be ignored.
std::vector<ExpectedOrder> expected_orders(const Member& member);
/// The order that a study gives. Throws InputError.
double read_order(const Value& given);

}  // namespace shortpulse::harness
