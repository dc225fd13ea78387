"""Fails if a count of work has grown by more than 3% over the baseline, or over a commit.

A pull request, which GITHUB_BASE_REF marks, is compared with its merge base too.
"""

import argparse
import json
import os
import sys
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from baseline import ALLOWED_GROWTH, FILE, NAME, baseline_at, commits_that_moved_it, parse_baseline
from counts import Costs, change, has_changes, measure, measure_commit, new_names
from project import PROJECT
from tools import CostError, git, write_whole

NOTABLE_GAIN = 0.05
SHALLOW = ("this clone is shallow, and lacks {}; fetch the whole history, with "
           "`git fetch --unshallow`, or with `fetch-depth: 0` in a workflow")


@dataclass
class Standard:
    """What a build is held to."""

    name: str
    counts: dict[str, int]
    allowed: dict[str, int]  # the counts, with each growth and removal that was accepted since
    is_baseline: bool = False  # or the commit that stands in for it


def allocations(now: Costs) -> list[str]:
    return [f"{name}: {count} in the time loop, where there must be none"
            for name, count in now.counts.items() if name.startswith("allocations/") and count]


def regressions(now: Costs, standard: Standard) -> list[str]:
    failures = []
    for name, old in standard.allowed.items():
        count = now.counts.get(name)
        if count is None:
            failures.append(f"{name}: it is no longer measured")
        elif count > old * (1 + ALLOWED_GROWTH) and not name.startswith("allocations/"):
            failures.append(f"{name}: {count} against {old} for {standard.name}, "
                            f"{change(old, count).lstrip('+')} worse")
    return failures


def standard_of(commit: str, name: str, baseline: Costs, build: Path) -> Standard:
    """That commit, built as `build` is, and allowed what the baseline has accepted since."""
    costs, old_baseline = measure_commit(commit, build), baseline_at(commit)
    allowed = dict(costs.counts)
    for key, old in old_baseline.counts.items() if baseline != old_baseline else ():
        if key not in baseline.counts:
            allowed.pop(key, None)
        elif key in allowed and baseline.platform == costs.platform:
            allowed[key] = max(allowed[key], baseline.counts[key])
        elif key in allowed and 0 < old < baseline.counts[key]:
            allowed[key] = round(allowed[key] * baseline.counts[key] / old)
    return Standard(name, costs.counts, allowed)


def is_shallow() -> bool:
    return git("rev-parse", "--is-shallow-repository") == "true"


def stand_in_for(baseline: Costs, build: Path) -> Standard:
    """Under another compiler, the commit that last moved the baseline takes its place."""
    try:
        moves = commits_that_moved_it("HEAD")
    except CostError:  # there is no repository
        moves = []
    if not moves:
        raise CostError(f"no commit holds {NAME}; commit it, name a commit with --against, or "
                        f"make a baseline for this compiler with: {PROJECT.accepting}")
    commit, *parents = git("rev-list", "--parents", "-1", moves[0]).split()
    if not parents and is_shallow():
        raise CostError(SHALLOW.format("the commit that last moved the baseline"))
    if moves[1:] and commit == git("rev-parse", "HEAD") and not has_changes():
        # A commit that is compared with itself could not fail.
        return standard_of(parents[0], f"the parent commit {parents[0][:7]}", baseline, build)
    return replace(standard_of(commit, f"the baseline's commit {commit[:7]}", baseline, build),
                   is_baseline=True)


def baseline_for(now: Costs, baseline: Costs, build: Path) -> Standard:
    if baseline.platform == now.platform:
        return Standard("the baseline", baseline.counts, baseline.counts, is_baseline=True)
    print(f"The baseline ({baseline.platform}) is not comparable with this build "
          f"({now.platform}).", flush=True)
    return stand_in_for(baseline, build)


def merge_base(branch: str) -> str:
    try:
        return git("merge-base", "HEAD", f"refs/remotes/origin/{branch}")
    except CostError as error:
        raise CostError(SHALLOW.format(f"the merge base with {branch}") if is_shallow() else
                        f"HEAD shares no commit with origin/{branch}; is it fetched?") from error


def rows_of(now: Costs, standard: Standard) -> list[tuple[str, str, str, str]]:
    """A count that went stands beside the one that may be its new name."""
    before = standard.counts
    former = new_names(before, now.counts)
    rows = []
    for name, count in now.counts.items():
        old = before.get(former.get(name, name))
        if count or old:
            rows.append((f"{former[name]} -> {name}" if name in former else name,
                         "" if old is None else str(old), str(count),
                         "new" if old is None else change(old, count)))
    return rows + [(name, str(old), "", "gone") for name, old in before.items()
                   if old and name not in now.counts and name not in former.values()]


def gains(now: Costs, standard: Standard) -> list[str]:
    fallen = [f"{name} has fallen well below the baseline: {count} against {old}, "
              f"{change(old, count)}" for name, old in standard.counts.items()
              if (count := now.counts.get(name, old)) < old * (1 - NOTABLE_GAIN)]
    return fallen + ["It could grow back unnoticed. To keep the gain, run "
                     f"{PROJECT.accepting}, and commit the baseline."] * bool(fallen)


def report(now: Costs, standards: list[Standard], failures: list[str], notes: list[str]) -> None:
    lines = [f"## Cost gate: {'failed' if failures else 'passed'}", "",
             *(f"- `{line}`" for line in failures + notes)]
    for standard in standards:
        rows = rows_of(now, standard)
        print(f"Counts against {standard.name}")
        for row in [("", "before", "now", ""), *rows]:
            print("{:<40} {:>11} {:>11} {:>7}".format(*row).rstrip())
        lines += ["", f"| count | before | now | against `{standard.name}` |", "|---|--:|--:|--:|",
                  *("| {} | {} | {} | {} |".format(*row) for row in rows)]
    for note in notes:
        print(note)
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        with open(summary, "a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")


def say_failures(failures: list[str], advice: list[str]) -> None:
    for line in failures + advice * bool(failures):
        print(f"cost gate: {line}", file=sys.stderr, flush=True)


def check(now: Costs, build: Path, baseline_file: Path, against: str | None) -> list[str]:
    baseline = parse_baseline(baseline_file.read_text())
    failures = allocations(now)
    if against is not None:
        counts = measure_commit(against, build).counts
        standards = [Standard(against, counts, counts)]
    else:
        standards = [baseline_for(now, baseline, build)]
        failures += [f"{name}: the baseline lacks it" for name in now.counts
                     if name not in baseline.counts]
        if branch := os.environ.get("GITHUB_BASE_REF"):
            base = merge_base(branch)
            standards.append(standard_of(base, f"the merge base {base[:7]}", baseline, build))
    failures += [failure for standard in standards for failure in regressions(now, standard)]
    failures = list(dict.fromkeys(failures))
    say_failures(failures, [] if against or allocations(now) else
                 [f"if that is meant, accept it with: {PROJECT.accepting}"])
    report(now, standards, failures, gains(now, standards[0]) if standards[0].is_baseline else [])
    return failures


def accept(now: Costs, build: Path, baseline_file: Path, reason: str) -> list[str]:
    """It shows what it accepts, so that a new name or compiler cannot carry a slowdown unseen."""
    now.reason = reason
    if failures := allocations(now):
        say_failures(failures, [])
        return failures
    try:
        old = parse_baseline(baseline_file.read_text())
        report(now, [baseline_for(now, old, build)], [], [])
    except (CostError, OSError) as error:
        print(f"The new counts are compared with nothing: {error}")
    write_whole(baseline_file, json.dumps(asdict(now), indent=2) + "\n")
    print(f"The baseline is {baseline_file}")
    return []


def main() -> int:
    parser = argparse.ArgumentParser(prog=f"{PROJECT.scripts}/cost-gate", description=__doc__)
    parser.add_argument("--build", type=Path, default=PROJECT.build, help="a configured build")
    parser.add_argument("--as-built", action="store_true", help="do not build it first")
    parser.add_argument("--baseline", type=Path, default=FILE)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--against", metavar="REV", help="build that commit, and compare with it")
    choice.add_argument("--accept", metavar="REASON", nargs="?", help="rewrite the baseline",
                        const=os.environ.get("SHORTPULSE_REASON", ""))
    given = parser.parse_args()
    try:
        if given.accept is None and not given.baseline.exists():
            raise CostError(f"there is no baseline {given.baseline}; make it with: "
                            + PROJECT.accepting)
        if given.accept is not None and not given.accept.strip():
            raise CostError("--accept needs the reason why the costs move, after it or in "
                            "SHORTPULSE_REASON")
        build = given.build.resolve()
        now = measure(build, given.as_built)
        failures = (check(now, build, given.baseline, given.against) if given.accept is None
                    else accept(now, build, given.baseline, given.accept))
    except (CostError, OSError) as error:
        print(f"cost gate: {error}", file=sys.stderr)
        return 2
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
