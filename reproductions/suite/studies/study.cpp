#include "suite/studies/study.hpp"

#include <algorithm>
#include <tuple>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"

namespace shortpulse::harness {
namespace {

/// Multiplies `documents` by each list below `vary`. The first list varies slowest.
void expand(std::vector<Value>& documents, const Value& vary, const std::string& prefix) {
  for (const Value& item : vary.items) {
    if (item.kind == Value::Kind::table) {
      expand(documents, item, prefix + item.name + ".");
      continue;
    }
    std::vector<Value> expanded;
    for (const Value& document : documents) {
      for (const Value& choice : item.list()) {
        expanded.emplace_back(document).set(prefix + item.name, choice);
      }
    }
    documents = std::move(expanded);
  }
}

bool has_its_scheme(const Value& document) {
  if (!document.has("scheme")) return true;
  return std::ranges::count(
             scheme_names(equation(document.at("equation").choice(equation_names()))),
             document.at("scheme").choice(all_scheme_names())) > 0;
}

/// Whether each key below `where` has, in the case, one of the values listed there.
bool meets(const Value& document, const Value& where) {
  if (where.kind == Value::Kind::table) {
    return std::ranges::all_of(
        where.items, [&](const Value& item) { return meets(document.at(item.name), item); });
  }
  return std::ranges::any_of(where.list(), [&](const Value& choice) {
    return choice.number == document.number && choice.text == document.text;
  });
}

bool repeats(const Value& settings, const std::string& scheme) {
  return settings.has("repeats") &&
         std::ranges::count(settings.at("repeats").list(), scheme, &Value::text) > 0;
}

}  // namespace

void Study::record(Measurement measured, Reading reading) {
  if (reading == Reading::as_run) {
    measured.name.insert(0, "as run ");
    measured.since_format = 2;
  }
  measurements.push_back(std::move(measured));
}

const PaperCell* Study::compare(const Case& solved, const std::string& quantity,
                                const std::string& measure, double value, Reading reading) {
  const std::string name = fmt::format("{} {} {} {}", id, short_name(solved), quantity, measure);
  const auto found = std::ranges::find(paper, name, &PaperCell::name);
  if (found == paper.end()) return nullptr;
  if (reading == Reading::described) found->described = value;
  found->as_run = value;
  return &*found;
}

std::vector<std::pair<std::string, fs::path>> study_files() {
  std::vector<std::pair<std::string, fs::path>> files;
  for (const char* folder : {"paper", "beyond"}) {
    const auto first = std::ssize(files);
    for (const auto& entry : fs::directory_iterator(data_folder() / folder)) {
      if (entry.path().extension() == ".toml")
        files.emplace_back(entry.path().stem(), entry.path());
    }
    // Tables before figures, and figure2 before figure10.
    std::ranges::sort(files.begin() + first, files.end(), {}, [](const auto& file) {
      return std::tuple(!file.first.starts_with("table"), file.first.size(), file.first);
    });
  }
  return files;
}

Study read_study(const fs::path& file, const fs::path& reference) {
  Study study{.id = file.stem(), .document = read_toml(file), .source = read_text(file)};
  study.paper = printed_cells(study.id, reference);
  for (PaperCell& cell : study.paper) cell.repeat = repeats(study.document, cell.key[1]);
  return study;
}

void perform(Study& study) {
  static const std::map<std::string, void (*)(Study&)> kinds{
      {"errors", error_table},      {"changes", change_table}, {"invariants", invariant_table},
      {"profiles", profile_figure}, {"orders", order_study},   {"drift", drift_study},
      {"long-run", long_run_study}, {"degrees", degree_study}, {"accuracy", accuracy_study},
      {"solitons", soliton_study}};
  Names names;
  for (const auto& kind : kinds) names.push_back(kind.first);
  kinds.at(study.document.at("kind").choice(names))(study);
}

Case Member::read(Value variant) const {
  Case solved = read_case(std::move(variant));
  if (const Value* power = settings.find("step_power")) {
    solved.method.step =
        0.1 * std::pow(solved.problem_on(solved.cells).mesh.widest(), power->positive());
  }
  return solved;
}

std::vector<Member> members(const Study& study, const Names& keys) {
  Names allowed{"kind", "title", "caption", "ours", "label", "case", "vary", "runs", "added"};
  allowed.insert(allowed.end(), keys.begin(), keys.end());
  study.document.allow_only(allowed);
  Value shared = study.document;
  shared.erase("runs");
  const Value only_run;
  std::vector<Member> list;
  for (const Value& run :
       (study.document.has("runs") ? study.document.at("runs") : only_run).list()) {
    run.allow_only(allowed);
    Value settings = shared;
    settings.merge(run);
    std::vector<Value> documents{settings.at("case")};
    if (settings.has("vary")) expand(documents, settings.at("vary"), "");
    for (Value& document : documents) {
      if (has_its_scheme(document)) list.push_back({settings, std::move(document)});
    }
  }
  if (list.empty()) study.document.refuse("the study has no valid pair of equation and scheme");
  return list;
}

std::optional<Member> as_run(const Member& member) {
  const Value* entries = member.settings.find("as_run");
  if (entries == nullptr || repeats(member.settings, member.document.string_or("scheme", ""))) {
    return std::nullopt;
  }
  Member inferred = member;
  for (const Value& entry : entries->list()) {
    entry.allow_only({"inferred", "where", "case", "initial_h0", "step_power", "quantity"});
    (void)entry.at("inferred").string();
    if (entry.has("where") && !meets(member.document, entry.at("where"))) continue;
    if (entry.has("case")) inferred.document.merge(entry.at("case"));
    inferred.settings.merge(entry);
  }
  return inferred;
}

std::string short_name(const Case& solved) {
  return fmt::format("{} P{} N{}", solved.method.scheme, solved.method.degree, solved.cells);
}

const Solution& exact_solution(const Case& solved) {
  if (!solved.exact) solved.document.at("initial").refuse("this study needs an exact solution");
  return *solved.exact;
}

}  // namespace shortpulse::harness
