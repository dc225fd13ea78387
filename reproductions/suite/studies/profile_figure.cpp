// Figures 1 to 14: the numerical profile over the exact one, in x, a panel for each time and field.
#include <fmt/format.h>

#include "common/io/limits.hpp"
#include "common/output/shown.hpp"
#include "suite/studies/profile.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t stored_samples = 16;

/// a to z, then aa, ab and so on.
std::string letters_of(std::size_t index) {
  return (index < 26 ? "" : letters_of(index / 26 - 1)) + static_cast<char>('a' + index % 26);
}

/// `name` is such as "(b) u at t = 1", and the floors are those of its field and of x.
void store_panel(Study& study, const Member& member, const Profile& profile,
                 const std::string& name, std::pair<double, double> floors) {
  study.record(member, {name + " error", profile.field_error, profile.peak, floors.first});
  study.record(member, {name + " error in x", profile.x_error, profile.peak, floors.second});
  if (member.solved.accuracy) return;  // its cells, and so its samples, may be others next time
  const Series& curve = profile.numerical;
  const Range shown = frame(profile.exact);
  const auto inside = [&](double x) { return x >= shown.low && x <= shown.high; };
  const auto& exact_x = profile.exact.x;
  // The stored samples span the part of the curve that the figure shows. That part is rounded to
  // whole cells, so that round-off in its ends cannot move them.
  const auto cell_of = [&](std::ptrdiff_t point) {
    return std::clamp<std::ptrdiff_t>(point, 0, std::ssize(exact_x) - 1) / points_per_cell;
  };
  const std::size_t first = cell_of(std::ranges::find_if(exact_x, inside) - exact_x.begin() + 1);
  const std::size_t last = std::max(
      first,
      cell_of(exact_x.rend() - std::ranges::find_if(exact_x.rbegin(), exact_x.rend(), inside) - 2));
  for (std::size_t sample = 0; sample < stored_samples; ++sample) {
    const std::size_t cell = first + (last - first) * sample / (stored_samples - 1);
    const std::size_t i = cell * points_per_cell + 2;
    const std::string place = fmt::format("{} sample {}", name, sample);
    study.record(member, {place, curve.y[i], profile.peak, floors.first, 1e-8});
    study.record(member, {place + " x", curve.x[i], profile.peak, floors.second, 1e-8});
  }
}

void observe_panel(Study& study, const Member& member, const Profile& profile,
                   const std::string& what) {
  for (const auto& [key, value] : shape_of(profile, member.settings.real_or("shear", 0)))
    study.observe(fmt::format("{} {} {}", member.label(), what, key), value);
  if (member.settings.has("picture")) return;
  double& worst = study.observations[member.solved.method.scheme + " error over peak"];
  worst = worse(worst, worse(profile.field_error, profile.x_error) / profile.peak);
}

std::vector<std::size_t> drawn_fields(const Member& member) {
  if (!member.settings.has("fields")) return {0};
  const Names& fields = member.solved.equation.fields;
  std::vector<std::size_t> drawn;
  for (const Value& entry : member.settings.at("fields").some())
    drawn.push_back(std::ranges::find(fields, entry.choice(fields)) - fields.begin());
  return drawn;
}

/// The panels of one picture. Those of one member show a motion, and so share their range of x.
class Picture {
 public:
  void add(const Member& member, double time, std::size_t field, const Profile& profile) {
    members_.push_back(&member);
    times_.push_back(time);
    panels_.push_back({"",
                       {member.settings.string_or("abscissa", "x"), false, frame(profile.exact)},
                       {shown_name(member.solved.equation, field)},
                       {profile.exact, profile.numerical}});
  }

  [[nodiscard]] Figure figure(std::string name) const {
    const std::size_t count = panels_.size();
    Figure made{std::move(name), count % 3 == 0 ? 3 : std::min<std::size_t>(count, 2), panels_};
    const bool at_one_time = std::ranges::count(times_, times_.front()) == std::ssize(times_);
    for (std::size_t i = 0; i < count; ++i) {
      Panel& panel = made.panels[i];
      std::string label = members_[i]->named(members_[i]->label());
      if (label.empty() || !at_one_time)
        label += fmt::format("{}t = {:g}", label.empty() ? "" : ", ", times_[i]);
      panel.title = fmt::format("({}) {}", letters_of(i), label);
      Range heights;
      for (std::size_t j = 0; j < count; ++j) {
        if (members_[j] != members_[i]) continue;
        const auto [lowest, highest] = std::ranges::minmax(panels_[j].series.front().y);
        heights = spanning(heights, {lowest, highest});
        panel.x.range = spanning(panel.x.range, panels_[j].x.range);
      }
      const double margin = 0.06 * (heights.high - heights.low);
      panel.y.range = {heights.low - margin, heights.high + margin};
    }
    return made;
  }

 private:
  static Range spanning(Range a, Range b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
  }

  std::vector<const Member*> members_;
  std::vector<double> times_;
  std::vector<Panel> panels_;
};

/// What follows the study's ID in the name of the picture that holds this field of the member.
std::string picture_of(const Member& member, std::size_t field) {
  std::string suffix =
      member.settings.has("picture") ? "-" + member.settings.at("picture").string() : "";
  if (field != drawn_fields(member).front()) suffix += "-" + member.solved.equation.fields[field];
  return suffix;
}

struct Profiles {
  TruthScales truth{};
  std::vector<std::vector<Profile>> at_outputs{};  ///< of each field, whether it is drawn or not
};

Profiles profiles_of(const Member& member) {
  const Case& solved = member.solved;
  Profiles all{*member.truth};
  Simulation run = start_run(solved);
  for (const double time : solved.outputs) {
    advance(run, time);
    const Snapshot now = run.snapshot();
    auto& fields = all.at_outputs.emplace_back();
    for (const std::string& field : solved.equation.fields) {
      fields.push_back(
          trace(now, exact_solution(solved), fields.size(), member.settings.real_or("shear", 0)));
      all.truth.size[field] = std::max(all.truth.size[field], fields.back().peak);
      all.truth.height = std::max(all.truth.height, fields.back().peak);
    }
  }
  return all;
}

void judge_output(Study& study, const Member& member, const Profiles& all, std::size_t output) {
  const Case& solved = member.solved;
  const double share = member.settings.real_or("within", 0.01);
  const double time = solved.outputs[output];
  const auto expect = [&](const std::string& quantity, double error, double peak) {
    study.expect(member,
                 fmt::format("{} {} at t = {:g} is within {:g}% of the peak", member.label(),
                             quantity, time, 100 * share),
                 stays_under(share, {"the error", error, peak,
                                     all.truth.rough_floor(solved, quantity, time)}));
  };
  const Names& fields = solved.equation.fields;
  for (std::size_t f = 0; f < fields.size(); ++f)
    expect(fields[f], all.at_outputs[output][f].field_error, all.truth.size.at(fields[f]));
  expect("x", all.at_outputs[output].front().x_error, all.truth.height);
}

void check_profiles(const Member& member) {
  (void)exact_solution(member.solved);
  (void)drawn_fields(member);
  if (member.solved.outputs.empty()) (void)member.document.at("time.outputs").some();
  if (const Value* within = member.settings.find("within")) (void)within->positive();
  if (const Value* picture = member.settings.find("picture")) {
    const std::string word = lower(picture->string());
    if (word.empty() ||
        word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos)
      picture->refuse("goes into a file's name, so it may hold only letters, digits and -");
  }
}

void draw_profiles(Study& study) {
  std::size_t panels = 0;
  for (const Member& member : study.members) {
    panels += member.solved.outputs.size() * drawn_fields(member).size();
    if (panels <= limits::study_panels) continue;
    member.solved.document.at("time.outputs")
        .refuse(fmt::format("this makes {} panels, and the limit for a study is {}", panels,
                            limits::study_panels));
  }
  const auto results = measure_members(study, profiles_of);
  std::map<std::string, Picture> pictures;
  std::size_t index = 0;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const Case& solved = member.solved;
    for (std::size_t output = 0; output < solved.outputs.size(); ++output) {
      const double time = solved.outputs[output];
      judge_output(study, member, results[i], output);
      for (const std::size_t field : drawn_fields(member)) {
        const Profile& profile = results[i].at_outputs[output][field];
        const std::string& quantity = solved.equation.fields[field];
        const std::string what = fmt::format("{} at t = {:g}", quantity, time);
        if (profile.peak == 0)
          solved.document.at("mesh").refuse(what +
                                            " is zero on this domain, so nothing would be checked");
        store_panel(study, member, profile, fmt::format("({}) {}", letters_of(index++), what),
                    {results[i].truth.rough_floor(solved, quantity, time),
                     results[i].truth.rough_floor(solved, "x", time)});
        observe_panel(study, member, profile, what);
        pictures[picture_of(member, field)].add(member, time, field, profile);
      }
    }
  }
  for (const auto& [suffix, picture] : pictures) study.add_figure(picture.figure(suffix));
}

}  // namespace

const Kind& profile_figure() {
  static const Kind kind{.run_keys = {"fields", "within", "shear", "abscissa", "picture"},
                         .check = check_profiles,
                         .name = [](const Member& member) { return member.label(); },
                         .perform = draw_profiles};
  return kind;
}

}  // namespace shortpulse::harness
