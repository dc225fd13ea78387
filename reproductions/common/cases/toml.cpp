// Between toml++ and Value. No other file includes that heavy header.

// As headers alone, it asserts on some malformed input before it reports that as an error. Under
// NDEBUG it would assume the same.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "common/cases/document.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

using Kind = Value::Kind;

constexpr int deepest = 16;

/// toml++ recurses once for each dot of a key, without limit. A number's dot is the first since a
/// separator and stands between digits; any other might be a key's.
void refuse_endless_keys(std::string_view text, const std::string& source) {
  const auto digit = [&](std::size_t i) {
    return i < text.size() && text[i] >= '0' && text[i] <= '9';
  };
  std::size_t key_dots = 0;
  bool first = true;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ',' || text[i] == '\n' || text[i] == '=') first = true;
    if (text[i] != '.') continue;
    if (!first || !digit(i - 1) || !digit(i + 1)) ++key_dots;
    first = false;
  }
  constexpr std::size_t most = 2000;
  if (key_dots > most)
    throw InputError("{}: over the limit of {} dots outside numbers", source, most);
}

class Converter {
 public:
  Converter(std::string source, bool with_lines) : source_(std::move(source)), lines_(with_lines) {}

  [[nodiscard]] Value convert(const toml::node& node, const std::string& key, int depth) const {
    const auto [line, column] = node.source().begin;
    Value value{.key = key, .place = source_};
    if (lines_ && depth > 0) value.place += fmt::format(":{}:{}", line, column);
    if (depth > deepest) throw InputError("{}: the values are nested too deeply", value.place);
    if (const auto* table = node.as_table()) {
      fill_table(value, *table, depth);
    } else if (const auto* array = node.as_array()) {
      value.kind = Kind::list;
      for (const toml::node& item : *array) value.items.push_back(convert(item, key, depth + 1));
    } else if (const auto* text = node.as_string()) {
      value.kind = Kind::text;
      value.text = text->get();
    } else if (const auto* boolean = node.as_boolean()) {
      value.kind = Kind::boolean;
      value.number = boolean->get() ? 1 : 0;
    } else if (node.is_number()) {
      value.kind = Kind::number;
      value.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                       : node.as_floating_point()->get();
    } else {
      value.refuse("no key takes a date or a time");
    }
    return value;
  }

 private:
  void fill_table(Value& value, const toml::table& table, int depth) const {
    std::multimap<toml::source_position, std::pair<std::string, const toml::node*>> as_written;
    for (const auto& [name, node] : table) {
      as_written.emplace(name.source().begin, std::pair(lower(name.str()), &node));
    }
    std::set<std::string> seen;
    for (const auto& [position, entry] : as_written) {
      const auto& [name, node] = entry;
      Value item = convert(*node, value.key.empty() ? name : value.key + "." + name, depth + 1);
      if (!seen.insert(name).second) item.refuse("is given twice, in different letter case");
      item.name = name;
      value.items.push_back(std::move(item));
    }
  }

  std::string source_;
  bool lines_;
};

/// The value as the only entry of an array, which can hold a node of any type.
toml::array wrapped(const Value& value) {
  toml::array holder;
  if (value.kind == Kind::table) {
    toml::table table;
    for (const Value& item : value.items) table.insert(item.name, std::move(wrapped(item).front()));
    table.is_inline(value.key.find('.') != std::string::npos);
    holder.push_back(std::move(table));
  } else if (value.kind == Kind::list) {
    toml::array list;
    for (const Value& item : value.items) list.push_back(std::move(wrapped(item).front()));
    holder.push_back(std::move(list));
  } else if (value.kind == Kind::text) {
    holder.push_back(value.text);
  } else if (value.kind == Kind::boolean) {
    holder.push_back(value.number != 0);
  } else if (std::abs(value.number) < 1e15 && value.number == std::floor(value.number)) {
    holder.push_back(static_cast<std::int64_t>(value.number));
  } else {
    holder.push_back(value.number);
  }
  return holder;
}

}  // namespace

Value parse_toml(std::string_view text, const std::string& source) {
  refuse_endless_keys(text, source);
  try {
    return Converter(source, true).convert(toml::parse(text), "", 0);
  } catch (const toml::parse_error& error) {
    throw InputError("{}:{}:{}: {}", source, error.source().begin.line, error.source().begin.column,
                     error.description());
  }
}

Value read_toml(const std::filesystem::path& file) {
  return parse_toml(as_utf8(read_text(file, limits::case_bytes)), file.string());
}

void apply_setting(Value& document, std::string_view setting, std::string_view option) {
  const std::string place = fmt::format("{} {}", option, quote(setting));
  const std::size_t equals = setting.find('=');
  const std::string key = lower(trim(setting.substr(0, equals)));
  if (equals == std::string_view::npos || key.empty() || std::ranges::count(key, '.') > deepest) {
    throw InputError("{}: expected KEY=VALUE, such as mesh.cells=320", place);
  }
  const std::string text(trim(setting.substr(equals + 1)));
  refuse_endless_keys(text, place);
  Value value = Value::of(text);
  value.place = place;
  try {
    const toml::table parsed = toml::parse("value = " + text);
    const bool as_text = key == "title" && !parsed["value"].is_string();
    if (parsed.size() == 1 && !as_text) {
      value = Converter(place, false).convert(parsed.at("value"), key, 1);
    }
  } catch (const toml::parse_error&) {
    if (text.starts_with('[') && key != "title")
      throw InputError("{}: cannot read the list", place);
  }
  document.set(key, std::move(value));
}

std::string to_toml(const Value& document) {
  std::ostringstream text;
  text << toml::toml_formatter(wrapped(document).front(), toml::format_flags::allow_unicode_strings)
       << '\n';
  return text.str();
}

}  // namespace shortpulse::harness
