// A run with no exact solution, against the scattering data of its start.
#include <algorithm>
#include <cmath>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/criteria.hpp"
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
  const auto place_of = [&](double y) {
    const std::vector<double> places = now.x.crossings(solitons.at(y, now.time).x);
    if (places.empty())
      throw InvalidArgument(
          fmt::format("at t = {:g} the tallest soliton is not within the domain", now.time));
    return places.front();
  };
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
    moment.difference = criteria::worse(
        moment.difference,
        std::sqrt(squared_distance(*std::ranges::min_element(curve, {}, squared_distance))));
  }
  return moment;
}

Prediction prediction_of(const Member& member) {
  const Case& solved = member.solved;
  const Scattering data = scattering_of(solved);
  if (!has_soliton_form(data))
    solved.document.at("initial").refuse("this study needs a pulse that holds a soliton");
  const SolveResult run = solved.solver().finish(heeding_signals());
  Prediction history{run.fold_time, {}};
  for (const Snapshot& now : run.snapshots)
    history.moments.push_back(blaming(solved.initial(), [&] { return compare(now, data); }));
  return history;
}

void check_solitons(const Member& member) {
  for (const char* key : {"zeros_within", "norming_within"})
    (void)member.settings.at(key).positive();
  if (member.solved.times.size() < 2 || member.solved.times.front() == 0)
    member.solved.document.at("time.outputs")
        .refuse("this study needs two times or more, all after 0");
}

void tabulate_solitons(Study& study) {
  const std::vector<Member>& list = study.members;
  const auto histories = parallel_map(list, prediction_of);
  Table table{
      .caption =
          "How far the scattering data have moved, and the profile is from the predicted solitons.",
      .keys = 2};
  table.columns = columns_named({"run", "t", "zeros", "norming constants", "profile"});
  Figure figure{.columns = 2};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = list[i].label();
    const auto& [fold_time, moments] = histories[i];
    const double zeros_within = list[i].settings.at("zeros_within").real();
    const double norming_within = list[i].settings.at("norming_within").real();
    ScatteringDrift most;
    std::vector<double> distances;
    for (const Moment& at : moments) {
      table.rows.push_back({{list[i].named(label)},
                            {fmt::format("{:g}", at.time)},
                            Cell::number(at.moved.zeros),
                            Cell::number(at.moved.norming),
                            Cell::number(at.difference)});
      study.record(list[i], {.name = fmt::format("{} profile at t = {:g}", label, at.time),
                             .value = at.difference,
                             .relative = 5e-3,
                             .since_format = 2});
      most = {criteria::worse(most.zeros, at.moved.zeros),
              criteria::worse(most.norming, at.moved.norming)};
      distances.push_back(at.difference);
    }
    study.record(list[i], {label + " fold time", fold_time.value_or(0), 0, 1e-5, 2});
    study.expect(list[i],
                 {fmt::format("{} folds, and keeps its zeros within {:g}", label, zeros_within),
                  fold_time && most.zeros < zeros_within, fmt::format("{:.1e}", most.zeros)});
    study.expect(list[i],
                 {fmt::format("{} keeps its norming constants within {:g}", label, norming_within),
                  most.norming < norming_within, fmt::format("{:.1e}", most.norming)});
    const Moment& first = moments.front();
    const Moment& last = moments.back();
    const double rate =
        std::log(first.difference / last.difference) / std::log(last.time / first.time);
    study.expect(list[i], {label + " nears its predicted solitons about as 1 / sqrt(t)",
                           criteria::disperses(distances, rate),
                           fmt::format("from {:.1e} to {:.1e}, at the power {:.2f}",
                                       first.difference, last.difference, -rate)});
    for (const Moment* at : {&first, &last}) {
      figure.panels.push_back(
          {fmt::format("{}, t = {:g}",
                       list[i].named(list[i].label_or(list[i].solved.equation.name)), at->time),
           {"x"},
           {"Re u"},
           {at->predicted, at->computed},
           true});
    }
  }
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& soliton_study() {
  static const Kind kind{
      .run_keys = {"zeros_within", "norming_within"},
      .check = check_solitons,
      .name = [](const Member& member) { return member.label(); },
      .perform = tabulate_solitons,
      .binds_its_scheme = "it is about the scattering data, and not about a scheme"};
  return kind;
}

}  // namespace shortpulse::harness
