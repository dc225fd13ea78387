#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>

#include "common/cases/readers.hpp"
#include "common/convergence/run_errors.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "common/output/print.hpp"
#include "tools/commands/commands.hpp"
#include "tools/runs/remarks.hpp"
#include "tools/runs/watch.hpp"
#include "upgrade/runs/identity.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* converge_command = "converge";
constexpr double fine_tolerance = 1e-13;

std::vector<std::size_t> read_cells(const Names& list) {
  std::vector<std::size_t> cells;
  for (const std::string& entry : list) {
    Value value{.kind = Value::Kind::number, .key = "--cells", .place = "the command line"};
    const auto number = parse_number(entry);
    if (!number) value.refuse(quote(entry) + " is not a number; write them as 40,80,160");
    value.number = *number;
    cells.push_back(value.whole(1, limits::cells));
  }
  std::ranges::sort(cells);
  if (std::ranges::adjacent_find(cells) != cells.end()) {
    throw InputError("--cells: each number of cells must be given once");
  }
  return cells;
}

UserCase case_on(const CaseSource& source, std::size_t cells) {
  if (const Value* edges = source.document.find("mesh.edges")) {
    edges->refuse(
        "converge cannot refine these; give mesh.domain, and mesh.grading for uneven cells");
  }
  Value document = with_cells(source.document, cells);
  document.fill("time.tolerance", Value::of(fine_tolerance));
  UserCase read = read_user_case(document, source.folder);
  if (!source.document.has("time.tolerance"))
    std::erase_if(read.notes,
                  [](const std::string& note) { return note.starts_with("time.tolerance "); });
  if (source.document.has("accuracy"))
    read.notes.emplace_back("accuracy is not used, because --cells gives the meshes");
  read.output.points = 1;  // no profiles are written, so their limit does not apply
  return read;
}

Solution reference_run(Case finest) {
  finest.cells *= 2;
  apply_grading(finest);
  finest.method = {.scheme = finest.method.scheme,
                   .degree = std::min(finest.method.degree + 2, max_degree),
                   .tolerance = fine_tolerance,
                   .vector_target = finest.method.vector_target};
  finest.method.scheme = stable_scheme(finest.route()).name;
  return as_solution(run_to_end(finest).snapshot());
}

Table tabulate(const Convergence& measured) {
  Pivot table({"cells", "quantity"}, {});
  for (const std::string& quantity : measured.quantities()) {
    for (std::size_t i = 0; i < measured.size(); ++i) {
      const Labels labels{{"cells", std::to_string(measured.cells(i))}, {"quantity", quantity}};
      for (const Norm& norm : both_norms)
        measured.set_out(table, labels, i, quantity, norm, Convergence::Headings::keys);
      if (i == 0 || measured.order(i, quantity)) continue;
      say(fmt::format("{} on {} cells has no order: {}", quantity, measured.cells(i),
                      measured.why_no_order(i, quantity)));
    }
  }
  return table.table();
}

Figure draw(const Case& shown, const Convergence& measured) {
  Panel panel{shown.title, {"cells", true}, {"L² error", true}};
  for (const std::string& quantity : measured.quantities()) {
    Series series{quantity, {}, {}, Series::Style::points, panel.series.size()};
    for (std::size_t i = 0; i < measured.size(); ++i) {
      series.x.push_back(static_cast<double>(measured.cells(i)));
      series.y.push_back(std::max(measured.error(i, quantity), 1e-17));
    }
    panel.series.push_back(std::move(series));
  }
  return {"convergence", 1, {panel}};
}

}  // namespace

void converge(const CaseSource& source, const Names& cell_list, const RunOptions& options) {
  const std::vector<std::size_t> cells = read_cells(cell_list);
  const UserCase finest = case_on(source, cells.back());
  const auto on_cells = [&](std::size_t count) {
    UserCase refined = finest;
    refined.cells = count;
    apply_grading(refined);
    return refined;
  };
  for (const std::size_t count : cells) require_runnable(on_cells(count));
  // The folder is this case's, whatever its cells.
  const Names fingerprints = fingerprints_of(case_on(source, 1));
  if (!options.force) require_same_case(options.out, converge_command, fingerprints);
  if (const double time = finest.solver().prepare(heeding_signals()).breaking_time; time >= 0) {
    throw Failure(
        "the wave breaks at t = {:g}, and e0 cannot follow it; write scheme = \"integration\" and "
        "mesh.periodic = true",
        time);
  }

  tell({{.notes = finest.notes}});
  if (!finest.exact) say("there is no exact solution, so errors are measured against a finer run");
  const Solution reference = finest.exact ? *finest.exact : reference_run(finest);
  std::atomic<int> done = 0;
  std::vector<Errors> found(cells.size());
  std::vector<Remarks> remarks(cells.size());
  parallel_for(cells.size(), [&](std::size_t i) {
    const WatchedRun run = run_watched(on_cells(cells[i]));
    remarks[i] = {.run = counted(cells[i], "cell"), .warnings = run.warnings};
    found[i] = errors(run.end, reference);
    // On the direct route these two are exact by definition.
    if (finest.route() == Route::direct)
      std::erase_if(found[i], [](auto& e) { return e.first != "u"; });
    show_progress("converging", ++done / static_cast<double>(cells.size()));
  });
  tell(remarks);

  Convergence measured;
  Errors floors = finest.exact ? scales_of(finest).floors(finest) : Errors();
  for (const auto& entry : found.front())
    floors.try_emplace(entry.first, fine_tolerance, fine_tolerance);
  for (std::size_t i = 0; i < cells.size(); ++i) measured.add(cells[i], found[i], floors);
  const Table table = tabulate(measured);
  OutputFolder folder(options.out, converge_command, options.force);
  folder.start_afresh({fingerprints.front()});
  folder.write("convergence.csv", to_csv({"", {table}}));
  fmt::print("{}", to_plain(table));
  if (!options.plots) return;
  if (const auto failure = write_plot(folder, to_plot(draw(finest, measured)), true)) {
    throw Failure("{}", *failure);
  }
}

}  // namespace shortpulse::harness
