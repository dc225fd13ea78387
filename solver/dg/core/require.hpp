#pragma once

#include <algorithm>
#include <shortpulse/exceptions.hpp>
#include <sstream>
#include <string>
#include <string_view>

namespace shortpulse::detail {

template <class... Parts>
std::string join(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(8);
  (text << ... << parts);
  return text.str();
}

/// It builds its message only on failure, and so is cheap enough for the time loop.
template <class... Parts>
void require(bool condition, const Parts&... message) {
  if (!condition) throw InvalidArgument(join(message...));
}

/// The same, of the setting that a case file calls `key`.
template <class... Parts>
void require_of(std::string_view key, bool condition, const Parts&... message) {
  if (!condition) throw InvalidArgument(join(message...), std::string(key));
}

/// Of 1 to 40 small letters, digits and that separator, with a letter first.
inline bool is_name(std::string_view name, char separator) {
  const auto is_letter = [](char one) { return one >= 'a' && one <= 'z'; };
  return !name.empty() && name.size() <= 40 && is_letter(name.front()) &&
         std::ranges::all_of(name, [&](char one) {
           return is_letter(one) || (one >= '0' && one <= '9') || one == separator;
         });
}

template <class Table>
const auto& find_by_name(const Table& table, std::string_view name, std::string_view kind) {
  const auto found = std::ranges::find(table, name, &Table::value_type::name);
  if (found != table.end()) return *found;
  std::string known;
  for (const auto& entry : table) known += " " + entry.name;
  throw InvalidArgument(join("unknown ", kind, " '", name, "'; the choices are", known));
}

}  // namespace shortpulse::detail
