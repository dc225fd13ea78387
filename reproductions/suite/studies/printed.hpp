// The paper's printed numbers, and how ours stand to them.
#pragma once

#include <cmath>
#include <cstdint>

#include "common/output/table.hpp"

namespace shortpulse::harness {

/// The settings that the text describes, or those that we infer to have made the printed numbers.
enum class Reading : std::uint8_t { described, as_run };
inline const char* name_of(Reading reading) {
  return reading == Reading::as_run ? "as run" : "as described";
}

/// One printed number of the paper, and ours in the paper's norm.
struct PaperCell {
  struct Key {
    int table = 0;
    std::string scheme{};
    int degree = 0;
    int cells = 0;
    std::string quantity{};
    std::string measure{};

    bool operator==(const Key&) const = default;
  };

  Key key{};
  std::string printed_text{};
  double printed = 0;  ///< with a misprint put right
  std::optional<double> printed_order{};
  bool repeat = false;  ///< the same cell stands under another scheme, and is counted there
  double described = NAN;
  double as_run = NAN;

  /// As "table4 h0 P2 N40 rho l2".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool is_misprinted() const { return parse_number(printed_text) != printed; }
  [[nodiscard]] double value(Reading reading) const {
    return reading == Reading::as_run ? as_run : described;
  }
  [[nodiscard]] double ratio(Reading reading) const { return value(reading) / printed; }
  [[nodiscard]] bool within(double share, Reading reading) const;
  /// "reproduced" within 10%, else "smaller" or "differs".
  [[nodiscard]] std::string verdict(Reading reading) const;
  [[nodiscard]] Cell ratio_cell(Reading reading) const;
  [[nodiscard]] Cell printed_cell() const;
};

fs::path printed_file(const fs::path& reference);
/// The studies for which the folder has cells; and the cells of one. Both throw InputError.
std::set<std::string> printed_tables(const fs::path& reference);
std::vector<PaperCell> printed_cells(const std::string& id, const fs::path& reference);

/// As "96 of 148 printed cells within 1.5%, and 113 within 10%". Repeats are not counted.
std::string tally(const std::vector<PaperCell>& cells, Reading reading);

}  // namespace shortpulse::harness
