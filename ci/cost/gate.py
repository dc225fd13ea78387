"""Fails if a count of work has grown by more than 3% over the baseline.

The counts repeat from run to run, which wall time on a shared machine does not.
"""

import argparse
import json
import platform
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BASELINE = ROOT / "reference" / "cost_baseline.json"
ALLOWED_GROWTH = 0.03
FORMAT = 1


class GateError(Exception):
    """The gate could not measure or compare."""


@dataclass
class Costs:
    platform: str  # the compiler, the architecture and the vector target
    counts: dict[str, int]
    reason: str = ""
    format: int = FORMAT


def output_of(*command: object, statuses: tuple[int, ...] = (0,)) -> str:
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, capture_output=True, text=True, cwd=ROOT)
    except OSError as error:
        raise GateError(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode not in statuses:
        raise GateError(f"{' '.join(words)} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def instructions(probe: Path, kernel: str) -> int:
    with tempfile.NamedTemporaryFile("r") as profile:
        output_of("valgrind", "--tool=callgrind", "--toggle-collect=*counted_work*",
                  f"--callgrind-out-file={profile.name}", probe, "kernel", *kernel.split())
        total = re.search(r"^totals: ([1-9]\d*)", Path(profile.name).read_text(), re.MULTILINE)
    if total is None:
        raise GateError(f"callgrind counted nothing for {kernel}")
    return int(total[1])


def measure(build: Path) -> Costs:
    output_of("cmake", "--build", build, "--parallel", int(output_of(ROOT / "ci/jobs")), "--target", "cost-probe")
    probe = build / "bin" / "cost-probe"
    compiler, target, *kernels = output_of(probe, "list").splitlines()
    names = ["instructions/{}/P{}".format(*kernel.split()) for kernel in kernels]
    with ThreadPoolExecutor(int(output_of(ROOT / "ci/jobs"))) as pool:
        counts = dict(zip(names, pool.map(lambda kernel: instructions(probe, kernel), kernels)))
    for line in output_of(probe, "counts", statuses=(0, 1)).splitlines():
        name, count = line.split()
        counts[name] = int(count)
    return Costs(f"{compiler}, {platform.machine()}, {target}", counts)


def measure_parent(build: Path) -> Costs:
    """The commit before this one; with uncommitted changes, the one that they are made to."""
    changed = output_of("git", "status", "--porcelain", "--untracked-files=no")
    commit = "HEAD" if changed else "HEAD^"
    settings = re.findall(r"^CMAKE_(?:CXX_COMPILER|CXX_FLAGS|BUILD_TYPE):\w+=.*",
                          (build / "CMakeCache.txt").read_text(), re.MULTILINE)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        output_of("git", "archive", "--output", scratch / "parent.tar", commit)
        output_of("tar", "-xf", scratch / "parent.tar", "-C", scratch)
        output_of("cmake", "-S", scratch, "-B", scratch / "build", "-DSHORTPULSE_PROGRAM=OFF",
                  "-DSHORTPULSE_TESTS=OFF", *(f"-D{setting}" for setting in settings))
        return measure(scratch / "build")


def parse_baseline(text: str) -> Costs:
    try:
        costs = Costs(**json.loads(text))
        sound = costs.counts and all(type(n) is int and n >= 0 for n in costs.counts.values())
    except (ValueError, TypeError, AttributeError) as error:
        raise GateError(f"the baseline is damaged: {error}") from error
    if not sound or costs.format != FORMAT:
        raise GateError(f"the baseline must be of format {FORMAT}, and hold whole counts")
    return costs


def allocations(now: Costs) -> list[str]:
    return [f"{name}: {count} in the time loop, where there must be none"
            for name, count in now.counts.items() if name.startswith("allocations/") and count]


def regressions(now: Costs, before: Costs, new_counts_fail: bool = True) -> list[str]:
    failures = [f"{name}: it is no longer measured" for name in before.counts
                if name not in now.counts]
    for name, count in now.counts.items():
        old = before.counts.get(name)
        if old is None and new_counts_fail:
            failures.append(f"{name}: the baseline lacks it")
        elif old and count > old * (1 + ALLOWED_GROWTH):
            failures.append(f"{name}: {count} against {old}, {count / old - 1:.1%} worse")
    return failures + allocations(now)


def check(build: Path, baseline: Path) -> list[str]:
    before = parse_baseline(baseline.read_text())
    now = measure(build)
    comparable = before.platform == now.platform
    if not comparable:
        print(f"The baseline ({before.platform}) is not comparable with this build "
              f"({now.platform}); comparing with the parent commit.", flush=True)
        before = measure_parent(build)
    for name, count in now.counts.items():
        if before.counts.get(name):
            print(f"{name:<34}{count:>10} {count / before.counts[name] - 1:+7.1%}")
    return regressions(now, before, new_counts_fail=comparable)


def accept(build: Path, baseline: Path, reason: str) -> list[str]:
    if not reason.strip():
        raise GateError("--accept needs the reason why the costs move")
    now = measure(build)
    now.reason = reason
    if not allocations(now):
        partial = baseline.with_suffix(".partial")
        partial.write_text(json.dumps(asdict(now), indent=2) + "\n")
        partial.replace(baseline)
    return allocations(now)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/cost-gate", description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured build")
    parser.add_argument("--baseline", type=Path, default=BASELINE)
    parser.add_argument("--accept", metavar="REASON", help="rewrite the baseline")
    given = parser.parse_args()
    try:
        if given.accept is None:
            failures = check(given.build.resolve(), given.baseline)
        else:
            failures = accept(given.build.resolve(), given.baseline, given.accept)
    except (GateError, OSError) as error:
        print(f"cost gate: {error}", file=sys.stderr)
        return 2
    for failure in failures:
        print(f"cost gate: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
