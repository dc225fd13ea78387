"""Faults to plant, and a seeded draw of small ones from the code that users' runs go through."""

import random
import re
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")
FLIPPED = {"<": ">", ">": "<", "<=": ">", ">=": "<", "==": "!=", "!=": "==",
           "+": "-", "-": "+", "+=": "-=", "-=": "+="}
OPERAND = r"[\w.:]+(?:\[[^\[\]]*\]|\([^()]*\))*"
KINDS: dict[str, tuple[str, Callable[[str], str]]] = {
    "a flipped comparison": (r"(?<= )(?:[<>]=?|[=!]=)(?= )", FLIPPED.__getitem__),
    "a flipped sign": (r"(?<= )[+-]=?(?= )", FLIPPED.__getitem__),
    "a scaled constant": (r"(?<=[*/+-] )(?:[1-9]\d*|\d+\.\d+)(?![\w.'])|"
                          r"(?<![\w.'-])(?:[1-9]\d*|\d+\.\d+)(?= [*/] )", "(2 * {})".format),
    "a dropped term": (rf" [+-] {OPERAND}(?: [*/] {OPERAND})*(?=[;),]| [+-] )", lambda _: ""),
}
NOT_CODE = r'//.*|^#.*|R"\((?s:.*?)\)"|"(?:\\.|[^"\\])*"' r"|'(?:\\.|[^'\\])'"


@dataclass
class Fault:
    name: str
    file: str
    sound: str
    faulty: str
    check: str = ""
    offset: int | None = None  # without one, `sound` must stand in the file just once

    def planted_in(self, text: str) -> str:
        if self.offset is None and text.count(self.sound) != 1:
            sys.exit(f"{self.name}: {self.file} must hold this once: {self.sound}")
        start = text.index(self.sound, self.offset)
        return text[:start] + self.faulty + text[start + len(self.sound):]


def faults_in(root: Path, file: Path, kind: str) -> Iterator[Fault]:
    text = file.read_text()
    code = re.sub(NOT_CODE, lambda found: "?" * len(found[0]), text, flags=re.MULTILINE)
    pattern, mutate = KINDS[kind]
    for found in re.finditer(pattern, code):
        start = found.start()
        line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
        name = file.relative_to(root).as_posix()
        yield Fault(f"{kind} at {name}:{line}:{column}", name, text[start:found.end()],
                    mutate(found[0]), offset=start)


def shuffled_pools(root: Path, seed: int) -> list[list[Fault]]:
    """Two for each kind: one in the code that judges, and one in the code that solves. Within
    each, all places are equally likely."""
    judging = ("reproductions/suite/**/*.cpp", "reproductions/upgrade/**/*.cpp",
               "reproductions/common/convergence/*.cpp", "reproductions/tools/verification/*.cpp")
    solving = ("solver/**/*.cpp", "reproductions/common/cases/*.cpp",
               "reproductions/tools/runs/*.cpp", "reproductions/tools/plots/*.cpp")
    pools = [[fault for pattern in patterns for file in sorted(root.glob(pattern))
              for fault in faults_in(root, file, kind)]
             for kind in KINDS for patterns in (judging, solving)]
    for pool in pools:
        random.Random(seed).shuffle(pool)
    return pools


def in_turns(pools: Iterable[Iterable[Item]], count: int) -> list[Item]:
    """One item from each pool in turn. No pool is asked for more than is taken from it."""
    waiting = deque(iter(pool) for pool in pools)
    taken: list[Item] = []
    while waiting and len(taken) < count:
        pool = waiting.popleft()
        if (item := next(pool, None)) is not None:
            taken.append(item)
            waiting.append(pool)
    return taken
