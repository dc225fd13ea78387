"""The project whose costs are measured: ours, or the user's that the environment describes."""

import os
import shlex
from dataclasses import dataclass
from pathlib import Path

TOOLS = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Project:
    name: str
    root: Path
    build: Path
    baseline: Path
    probe: Path  # within any build of it; the last part of this and the next is the target's name
    benchmarks: Path
    scripts: str  # the folder of cost-gate and the others, as a message spells it
    accepting: str  # the command that moves the baseline

    @property
    def is_ours(self) -> bool:
        return self.scripts == "ci"


def project_in_environment() -> Project:
    name = os.environ.get("SHORTPULSE_COSTS_OF")
    if name is None:
        root = TOOLS.parent
        return Project("shortpulse", root, root / "build", root / "reference/cost_baseline.json",
                       Path("bin/cost-probe"), root / "build/bin/benchmarks", "ci",
                       'ci/cost-gate --accept "why the costs move"')
    # The history needs no build, and so only the name and the current folder.
    root, build, baseline, benchmarks = (Path(os.environ.get(f"SHORTPULSE_{key}", Path.cwd()))
                                         for key in ("ROOT", "BUILD", "BASELINE", "BENCHMARKS"))
    return Project(name, root, build, baseline, Path(f"{name}_ci/{name}_probe"), benchmarks,
                   f"{build}/{name}_ci", "SHORTPULSE_REASON='why the costs move' cmake --build "
                   f"{shlex.quote(str(build))} --target {name}_accept_costs")


PROJECT = project_in_environment()
