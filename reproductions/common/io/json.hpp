// The JSON of the program's summaries.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

namespace shortpulse::harness {

using Json = nlohmann::ordered_json;

inline Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

/// A file's name need not be UTF-8, so bytes that JSON cannot hold are replaced.
inline std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace shortpulse::harness
