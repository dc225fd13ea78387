#include "common/io/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <boost/crc.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <cmath>
#include <fstream>
#include <numeric>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

/// What is no letter in that encoding is left out.
std::string utf8_from(const char* encoding, std::string bytes) {
  iconv_t converter = iconv_open("UTF-8//IGNORE", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw Failure("cannot read {} text here", encoding);
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  return text.erase(text.size() - room);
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

bool is_utf16(std::string_view bytes) {
  return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
}

std::string decode(std::string bytes) {
  std::string text = is_utf16(bytes) ? utf8_from("UTF-16", std::move(bytes)) : std::move(bytes);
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
  const bool is_utf8 = boost::locale::conv::utf_to_utf<char>(text).size() == text.size();
  return is_utf8 ? std::move(text) : utf8_from("WINDOWS-1252", std::move(text));
}

std::string lower(std::string_view text) {
  return boost::to_lower_copy(std::string(text), std::locale::classic());
}

std::string_view trim(std::string_view text) {
  return boost::trim_copy_if(
      text, [](char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; });
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  return boost::split(parts, text, [=](char letter) { return letter == separator; });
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
