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
from statistics import median

import history
import page
from counts import configure_commit, has_changes
from project import PROJECT, TOOLS
from ratios import ratio_tables, ratios_in
from timings import Timings
from tools import ROOT, CostError, build_target, git, output_of

BENCHMARKS = PROJECT.benchmarks
PACKAGE = PROJECT.build / "python"
RESULTS = ROOT / "out" / "benchmarks.json"


def description_of_checkout() -> history.Record:
    commit, date, subject = (git("log", "-1", "--format=%H%n%cI%n%s") + "\n").split("\n")[:3]
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {"commit": commit, "date": date, "subject": subject, "dirty": has_changes(),
            "processor": model[1] if model else platform.machine()}


def time_each_call() -> dict[str, float]:
    in_cpp = output_of(BENCHMARKS, "--benchmark_filter=^call/", "--benchmark_format=json")
    in_python = output_of("env", f"PYTHONPATH={PACKAGE}", TOOLS / "python",
                          TOOLS / "benchmarks/python_calls.py")
    return {"c++": json.loads(in_cpp)["benchmarks"][0]["real_time"], **json.loads(in_python)}


def add_python_times(timings: Timings) -> None:
    """Python is not in the shuffle, so it takes turns with the C++ call, which is timed again."""
    for name in timings.named("call/c++/") if PROJECT.is_ours and PACKAGE.exists() else []:
        build_target(PROJECT.build, "shortpulse_python")
        turns = [time_each_call() for _ in range(31)]
        for call in turns[0]:
            timings.runs[name.replace("c++", call)] = {"time": median(turn[call] for turn in turns)}


def add_numpy_times(timings: Timings) -> None:
    if not PROJECT.is_ours or not timings.named("form/plain:h1/"):
        return
    printed = output_of("env", "OPENBLAS_NUM_THREADS=1", TOOLS / "python",
                        TOOLS / "benchmarks/baselines/h1_numpy.py")
    for degree, time in json.loads(printed).items():
        timings.runs[f"form/h1/{degree}/320/numpy"] = {"time": time}


def measure_times(arguments: list[str]) -> history.Record:
    build_target(PROJECT.build, BENCHMARKS.name)
    RESULTS.parent.mkdir(exist_ok=True)
    # Many short, shuffled repetitions spread a noisy spell over all benchmarks, so ratios are fair.
    output_of(BENCHMARKS, "--benchmark_min_time=0.005",
              "--benchmark_repetitions=15", "--benchmark_enable_random_interleaving=true",
              f"--benchmark_out={RESULTS}", *arguments)
    timings = Timings(RESULTS)
    add_python_times(timings)
    add_numpy_times(timings)
    ratios = ratios_in(timings)
    for title, rows in ratio_tables(ratios).items():
        for work, *outcomes in [[f"\n{title:<74}", *rows[0][1:]], *rows[1:]]:
            print(f"{work:<74}" + "".join(f"{outcome:<24}" for outcome in outcomes))
    return {"ratios": ratios, "milliseconds": timings.commands(), "megabytes": timings.memory(),
            "nanoseconds": timings.right_hand_sides(), "precision": timings.precision()}


def program_of(revision: str, folder: Path) -> Path:
    build = configure_commit(revision, PROJECT.build, folder)
    build_target(build, "shortpulse")
    return build / "bin" / "shortpulse"


def main() -> int:
    parser = argparse.ArgumentParser(prog=f"{PROJECT.scripts}/benchmark", description=__doc__)
    parser.set_defaults(against=None)
    if PROJECT.is_ours:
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
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
