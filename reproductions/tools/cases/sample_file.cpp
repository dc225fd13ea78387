// The file that a case names: its columns, and the units of a physical one.
#include <algorithm>
#include <cmath>

#include "common/cases/numbers.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "tools/cases/sampled_pulse.hpp"
#include "tools/samples/sample_table.hpp"
#include "tools/samples/samples.hpp"

namespace shortpulse::harness {
namespace {

ColumnChoice read_choice(const UserCase& read) {
  ColumnChoice choice{.has_carrier = read.laboratory || read.document.has("initial.carrier")};
  if (const Value* columns = read.document.find("initial.columns")) {
    columns->allow_only(column_roles(read.equation));
    for (const Value& item : columns->items) {
      choice.named[item.name] =
          item.kind == Value::Kind::text ? item.text : std::to_string(item.whole(1, 10'000));
    }
  }
  return choice;
}

/// In a physical case, the heading and the keys must agree on the unit of time, and one must give
/// it.
void settle_units(UserCase& read, const Samples& samples) {
  Value& document = read.document;
  const Unit& unit = samples.x_unit;
  const Value* key = document.find("laser.time_unit");
  const Value* scale = document.find("initial.x_scale");
  const Value& file = document.at("initial.file");
  if (unit.kind == Unit::Kind::time && key == nullptr) {
    const Names names{"as", "fs", "ps", "ns", "us", "ms", "s"};
    document.set("laser.time_unit",
                 Value::of(*std::ranges::find(
                     names, unit.size, [](const auto& name) { return unit_named(name).size; })));
    read.laboratory->file_unit_fs = unit.size;
    read.notes.push_back(fmt::format("the times are in {}, as their heading says", unit.text));
  } else if (key == nullptr) {
    file.refuse("its heading gives no unit of time, so give one, as in laser.time_unit = \"fs\"");
  } else if (unit.kind == Unit::Kind::time && unit.size != read.laboratory->file_unit_fs) {
    const double factor = scale ? std::abs(scale->real(read_parameters(document))) : 1;
    if (std::abs(factor * read.laboratory->file_unit_fs / unit.size - 1) > 1e-9) {
      key->refuse(fmt::format(
          "is {}, but the file's heading says {}; leave the key out, or correct the heading",
          key->text, unit.text));
    }
  } else if (unit.kind == Unit::Kind::length && scale == nullptr && lower(unit.text) == "nm") {
    file.refuse(about_a_spectrum(unit.text));
  } else if (unit.kind != Unit::Kind::none && unit.kind != Unit::Kind::time && scale == nullptr) {
    file.refuse(
        fmt::format("the times' heading has the unit {}, which is no unit of time that is known; "
                    "give the {} in one of it as initial.x_scale",
                    quote(unit.text), key->text));
  }
  if (!read.laboratory->peak && !document.has("initial.peak") && !samples.is_absolute)
    file.refuse("its heading gives no unit such as W/cm^2, so give laser.peak_w_per_cm2");
}

}  // namespace

bool wants_cleaning(const UserCase& read) {
  return read.document.has("initial.clean") && read.document.at("initial.clean").boolean();
}

Samples read_sample_file(UserCase& read, const std::filesystem::path& folder) {
  const Value& file = read.document.at("initial.file");
  for (const std::string& field : read.equation.fields) {
    if (read.document.has("initial." + field))
      file.refuse("stands in place of a formula; give one or the other");
  }
  const std::filesystem::path path = folder / file.string();
  std::string text;
  try {
    text = read_bytes(path, limits::sample_bytes);
    require_text(text, path.string());
    text = decode(std::move(text));
  } catch (const InputError& error) {
    file.refuse(error.what());
  }
  Samples samples =
      parse_samples(std::move(text), path.string(), read.equation, read_choice(read), read.notes);
  if (samples.x.size() < 8)
    file.refuse(fmt::format("a pulse needs at least 8 samples, not {}", samples.x.size()));
  Value copy = Value::of(resolved_samples_name);
  copy.place = file.place;
  read.document.set("initial.file", copy);
  read.document.erase("initial.columns");
  read.warnings = samples.warnings;
  if (!wants_cleaning(read) && !read.document.has("initial.offset"))
    samples.intensities = samples.phases = {};
  if (read.laboratory) settle_units(read, samples);
  samples.is_absolute = samples.is_absolute && read.laboratory && !read.laboratory->peak &&
                        !read.document.has("initial.peak");
  return samples;
}

}  // namespace shortpulse::harness
