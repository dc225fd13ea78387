"""The cost page. A section is left out if no record has measured it."""

import re
from html import escape

import diagrams
from history import Record
from history_sections import changes_section, commits_section, parts_of, trend_section
from lineage import commit_pages, lineage_of
from markup import folded, grid, image, label, table
from project import PROJECT
from ratios import Table, ratio_tables
from steps import changes_in
from timings import Points, Precision
from tools import ROOT, write_whole

FILE = ROOT / "out" / "cost.html"
ERRORS = (1e-3, 1e-6, 1e-9)
PROBLEMS = {"smooth": "A smooth breather", "loop": "A loop soliton"}
STYLE = """body { font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: auto;
  padding: 1rem; color: #1c2026; background: #fff; overflow-wrap: break-word; }
h2 { border-top: 1px solid #d5d9df; margin-top: 2rem; padding-top: 1rem; }
p, li { max-width: 48rem; } small { color: #5d6570; } summary { color: #0b5cad; cursor: pointer; }
.grid { display: grid; gap: .5rem 1.5rem;
  grid-template-columns: repeat(auto-fill, minmax(min(var(--least), 100%), 1fr)); }
img { width: 100%; } .scroll { overflow-x: auto; margin: .5rem 0 1rem; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; }
td, th { padding: .15rem .5rem; text-align: right; border-top: 1px solid #e1e4e8; }
.numbers td + td, .steps td:nth-child(3) small { white-space: nowrap; }
td:first-child, th:first-child, .steps td, .steps th { text-align: left; vertical-align: top; }
.steps td { overflow-wrap: anywhere; } .worse { color: #b3261e; } .better { color: #1b6e37; }
@media (min-width: 45rem) { .steps td:nth-child(-n+3) { white-space: nowrap; } }
@media (max-width: 45rem) { .steps tr { display: flex; flex-wrap: wrap; gap: 0 .5rem;
    border-top: 1px solid #e1e4e8; padding: .3rem 0; } .steps tr:first-child { display: none; }
  .numbers { font-size: .75rem; } .numbers td, .numbers th { padding: .15rem .25rem; }
  .steps td { border: 0; padding: 0; } .steps td:nth-child(n+4) { width: 100%; } }"""
BASELINES = """<ul><li><b>Sparse LU</b> is the paper's method read literally, with a sparse solve in
each right-hand side.</li><li><b>Plain loops</b> is the same scheme without a matrix or vector
code.</li><li><b>Fourier</b> is a pseudo-spectral code with FFTW, at its fastest setting. It has no
error estimate, and cannot pass a fold.</li></ul>"""


def provenance(record: Record) -> str:
    return (f"<p><small>Measured in one run at commit {escape(label(record))}, on "
            f"{escape(str(record.get('processor', 'an unknown processor')))}.</small></p>")


def all_degrees(schemes: dict[str, dict[str, Points]]) -> dict[str, Points]:
    return {scheme: sum(degrees.values(), []) for scheme, degrees in schemes.items()}


def cheapest(curves: dict[str, Points]) -> Table:
    """The schemes that reach any of ERRORS, the cheapest at the middle one first."""
    times = {scheme: [diagrams.seconds_for(points, error) for error in ERRORS]
             for scheme, points in curves.items()}
    order = sorted(times, key=lambda scheme: times[scheme][1] or float("inf"))
    return [["milliseconds to an error of", *(f"{error:.0e}" for error in ERRORS)]] + [
        [scheme, *(f"{1e3 * time:.2g}" if time and time < 0.1 else f"{1e3 * time:.0f}" if time
                   else "–" for time in times[scheme])] for scheme in order if any(times[scheme])]


def precision_section(precision: Precision) -> str:
    overviews, by_degree = [], []
    for problem, title in PROBLEMS.items():
        if schemes := precision.get(problem):
            curves = all_degrees(schemes)
            overviews.append("<div>" + image(title, diagrams.work_precision(title, curves))
                             + table(cheapest(curves)) + "</div>")
            for degree in sorted({key for keys in schemes.values() for key in keys} - {"auto"}):
                name = f"{title}, degree {degree[1:]}"
                by_degree.append(image(name, diagrams.work_precision(name, {
                    scheme: keys[degree] for scheme, keys in schemes.items() if degree in keys})))
    return ("<h2>Which scheme is cheapest for an error?</h2><p>Each curve is a scheme at its best "
            "degree, carrying an exact solution to t = 10 on one core. Lower is faster. A dash "
            "means that no mesh that was tried reaches that error.</p>" + grid(24, overviews)
            + folded("Each degree alone", grid(20, by_degree)))


def table_of(corner: str, rows: dict[str, dict[str, str]]) -> str:
    columns = list(dict.fromkeys(column for row in rows.values() for column in row))
    return table([[corner, *columns], *([name, *(row.get(column, "–") for column in columns)]
                                        for name, row in rows.items())]) if rows else ""


def today_section(record: Record) -> str:
    schemes: dict[str, dict[str, str]] = {}
    runs: dict[str, dict[str, str]] = {}
    for name, count in record["counts"].items():
        scheme, rest = parts_of(name)
        what, _, case = rest.partition(" ")
        if count and re.fullmatch(r"(P\d+)?", case):
            schemes.setdefault(scheme, {})[rest] = f"{count:,}"
        elif count:
            runs.setdefault(f"{scheme}, {case}", {})[what] = f"{count:,}"
    return ("<h2>What does each scheme cost today?</h2><p>These counts repeat from run to run, and "
            "CI fails if one grows by more than 3%. The instructions are those of four "
            "right-hand sides on 320 cells, at the degree 2 or 8. The evaluations are the "
            "right-hand sides of one adaptive run. "
            + ("Collocation solves a tile, which is one cell over one step, in several sweeps.</p>"
               if runs else "An integrator's instructions are those of four steps.</p>")
            + grid(22, [table_of("scheme", schemes), table_of("run", runs)])
            + f"<p><small>Counted at commit {escape(label(record))}, with "
            f"{escape(str(record.get('compiler', 'an unknown compiler')))}.</small></p>")


def ratio_section(ratios: dict[str, float]) -> str:
    tables = "".join(f"<h3>{title}</h3>{table(rows)}"
                     for title, rows in ratio_tables(ratios).items())
    return ("<h2>How does it compare?</h2><p>Each ratio is of two times from one run, for each "
            "vector instruction set. Its target is in brackets. There are three baselines.</p>"
            + BASELINES + tables)


def command_section(record: Record) -> str:
    rows: dict[str, dict[str, str]] = {}
    for unit in ("milliseconds", "megabytes"):
        for work, value in record.get(unit, {}).items():
            rows.setdefault(work, {})[unit] = f"{value:g}"
    return ("<h2>How long does a run take?</h2>" + table_of("the command, without plots", rows)
            + provenance(record))


def scheme_section(nanoseconds: dict[str, dict[str, float]]) -> str:
    columns = sorted({column for row in nanoseconds.values() for column in row},
                     key=lambda column: (not column.endswith("real"), column))
    return ("<h2>What does one right-hand side cost?</h2><p>Nanoseconds for each cell."
            + " For collocation it is one stage of one iteration, with its share of the "
            "bookkeeping." * ("collocation" in nanoseconds) + "</p>"
            + table([["scheme", *columns]] + [
                [scheme, *(f"{row[column]:g}" if column in row else "–" for column in columns)]
                for scheme, row in nanoseconds.items()]))


def page(records: list[Record]) -> str:
    """The records are by date. One with no counts has only the wall times of a benchmark."""
    lineage = lineage_of([record for record in records if record["counts"]])
    in_order = lineage.records + [record for record in records if not record["counts"]]

    def latest(key: str) -> list[Record]:
        return [record for record in in_order if record.get(key)][-1:]

    changes, pages = changes_in(lineage), commit_pages()
    has_counts = bool(lineage.records or lineage.left_out)
    parts = [f"<h1>What the schemes of {escape(PROJECT.name)} cost</h1>",
             *([changes_section(lineage, changes, pages)] if has_counts else []),
             *map(today_section, latest("counts")),
             *([trend_section(lineage, changes)] if lineage.records else []),
             *(precision_section(one["precision"]) + provenance(one)
               for one in latest("precision")),
             *(ratio_section(one["ratios"]) + provenance(one) for one in latest("ratios")),
             *map(command_section, latest("milliseconds")),
             *(scheme_section(one["nanoseconds"]) for one in latest("nanoseconds")),
             *([commits_section(lineage, pages)] if has_counts else [])]
    return ('<!DOCTYPE html><html lang="en"><meta charset="utf-8">'
            f"<title>{escape(PROJECT.name)}: costs</title>"
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<style>{STYLE}</style>\n" + "\n".join(parts) + "</html>\n")


def write(records: list[Record]) -> None:
    write_whole(FILE, page(records))
    print(f"The cost page is {FILE}")
