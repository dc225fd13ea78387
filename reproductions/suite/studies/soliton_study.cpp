// A run with no exact solution, against the scattering data of its start.
#include "common/io/failure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

struct Moment {
  double time = 0;
  ScatteringDrift moved{};
  double difference = 0;
  double resolution = 0;
  Series computed{"computed", {}, {}, Series::Style::numerical};
  Series predicted{"predicted at t = 0", {}, {}, Series::Style::exact};
};

struct Prediction {
  Measurement fold_time;
  std::vector<Moment> moments;
};

/// How far the computed curve is from the predicted one, around the tallest soliton.
Moment compare(const Snapshot& now, const Scattering& data) {
  const auto tallest = std::ranges::max(emerging_solitons(data), {}, &EmergingSoliton::peak);
  const Solution solitons = predicted_solitons(data);
  const double centre = tallest.position + tallest.speed * now.time -
                        data.spectra.front().length.solitons / (2 * data.equation.c);
  Moment moment{now.time, drift(data, now)};
  // Its tails may reach beyond the domain.
  const Interval ends{now.x(now.mesh().left()), now.x(now.mesh().right())};
  std::vector<Point> predicted;
  for (int i = 0; i <= 300; ++i) {
    const Point point = solitons.at(centre + (i - 150) / 25.0 * tallest.width, now.time);
    if (point.x > ends.left && point.x < ends.right) predicted.push_back(point);
  }
  if (const double x = solitons.at(centre, now.time).x; x <= ends.left || x >= ends.right)
    throw InvalidArgument(
        fmt::format("at t = {:g} the tallest soliton is not within the domain", now.time));
  const Mesh shown = Mesh::uniform(
      std::max(now.x.crossings(predicted.front().x).at(0) - 0.2, now.mesh().left()),
      std::min(now.x.crossings(predicted.back().x).at(0) + 0.2, now.mesh().right()), 3000);
  // The curve is known only at its points, which are this far apart along it.
  moment.resolution = shown.widest();
  std::vector<Point> curve;
  for (const double y : shown.edges()) {
    moment.computed.x.push_back(curve.emplace_back(now.at(y)).x);
    moment.computed.y.push_back(curve.back().q[0]);
  }
  for (const Point& point : predicted) {
    moment.predicted.x.push_back(point.x);
    moment.predicted.y.push_back(point.q[0]);
    const auto squared_distance = [&](const Point& other) {
      return std::norm(std::complex(other.q[0] - point.q[0], other.q[1] - point.q[1])) +
             std::pow(other.x - point.x, 2);
    };
    moment.difference =
        worse(moment.difference,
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
  const double fold_error = run.fold_time ? run.fold_time_error.value_or(0) : 0;
  Prediction history{
      {member.label() + " fold time", run.fold_time.value_or(0), 1, fold_error, 1e-5}, {}};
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

/// Radiation falls as the inverse square root of the time, but swings with the phase of its waves.
Finding disperses(const Moment& first, const Moment& last) {
  const auto level = [](const Moment& at) {
    return Level{at.time, {fmt::format("t = {:g}", at.time), at.difference, 1, at.resolution}};
  };
  if (last.difference <= last.resolution)
    return stays_under(1, {"the distance", last.difference, last.resolution});
  if (last.time < 4 * first.time) return not_judged("the last time is not four times the first");
  return falls_at_order(0.5, {level(first), level(last)});
}

void tabulate_solitons(Study& study) {
  const auto histories = measure_members(study, prediction_of);
  const std::vector<Member>& list = study.members;
  Table table{
      .caption =
          "How far the scattering data have moved, and the profile is from the predicted solitons.",
      .keys = 2};
  table.columns = columns_named({"run", "t", "zeros", "norming constants", "profile"});
  Figure figure{.columns = 2};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = list[i].label();
    const auto& [fold_time, moments] = histories[i];
    ScatteringDrift most;
    for (const Moment& at : moments) {
      table.rows.push_back({{list[i].named(label)},
                            {fmt::format("{:g}", at.time)},
                            Cell::number(at.moved.zeros),
                            Cell::number(at.moved.norming),
                            Cell::number(at.difference)});
      const double floor = at.difference <= at.resolution ? at.resolution : list[i].solved.level();
      study.record(list[i], {fmt::format("{} profile at t = {:g}", label, at.time), at.difference,
                             1, floor, 5e-3});
      most = {worse(most.zeros, at.moved.zeros), worse(most.norming, at.moved.norming)};
    }
    study.record(list[i], fold_time);
    const std::string run = list[i].label_or("the pulse");
    study.expect(
        list[i], run + " keeps its zeros",
        stays_under(list[i].settings.at("zeros_within").real(), {"their drift", most.zeros}));
    study.expect(
        list[i], run + " keeps its norming constants",
        stays_under(list[i].settings.at("norming_within").real(), {"their drift", most.norming}));
    const Moment& first = moments.front();
    const Moment& last = moments.back();
    study.expect(list[i], run + " nears its predicted solitons about as 1 / sqrt(t)",
                 disperses(first, last));
    for (const Moment* at : {&first, &last}) {
      figure.panels.push_back(
          {fmt::format("{}, t = {:g}",
                       list[i].named(list[i].label_or(list[i].solved.equation.name)), at->time),
           {"x"},
           {"Re u"},
           {at->predicted, at->computed}});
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
