#include "common/io/csv.hpp"

#include <csv.h>

#include <algorithm>

#include "common/io/failure.hpp"
#include "common/io/lines.hpp"

namespace shortpulse::harness {
namespace {

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' '; }, ' ');
  return line;
}

bool looks_like_formula(std::string_view cell) {
  return trim(cell).find_first_of("=+-@") == 0 && !parse_number(cell);
}

}  // namespace

Names split_cells(std::string_view line, char delimiter) {
  Names cells;
  const auto add = [](void* text, std::size_t size, void* list) {
    const auto cell = size == 0 ? "" : std::string_view(static_cast<const char*>(text), size);
    static_cast<Names*>(list)->emplace_back(trim(cell));
  };
  csv_parser parser{};
  csv_init(&parser, 0);
  csv_set_delim(&parser, static_cast<unsigned char>(delimiter));
  csv_parse(&parser, line.data(), line.size(), add, nullptr, &cells);
  csv_fini(&parser, add, nullptr, &cells);
  csv_free(&parser);
  return cells;
}

std::string csv_line(const Names& cells, char delimiter) {
  Names written;
  for (const std::string& given : cells) {
    std::string cell = on_one_line(given);
    if (looks_like_formula(cell)) cell.insert(0, "'");
    const bool looks_like_comment = written.empty() && trim(cell).find_first_of(comment_marks) == 0;
    if (cell.find_first_of(std::string(",;\"") + delimiter) == std::string::npos &&
        !looks_like_comment) {
      written.push_back(cell);
    } else {
      std::string& quoted =
          written.emplace_back(csv_write(nullptr, 0, cell.data(), cell.size()), 0);
      csv_write(quoted.data(), quoted.size(), cell.data(), cell.size());
    }
  }
  return fmt::format("{}\n", fmt::join(written, std::string_view(&delimiter, 1)));
}

std::string plain_cell(std::string_view cell) {
  const std::string line = on_one_line(cell);
  std::string_view text = trim(line);
  if (text.starts_with('\'') && looks_like_formula(text.substr(1))) text = trim(text.substr(1));
  return std::string(text);
}

}  // namespace shortpulse::harness
