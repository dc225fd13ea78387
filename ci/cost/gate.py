"""Fails if a count of work has grown by more than 3% over the baseline, or over a commit.

In a pull request, which GITHUB_BASE_REF marks, the commit is the merge base.
"""

import argparse
import json
import os
import sys
from dataclasses import asdict
from pathlib import Path

from counts import FORMAT, Costs, has_changes, measure, measure_commit
from tools import ROOT, CostError, git, write_whole

BASELINE = ROOT / "reference" / "cost_baseline.json"
ALLOWED_GROWTH = 0.03


def parse_baseline(text: str) -> Costs:
    try:
        costs = Costs(**json.loads(text))
        sound = costs.counts and all(type(n) is int and n >= 0 for n in costs.counts.values())
    except (ValueError, TypeError, AttributeError) as error:
        raise CostError(f"the baseline is damaged: {error}") from error
    if not sound or costs.format != FORMAT:
        raise CostError(f"the baseline must be of format {FORMAT}, and hold whole counts")
    return costs


def allocations(now: Costs) -> list[str]:
    return [f"{name}: {count} in the time loop, where there must be none"
            for name, count in now.counts.items() if name.startswith("allocations/") and count]


def regressions(now: Costs, before: Costs, new_counts_fail: bool) -> list[str]:
    failures = [f"{name}: it is no longer measured" for name in before.counts
                if name not in now.counts]
    for name, count in now.counts.items():
        old = before.counts.get(name)
        if old is None and new_counts_fail:
            failures.append(f"{name}: the baseline lacks it")
        elif old and count > old * (1 + ALLOWED_GROWTH):
            failures.append(f"{name}: {count} against {old}, {count / old - 1:.1%} worse")
    return failures + allocations(now)


def with_accepted(before: Costs, old_baseline: Costs, baseline: Costs) -> Costs:
    """`before`, with each growth and each removal that was accepted between the two baselines."""
    counts = dict(before.counts)
    for name, old in old_baseline.counts.items():
        if name not in baseline.counts:
            counts.pop(name, None)
        elif name in counts and 0 < old < baseline.counts[name]:
            counts[name] = round(counts[name] * baseline.counts[name] / old)
    return Costs(before.platform, counts)


def costs_before(now: Costs, baseline: Costs, build: Path,
                 against: str | None) -> tuple[str, Costs]:
    """What to compare with, and its name."""
    if against is not None:
        return against, measure_commit(against, build)
    if branch := os.environ.get("GITHUB_BASE_REF"):
        base = git("merge-base", "HEAD", f"refs/remotes/origin/{branch}")
        name = f"the merge base {base[:7]}"
    elif baseline.platform == now.platform:
        return "the baseline", baseline
    else:
        print(f"The baseline ({baseline.platform}) is not comparable with this build "
              f"({now.platform}).", flush=True)
        base, name = "HEAD" if has_changes() else "HEAD^", "the parent commit"
    old_baseline = parse_baseline(git("show", f"{base}:{BASELINE.relative_to(ROOT)}"))
    return name, with_accepted(measure_commit(base, build), old_baseline, baseline)


def report(now: Costs, name: str, before: Costs, failures: list[str]) -> None:
    rows = [(key, count, f"{count / before.counts[key] - 1:+.1%}" if before.counts.get(key)
             else "new") for key, count in now.counts.items() if count]
    print(f"Counts against {name}")
    for key, count, change in rows:
        print(f"{key:<40}{count:>11} {change:>7}")
    if summary := os.environ.get("GITHUB_STEP_SUMMARY"):
        lines = [f"## Cost gate: {'failed' if failures else 'passed'}", "",
                 *(f"- `{failure}`" for failure in failures), "",
                 f"| count | now | against `{name}` |", "|---|--:|--:|",
                 *("| {} | {} | {} |".format(*row) for row in rows)]
        with open(summary, "a", encoding="utf-8") as file:
            file.write("\n".join(lines) + "\n")


def check(build: Path, baseline_file: Path, against: str | None = None) -> list[str]:
    baseline = parse_baseline(baseline_file.read_text())
    now = measure(build)
    name, before = costs_before(now, baseline, build, against)
    failures = regressions(now, before, new_counts_fail=before is baseline)
    report(now, name, before, failures)
    return failures


def accept(build: Path, baseline: Path, reason: str) -> list[str]:
    if not reason.strip():
        raise CostError("--accept needs the reason why the costs move")
    now = measure(build)
    now.reason = reason
    if not allocations(now):
        write_whole(baseline, json.dumps(asdict(now), indent=2) + "\n")
    return allocations(now)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/cost-gate", description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured build")
    parser.add_argument("--baseline", type=Path, default=BASELINE)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--against", metavar="REV", help="build that commit, and compare with it")
    choice.add_argument("--accept", metavar="REASON", help="rewrite the baseline")
    given = parser.parse_args()
    try:
        if given.accept is None:
            failures = check(given.build.resolve(), given.baseline, given.against)
        else:
            failures = accept(given.build.resolve(), given.baseline, given.accept)
    except (CostError, OSError) as error:
        print(f"cost gate: {error}", file=sys.stderr)
        return 2
    for failure in failures:
        print(f"cost gate: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
