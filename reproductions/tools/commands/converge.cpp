#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"
#include "common/output/figure.hpp"
#include "common/output/table.hpp"
#include "tools/commands/commands.hpp"
#include "tools/runs/identity.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* converge_command = "converge";
constexpr double fine_tolerance = 1e-13;

std::vector<std::size_t> read_cells(const std::string& list) {
  std::vector<std::size_t> cells;
  for (const std::string_view entry : split(list, ',')) {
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
    edges->refuse("converge refines equal cells, so it needs mesh.domain");
  }
  Value document = with_cells(source.document, cells);
  document.fill("time.tolerance", Value::of(fine_tolerance));
  UserCase read = read_user_case(document, source.folder);
  read.output.points = 1;  // no profiles are written, so their limit does not apply
  require_runnable(read);
  return read;
}

Solution reference_run(Case finest) {
  finest.cells *= 2;
  finest.method = {.scheme = finest.method.scheme,
                   .degree = std::min(finest.method.degree + 2, max_degree),
                   .tolerance = fine_tolerance,
                   .vector_target = finest.method.vector_target};
  if (finest.route() == Route::sine_gordon) finest.method.scheme = "sg-integration";
  if (finest.route() == Route::coupled_dispersionless) finest.method.scheme = "integration";
  return as_solution(run_to_end(finest).snapshot());
}

Table tabulate(const std::vector<std::size_t>& cells, const std::vector<Errors>& measured) {
  Table table;
  table.columns = columns_named({"cells", "quantity", "l2", "l2_order", "linf", "linf_order"});
  for (const auto& [quantity, first] : measured.front()) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      auto& row =
          table.rows.emplace_back(std::vector<Cell>{{std::to_string(cells[i])}, {quantity}});
      for (const auto norm : {&Norms::l2, &Norms::linf}) {
        const double error = measured[i].at(quantity).*norm;
        std::optional<double> order;
        if (i > 0) {
          order = observed_order(measured[i - 1].at(quantity).*norm, error,
                                 static_cast<double>(cells[i]) / static_cast<double>(cells[i - 1]));
          if (!order && norm == &Norms::l2) {
            say(fmt::format("{} on {} cells has no order: {}", quantity, cells[i],
                            plateau_diagnosis(error)));
          }
        }
        row.insert(row.end(), {Cell::number(error), Cell::order(order)});
      }
    }
  }
  return table;
}

Figure draw(const UserCase& shown, const std::vector<std::size_t>& cells,
            const std::vector<Errors>& measured) {
  Panel panel{shown.title, {"cells", true}, {"L² error", true}, {}, true};
  for (const auto& [quantity, first] : measured.front()) {
    Series series{
        quantity, {cells.begin(), cells.end()}, {}, Series::Style::points, panel.series.size()};
    for (const Errors& errors : measured)
      series.y.push_back(std::max(errors.at(quantity).l2, 1e-17));
    panel.series.push_back(std::move(series));
  }
  return {"convergence", 1, {panel}};
}

}  // namespace

void converge(const CaseSource& source, const std::string& cell_list, const RunOptions& options) {
  const std::vector<std::size_t> cells = read_cells(cell_list);
  const UserCase finest = case_on(source, cells.back());
  const Names fingerprints = fingerprints_of(case_on(source, 1));
  if (!options.force) require_same_case(options.out, converge_command, fingerprints);
  if (const double time = finest.solver().prepare(heeding_signals()).breaking_time; time >= 0) {
    throw Failure(
        "the wave breaks at t = {:g}, and e0 cannot follow it; write scheme = \"integration\" and "
        "mesh.periodic = true",
        time);
  }

  if (!finest.exact) say("there is no exact solution, so errors are measured against a finer run");
  const Solution reference = finest.exact ? *finest.exact : reference_run(finest);
  std::atomic<int> done = 0;
  const auto measured = parallel_map(cells, [&](std::size_t count) {
    Case refined = finest;
    refined.cells = count;
    Errors result = errors(run_to_end(refined).snapshot(), reference);
    // On the direct route these two are exact by definition.
    if (finest.route() == Route::direct)
      std::erase_if(result, [](auto& e) { return e.first != "u"; });
    show_progress("converging", ++done / static_cast<double>(cells.size()));
    return result;
  });

  const Table table = tabulate(cells, measured);
  OutputFolder folder(options.out, converge_command, options.force);
  folder.start_afresh({fingerprints.front()});
  folder.write("convergence.csv", to_csv({"", {table}}));
  fmt::print("{}", to_plain(table));
  if (!options.plots) return;
  if (const auto failure = write_plot(folder, to_plot(draw(finest, cells, measured)), true)) {
    throw Failure("{}", *failure);
  }
}

}  // namespace shortpulse::harness
