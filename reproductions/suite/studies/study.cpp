#include "suite/studies/study.hpp"

#include <shortpulse/parallel.hpp>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

const Kind& kind_named(const Value& name) {
  static const std::map<std::string, const Kind& (*)()> kinds{
      {"errors", error_table},           {"changes", change_table},
      {"invariants", invariant_table},   {"profiles", profile_figure},
      {"orders", order_study},           {"drift", drift_study},
      {"long-run", long_run_study},      {"degrees", degree_study},
      {"accuracy", accuracy_study},      {"solitons", soliton_study},
      {"time-orders", time_order_study}, {"cost", cost_study}};
  Names names;
  for (const auto& kind : kinds) names.push_back(kind.first);
  return kinds.at(name.choice(names))();
}

/// With its full stop, and a space for the next.
std::string as_sentence(std::string_view text) {
  text = trim(text);
  if (text.empty()) return "";
  return fmt::format(
      "{}{} ", text,
      std::string_view(".!?").find(text.back()) == std::string_view::npos ? "." : "");
}

/// Thrown when every member has failed, and there is nothing to show.
struct NoMemberLeft {};

void require_sound_names(const Study& study) {
  std::set<std::string> names;
  for (const Measurement& measured : study.measurements) {
    if (!names.insert(measured.name).second) {
      throw InputError("{}: two values would be stored as {}", study.document.at("kind").place,
                       quote(measured.name));
    }
  }
}

}  // namespace

void Study::record(const Member& member, Measurement measured, Reading reading) {
  if (reading == Reading::as_run) measured.name.insert(0, "as run ");
  measured.name = plain_cell(member.named(measured.name));
  measurements.push_back(std::move(measured));
}

void Study::observe(const std::string& name, double value, Reading reading) {
  observations[(reading == Reading::as_run ? "as run " : "") + std::string(trim(name))] = value;
}

void Study::expect(const Member& member, const std::string& promise, Finding finding) {
  if (!on_trial.empty() && member.solved.method.scheme != on_trial) return;
  finding.promise = trim(member.named(promise));
  findings.push_back(std::move(finding));
}

std::size_t Study::count(Finding::Verdict verdict) const {
  return std::ranges::count(findings, verdict, &Finding::verdict);
}

const PaperCell* Study::compare(const Case& solved, const std::string& quantity,
                                const std::string& measure, double value, Reading reading) {
  const std::string name = fmt::format("{} {} {} {}", id, short_name(solved), quantity, measure);
  const auto found = std::ranges::find(paper, lower(name),
                                       [](const PaperCell& cell) { return lower(cell.name()); });
  if (found == paper.end()) {
    if (reading == Reading::described && solved.method.scheme != on_trial)
      unprinted.push_back(name);
    return nullptr;
  }
  found->key.quantity = quantity;
  if (reading == Reading::described) found->described = value;
  found->as_run = value;
  return &*found;
}

void Study::add_figure(Figure figure) {
  figure.name = "figures/" + id + figure.name;
  for (Figure& page : in_pages(figure)) figures.push_back(std::move(page));
}

void Study::add_float(const std::string& name, Table table, Reading reading) {
  if (table.rows.empty()) return;
  // The captions of our own studies are written for the report, and are too long for a table.
  const std::string own = is_outside() ? document.string_or("caption", "") : "";
  table.caption = fmt::format("{}{}{} {}", as_sentence(subject()), as_sentence(own), table.caption,
                              settings_in_words(members, reading));
  floats.push_back({id + name, std::move(table)});
}

void Study::add_table(const Table& table) {
  sheets.push_back({id, {table}});
  add_float("", table);
}

std::string Study::subject() const {
  std::string whole = title();
  const std::size_t end = whole.find(". ");
  if (file.origin != StudyFile::Origin::paper || end == std::string::npos) return whole;
  return fmt::format("{} ({} of the paper)", whole.substr(end + 2), whole.substr(0, end));
}

Study read_study(const StudyFile& file, std::string id, Value given) {
  Study study{file, std::move(id), std::move(given)};
  const Value& document = study.document;
  if (!document.has("kind") && document.has("equation")) {
    throw InputError("{} is a case, and not a study; a study has a kind, and its case under [case]",
                     file.path.string());
  }
  study.kind = &kind_named(document.at("kind"));
  study.members = read_members(document, *study.kind);
  for (const Value* text : {&document.at("title"), document.find("caption"), document.find("ours"),
                            document.find("departs")}) {
    if (text != nullptr) (void)text->string();
  }
  if (!document.has("repeats")) return study;
  for (const Value& scheme : document.at("repeats").some()) {
    const auto has_it = [&](const Member& member) {
      return member.solved.method.scheme == scheme.choice(all_scheme_names());
    };
    if (std::ranges::none_of(study.members, has_it)) scheme.refuse("no member has this scheme");
  }
  return study;
}

void read_printed(Study& study, const fs::path& reference) {
  study.paper = printed_cells(study.id, reference);
  for (PaperCell& cell : study.paper) cell.repeat = repeats(study.document, cell.key.scheme);
}

void work_on_members(Study& study, const std::function<void(std::size_t)>& work) {
  std::vector<std::optional<std::string>> thrown(study.members.size());
  parallel_for(thrown.size(), [&](std::size_t i) {
    try {
      work(i);
    } catch (const InputError&) {
      throw;
    } catch (const Interrupted&) {
      throw;
    } catch (const std::exception& error) {
      thrown[i] = error.what();
    } catch (...) {
      thrown[i] = "it threw something that is no std::exception";
    }
  });
  std::vector<Member> left;
  for (std::size_t i = 0; i < thrown.size(); ++i) {
    Member& member = study.members[i];
    const Case& solved = member.solved;
    if (!thrown[i]) {
      left.push_back(std::move(member));
      continue;
    }
    const std::string label = member.label().empty() ? "" : " (" + member.label() + ")";
    const std::string promise =
        fmt::format("{} runs to the end of {} at P{}{}", solved.method.scheme, solved.equation.name,
                    solved.method.degree, label);
    study.findings.push_back({Finding::Verdict::fails, *thrown[i], member.named(promise)});
  }
  study.members = std::move(left);
  if (study.members.empty()) throw NoMemberLeft();
}

void perform(Study& study) try {
  study.kind->perform(study);
  require_sound_names(study);
} catch (const NoMemberLeft&) {
  return;  // each has said why
}

std::string short_name(const Case& solved) {
  return fmt::format("{} P{} N{}", solved.method.scheme, solved.method.degree, solved.cells);
}

}  // namespace shortpulse::harness
