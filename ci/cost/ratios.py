"""The ratios of wall time that the project quotes, with their targets."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from timings import TARGETS, Timings, rounded

Table = list[list[str]]


@dataclass
class Ratio:
    work: str
    over: str  # benchmark names, with {} for the vector target
    under: str
    bounds: tuple[float, ...] = ()  # for each of TARGETS that has one
    at_most: bool = False
    for_each: str = ""  # a counter by which both times are divided

    def outcome(self, value: float, target: str) -> str:
        shown = f"{value:.0f}x" if value >= 100 else f"{value:.3g}x"
        bound = dict(zip(TARGETS, self.bounds)).get(target)
        if bound is None:
            return shown
        met = value <= bound if self.at_most else value >= bound
        return f"{shown} ({'' if met else 'missed: '}{'≤' if self.at_most else '≥'} {bound:g})"


def cost_over_h1(scheme: str) -> Ratio:
    bound = 4 if scheme.startswith("sg") else 3  # a sine costs more than a product
    return Ratio(f"{scheme} over h1, one right-hand side at P2", f"rhs/{scheme}/P2/real/{{}}",
                 "rhs/h1/P2/real/{}", (bound, bound), at_most=True)


def groups_for(names: Iterable[str], pattern: str) -> dict[str, list[Ratio]]:
    """RATIOS, and the cost of each scheme that `pattern` finds in `names`."""
    schemes = {found[1] for name in names if (found := re.match(pattern, name))} - {"h1"}
    return RATIOS | {COSTS: [*map(cost_over_h1, sorted(schemes)), *RATIOS[COSTS]]}


COSTS = "Times the cost of another run"
RATIOS = {
    "Times faster than another method": [
        *(Ratio(f"{work}: the command, against the scheme integration",
                f"command/{work}/integration", f"command/{work}/{{}}", (gain, gain / 2))
          for work, gain in (("packet", 30), ("weak", 25), ("breaking", 200))),
        Ratio("one right-hand side of h1 at P2, against sparse LU",
              "rhs/h1/P2/real/sparse-lu", "rhs/h1/P2/real/{}", (40, 20)),
        *(Ratio(f"one right-hand side of h1 at {degree}, against plain loops",
                f"rhs/h1/{degree}/real/plain-loops", f"rhs/h1/{degree}/real/{{}}", (7, 3.5))
          for degree in ("P2", "P8")),
        *(Ratio(f"a step of the plain form of h1 at {degree}, against NumPy",
                f"form/h1/{degree}/320/numpy", f"form/plain:h1/{degree}/320/{{}}", (gain, gain))
          for degree, gain in (("P2", 3), ("P8", 2))),
        Ratio("a whole run of h1 on 1000 cells, against plain loops",
              "run/h1/plain-loops", "run/h1/{}", (5, 3)),
        Ratio("an L2 error of 1e-10 on the soliton, against sparse LU",
              "accuracy/soliton/sparse-lu/1e-10", "accuracy/soliton/{}/1e-10", (2000, 1000)),
        *(Ratio(f"an error of 1e-8 on the breather m = {m}, {mesh} cells, against Fourier",
                f"accuracy/breather-{m}/fourier/1e-08",
                f"accuracy/breather-{m}/{{}}{suffix}/1e-08", (5, 3))
          for m in (0.2, 0.35) for suffix, mesh in (("", "graded"), ("-equal-cells", "equal"))),
        Ratio("the adaptive integrator at 1e-10, against Odeint's",
              "integrator/odeint/1e-10/{}", "integrator/ours/1e-10/{}"),
    ],
    "Times faster than the other commit": [
        Ratio(f"{work}: the command, against the other commit's",
              f"command/{work}/{{}}/other", f"command/{work}/{{}}")
        for work in ("packet", "weak", "breaking", "long-packet", "many-cycles", "glass", "fibre",
                     "hat-300", "hat-1000", "reproduce-paper", "reproduce-orders")],
    COSTS: [
        *(Ratio(f"{work}: one {kind} over Fourier", f"{kind}/{work}/{{}}",
                f"solve/{work}/fourier", (bound, 2 * bound), at_most=True)
          for work, command, solve in (("long-packet", 2, 0.5), ("many-cycles", 8, 2.5))
          for kind, bound in (("command", command), ("solve", solve))),
        Ratio("long-packet: ten times the domain over the usual one",
              "command/long-packet-wide/{}", "command/long-packet/{}", (1.5, 1.5), at_most=True),
        Ratio("compare: a million rows over 100,000", "command/compare-1000000/{}",
              "command/compare-100000/{}", (12, 12), at_most=True),
        Ratio("the README's pulse in Python over C++", "call/python/{}", "call/c++/{}", (1.2, 1.2),
              at_most=True),
        Ratio("four solves on two Python threads over one", "call/python-threads-2/{}",
              "call/python-threads-1/{}", (0.65, 0.65), at_most=True),
        Ratio("a cell among a million over one among a thousand", "step/1000000/{}",
              "step/1000/{}", (2.5, 2.5), at_most=True, for_each="cells"),
        *(Ratio(f"a multiplication in h1 at {degree} over one at the core's peak",
                f"rhs/h1/{degree}/real/{{}}", "peak/{}", for_each="multiplications")
          for degree in ("P2", "P8")),
    ],
    "A plain form over its kernel": [
        Ratio(f"a step of {scheme} on {cells} cells at {degree}",
              f"form/plain:{scheme}/{degree}/{cells}/{{}}", f"form/{scheme}/{degree}/{cells}/{{}}")
        for scheme in ("h1", "h1-central", "integration", "h0", "h0-quotient", "h0-dissipative",
                       "h0-integration", "sg", "sg-integration", "sg-projected", "e0")
        for degree, cells in (("P2", 40), ("P2", 320), ("P2", 20000), ("P8", 320))],
}


def ratios_in(timings: Timings) -> dict[str, float]:
    """Each whose two benchmarks were run, by its description and vector target."""
    groups = groups_for((name for name, run in timings.runs.items() if run.get("like_h1")),
                        r"rhs/([^/]+)/P2/real/")
    return {f"{ratio.work} [{target}]":
            rounded(timings.microseconds(ratio.over.format(target), ratio.for_each)
                    / timings.microseconds(ratio.under.format(target), ratio.for_each))
            for group in groups.values() for ratio in group for target in vector_targets(timings)
            if {ratio.over.format(target), ratio.under.format(target)} <= timings.runs.keys()}


def vector_targets(timings: Timings) -> list[str]:
    """The portable kernels count only on a processor that has no others."""
    used = [target for target in TARGETS if any(f"/{target}" in name for name in timings.runs)]
    return [target for target in used if target != "portable"] or used


def ratio_tables(values: dict[str, float]) -> dict[str, Table]:
    """A table for each group, of only the rows and the columns that were measured."""
    targets = [target for target in TARGETS if any(key.endswith(f"[{target}]") for key in values)]
    tables = {}
    for title, group in groups_for(values, r"(\S+) over h1, ").items():
        rows = [["work", *targets]]
        for ratio in group:
            found = [values.get(f"{ratio.work} [{target}]") for target in targets]
            if any(found):
                rows.append([ratio.work, *(ratio.outcome(value, target) if value else "–"
                                           for value, target in zip(found, targets))])
        if rows[1:]:
            tables[title] = rows
    return tables
