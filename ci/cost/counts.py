"""Counts of work. They repeat from run to run, which wall time on a shared machine does not."""

import platform
import re
import tempfile
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from project import PROJECT
from tools import CostError, build_target, git, jobs, output_of

FORMAT = 1
WHOLE, TILE_KERNEL = "*counted_work*", "*solve_tile*"


@dataclass
class Costs:
    platform: str  # the compiler, the architecture and the vector target
    counts: dict[str, int]  # by "WHAT/SCHEME" or "WHAT/SCHEME/CASE"
    reason: str = ""
    format: int = FORMAT

    def __post_init__(self) -> None:
        # Release 1.1.0 left the scheme out of these names.
        self.counts = {re.sub(r"^(tiles|sweeps)/(?!collocation/)", r"\1/collocation/", name): count
                       for name, count in self.counts.items()}


def instructions(probe: Path, kernel: str, function: str) -> int:
    with tempfile.NamedTemporaryFile("r") as profile:
        output_of("valgrind", "--tool=callgrind", f"--toggle-collect={function}",
                  f"--callgrind-out-file={profile.name}", probe, "kernel", *kernel.split())
        total = re.search(r"^totals: ([1-9]\d*)", Path(profile.name).read_text(), re.MULTILINE)
    if total is None:
        raise CostError(f"callgrind counted nothing in {function} for {kernel}")
    return int(total[1])


def instructions_of(probe: Path, kernel: str) -> dict[str, int]:
    scheme, degree = kernel.split()
    whole = instructions(probe, kernel, WHOLE)
    if scheme != "collocation":
        return {f"instructions/{scheme}/P{degree}": whole}
    # Each part has a count of its own, so that a slowdown in the smaller one is not diluted.
    inside = instructions(probe, kernel, TILE_KERNEL)
    return {"instructions/collocation/run": whole, "instructions/collocation/kernel": inside,
            "instructions/collocation/bookkeeping": whole - inside}


def measure(build: Path, as_built: bool = False) -> Costs:
    if not as_built:
        build_target(build, PROJECT.probe.name)
    probe = build / PROJECT.probe
    compiler, target, *kernels = output_of(probe, "list").splitlines()
    if not kernels:
        raise CostError(f"{PROJECT.name} adds no scheme and no integrator, so nothing is counted")
    try:
        with ThreadPoolExecutor(jobs()) as pool:
            parts = list(pool.map(lambda kernel: instructions_of(probe, kernel), kernels))
    except RuntimeError:  # no thread could be started
        parts = [instructions_of(probe, kernel) for kernel in kernels]
    counts = {name: count for part in parts for name, count in part.items()}
    for line in output_of(probe, "counts", statuses=(0, 1)).splitlines():
        name, count = line.split()
        counts[name] = int(count)
    return Costs(f"{compiler}, {platform.machine()}, {target}", counts)


def commit_of(revision: str) -> str:
    try:
        return git("rev-parse", "--verify", "--end-of-options", f"{revision}^{{commit}}")
    except CostError as error:
        raise CostError(f"'{revision}' names no commit; is the whole history fetched?") from error


def configure_commit(revision: str, like: Path, folder: Path, *options: str) -> Path:
    """Unpacks a commit into `folder`, and returns its build, configured as the one `like` is."""
    cache = (like / "CMakeCache.txt").read_text()
    settings = re.findall(r"^(?:CMAKE_(?:CXX_COMPILER(?:_LAUNCHER)?|CXX_FLAGS|BUILD_TYPE|"
                          r"PREFIX_PATH)|shortpulse_DIR|SHORTPULSE_URL):\w+=.*", cache, re.M)
    # A user's commits are all built against the shortpulse that is at hand.
    if not PROJECT.is_ours:
        settings += [f"FETCHCONTENT_SOURCE_DIR_SHORTPULSE={fetched}"
                     for fetched in re.findall(r"^shortpulse_SOURCE_DIR:\w+=(.*)", cache, re.M)]
    git("archive", "--output", folder / "source.tar", commit_of(revision))
    output_of("tar", "-xf", folder / "source.tar", "-C", folder)
    output_of("cmake", "-S", folder, "-B", folder / "build", "-DSHORTPULSE_TESTS=OFF", *options,
              *(f"-D{setting}" for setting in settings))
    return folder / "build"


def measure_commit(revision: str, like: Path) -> Costs:
    with tempfile.TemporaryDirectory() as folder:
        return measure(configure_commit(revision, like, Path(folder), "-DSHORTPULSE_PROGRAM=OFF"))


def has_changes() -> bool:
    return bool(git("status", "--porcelain", "--untracked-files=no"))


def new_names(before: Collection[str], now: Collection[str]) -> dict[str, str]:
    """By each count that came, the one that went and differs from it in one part, if it is alone.

    The kind of count, which is the first part, must be the same.
    """
    def alike(one: str, other: str) -> bool:
        parts, others = one.split("/"), other.split("/")
        return (parts[0] == others[0] and len(parts) == len(others)
                and sum(a != b for a, b in zip(parts, others)) == 1)

    gone = [name for name in before if name not in now]
    found = {name: [old for old in gone if alike(name, old)] for name in now if name not in before}
    return {name: olds[0] for name, olds in found.items() if len(olds) == 1}


def change(before: float, now: float) -> str:
    return f"{now / before - 1:+.1%}" if before else "from 0" if now else "+0.0%"
