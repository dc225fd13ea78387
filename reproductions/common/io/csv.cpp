#include "common/io/csv.hpp"

#include <csv.h>

#include <algorithm>

#include "common/io/failure.hpp"

namespace shortpulse::harness {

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

std::string csv_line(const Names& cells) {
  Names written;
  for (std::string cell : cells) {
    std::ranges::replace_if(cell, [](unsigned char letter) { return letter < ' '; }, ' ');
    if (trim(cell).find_first_of("=+-@") == 0 && !parse_number(cell)) cell.insert(0, "'");
    if (cell.find_first_of(",;\"") == std::string::npos) {
      written.push_back(cell);
    } else {
      std::string& quoted =
          written.emplace_back(csv_write(nullptr, 0, cell.data(), cell.size()), 0);
      csv_write(quoted.data(), quoted.size(), cell.data(), cell.size());
    }
  }
  return fmt::format("{}\n", fmt::join(written, ","));
}

const std::string& Record::text(const std::string& column) const {
  const auto found = cells.find(column);
  if (found == cells.end()) throw InputError("{}: there is no column '{}'", place, column);
  return found->second;
}

double Record::number(const std::string& column) const {
  const auto value = parse_number(text(column));
  if (!value) throw InputError("{}: {} is {}, not a number", place, column, quote(text(column)));
  return *value;
}

std::vector<Record> read_records(const std::filesystem::path& file) {
  const std::string text = read_text(file);
  std::vector<Record> records;
  Names header;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const Names cells = split_cells(line, ',');
    if (cells.empty()) continue;
    if (header.empty()) {
      for (const std::string& cell : cells) header.push_back(lower(cell));
      continue;
    }
    Record record{fmt::format("{}:{}", file.string(), number), {}};
    if (cells.size() != header.size()) {
      throw InputError("{}: {} cells, but the header has {}", record.place, cells.size(),
                       header.size());
    }
    for (std::size_t i = 0; i < cells.size(); ++i) record.cells[header[i]] = cells[i];
    records.push_back(std::move(record));
  }
  return records;
}

}  // namespace shortpulse::harness
