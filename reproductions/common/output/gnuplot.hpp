// Running gnuplot so that a failure is seen, and leaves no half-drawn picture.
#pragma once

#include <map>
#include <optional>

#include "common/io/folder.hpp"

namespace shortpulse::harness {

/// NAME.gp reads NAME.dat from its own folder, and draws NAME.EXTENSION for each of `formats`.
struct Plot {
  std::string name;  ///< may start with a folder
  std::string data;
  std::string script;
  Names formats;
  std::map<std::string, std::string> reads{};  ///< other files that it loads, with their contents
};

/// A string literal in which gnuplot runs and expands nothing.
std::string gnuplot_text(std::string_view text);

/// One block of a file of data.
std::string gnuplot_rows(const std::vector<double>& x, const std::vector<double>& y);

/// Why gnuplot cannot run these commands, if it cannot. `name` is their file's, for the message.
[[nodiscard]] std::optional<std::string> fault_in(const std::string& commands,
                                                  const std::string& name);

/// Writes the data and the script, and draws unless `draw` is false. Returns why gnuplot failed, if
/// it did; the data and the script are written all the same.
[[nodiscard]] std::optional<std::string> write_plot(OutputFolder& folder, const Plot& plot,
                                                    bool draw);

}  // namespace shortpulse::harness
