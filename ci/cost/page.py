"""Draws the cost page from the benchmarks' results and the baseline's history."""

import argparse
import base64
import html
import platform
import re
import subprocess
import sys
from pathlib import Path

import gate
from timings import (TARGETS, Table, Timings, command_table, peak_table, ratio_table, scheme_table,
                     setting_table)

Curves = dict[str, list[tuple[float, float]]]

PROBLEMS = ("soliton", "breather-0.2", "breather-0.35")
STYLE = """body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: auto;
  padding: 1rem; }
div { overflow-x: auto; } img { width: 100%; max-width: 46rem; }
table { border-collapse: collapse; font-size: .85rem; white-space: nowrap; }
td, th { padding: .15rem .6rem; text-align: left; border-top: 1px solid #ddd; }"""


def table(rows: Table) -> str:
    lines = ("".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
             for row, tag in zip(rows, ["th"] + ["td"] * len(rows)))
    return "<div><table>" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table></div>"


def plot(title: str, settings: str, curves: Curves) -> str:
    if not curves:
        return f"<p>{html.escape(title)}: not measured.</p>"
    labels = (re.sub(r"[^\w ./-]", " ", label) for label in curves)
    script = [f"set terminal svg size 760,420 font 'sans,13' background 'white'; {settings}",
              f"set title '{title}'; set key outside right; set grid",
              "plot " + ", ".join(f"'-' with linespoints lw 2 title '{label}'" for label in labels)]
    for points in curves.values():
        script += [f"{x} {y}" for x, y in sorted(points)] + ["e"]
    done = subprocess.run(["gnuplot", "-d"], input="\n".join(script).encode(), capture_output=True)
    if done.returncode != 0 or b"</svg>" not in done.stdout:
        raise ValueError(f"gnuplot failed: {done.stderr.decode()}")
    picture = base64.b64encode(done.stdout).decode()
    return f'<img alt="{html.escape(title)}" src="data:image/svg+xml;base64,{picture}">'


def work_precision(timings: Timings, problem: str) -> str:
    curves: Curves = {}
    for name in timings.named(f"accuracy/{problem}/"):
        curves.setdefault(name.split("/")[2], []).append(
            (timings.runs[name]["error"], timings.microseconds(name) / 1e6))
    return plot(problem, "set logscale; set format '10^{%T}'; set xlabel 'error'; "
                "set ylabel 'seconds'", curves)


def trend() -> str:
    path = gate.BASELINE.relative_to(gate.ROOT)
    try:
        log = gate.output_of("git", "log", "--reverse", "--format=%h %as", "--", path).splitlines()
    except gate.GateError:
        return "<p>There is no git history to read.</p>"
    rows = [["number", "commit", "date", "platform", "reason"]]
    curves: Curves = {}
    first: dict[str, int] = {}
    for number, line in enumerate(log, start=1):
        commit, date = line.split()
        costs = gate.parse_baseline(gate.output_of("git", "show", f"{commit}:{path}"))
        rows.append([str(number), commit, date, costs.platform, costs.reason])
        for name, count in costs.counts.items():
            if name.startswith("instructions/") and name.endswith("/P2"):
                share = count / first.setdefault(name, count)
                curves.setdefault(name.split("/")[1], []).append((number, share))
    settings = f"set xrange [0.5:{len(log) + 0.5}]; set offsets 0, 0, 0.05, 0.05; set xtics 1"
    return plot("Instructions at P2, over those of the first baseline",
                settings + "; set xlabel 'baseline'", curves) + table(rows)


def processor() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return model[1] if model else platform.machine()


def page(timings: Timings) -> str:
    parts = ["<h1>Costs</h1>",
             f"<p>Measured in one run on one core of: {html.escape(processor())}. A is the paper's "
             "method with a sparse LU, B is plain loops, and C is Fourier with FFTW.</p>",
             "<h2>Ratios, with their targets</h2>", table(ratio_table(timings)),
             "<h2>Long runs: the whole command, on two cores, and one solve</h2>",
             table(command_table(timings)), table(setting_table(timings, "solve/"))]
    for target in (*TARGETS, "portable"):
        if any(name.endswith(target) for name in timings.named("rhs/")):
            parts += [f"<h2>Nanoseconds for each cell and right-hand side: {target}</h2>",
                      table(scheme_table(timings, target))]
    parts += ["<h2>Multiplications in h1, as a share of the core's peak</h2>",
              table(peak_table(timings)), "<h2>Work and precision</h2>",
              *(work_precision(timings, problem) for problem in PROBLEMS),
              table(setting_table(timings, "accuracy/")),
              "<h2>Our adaptive integrator and Odeint's, by tolerance</h2>",
              table(setting_table(timings, "integrator/")), "<h2>Trend</h2>", trend()]
    return ('<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>shortpulse: costs</title>'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<style>{STYLE}</style>\n" + "\n".join(parts) + "</html>\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="Google Benchmark's JSON output")
    parser.add_argument("page", type=Path)
    given = parser.parse_args()
    try:
        timings = Timings(given.results)
        for work, *outcomes in ratio_table(timings):
            print(f"{work:<54}" + "".join(f"{outcome:<24}" for outcome in outcomes))
        given.page.write_text(page(timings), encoding="utf-8")
    except (OSError, ValueError, gate.GateError) as error:
        print(f"cost page: {error}", file=sys.stderr)
        return 1
    print(f"The cost page is {given.page}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
