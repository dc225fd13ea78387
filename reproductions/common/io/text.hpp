// Text as people save it: encodings, letter case and the spelling of numbers.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shortpulse::harness {

using Names = std::vector<std::string>;

/// Throws InputError if the file cannot be read or has more than `limit` bytes.
std::string read_bytes(const std::filesystem::path& file, std::size_t limit = 1U << 30);
/// Whether the bytes start with UTF-16's byte-order mark.
bool is_utf16(std::string_view bytes);
/// UTF-8 with "\n" line ends, from UTF-8 or UTF-16 with any line ends.
std::string decode(std::string bytes);
inline std::string read_text(const std::filesystem::path& file, std::size_t limit = 1U << 30) {
  return decode(read_bytes(file, limit));
}

/// Text that is not UTF-8 is taken to be in Windows' Western code page, as spreadsheets save it.
std::string as_utf8(std::string text);

std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
/// Text for a message: shortened, quoted, and free of control characters.
std::string quote(std::string_view text);
/// The text as one word for a shell.
std::string shell_word(const std::string& text);
/// "1 row" or "2 rows". `plural` is for a noun that does not just take an s.
std::string counted(std::size_t count, std::string_view noun, std::string_view plural = {});
/// "(within 2e-9)": an error to one digit, and never rounded down.
std::string within(double error);

/// A number in C's or Fortran's spelling, whatever the locale. "nan" and "inf" count as numbers.
std::optional<double> parse_number(std::string_view text);

/// "did you mean 'x'? The choices are ...", for a word that is none of `choices`.
std::string advice(std::string_view word, const Names& choices);

/// Sixteen hexadecimal digits that tell one text from another.
std::string fingerprint(std::string_view text);
std::string fingerprint_of_file(const std::filesystem::path& file);

}  // namespace shortpulse::harness
