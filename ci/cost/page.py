"""The cost page. A section is left out if no record has measured it."""

import base64
from html import escape

import diagrams
from history import Record
from ratios import Table, ratio_tables
from timings import Points, Precision
from tools import ROOT, write_whole

FILE = ROOT / "out" / "cost.html"
COMMITS_SHOWN = 40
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
td + td { white-space: nowrap; } td:first-child, th:first-child { text-align: left; }"""
BASELINES = """<ul><li><b>Sparse LU</b> is the paper's method read literally, with a sparse solve in
each right-hand side.</li><li><b>Plain loops</b> is the same scheme without a matrix or vector
code.</li><li><b>Fourier</b> is a pseudo-spectral code with FFTW, at its fastest setting. It has no
error estimate, and cannot pass a fold.</li></ul>"""


def table(rows: Table) -> str:
    lines = ("".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
             for row, tag in zip(rows, ["th"] + ["td"] * len(rows)))
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="scroll"><table>{body}</table></div>'


def image(description: str, svg: str) -> str:
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def grid(least_rem: int, items: list[str]) -> str:
    return f'<div class="grid" style="--least: {least_rem}rem">{"".join(items)}</div>'


def label(record: Record) -> str:
    return str(record["commit"])[:7] + (" with changes" if record.get("dirty") else "")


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
            + f"<details><summary>Each degree alone</summary>{grid(20, by_degree)}</details>")


def trend_section(records: list[Record]) -> str:
    """Counts compare only under one compiler, so it shows those of the latest one."""
    compiler = records[-1].get("compiler")
    shown = [record for record in records if record.get("compiler") == compiler][-COMMITS_SHOWN:]
    schemes = {name.split("/")[1] for name, count in shown[-1]["counts"].items()
               if name.startswith("instructions/") and name.count("/") == 2 and count}
    pictures = [image(f"The trend of {scheme}", diagrams.trend(scheme, shown))
                for scheme in sorted(schemes)]
    commits = "".join(f"<li><code>{escape(label(record))}</code> {escape(record['date'][:10])} "
                      f"{escape(str(record.get('subject', '')))}</li>" for record in shown[::-1])
    return ("<h2>Has any scheme become slower?</h2><p>These are the instructions that each scheme "
            "executes, as a change from the first commit shown. Unlike times, they repeat from run "
            "to run, and CI fails if one grows by more than 3%. P2 and P8 are degrees. The build "
            f"is {escape(str(compiler))}.</p>{grid(15, pictures)}<ul>{commits}</ul>")


def ratio_section(ratios: dict[str, float]) -> str:
    tables = "".join(f"<h3>{title}</h3>{table(rows)}"
                     for title, rows in ratio_tables(ratios).items())
    return ("<h2>How does it compare?</h2><p>Each ratio is of two times from one run, for each "
            "vector instruction set. Its target is in brackets. There are three baselines.</p>"
            + BASELINES + tables)


def command_section(milliseconds: dict[str, float]) -> str:
    return "<h2>How long does a run take?</h2>" + table(
        [["the command, with its check", "milliseconds"],
         *([work, f"{time:g}"] for work, time in milliseconds.items())])


def scheme_section(nanoseconds: dict[str, dict[str, float]]) -> str:
    columns = sorted({column for row in nanoseconds.values() for column in row},
                     key=lambda column: (not column.endswith("real"), column))
    return ("<h2>What does one right-hand side cost?</h2><p>Nanoseconds for each cell. For "
            "collocation it is one stage of one iteration, with its share of the bookkeeping.</p>"
            + table([["scheme", *columns]] + [
                [scheme, *(f"{row[column]:g}" if column in row else "–" for column in columns)]
                for scheme, row in nanoseconds.items()]))


def page(records: list[Record]) -> str:
    def latest(key: str) -> list[Record]:
        return [record for record in records if record.get(key)][-1:]

    counted = [record for record in records if record["counts"]]
    parts = ["<h1>What shortpulse's schemes cost</h1>",
             *(precision_section(one["precision"]) + provenance(one)
               for one in latest("precision")),
             *([trend_section(counted)] if counted else []),
             *(ratio_section(one["ratios"]) + provenance(one) for one in latest("ratios")),
             *(command_section(one["milliseconds"]) for one in latest("milliseconds")),
             *(scheme_section(one["nanoseconds"]) for one in latest("nanoseconds"))]
    return ('<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>shortpulse: costs</title>'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<style>{STYLE}</style>\n" + "\n".join(parts) + "</html>\n")


def write(records: list[Record]) -> None:
    write_whole(FILE, page(records))
    print(f"The cost page is {FILE}")
