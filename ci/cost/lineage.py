"""Sets the lines of a history in git's order."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from urllib.parse import quote

from history import Record
from tools import CostError, git


@dataclass
class Lineage:
    """The commits that lead to the checkout or on from it, and the records of each."""

    parent: dict[str, str] = field(default_factory=dict)  # the first; parents come before children
    records: list[Record] = field(default_factory=list)  # in that order
    by_date: int = 0  # how many of the first records are of commits that git does not have
    left_out: list[Record] = field(default_factory=list)
    tip: str = ""  # the newest commit that git has


def ancestry(*tips: str) -> dict[str, list[str]]:
    rows = git("rev-list", "--topo-order", "--reverse", "--parents", *tips, "--").splitlines()
    return {commit: parents for commit, *parents in map(str.split, rows)}


def tip_among(measured: set[str]) -> str:
    """HEAD, or its last descendant that was measured, so that an old checkout hides nothing."""
    tip = git("rev-parse", "HEAD")
    descendants = {tip}
    for commit, parents in ancestry("HEAD", "--branches", "--remotes", "--tags").items():
        if descendants.intersection(parents):
            descendants.add(commit)
            tip = commit if commit in measured else tip
    return tip


def known_to_git(commits: set[str]) -> set[str]:
    hashes = "".join(f"{commit}\n" for commit in commits if re.fullmatch("[0-9a-f]{40,}", commit))
    rows = git("cat-file", "--batch-check", given=hashes).splitlines()
    return {row.split()[0] for row in rows if row.split()[1] == "commit"}


def seconds_of(record: Record) -> float:
    return datetime.fromisoformat(record["date"]).timestamp()


def lineage_of(records: list[Record]) -> Lineage:
    """The records are by date. Those of commits that git lacks keep that order, if they are older
    than the rest, as in a shallow clone. Any other was amended, rebased or left on another branch.
    """
    commits = {record["commit"] for record in records}
    try:
        tip = tip_among(commits)
        graph, known = ancestry(tip), known_to_git(commits)
    except CostError:  # an unpacked archive has no git
        tip, graph, known = "", {}, set()
    start = min((seconds_of(one) for one in records if one["commit"] in graph), default=None)
    early = list(dict.fromkeys(one["commit"] for one in records if one["commit"] not in known
                               and (start is None or seconds_of(one) <= start)))
    parent = dict(zip(early, ["", *early]))
    parent |= {commit: (parents or early[-1:] or [""])[0] for commit, parents in graph.items()}
    place = {commit: index for index, commit in enumerate(parent)}
    placed = sorted((one for one in records if one["commit"] in place),
                    key=lambda one: (place[one["commit"]], bool(one.get("dirty"))))
    # Uncommitted changes are no part of any later commit.
    kept = [one for one in placed if not one.get("dirty") or one is placed[-1]]
    shown = set(map(id, kept))
    return Lineage(parent, kept, sum(one["commit"] not in graph for one in kept),
                   [one for one in records if id(one) not in shown], tip)


def commit_pages() -> str:
    """The address under which the remote shows its commits, or nothing. It holds no password."""
    try:
        remote = git("remote", "get-url", "origin")
    except CostError:
        return ""
    found = (re.fullmatch(r"https?://(?:[^/]*@)?([\w.-]+(?::\d+)?)/(.+)", remote)
             or re.fullmatch(r"(?:ssh|git)://(?:[^/]*@)?([\w.-]+)(?::\d+)?/(.+)", remote)
             or re.fullmatch(r"(?:[^/@]+@)?([\w-]+\.[\w.-]+):(?!//)(.+)", remote))
    if not found:
        return ""
    path = quote(found[2].strip("/").removesuffix(".git"), errors="surrogateescape")
    return f"https://{found[1]}/{path}/commit/"
