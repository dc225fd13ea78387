// Answers measured against a truth that is good enough for them, and judged.
#pragma once

#include "tools/verification/deviation.hpp"

namespace shortpulse::harness {

/// Without --within, a distance or an omission matters from this share of the peak.
inline constexpr double noticeable_share = 1e-2;

/// What the command line asks for.
struct Demands {
  std::vector<double> sizes{};  ///< for each file; if empty, one over its places
  std::optional<double> order{}, within{};
  Sampling sampling{};
};

/// One file at one time.
struct Measured {
  const Answer* answer = nullptr;
  const Slice* slice = nullptr;
  double time = 0;  ///< the slice's, or the end if that is what it means
  double size = 0;
  Comparison comparison{};
  std::size_t file = 0;               ///< counted from the coarsest
  bool is_finest = true;              ///< whether no finer file shares a time with its own
  const Measured* coarser = nullptr;  ///< the next, at the same time
  std::optional<double> order{};
  std::string missing{};  ///< what it leaves out, if anything

  [[nodiscard]] double distance() const { return comparison.distance; }
  /// The slice at the time that it means.
  [[nodiscard]] Slice rows() const;
};

struct Verification {
  /// `answers` must outlive this. Throws InputError if they have two readings, or if the demands
  /// cannot be judged.
  Verification(const CaseSource& from, const UserCase& asked, const std::vector<Answer>& answers,
               Demands given);
  Verification(const Verification&) = delete;
  Verification& operator=(const Verification&) = delete;
  ~Verification() = default;

  [[nodiscard]] const Truth& truth() const { return held_truth.value(); }
  /// Of the rows that --within judges.
  [[nodiscard]] const Measured& worst() const;
  /// The row that --order judges: that of the smallest size, at the latest time of the finest
  /// files.
  [[nodiscard]] const Measured& last() const;
  /// As "n400.csv at t = 1".
  [[nodiscard]] std::string name_of(const Measured& row) const;
  /// The order that two errors show, if both are well measured and the rows are close enough to
  /// the truth to have one.
  [[nodiscard]] std::optional<double> order_of(const Measured& row, double coarse,
                                               double fine) const;
  /// Whether it is so far from the truth, for the pulse's height, that it shows no order.
  [[nodiscard]] bool is_lost(const Measured& row) const;

  const CaseSource& source;
  Demands demands;
  std::optional<Truth> held_truth{};
  std::vector<Measured> rows{};  ///< from the coarsest file to the finest, and then by time
  Names failures{}, warnings{}, hints{}, notes{};
};

/// Fills in the failures, and all that explains them.
void judge(Verification& verified);

/// Only what explains nearly all of the row's distance, since a wrong hint is worse than none.
Names hints_for(const Verification& verified, const Measured& row);

/// What a file leaves out of the truth, in words; none if it leaves out nothing that matters.
struct Missing {
  std::string words{};
  bool is_gross = false;  ///< whether it is a large part of the pulse
};
Missing missing_from(const Verification& verified, const Measured& row);

/// Throws InputError if the rows are those of several times or meshes, one after the other.
void require_one_profile(const Verification& verified, const Measured& row);

/// As "x = 1 to 2", in the terms of the file.
std::string place_in_words(const Verification& verified, const Measured& row, Interval places);

}  // namespace shortpulse::harness
