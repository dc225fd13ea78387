"""The benchmarks' results, and the ratios that the project aims for."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TARGETS = ("avx512", "avx2")
LONG_RUNS = {"packet": 30, "weak": 25, "breaking": 200, "long-packet": 80, "many-cycles": 100}
Table = list[list[str]]


class Timings:
    """The fastest repetition of each benchmark, because noise only ever adds time."""

    def __init__(self, file: Path) -> None:
        self.runs: dict[str, dict[str, Any]] = {}
        for run in json.loads(file.read_text())["benchmarks"]:
            if run.get("error_occurred"):
                raise ValueError(f"{run['name']}: {run['error_message']}")
            name = re.sub(r"/(iterations|repeats):\d+", "", run["run_name"])
            # A command runs in a process of its own, and a user waits for its wall time.
            run["time"] = run["real_time" if name.startswith("command/") else "cpu_time"]
            best = self.runs.get(name)
            if run["run_type"] == "iteration" and (not best or run["time"] < best["time"]):
                self.runs[name] = run

    def microseconds(self, name: str) -> float:
        return float(self.runs[name]["time"])

    def nanoseconds_for_each(self, name: str, counter: str) -> float:
        return 1000 * self.microseconds(name) / float(self.runs[name][counter])

    def named(self, prefix: str) -> list[str]:
        return sorted(name for name in self.runs if name.startswith(prefix))

    def schemes(self) -> list[str]:
        return sorted({name.split("/")[1] for name in self.named("rhs/")})


@dataclass
class Aim:
    work: str
    slower: str  # benchmark names, with {} for the vector target
    faster: str
    bounds: tuple[float, float]  # for each of TARGETS
    at_most: bool = False
    scale: float = 1

    def outcome(self, timings: Timings, target: str) -> str:
        try:
            ratio = (self.scale * timings.microseconds(self.slower.format(target))
                     / timings.microseconds(self.faster.format(target)))
        except KeyError:
            return "not measured"
        bound = self.bounds[TARGETS.index(target)]
        met = ratio <= bound if self.at_most else ratio >= bound
        shown = f"{ratio:.0f}" if ratio >= 100 else f"{ratio:.1f}"
        return f"{shown}x ({'' if met else 'MISSED: '}{'≤' if self.at_most else '≥'} {bound:g})"


def long_run_aims() -> Iterator[Aim]:
    for work, gain in LONG_RUNS.items():
        yield Aim(f"{work}: the command, against integration", f"command/{work}/integration",
                  f"command/{work}/{{}}", (gain, gain / 2))
    for work, command, solve in (("long-packet", 2, 0.5), ("many-cycles", 8, 2.5)):
        for kind, bound in (("command", command), ("solve", solve)):
            yield Aim(f"{work}: cost of one {kind} over that of C", f"{kind}/{work}/{{}}",
                      f"solve/{work}/C", (bound, 2 * bound), at_most=True)
    yield Aim("long-packet: cost of ten times the domain", "command/long-packet-wide/{}",
              "command/long-packet/{}", (1.5, 1.5), at_most=True)


def aims(schemes: list[str]) -> Iterator[Aim]:
    yield from long_run_aims()
    h1 = "rhs/h1/P2/real/{}"
    yield Aim("h1, P2, one right-hand side, against A", h1.format("A"), h1, (40, 20))
    yield Aim("the same against B", h1.format("B"), h1, (7, 3.5))
    yield Aim("the same at P8", "rhs/h1/P8/real/B", "rhs/h1/P8/real/{}", (7, 3.5))
    yield Aim("a whole RK4 run on 1000 cells, against B", "run/h1/B", "run/h1/{}", (5, 3))
    yield Aim("L2 error 1e-10 on the soliton, against A",
              "accuracy/soliton/A/1e-10", "accuracy/soliton/{}/1e-10", (2000, 1000))
    for m in (0.2, 0.35):
        for suffix, work in (("", f"error 1e-8 on the breather m = {m}, against C"),
                             ("-equal-cells", "the same, held to equal cells")):
            yield Aim(work, f"accuracy/breather-{m}/C/1e-08",
                      f"accuracy/breather-{m}/{{}}{suffix}/1e-08", (5, 3))
    for scheme in schemes:
        bound = 4 if scheme.startswith("sg") else 3
        if scheme not in ("h1", "sg-h2"):
            yield Aim(f"cost of {scheme} over that of h1, P2", f"rhs/{scheme}/P2/real/{{}}", h1,
                      (bound, bound), at_most=True)
    yield Aim("cost for each cell, 1e6 cells over 1e3", "step/1000000/{}", "step/1000/{}",
              (2.5, 2.5), at_most=True, scale=1e-3)


def ratio_table(timings: Timings) -> Table:
    return [["work", *TARGETS]] + [
        [aim.work, *(aim.outcome(timings, target) for target in TARGETS)]
        for aim in aims(timings.schemes())]


def command_table(timings: Timings) -> Table:
    columns = (*TARGETS, "integration")
    return [["milliseconds", *columns]] + [
        [work, *(f"{timings.microseconds(name) / 1000:.4g}" if name in timings.runs else "–"
                 for name in (f"command/{work}/{column}" for column in columns))]
        for work in LONG_RUNS]


def scheme_table(timings: Timings, target: str) -> Table:
    columns = [f"P{degree}/{kind}" for kind in ("real", "complex") for degree in (1, 2, 3, 8)]
    rows = [["scheme", *(column.replace("/", " ") for column in columns)]]
    for scheme in timings.schemes():
        names = [f"rhs/{scheme}/{column}/{target}" for column in columns]
        rows.append([scheme, *(f"{timings.nanoseconds_for_each(name, 'cells'):.1f}"
                               if name in timings.runs else "–" for name in names)])
    return rows


def peak_table(timings: Timings) -> Table:
    rows = [["target", "peak, 1e9 a second", "P1", "P2", "P3", "P8"]]
    for peak in timings.named("peak/"):
        target = peak.split("/")[1]
        best = timings.nanoseconds_for_each(peak, "multiplications")
        names = [f"rhs/h1/{degree}/real/{target}" for degree in rows[0][2:]]
        rows.append([target, f"{1 / best:.0f}", *(
            f"{best / timings.nanoseconds_for_each(name, 'multiplications'):.0%}"
            if name in timings.runs else "–" for name in names)])
    return rows


def setting_table(timings: Timings, prefix: str) -> Table:
    rows = [["benchmark", "milliseconds", "error", "setting"]]
    for name in timings.named(prefix):
        run = timings.runs[name]
        rows.append([name.removeprefix(prefix), f"{timings.microseconds(name) / 1000:.4g}",
                     f"{run['error']:.1e}",
                     run.get("label") or f"{run['evaluations']:.0f} right-hand sides"])
    return rows
