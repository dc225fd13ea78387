"""Measures the checkout, adds its line to the history, and draws out/cost.html from that.

Any further --benchmark_ arguments go to Google Benchmark.
"""

import argparse
import json
import sys
from pathlib import Path

import history
import page
from benchmark import description_of_checkout, measure_times
from counts import measure
from tools import ROOT, CostError


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/track", description=__doc__)
    parser.add_argument("--history", type=Path, default=history.DEFAULT_FILE, metavar="FILE")
    parser.add_argument("--counts-only", action="store_true", help="skip all wall times")
    given, for_benchmarks = parser.parse_known_args()
    for word in for_benchmarks:
        if given.counts_only or not word.startswith("--benchmark_"):
            parser.error(f"unknown argument {word}")
    try:
        record = description_of_checkout()
        history.read(given.history)  # so that a wrong path is refused before the work
        costs = measure(ROOT / "build")
        record |= {"compiler": costs.platform, "counts": costs.counts, "ratios": {}}
        if not given.counts_only:
            record |= measure_times(for_benchmarks)
        with history.editing(given.history) as lines:
            line = json.dumps(record, separators=(",", ":"))
            lines[:] = history.merged(lines, [line], record["commit"])
        print(f"The history is {given.history}")
        page.write(history.records(given.history))
    except (CostError, OSError) as error:
        print(f"ci/track: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
