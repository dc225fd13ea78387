#include "tools/runs/profile_files.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "tools/runs/assessment.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* solution_name = "solution.csv";
constexpr const char* probes_name = "probes.csv";
constexpr const char* field_name = "field.csv";
constexpr const char* field_probes_name = "field_probes.csv";
constexpr const char* envelope_name = "envelope.csv";
constexpr const char* spectrum_name = "spectrum.csv";
constexpr double highest_harmonic = 16;

std::map<std::string, std::string> headers_of(const UserCase& solved) {
  const std::string components =
      fmt::format("{}", fmt::join(solved.equation.component_names(), ","));
  std::string angles;
  if (solved.route() == Route::sine_gordon)
    angles = solved.equation.components() == 2 ? ",z,z_tilde" : ",z";
  std::map<std::string, std::string> headers{
      {solution_name, "t,y,x," + components + ",rho" + angles}, {probes_name, "t,x," + components}};
  if (solved.laboratory) {
    headers.insert({{field_name, "z_mm,time_fs,field"},
                    {field_probes_name, "z_mm,time_fs,field"},
                    {envelope_name, "z_mm,time_fs,envelope,intensity_w_per_cm2"},
                    {spectrum_name, "z_mm,frequency_thz,wavelength_um,fluence_j_per_cm2_thz"}});
  }
  return headers;
}

std::map<std::string, GrowingFile::Mark> marks_in(const Checkpoint& checkpoint) {
  auto marks = checkpoint.physical_files;
  marks.insert({{solution_name, checkpoint.solution}, {probes_name, checkpoint.probes}});
  return marks;
}

/// Rows that start with the same cell, streamed so that no profile is held as text.
class RowWriter {
 public:
  RowWriter(GrowingFile& file, double first) : file_(file), first_(fmt::format("{}", first)) {}

  void add(std::initializer_list<std::span<const double>> parts) {
    text_.append(first_);
    for (const auto part : parts) {
      for (const double number : part)
        fmt::format_to(fmt::appender(text_), FMT_COMPILE(",{}"), number);
    }
    text_.push_back('\n');
    if (text_.size() > (1U << 16)) flush();
  }
  void flush() {
    file_.append({text_.data(), text_.size()});
    text_.clear();
  }

 private:
  GrowingFile& file_;
  std::string first_;
  fmt::memory_buffer text_;
};

/// A distance that was asked for as 10 is to be 10 again, after its way through t.
double distance_mm(const Snapshot& now, const Laboratory& laboratory) {
  return *parse_number(fmt::format("{:.14e}", now.time * laboratory.scales.length_mm()));
}

}  // namespace

Names ProfileFiles::names(const UserCase& solved) {
  Names all;
  for (const auto& entry : headers_of(solved)) all.push_back(entry.first);
  return all;
}

void ProfileFiles::verify(const fs::path& folder, const Checkpoint& checkpoint) {
  for (const auto& [name, mark] : marks_in(checkpoint)) GrowingFile::verify(folder / name, mark);
}

ProfileFiles::ProfileFiles(const UserCase& solved, OutputFolder& folder,
                           const Checkpoint& checkpoint)
    : case_(solved), rows_(checkpoint.rows) {
  auto marks = marks_in(checkpoint);
  for (const auto& [name, header] : headers_of(solved)) {
    GrowingFile& file = files_.try_emplace(name, folder.claim(name), marks[name]).first->second;
    if (marks[name].size == 0) file.append(header + "\n");
  }
}

void ProfileFiles::mark(Checkpoint& checkpoint) {
  checkpoint.rows = rows_;
  auto& marks = checkpoint.physical_files;
  for (auto& [name, file] : files_) marks[name] = file.mark();
  checkpoint.solution = marks.extract(solution_name).mapped();
  checkpoint.probes = marks.extract(probes_name).mapped();
}

void ProfileFiles::publish(OutputFolder& folder) {
  parallel_for(files_.size(), [&](std::size_t i) {
    auto& [name, file] = *std::next(files_.begin(), static_cast<std::ptrdiff_t>(i));
    folder.adopt(name, file.finish());
  });
}

Names ProfileFiles::append(const Snapshot& now) {
  Names warnings;
  parallel_for(case_.laboratory ? 2 : 1, [&](std::size_t part) {
    part == 0 ? append_solution(now) : append_waveform(now, warnings);
  });
  RowWriter rows(files_.at(probes_name), now.time);
  for (const double x : case_.probes) {
    for (const Point& point : probed(case_, now, x))
      rows.add({{&x, 1}, {point.q.data(), now.q.size()}});
  }
  rows.flush();
  if (!case_.laboratory) return warnings;

  const Laboratory& laboratory = *case_.laboratory;
  RowWriter field_rows(files_.at(field_probes_name), distance_mm(now, laboratory));
  for (const double time : laboratory.probes_fs) {
    for (const Point& point : probed(case_, now, laboratory.x(time, now.time)))
      field_rows.add({std::array{time, laboratory.scales.field(point.q[0])}});
  }
  field_rows.flush();
  return warnings;
}

void ProfileFiles::append_solution(const Snapshot& now) {
  RowWriter rows(files_.at(solution_name), now.time);
  const auto add_row = [&](std::size_t cell, double xi) {
    const Point point = now.at(cell, xi);
    rows.add({std::array{now.mesh().point(cell, xi), point.x},
              {point.q.data(), now.q.size()},
              {&point.rho, 1},
              {point.z.data(), now.z.size()}});
  };
  const std::size_t points = case_.points_per_cell(now.mesh().cells());
  rows_ += static_cast<double>(points * now.mesh().cells());
  if (rows_ > limits::output_rows) {
    throw Breakdown(
        now.time,
        fmt::format(
            "solution.csv would pass the limit of {:g} rows; ask for fewer output times or points",
            limits::output_rows));
  }
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (std::size_t i = 0; i < points; ++i)
      add_row(cell, 2 * static_cast<double>(i) / static_cast<double>(points) - 1);
  }
  add_row(now.mesh().cells() - 1, 1);
  rows.flush();
}

void ProfileFiles::append_waveform(const Snapshot& now, Names& warnings) {
  const Laboratory& laboratory = *case_.laboratory;
  const Scales& scales = laboratory.scales;
  const Waveform wave = waveform(now, Laboratory::sampling(now.time, 64));
  const double distance = distance_mm(now, laboratory);
  // Waves that are leaving are always faint in a chosen domain, and are not worth a word.
  if (wave.left_out > 10 * WaveformRequest().share) {
    warnings.push_back(
        fmt::format("at z = {:g} mm, field.csv and what is derived from it leave out faint waves, "
                    "of up to {:.0e} of the peak",
                    distance, wave.left_out));
  }
  if (!wave.is_resolved && !wave.envelope.empty())
    warnings.push_back(fmt::format(
        "at z = {:g} mm the field is too steep for envelope.csv and spectrum.csv to be resolved",
        distance));
  RowWriter field(files_.at(field_name), distance);
  RowWriter envelope(files_.at(envelope_name), distance);
  std::vector<std::pair<std::size_t, double>> branches;
  now.branches(wave.x, [&](std::size_t i, const Point& point) {
    branches.emplace_back(wave.x.size() - 1 - i, scales.field(point.q[0]));  // x runs against time
  });
  std::ranges::sort(branches);
  for (const auto& [i, value] : branches) {
    const double time = laboratory.time_fs(wave.x.rbegin()[i], now.time);
    field.add({std::array{time, value}});
    if (wave.envelope.empty()) continue;
    const double size = wave.envelope.rbegin()[i];
    envelope.add({std::array{time, scales.field(size), laboratory.intensity(size)}});
  }
  RowWriter spectrum(files_.at(spectrum_name), distance);
  for (std::size_t i = 1; i < wave.k.size() && wave.k[i] <= highest_harmonic; ++i) {
    spectrum.add({std::array{scales.frequency_thz(wave.k[i]), scales.wavelength_um(wave.k[i]),
                             laboratory.fluence(wave.spectrum[i])}});
  }
  for (RowWriter* rows : {&field, &envelope, &spectrum}) rows->flush();
}

}  // namespace shortpulse::harness
