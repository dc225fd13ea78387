// The cases of a study: each entry of [[runs]] over [case], for each combination of the lists under
// `vary`.
#pragma once

#include "common/convergence/run_errors.hpp"
#include "suite/studies/printed.hpp"

namespace shortpulse::harness {

struct Member {
  Value settings{};  ///< its entry of [[runs]], over the study's own keys
  Value document{};  ///< the case, as it is given
  Case solved{};     ///< and as it is read
  Names varied{};    ///< the keys to which `vary` gives more than one value
  /// Such as "flux.mu = 0.5", where the names that its kind gives do not tell the members apart.
  std::string distinction{};
  /// The same under each entry of [[as_run]] whose `where` it meets. It is empty if the study has
  /// no such entries, or if the member's scheme only `repeats` another's printed cells.
  std::vector<Member> as_run{};
  std::shared_ptr<const TruthScales> truth{};  ///< if it has an exact solution
  bool plain = false;  ///< whether its cases run in the plain form, where they have one

  [[nodiscard]] std::string label() const { return settings.string_or("label", ""); }
  [[nodiscard]] std::string label_or(const std::string& other) const {
    return label().empty() ? other : label();
  }
  /// `name`, and the distinction if there is one.
  [[nodiscard]] std::string named(const std::string& name) const;
  /// The value of a key of the case or the study, as text; empty if the member does not use it.
  [[nodiscard]] std::string shown(const std::string& key) const;
  /// Whether it is the study, and not the program, that says how accurate the steps are.
  [[nodiscard]] bool sets_time_error() const {
    if (solved.method.time_derivative == TimeDerivative::four_level) return true;
    return document.has(solved.method.integrator == Integrator::adaptive ? "time.tolerance"
                                                                         : "time.step");
  }
  /// Reads `variant`, which is the member's case or one like it, and applies any `step_power`.
  [[nodiscard]] Case read(Value variant) const;
};

struct Study;
using MemberName = std::function<std::string(const Member&)>;

struct Kind {
  Names study_keys{};   ///< its own keys, that hold for the whole study
  Names run_keys{};     ///< those that an entry of [[runs]] may override
  Names as_run_keys{};  ///< those of [[as_run]]
  /// Adds to the case of a member, which is that far down the study, before the case is read.
  void (*complete)(Member&, std::size_t index) = nullptr;
  /// Throws InputError for a member that would check nothing, or has a key that would be ignored.
  void (*check)(const Member&) = nullptr;
  /// What the names of a member's stored values have in common.
  std::string (*name)(const Member&) = nullptr;
  void (*perform)(Study&) = nullptr;
  /// Whether a scheme on trial joins the study's own schemes, or else takes their place.
  bool compares_schemes = false;
  /// Why another scheme cannot take the place of a member's own, if it cannot.
  const char* binds_its_scheme = nullptr;
};

/// A scheme is left out for an equation that lacks it. Throws InputError, also for a key that no
/// member uses.
std::vector<Member> read_members(const Value& study, const Kind& kind);

/// Reads the member again with that scheme. Throws InputError.
Member with_scheme(Member member, const std::string& scheme, const Kind& kind);
/// Drops the members that repeat another, and gives the rest their distinctions.
void tell_apart(std::vector<Member>& members, const Kind& kind);

/// The fewest keys, in the order in which a reader would look for them, that tell apart the members
/// to which `name` gives one name.
Names telling_keys(const std::vector<Member>& members, const MemberName& name);

/// A sentence with the settings that all the members share, if there are any.
std::string settings_in_words(const std::vector<Member>& members, Reading reading);

/// Whether the printed cells of `scheme` stand under another scheme too, and are counted there.
bool repeats(const Value& study, const std::string& scheme);

/// For the checks of the kinds. Each throws InputError.
const Solution& exact_solution(const Case& solved);
/// Some time must pass, with no source to change the invariants.
void require_invariants(const Member& member);
void require_time_to_pass(const Member& member);
void refuse_key(const Member& member, const char* key, std::string_view reason);

}  // namespace shortpulse::harness
