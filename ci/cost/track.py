"""Measures the checkout, adds its line to the history, and draws out/cost.html from that.

Any further --benchmark_ arguments go to Google Benchmark.
"""

import argparse
import sys
from pathlib import Path

import history
import page
from benchmark import description_of_checkout, measure_times
from counts import measure
from project import PROJECT
from tools import CostError


def add_line(file: Path, for_benchmarks: list[str] | None) -> None:
    record = description_of_checkout()
    history.read(file)  # so that a wrong path is refused before the work
    costs = measure(PROJECT.build)
    record |= {"compiler": costs.platform, "counts": costs.counts, "ratios": {}}
    if for_benchmarks is not None:
        record |= measure_times(for_benchmarks)
    with history.editing(file) as lines:
        lines[:] = history.with_record(lines, record)
    print(f"The history is {file}")


def main() -> int:
    parser = argparse.ArgumentParser(prog=f"{PROJECT.scripts}/track", description=__doc__)
    parser.add_argument("--history", type=Path, default=history.DEFAULT_FILE, metavar="FILE")
    less = parser.add_mutually_exclusive_group()
    less.add_argument("--counts-only", action="store_true", help="skip all wall times")
    less.add_argument("--draw-only", action="store_true", help="build and measure nothing")
    given, for_benchmarks = parser.parse_known_args()
    for word in for_benchmarks:
        if given.counts_only or given.draw_only or not word.startswith("--benchmark_"):
            parser.error(f"unknown argument {word}")
    try:
        if not given.draw_only:
            add_line(given.history, None if given.counts_only else for_benchmarks)
        records = history.records(given.history)
        if not records:
            raise CostError(f"{given.history} is missing, or has no line to draw; "
                            f"{parser.prog} adds one, and `{PROJECT.scripts}/history pull` "
                            "fetches those of CI")
        page.write(records)
    except (CostError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
