"""Keeps the history of costs on a data branch, as its file history.jsonl."""

import argparse
import random
import sys
import time
from pathlib import Path

import history
from project import PROJECT
from tools import CostError, git, output_of

NAME = "history.jsonl"
MOST_TRIES = 10


def fetch(remote: str, ref: str) -> tuple[str | None, list[str]]:
    """The branch's commit, if there is such a branch, and its lines."""
    listed = git("ls-remote", "--", remote, ref).split()
    if not listed:
        return None, []
    git("fetch", "--quiet", "--no-write-fetch-head", "--", remote, ref)
    has_file = git("ls-tree", "--full-tree", listed[0], NAME)
    text = output_of("git", "cat-file", "blob", f"{listed[0]}:{NAME}") if has_file else ""
    return listed[0], history.lines_in(text)


def commit_with(lines: list[str], parent: str | None, message: str) -> str:
    """It is made without touching the checkout, and keeps the branch's other files."""
    blob = git("hash-object", "-w", "--stdin", given=history.text_of(lines))
    entries = git("ls-tree", "--full-tree", parent).splitlines() if parent else []
    entries = [entry for entry in entries if not entry.endswith("\t" + NAME)]
    tree = git("mktree", given=history.text_of([*entries, f"100644 blob {blob}\t{NAME}"]))
    return git("-c", "user.name=shortpulse CI", "-c", "user.email=ci@shortpulse.invalid",
               "commit-tree", tree, "-m", message, *(["-p", parent] if parent else []))


def pull(file: Path, remote: str, ref: str) -> None:
    with history.editing(file) as lines:
        lines[:] = history.merged(fetch(remote, ref)[1], lines, git("rev-parse", "HEAD"))


def push(file: Path, remote: str, ref: str) -> None:
    """Never forces. If another push came first, it merges with that one and tries again.

    The lines of uncommitted changes stay here, since nobody else can see what they measured.
    """
    head = git("rev-parse", "HEAD")
    ours = [line for line in history.read(file) if not history.is_dirty(line)]
    if not ours:
        raise CostError(f"{file} has no line of a checkout without changes; "
                        f"run {PROJECT.scripts}/track on one")
    for tries_left in reversed(range(MOST_TRIES)):
        parent, theirs = fetch(remote, ref)
        lines = history.merged(theirs, ours, head)
        if lines == theirs:
            return
        commit = commit_with(lines, parent, f"Record the costs of {head[:12]}")
        try:
            git("push", "--quiet", "--", remote, f"{commit}:{ref}")
            return
        except CostError:
            if tries_left == 0:
                raise
            time.sleep(random.random())


def main() -> int:
    parser = argparse.ArgumentParser(prog=f"{PROJECT.scripts}/history", description=__doc__)
    parser.add_argument("action", choices=("pull", "push"))
    parser.add_argument("--history", type=Path, default=history.DEFAULT_FILE, metavar="FILE")
    parser.add_argument("--remote", default="origin")
    parser.add_argument("--branch", default="cost-history")
    given = parser.parse_args()
    try:
        action = pull if given.action == "pull" else push
        action(given.history, given.remote, f"refs/heads/{given.branch}")
    except (CostError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
