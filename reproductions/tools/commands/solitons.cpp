#include <algorithm>
#include <cmath>
#include <iterator>

#include "common/io/console.hpp"
#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/json.hpp"
#include "tools/commands/commands.hpp"
#include "tools/plots/plots.hpp"
#include "tools/runs/remarks.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* solitons_command = "solitons";

using Measures = std::vector<std::pair<std::string, double>>;

/// One zero, with all that is said about it.
struct Entry {
  std::string field;
  Zero zero;
  std::string kind, shape;
  Measures measures;
};

/// The envelope of a smooth breather is a sech in x with the same width as in y, to first order.
Measures in_physical_units(const EmergingSoliton& soliton, std::complex<double> p,
                           const Laboratory& laboratory) {
  const Scales& scales = laboratory.scales;
  return {{"peak_w_per_cm2", std::pow(scales.field(soliton.peak), 2)},
          {"fwhm_fs", 2 * std::asinh(1) * soliton.width / scales.carrier_per_fs()},
          {"wavelength_um", scales.wavelength_um(std::abs(p.imag()))},
          {"time_fs", laboratory.time_fs(soliton.position, 0)},
          {"delay_fs_per_mm", scales.delay_fs(soliton.speed, 1) / scales.length_mm()}};
}

/// The spectra that are listed. That of a coupled equation's v is the second half of its u's.
std::size_t listed_spectra(const Scattering& data) {
  return data.is_coupled() ? 1 : data.spectra.size();
}

Entry entry_of(const ListedSoliton& listed, const Scattering& data, const UserCase& asked) {
  Entry entry{listed.field, listed.zero, listed.kind, "", {}};
  if (!listed.soliton) return entry;
  const EmergingSoliton& one = *listed.soliton;
  const char* const singular = data.equation.c == 1 ? "folded" : "cusped";
  entry.shape = one.folds ? singular : "smooth";
  entry.measures = {
      {"peak", one.peak}, {"speed", one.speed}, {"width", one.width}, {"position", one.position}};
  if (data.is_coupled()) {
    entry.measures.insert(entry.measures.end(), {{"peak_u", one.peak * one.share_of_u},
                                                 {"peak_v", one.peak / one.share_of_u}});
  }
  if (asked.laboratory)
    std::ranges::copy(in_physical_units(one, entry.zero.p, *asked.laboratory),
                      std::back_inserter(entry.measures));
  return entry;
}

std::string doubt_about(const Zero& zero) {
  if (zero.near_axis) return "too near the axis to be sure";
  return zero.near_another ? "too near another to be sure" : "";
}

std::string to_csv(const std::vector<Entry>& entries, const UserCase& asked, bool coupled) {
  Names header{"p_re",  "p_im",  "p_error", "log_b_re", "log_b_im", "field",   "kind",
               "shape", "doubt", "peak",    "speed",    "width",    "position"};
  if (coupled) header.insert(header.end(), {"peak_u", "peak_v"});
  for (const auto& measure :
       asked.laboratory ? in_physical_units({}, 1, *asked.laboratory) : Measures())
    header.push_back(measure.first);
  std::string text = csv_line(header);
  for (const auto& [field, zero, kind, shape, measures] : entries) {
    Names cells;
    for (const double number : {zero.p.real(), zero.p.imag(), zero.error, zero.log_norming.real(),
                                zero.log_norming.imag()})
      cells.push_back(fmt::format("{}", number));
    cells.insert(cells.end(), {field, kind, shape, doubt_about(zero)});
    for (const auto& measure : measures)
      cells.push_back(std::isnan(measure.second) ? "" : fmt::format("{}", measure.second));
    cells.resize(header.size());
    text += csv_line(cells);
  }
  return text;
}

std::string reflection_csv(const Scattering& data) {
  std::string text = "k,reflection_re,reflection_im,field\n";
  for (const Spectrum& spectrum : data.spectra) {
    for (const Reflection& at : spectrum.reflection) {
      text += fmt::format("{},{},{},{}\n", at.k, at.coefficient.real(), at.coefficient.imag(),
                          spectrum.name);
    }
  }
  return text;
}

Balance total(const Scattering& data, Balance Spectrum::* member) {
  Balance sum;
  for (std::size_t i = 0; i < listed_spectra(data); ++i) {
    const Balance& part = data.spectra[i].*member;
    sum = {sum.whole + part.whole, sum.solitons + part.solitons, sum.radiation + part.radiation};
  }
  return sum;
}

/// Nothing where a part is negative, as the energy of a loop is.
std::optional<double> radiation_share(const Balance& balance) {
  const double slack = -1e-9 * std::abs(balance.whole);
  if (balance.solitons < slack || balance.radiation < slack || balance.whole <= 0)
    return std::nullopt;
  return std::clamp(balance.radiation / balance.whole, 0.0, 1.0);
}

double relative_miss(const Balance& balance) {
  return std::abs(balance.miss()) /
         (std::abs(balance.solitons) + std::abs(balance.radiation) + 1e-300);
}

constexpr std::array balances{std::pair{"length", &Spectrum::length},
                              std::pair{"energy", &Spectrum::energy}};

std::string to_json(const Scattering& data, const UserCase& asked) {
  Json json{{"title", asked.title},
            {"equation", data.equation.name},
            {"complete", data.incomplete.empty()},
            {"message", data.incomplete}};
  for (const auto& [name, member] : balances) {
    const Balance sum = total(data, member);
    json[name] = {{"whole", sum.whole},
                  {"solitons", sum.solitons},
                  {"radiation", sum.radiation},
                  {"radiation_share", or_null(radiation_share(sum))},
                  {"miss", relative_miss(sum)}};
  }
  for (const Spectrum& spectrum : data.spectra) {
    json["winding"][spectrum.name] = spectrum.winding;
    json["zeros"][spectrum.name] = Json::array();
    for (const Zero& zero : spectrum.zeros)
      json["zeros"][spectrum.name].push_back({zero.p.real(), zero.p.imag()});
  }
  return to_text(json);
}

std::string to_words(const Entry& entry, bool name_field) {
  const std::complex<double> p = entry.zero.p;
  std::string text = fmt::format("{}{}{}: p = {:.9g}", entry.shape.empty() ? "" : entry.shape + " ",
                                 entry.kind, name_field ? " in " + entry.field : "", p.real());
  const char* const sign = p.imag() < 0 ? "-" : "+";
  if (p.imag() != 0)
    text += fmt::format(" {} {:.9g}i", entry.kind == "breather" ? "+-" : sign, std::abs(p.imag()));
  text += fmt::format(" {}{}\n", within(entry.zero.error),
                      doubt_about(entry.zero).empty() ? "" : ", " + doubt_about(entry.zero));
  const std::map measure(entry.measures.begin(), entry.measures.end());
  const auto origin = [&](const char* name, const char* form) {
    return std::isnan(measure.at(name)) ? "one of a close pair, with no position of its own"
                                        : fmt::format(fmt::runtime(form), measure.at(name));
  };
  if (measure.contains("peak")) {
    const std::string peaks = measure.contains("peak_u")
                                  ? fmt::format("peaks {:.5g} in u and {:.5g} in v",
                                                measure.at("peak_u"), measure.at("peak_v"))
                                  : fmt::format("peak {:.5g}", measure.at("peak"));
    text += fmt::format("  {}, speed {:.5g}, width {:.5g}, {}\n", peaks, measure.at("speed"),
                        measure.at("width"), origin("position", "coming from x = {:.5g}"));
  }
  if (measure.contains("fwhm_fs")) {
    text += fmt::format(
        "  {:.4g} W/cm^2 and {:.4g} fs at {:.4g} um, {} and later by {:.4g} fs/mm\n",
        measure.at("peak_w_per_cm2"), measure.at("fwhm_fs"), measure.at("wavelength_um"),
        origin("time_fs", "coming from {:.2f} fs"), measure.at("delay_fs_per_mm"));
  }
  return text;
}

std::string to_words(const Scattering& data, const std::vector<Entry>& entries) {
  if (entries.empty() && !data.incomplete.empty())
    return "the search stopped short, so it cannot tell what solitons there are\n";
  std::string text = entries.empty() ? "no solitons were found\n" : "";
  for (const Entry& entry : entries) {
    if (entry.kind != "breather" || entry.zero.p.imag() > 0)
      text += to_words(entry, listed_spectra(data) > 1);
  }
  if (std::ranges::count(entries, "unpaired", &Entry::kind) > 0) {
    text +=
        "u and v have different zeros, so no soliton keeps its shape; scattering.json lists both\n";
  }
  for (const auto& [name, member] : balances) {
    const Balance sum = total(data, member);
    const auto share = radiation_share(sum);
    text += fmt::format(
        "{}: {:.6g}, of which radiation is {}; the trace formula holds to {:.0e}\n",
        member == &Spectrum::length ? "excess length" : name, sum.whole,
        share ? fmt::format("{:.4g}%", 100 * *share) : fmt::format("{:.6g}", sum.radiation),
        relative_miss(sum));
  }
  return text;
}

}  // namespace

void list_solitons(const CaseSource& source, const RunOptions& options) {
  // The data belong to the pulse, so how it would be solved does not matter.
  Value document = source.document;
  if (!document.has("medium.length_mm") && !document.has("time.end"))
    document.set("time.end", Value::of(0));
  const bool periodic = document.has("mesh.periods") ||
                        (document.has("mesh.periodic") && document.at("mesh.periodic").boolean()) ||
                        names_direct_scheme(document);
  if (!periodic && !document.has("mesh.edges")) document = with_accuracy(document, 1e-9);
  const UserCase asked = read_user_case(document, source.folder);
  const Scattering data = scattering_of(asked);
  if (!options.force) require_same_case(options.out, solitons_command, {asked.fingerprint()});
  tell({{"", asked.notes, asked.warnings}});

  std::vector<Entry> entries;
  for (const ListedSoliton& listed : listed_solitons(data))
    entries.push_back(entry_of(listed, data, asked));
  OutputFolder folder(options.out, solitons_command, options.force);
  folder.start_afresh({asked.fingerprint()});
  folder.write("solitons.csv", to_csv(entries, asked, data.is_coupled()));
  folder.write("reflection.csv", reflection_csv(data));
  folder.write("scattering.json", to_json(data, asked));
  fmt::print("{}", to_words(data, entries));
  const auto plot_failure =
      options.plots ? write_plot(folder, scattering_plot(data, asked), true) : std::nullopt;
  if (!data.incomplete.empty()) throw Failure("the list may be incomplete: {}", data.incomplete);
  if (plot_failure) throw Failure("{}", *plot_failure);
}

}  // namespace shortpulse::harness
