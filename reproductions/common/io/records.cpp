#include "common/io/records.hpp"

#include <algorithm>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/lines.hpp"

namespace shortpulse::harness {
namespace {

std::optional<double> real_in(std::string_view cell) {
  const auto value = number_in(trim(cell.substr(0, cell.find(" #"))));
  return value && value->imag() == 0 ? std::optional(value->real()) : std::nullopt;
}

class RecordReader {
 public:
  RecordReader(std::string source, const Names& columns)
      : source_(std::move(source)), columns_(columns) {
    split_.cuts_comments = false;
  }

  Records read(std::string_view text) {
    for (const Line& line : lines_with_content(text)) {
      const bool is_of_table = keys_.empty() ? take_header(line) : take_row(line);
      if (!is_of_table) table_.remarks.emplace_back(line.whole());
    }
    if (keys_.empty())
      throw InputError("{}: no line names the columns {}", source_, fmt::join(columns_, ", "));
    return table_;
  }

 private:
  bool take_header(const Line& line) {
    for (const char delimiter : delimiters) {
      split_.delimiter = delimiter;
      Names keys;
      for (const std::string_view cell : split_(line.text)) keys.push_back(lower(cell));
      const auto count = [&](const std::string& column) {
        return std::ranges::count(keys, column);
      };
      if (!std::ranges::all_of(columns_, count)) continue;
      for (const std::string& column : columns_) {
        if (count(column) > 1)
          throw InputError("{}:{}: two columns are named '{}'", source_, line.number, column);
        least_cells_ =
            std::max<std::size_t>(least_cells_, 1 + std::ranges::find(keys, column) - keys.begin());
      }
      const auto& cells = split_(line.text);
      table_.headings.assign(cells.begin(), cells.end());
      table_.delimiter = delimiter;
      keys_ = keys;
      return true;
    }
    return false;
  }

  bool take_row(const Line& line) {
    const auto& cells = split_(line.whole());
    // A name may start with a comment's mark, and its row must not be lost for that.
    const auto is_number = [](std::string_view cell) { return real_in(cell).has_value(); };
    if (line.comment && (cells.size() != keys_.size() || std::ranges::none_of(cells, is_number)))
      return false;
    Record record{fmt::format("{}:{}", source_, line.number)};
    for (const std::string_view cell : cells) record.row.push_back(plain_cell(cell));
    while (record.row.size() > keys_.size() && record.row.back().empty()) record.row.pop_back();
    if (record.row.size() < least_cells_ || record.row.size() > keys_.size()) {
      throw InputError("{}: {}, but the header has {}: {}", record.place,
                       counted(record.row.size(), "cell"), keys_.size(), quote(line.whole()));
    }
    record.row.resize(keys_.size());
    for (std::size_t i = 0; i < keys_.size(); ++i) record.cells.emplace(keys_[i], record.row[i]);
    table_.rows.push_back(std::move(record));
    return true;
  }

  std::string source_;
  const Names& columns_;
  CellSplitter split_;
  Names keys_;
  std::size_t least_cells_ = 0;
  Records table_;
};

}  // namespace

std::string Record::text(const std::string& column) const {
  const auto found = cells.find(column);
  return found == cells.end() ? "" : found->second;
}

double Record::number(const std::string& column) const {
  const auto value = real_in(text(column));
  if (!value) throw InputError("{}: {} is {}, not a number", place, column, quote(text(column)));
  return *value;
}

Records read_records(const std::filesystem::path& file, const Names& columns) {
  return RecordReader(file.string(), columns).read(as_utf8(read_text(file)));
}

}  // namespace shortpulse::harness
