#include "common/io/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/crc.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <cmath>
#include <fstream>
#include <numeric>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high << 8U | low));
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error) throw InputError("cannot read {}: {}", file.string(), error.message());
  if (size > limit) {
    throw InputError("{} has {} bytes, and the limit is {}", file.string(), size, limit);
  }
  std::string bytes(size, '\0');
  std::ifstream stream(file, std::ios::binary);
  if (!stream.read(bytes.data(), std::ssize(bytes))) {
    throw InputError("cannot read {}: {}", file.string(), std::generic_category().message(errno));
  }
  return bytes;
}

std::string decode(std::string_view bytes) {
  std::string text(bytes);
  if (bytes.size() >= 2) {
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') text = from_utf16(bytes, true);
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') text = from_utf16(bytes, false);
  }
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the DOS end-of-file mark
  if (text.find('\r') == std::string::npos) return text;
  // Any number of CR before an LF is one line end, as grep counts them.
  auto kept = text.end();
  bool before_lf = false;
  for (auto at = text.end(); at != text.begin();) {
    const char letter = *--at;
    if (letter != '\r' || !before_lf) *--kept = letter == '\r' ? '\n' : letter;
    before_lf = letter == '\n' || (letter == '\r' && before_lf);
  }
  text.erase(text.begin(), kept);
  return text;
}

std::string as_utf8(std::string text) {
  if (boost::locale::conv::utf_to_utf<char>(text).size() == text.size()) return text;
  iconv_t western = iconv_open("UTF-8", "WINDOWS-1252");
  const bool opened = reinterpret_cast<std::intptr_t>(western) != -1;
  std::string converted;
  for (char& letter : text) {
    std::array<char, 4> bytes{};
    char* from = &letter;
    char* to = bytes.data();
    std::size_t unread = 1;
    std::size_t room = bytes.size();
    if (opened) iconv(western, &from, &unread, &to, &room);
    converted += unread == 0 ? std::string(bytes.data(), to) : "\uFFFD";
  }
  if (opened) iconv_close(western);
  return converted;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trim(std::string_view text) {
  const auto is_blank = [](char letter) {
    return letter == ' ' || letter == '\t' || letter == '\n';
  };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  if (text.find(from) != std::string::npos) boost::algorithm::replace_all(text, from, to);
  return text;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = boost::locale::conv::utf_to_utf<char>(std::string(text.substr(0, longest)));
  std::ranges::replace_if(shown, [](unsigned char letter) { return letter < ' '; }, '?');
  return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

std::string shell_word(const std::string& text) {
  const bool is_plain =
      !text.empty() && lower(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_./") ==
                           std::string::npos;
  return is_plain ? text : "'" + replace_all(text, "'", R"('\'')") + "'";
}

std::string counted(std::size_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string within(double error) { return fmt::format("(within {:.0e})", 1.5 * error); }

std::optional<double> parse_number(std::string_view text) {
  std::string word = lower(trim(text));
  if (word.starts_with('+') && !word.starts_with("+-")) word.erase(0, 1);
  std::ranges::replace(word, 'd', 'e');
  // Fortran drops the letter from an exponent of three digits: 1.0-100.
  if (const auto sign = word.find_last_of("+-");
      sign != std::string::npos && sign > 0 && sign + 4 == word.size() &&
      is_digit(word[sign - 1]) && word.find('.') < sign) {
    word.insert(sign, "e");
  }
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc::invalid_argument || end != word.data() + word.size()) return std::nullopt;
  if (error == std::errc()) return value;
  return word.find("e-") != std::string::npos ? 0 : HUGE_VAL;
}

std::string advice(std::string_view word, const Names& choices) {
  if (choices.empty()) return "none is allowed here";
  const auto distance = [&](const std::string& choice) {
    return edit_distance(word.substr(0, 64), choice);
  };
  const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
  const bool plausible = 2 * distance(nearest) <= std::max(nearest.size(), word.size());
  return fmt::format("{}he choices are {}", plausible ? "did you mean '" + nearest + "'? T" : "t",
                     fmt::join(choices, ", "));
}

using Crc64 = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true>;  // CRC-64/XZ

std::string fingerprint_of_file(const std::filesystem::path& file) {
  Crc64 crc;
  std::ifstream stream(file, std::ios::binary);
  for (std::vector<char> piece(1U << 16); stream;)
    crc.process_bytes(piece.data(), stream.read(piece.data(), std::ssize(piece)).gcount());
  return fmt::format("{:016x}", crc.checksum());
}

std::string fingerprint(std::string_view text) {
  Crc64 crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

}  // namespace shortpulse::harness
