"""The history of costs: a line of JSON for each commit. A line that cannot be read is kept.

commit, date, subject, dirty    the commit, and whether the checkout had changes to it
compiler, processor             what it was measured with
counts                          the gate's counts, each under a name that holds its scheme
ratios, milliseconds, nanoseconds, precision    the wall times that the page shows
megabytes                       the peak memory of each command, by GNU time
"""

import fcntl
import json
import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from tools import ROOT, to_text, write_whole

DEFAULT_FILE = ROOT / "out" / "history.jsonl"
Record = dict[str, Any]


def are_numbers(tree: object, depth: int) -> bool:
    """Whether it is a finite number within `depth` levels of objects or lists."""
    if depth == 0:
        return type(tree) is int or (type(tree) is float and math.isfinite(tree))
    items = list(tree.values()) if isinstance(tree, dict) else tree
    return isinstance(items, list) and all(are_numbers(item, depth - 1) for item in items)


def record_in(line: str) -> Record | None:
    depths = {"counts": 1, "ratios": 1, "milliseconds": 1, "megabytes": 1, "nanoseconds": 2,
              "precision": 5}
    try:
        record: Record = {key: {} for key in depths} | json.loads(line)
        datetime.fromisoformat(record["date"])
    except (ValueError, TypeError, KeyError):
        return None
    sound = isinstance(record.get("commit"), str) and all(
        isinstance(record[key], dict) and are_numbers(record[key], depth)
        for key, depth in depths.items())
    return record if sound else None


def identity(line: str) -> tuple[str, ...]:
    """Lines of one commit, state and compiler replace each other. A damaged one is like no other.
    """
    record = record_in(line)
    if record is None:
        return (line,)
    return record["commit"], "dirty" if record.get("dirty") else "", str(record.get("compiler"))


def is_dirty(line: str) -> bool:
    return identity(line)[1:2] == ("dirty",)


def lines_in(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip()]


def text_of(lines: list[str]) -> str:
    return "".join(line + "\n" for line in lines)


def read(file: Path) -> list[str]:
    return lines_in(to_text(file.read_bytes())) if file.exists() else []


def merged(lines: list[str], others: list[str], fresh_commit: str = "") -> list[str]:
    """`lines`, and those of `others` that they lack. For `fresh_commit`, the other line wins."""
    by_identity = {identity(line): line for line in others}
    keys = list(map(identity, lines))
    kept = [by_identity.get(key, line) if key[0] == fresh_commit else line
            for key, line in zip(keys, lines)]
    known = set(keys)
    return kept + [line for key, line in by_identity.items() if key not in known]


def with_record(lines: list[str], record: Record) -> list[str]:
    """It replaces the line of any earlier changes to its commit, which are gone."""
    kept = [line for line in lines if identity(line)[:2] != (record["commit"], "dirty")]
    return merged(kept, [json.dumps(record, separators=(",", ":"))], record["commit"])


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """NFS shares a lock only if it is on a file that is open for writing. Each holder removes that
    file, and whoever waited for it opens the next."""
    while True:
        with open(file, "a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            try:
                if not os.path.samestat(os.fstat(lock.fileno()), file.stat()):
                    continue
            except FileNotFoundError:
                continue
            try:
                yield
            finally:
                file.unlink()
            return


@contextmanager
def editing(file: Path) -> Iterator[list[str]]:
    """The file's lines, which are written back. Another process waits for its turn."""
    file = file.resolve()
    file.parent.mkdir(parents=True, exist_ok=True)
    with locked(file.with_name(f".{file.name}.lock")):  # the file itself is replaced
        lines = read(file)
        yield lines
        write_whole(file, text_of(lines))


def records(file: Path) -> list[Record]:
    """By date, the oldest first. It warns of each damaged line."""
    found = [record_in(line) for line in read(file)]
    for number, record in enumerate(found, start=1):
        if record is None:
            print(f"warning: line {number} of {file} is damaged; it is kept, and not drawn",
                  file=sys.stderr)
    return sorted(filter(None, found),
                  key=lambda record: datetime.fromisoformat(record["date"]).timestamp())
