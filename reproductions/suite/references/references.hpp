// The files of a folder of references, in today's form. All the readers throw InputError.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

inline constexpr const char* differences_name = "known_differences.toml";
inline std::string stored_name(const std::string& id) { return "stored/" + id + ".csv"; }

using Stored = std::map<std::string, double>;
Stored read_stored(const std::string& id, const fs::path& reference);
/// The content of the study's stored file.
std::string to_stored(const Study& study);

struct KnownDifference {
  Names cells;
  std::string cause;
  std::string evidence;
};
/// The entries that concern this study.
std::vector<KnownDifference> known_differences(const Study& study, const fs::path& reference);
inline bool needs_entry(const PaperCell& cell) {
  return !cell.repeat && cell.verdict(Reading::as_run) != "reproduced";
}

}  // namespace shortpulse::harness
