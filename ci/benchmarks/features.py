"""Prints the CPU time and the peak memory of every command, kind of study and Python call.

Each runs with its plots, at a usual size and at ten times that. Usage: features.py BUILD
"""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from string import Template

Words = list[str]
LOOP = """equation = "sp"
scheme = "h1"
initial = { solution = "soliton", p = [1], alpha = [4] }
mesh.domain = [-10, 10]
"""
HAT = 'equation = "sp"\ninitial.u = "2 * (1 - 2*x^2) * exp(-x^2)"\n'
FIXED = LOOP + "mesh.cells = $cells\n"
STEPPED = 'time = { end = 2, integrator = "rk4", step = 0.02 }'
LADDER = "cells = [$quarter, $half, $cells]\n"
PULSE = "lambda x: 2 * (1 - 2 * x**2) * np.exp(-x**2)"


def study(kind: str, keys: str, case: str) -> Callable[[Path, int], Words]:
    def prepare(folder: Path, size: int) -> Words:
        def filled(text: str) -> str:
            return Template(text).substitute(cells=160 * size, half=80 * size, quarter=40 * size,
                                             end=20 * size)

        (folder / "study.toml").write_text(
            f'kind = "{kind}"\ntitle = "A study"\n{filled(keys)}\n[case]\n{filled(case)}\n')
        subprocess.run(["shortpulse", "accept", "study.toml", "--reason", "To time it"],
                       cwd=folder, capture_output=True, check=True)
        return ["shortpulse", "reproduce", "study.toml"]
    return prepare


def command(name: str, case: Callable[[int], str], *options: str) -> Callable[[Path, int], Words]:
    def prepare(folder: Path, size: int) -> Words:
        (folder / "case.toml").write_text(case(size))
        places = [20 * i / (10_000 * size) - 10 for i in range(10_000 * size + 1)]
        if name == "compare":
            (folder / "rows.csv").write_text("".join(
                f"{y - 2 * (1 + math.tanh(y + 1))},{2.00001 / math.cosh(y + 1)}\n" for y in places))
        elif "rows.csv" in case(size):
            (folder / "rows.csv").write_text("".join(
                f"{x},{(1 - 2 * x * x) * math.exp(-x * x) + 1e-3 * math.sin(1e9 * x * x)}\n"
                for x in places))
        return ["shortpulse", name, "case.toml",
                *(word.format(size=size, cells=160 * size, half=80 * size) for word in options)]
    return prepare


def python(call: str) -> Callable[[Path, int], Words]:
    return lambda _, size: [sys.executable, "-c",
                            f"import numpy as np, shortpulse; size = {size}; shortpulse.{call}"]


def in_cpp(name: str) -> Callable[[Path, int], Words]:
    return lambda _, size: ["benchmarks", f"--benchmark_filter=^feature/{name}/{size}/"]


def packet(size: int) -> str:
    return f'equation = "sp"\ninitial.u = "0.8 / {size} * sech(x / (8 * {size})) * cos(x)"\n'


FEATURES = {
    "run, to t = 30": command("run", lambda size: HAT + f"time.end = {30 * size}"),
    "run, a laser of 50 fs": command("run", lambda size: (
        "medium = { wavelength_um = 1.55, gvd_fs2_per_mm = -21.7, n2_m2_per_w = 2.6e-20, "
        f'length_mm = 1 }}\nlaser = {{ shape = "sech", fwhm_fs = {50 * size}, '
        "peak_w_per_cm2 = 1e9 }")),
    "run, 10,000 noisy samples": command("run", lambda _: (
        'equation = "sp"\ninitial = { file = "rows.csv", clean = true }\ntime.end = 1')),
    "converge, to 160 cells": command("converge", lambda _: LOOP + "time.end = 1",
                                      "--cells", "{half},{cells}"),
    "compare, 10,000 rows": command("compare", lambda _: LOOP + "time.end = 1", "rows.csv"),
    "sweep, 10 runs": command("sweep", lambda _: HAT, "--vary",
                              "time.end=linspace(1, 3, {size}0)"),
    "solitons, 4 cycles": command("solitons", packet),
    "errors, to 160 cells": study("errors", LADDER, LOOP + "time.end = 1"),
    "orders, to 160 cells": study("orders", LADDER + "plot = true", LOOP + "time.end = 1"),
    "cost, to 160 cells": study("cost", LADDER, LOOP + "time.end = 1"),
    "time-orders, 160 cells": study("time-orders", "steps = [0.1, 0.05]", FIXED + "time.end = 1"),
    "changes, 160 cells": study("changes", "", FIXED + STEPPED),
    "drift, 160 cells": study("drift", "", FIXED + STEPPED),
    "long-run, 160 cells": study("long-run", "", FIXED + STEPPED),
    "profiles, 160 cells": study("profiles", "", FIXED + "time.end = 1"),
    "degrees, 160 cells": study("degrees", "reaches = 1e-6\nvary.mesh.degree = [2, 4, 8]",
                                FIXED + "time.end = 1"),
    "invariants, 160 cells": study(
        "invariants", 'densities = [{ name = "H1", source = "ours", density = "rho^2 + u_y^2", '
        "conserved = true }]", FIXED + "time = { end = 1, tolerance = 1e-13 }"),
    "accuracy, to t = 20": study("accuracy", "", HAT + "accuracy = 1e-6\ntime.end = $end"),
    "solitons study, to t = 20": study("solitons", "zeros_within = 1e-2\nnorming_within = 1",
                                       HAT + "time = { end = $end, outputs = [4, $end] }"),
    "C++ solve, to t = 30": in_cpp("solve"),
    "C++ scattering, 4 cycles": in_cpp("solitons"),
    "Python solve, to t = 30": python(f"solve('sp', {PULSE}, 30 * size)"),
    "Python solitons, 4 cycles": python(
        "solitons('sp', lambda x: 0.8 / size / np.cosh(x / 8 / size) * np.cos(x))"),
}


def cost_of(words: Words, folder: Path) -> str:
    """GNU time is a small parent, and Linux starts a child's peak at its parent's."""
    done = subprocess.run(["time", "-f", "%U %S %M", *words], cwd=folder, capture_output=True,
                          text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
    return f"{user + system:.2f} s, {kilobytes / 1000:.0f} MB"


def rows() -> Iterator[str]:
    yield "| feature | usual | ten times |\n|---|--:|--:|"
    for name, prepare in FEATURES.items():
        costs = []
        for size in (1, 10):
            with tempfile.TemporaryDirectory() as folder:
                costs.append(cost_of(prepare(Path(folder), size), Path(folder)))
        yield f"| {name} | {' | '.join(costs)} |"


if __name__ == "__main__":
    build = Path(sys.argv[1]).resolve()
    os.environ.update(PATH=f"{build}/bin:{os.environ['PATH']}", PYTHONPATH=f"{build}/python")
    for row in rows():
        print(row, flush=True)
