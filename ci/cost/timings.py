"""The benchmarks' results."""

import json
import re
from pathlib import Path
from typing import Any

from tools import CostError

TARGETS = ("avx512", "avx2", "portable")
Points = list[list[float]]  # each is an error and its seconds
Precision = dict[str, dict[str, dict[str, Points]]]  # by problem, scheme and degree


def rounded(value: float) -> float:
    return float(f"{value:.3g}")


class Timings:
    """The fastest repetition of each benchmark, because noise only ever adds time."""

    def __init__(self, file: Path) -> None:
        self.runs: dict[str, dict[str, Any]] = {}
        text = file.read_text()
        if not text.strip():
            raise CostError("no benchmark has a name that matches the filter")
        for run in json.loads(text)["benchmarks"]:
            if run.get("error_occurred"):
                raise CostError(f"{run['name']}: {run['error_message']}")
            name = re.sub(r"/(iterations|repeats|min_time):[\d.]+", "", run["run_name"])
            # A command or a call uses other cores too, and a user waits for its wall time.
            run["time"] = run["real_time" if name.startswith(("command/", "call/"))
                              else "cpu_time"]
            best = self.runs.get(name)
            if run["run_type"] == "iteration" and (not best or run["time"] < best["time"]):
                self.runs[name] = run

    def microseconds(self, name: str, for_each: str = "") -> float:
        run = self.runs[name]
        return float(run["time"] / (run[for_each] if for_each else 1))

    def named(self, prefix: str) -> list[str]:
        return sorted(name for name in self.runs if name.startswith(prefix))

    def on_best_target(self, prefix: str) -> list[str]:
        for target in TARGETS:
            if names := [name for name in self.named(prefix) if name.endswith("/" + target)]:
                return names
        return []

    def commands(self) -> dict[str, float]:
        return {name.split("/")[1]: rounded(self.microseconds(name) / 1e3)
                for name in self.on_best_target("command/")}

    def memory(self) -> dict[str, float]:
        return {name.split("/")[1]: rounded(self.runs[name]["megabytes"])
                for name in self.on_best_target("command/") if "megabytes" in self.runs[name]}

    def right_hand_sides(self) -> dict[str, dict[str, float]]:
        """Nanoseconds for each cell, by scheme, and by degree and kind of field."""
        table: dict[str, dict[str, float]] = {}
        for name in self.on_best_target("rhs/"):
            _, scheme, degree, kind, _ = name.split("/")
            table.setdefault(scheme, {})[f"{degree} {kind}"] = rounded(
                1e3 * self.microseconds(name, "cells"))
        return table

    def precision(self) -> Precision:
        curves: Precision = {}
        for name in self.named("precision/"):
            _, problem, scheme, degree, _ = name.split("/")
            error = self.runs[name]["error"]
            if 0 < error < 0.1:
                point = [rounded(error), rounded(self.microseconds(name) / 1e6)]
                degrees = curves.setdefault(problem, {}).setdefault(scheme, {})
                degrees.setdefault(degree, []).append(point)
        return curves
