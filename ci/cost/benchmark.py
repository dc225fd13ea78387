"""Runs the benchmarks, prints the ratios beside their targets, and draws out/cost.html.

Any --benchmark_ arguments go to Google Benchmark, as in: ci/benchmark --benchmark_filter=rhs/
"""

import argparse
import json
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

import history
import page
from counts import configure_commit, has_changes
from ratios import ratio_tables, ratios_in
from timings import Timings
from tools import ROOT, CostError, git, jobs, output_of

RESULTS = ROOT / "out" / "benchmarks.json"


def description_of_checkout() -> history.Record:
    commit, date, subject = (git("log", "-1", "--format=%H%n%cI%n%s") + "\n").split("\n")[:3]
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {"commit": commit, "date": date, "subject": subject, "dirty": has_changes(),
            "processor": model[1] if model else platform.machine()}


def add_python_times(timings: Timings) -> None:
    """Beside the C++ call, if that was timed and the package is built."""
    package = ROOT / "build/python"
    for name in timings.named("call/c++/") if package.exists() else []:
        output_of("cmake", "--build", ROOT / "build", "--target", "shortpulse_python")
        times = output_of("env", f"PYTHONPATH={package}", "/usr/bin/python3", "-B",
                          ROOT / "ci/benchmarks/python_calls.py")
        for call, time in json.loads(times).items():
            timings.runs[name.replace("c++", call)] = {"time": time}


def measure_times(arguments: list[str]) -> history.Record:
    output_of("cmake", "--build", ROOT / "build", "--parallel", jobs(), "--target", "benchmarks")
    RESULTS.parent.mkdir(exist_ok=True)
    # Many short, shuffled repetitions spread a noisy spell over all benchmarks, so ratios are fair.
    output_of(ROOT / "build/bin/benchmarks", "--benchmark_min_time=0.005",
              "--benchmark_repetitions=15", "--benchmark_enable_random_interleaving=true",
              f"--benchmark_out={RESULTS}", *arguments)
    timings = Timings(RESULTS)
    add_python_times(timings)
    ratios = ratios_in(timings)
    for title, rows in ratio_tables(ratios).items():
        for work, *outcomes in [[f"\n{title:<72}", *rows[0][1:]], *rows[1:]]:
            print(f"{work:<72}" + "".join(f"{outcome:<24}" for outcome in outcomes))
    return {"ratios": ratios, "milliseconds": timings.commands(),
            "nanoseconds": timings.right_hand_sides(), "precision": timings.precision()}


def program_of(revision: str, folder: Path) -> Path:
    build = configure_commit(revision, ROOT / "build", folder)
    output_of("cmake", "--build", build, "--parallel", jobs(), "--target", "shortpulse")
    return build / "bin" / "shortpulse"


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/benchmark", description=__doc__)
    parser.add_argument("--against", metavar="REV", help="time that commit's program too")
    options, for_benchmarks = parser.parse_known_args()
    try:
        with tempfile.TemporaryDirectory() as folder:
            if options.against:
                other = program_of(options.against, Path(folder))
                os.environ["SHORTPULSE_OTHER_PROGRAM"] = str(other)
            times = measure_times(for_benchmarks)
        try:
            checkout = description_of_checkout()
        except CostError:  # an unpacked archive has no commit
            checkout = {"commit": "unknown", "date": "", "processor": platform.machine()}
        page.write([*history.records(history.DEFAULT_FILE), checkout | {"counts": {}} | times])
    except (CostError, OSError) as error:
        print(f"ci/benchmark: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
