// A run with no exact solution, against the scattering data of its start.
#include <algorithm>
#include <cmath>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

struct Moment {
  double time = 0;
  ScatteringDrift moved{};
  double difference = 0;
  Series computed{"computed", {}, {}, Series::Style::numerical};
  Series predicted{"predicted at t = 0", {}, {}, Series::Style::exact};
};

struct Prediction {
  std::optional<double> fold_time;
  std::vector<Moment> moments;
};

/// How far the computed curve is from the predicted one, around the tallest soliton.
Moment compare(const Snapshot& now, const Scattering& data) {
  const auto tallest = std::ranges::max(emerging_solitons(data), {}, &EmergingSoliton::peak);
  const Solution solitons = predicted_solitons(data);
  const double centre = tallest.position + tallest.speed * now.time -
                        data.spectra.front().length.solitons / (2 * data.equation.c);
  Moment moment{now.time, drift(data, now)};
  const Mesh around = Mesh::uniform(centre - 6 * tallest.width, centre + 6 * tallest.width, 300);
  const auto place_of = [&](double y) { return now.x.crossings(solitons.at(y, now.time).x).at(0); };
  const Mesh shown =
      Mesh::uniform(place_of(around.left()) - 0.2, place_of(around.right()) + 0.2, 3000);
  std::vector<Point> curve;
  for (const double y : shown.edges()) {
    moment.computed.x.push_back(curve.emplace_back(now.at(y)).x);
    moment.computed.y.push_back(curve.back().q[0]);
  }
  for (const double y : around.edges()) {
    const Point point = solitons.at(y, now.time);
    moment.predicted.x.push_back(point.x);
    moment.predicted.y.push_back(point.q[0]);
    const auto squared_distance = [&](const Point& other) {
      return std::norm(std::complex(other.q[0] - point.q[0], other.q[1] - point.q[1])) +
             std::pow(other.x - point.x, 2);
    };
    moment.difference = std::max(
        moment.difference,
        std::sqrt(squared_distance(*std::ranges::min_element(curve, {}, squared_distance))));
  }
  return moment;
}

Prediction prediction_of(const Member& member) {
  const Case solved = read_case(member.document);
  const Scattering data = scattering_of(solved);
  if (!has_soliton_form(data))
    solved.document.at("initial").refuse("this study needs a pulse that holds a soliton");
  const SolveResult run = solved.solver().finish(heeding_signals());
  Prediction history{run.fold_time, {}};
  for (const Snapshot& now : run.snapshots) history.moments.push_back(compare(now, data));
  return history;
}

}  // namespace

void soliton_study(Study& study) {
  const auto list = members(study, {"zeros_within", "norming_within"});
  const auto histories = parallel_map(list, prediction_of);
  Table table{
      .caption =
          "How far the scattering data have moved, and the profile is from the predicted solitons.",
      .keys = 2};
  table.columns = columns_named({"run", "t", "zeros", "norming constants", "profile"});
  Figure figure{"figures/" + study.id, 2};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = list[i].label();
    const auto& [fold_time, moments] = histories[i];
    const double zeros_within = list[i].settings.at("zeros_within").real();
    const double norming_within = list[i].settings.at("norming_within").real();
    ScatteringDrift most;
    for (const Moment& at : moments) {
      table.rows.push_back({{label},
                            {fmt::format("{:g}", at.time)},
                            Cell::number(at.moved.zeros),
                            Cell::number(at.moved.norming),
                            Cell::number(at.difference)});
      study.measurements.push_back({.name = fmt::format("{} profile at t = {:g}", label, at.time),
                                    .value = at.difference,
                                    .relative = 5e-3,
                                    .since_format = 2});
      most = {std::max(most.zeros, at.moved.zeros), std::max(most.norming, at.moved.norming)};
    }
    study.measurements.push_back({label + " fold time", fold_time.value_or(0), 0, 1e-5, 2});
    study.findings.push_back(
        {fmt::format("{} folds, and keeps its zeros within {:g}", label, zeros_within),
         fold_time && most.zeros < zeros_within, fmt::format("{:.1e}", most.zeros)});
    study.findings.push_back(
        {fmt::format("{} keeps its norming constants within {:g}", label, norming_within),
         most.norming < norming_within, fmt::format("{:.1e}", most.norming)});
    // Radiation falls as the inverse square root of the time, with the phase of its own waves.
    const Moment& first = moments.front();
    const Moment& last = moments.back();
    const double rate =
        std::log(first.difference / last.difference) / std::log(last.time / first.time);
    study.findings.push_back(
        {label + " nears its predicted solitons about as 1 / sqrt(t)",
         std::ranges::is_sorted(moments, std::greater(), &Moment::difference) && rate > 0.35,
         fmt::format("from {:.1e} to {:.1e}, at the power {:.2f}", first.difference,
                     last.difference, -rate)});
    for (const Moment* at : {&first, &last}) {
      figure.panels.push_back({fmt::format("{}, t = {:g}", label, at->time),
                               {"x"},
                               {"Re u"},
                               {at->predicted, at->computed},
                               true});
    }
  }
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
