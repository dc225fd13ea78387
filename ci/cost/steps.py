"""Finds where the counts of a history changed, and which of those changes were accepted."""

from collections import defaultdict
from dataclasses import dataclass, field

from baseline import ALLOWED_GROWTH, baseline_at, commits_that_moved_it
from counts import Costs, new_names
from history import Record
from lineage import Lineage
from tools import CostError

LEAST_STEP = 0.01


@dataclass
class Step:
    name: str
    record: Record
    previous: Record
    since: Record  # the record that it is compared with, which is earlier if the count crept
    before: int | None  # none for a count that came
    after: int | None  # none for one that went
    former_name: str = ""
    reason: str = ""


@dataclass
class Level:
    """Where a count stands at one record."""

    record: Record
    count: int
    last_step: tuple[Record, int]
    growth: float = 1  # since it was first measured, without what a new compiler did


@dataclass
class Changes:
    steps: list[Step] = field(default_factory=list)  # oldest first
    new_compilers: list[tuple[Record, Record]] = field(default_factory=list)  # before and after
    growth: list[dict[str, float]] = field(default_factory=list)  # for each record


Levels = dict[str, Level]


def differs(before: int, after: int) -> bool:
    return before != after and abs(after - before) >= LEAST_STEP * before


def next_level(name: str, former_name: str, record: Record, old: Level, steps: list[Step]) -> Level:
    """Small changes add up, so that a creep becomes a step too."""
    count = record["counts"][name]
    level = Level(record, count, old.last_step,
                  old.growth * count / old.count if count and old.count else old.growth)
    for since, before in ((old.record, old.count), old.last_step):
        if former_name or differs(before, count):
            if before or count:
                steps.append(Step(name, record, old.record, since, before, count, former_name))
            level.last_step = (record, count)
            break
    return level


def levels_at(record: Record, latest: Levels, same_compiler: Levels, changes: Changes) -> Levels:
    """Instructions compare only under one compiler. The other counts compare under any."""
    counts, levels = record["counts"], {}
    previous = next((level.record for level in latest.values()), None)
    former = new_names(latest, counts)
    for name, count in counts.items():
        key = former.get(name, name)
        old = (same_compiler if name.startswith("instructions/") else latest).get(key)
        if old and key in latest:
            levels[name] = next_level(name, former.get(name, ""), record, old, changes.steps)
            continue
        levels[name] = Level(record, count, (record, count),
                             latest[key].growth if key in latest else 1)
        if previous and count and key not in latest:
            changes.steps.append(Step(name, record, previous, previous, None, count))
    changes.steps += [Step(name, record, old.record, old.record, old.count, None)
                      for name, old in latest.items()
                      if old.count and name not in counts and name not in former.values()]
    if previous and not same_compiler:
        changes.new_compilers.append((previous, record))
    return levels


def accepts(old: Costs, new: Costs, step: Step) -> bool:
    """Whether a move of the baseline takes in that step."""
    before, after = old.counts.get(step.former_name or step.name), new.counts.get(step.name)
    if not (step.before and step.after and before and after):
        return bool(before) == bool(step.before) and bool(after) == bool(step.after)
    if new.platform == step.record.get("compiler"):
        return abs(after / step.after - 1) <= ALLOWED_GROWTH and (
            after != before or bool(step.former_name))
    return abs(after / before * step.before / step.after - 1) <= ALLOWED_GROWTH and after != before


def add_reasons(steps: list[Step], lineage: Lineage) -> None:
    """A step is accepted with it, or by the first move of the baseline after it."""
    place = {commit: index for index, commit in enumerate(lineage.parent)}
    moves = []
    for commit in commits_that_moved_it(lineage.tip) if lineage.tip and steps else ():
        try:
            moves.append((place[commit], baseline_at(f"{commit}^"), baseline_at(commit)))
        except CostError:  # the first baseline moved nothing
            continue
    in_git = {record["commit"] for record in lineage.records[lineage.by_date:]}
    for step in (step for step in steps if step.record["commit"] in in_git):
        for index, old, new in sorted(moves, key=lambda move: move[0]):
            if index > place[step.previous["commit"]] and accepts(old, new, step):
                step.reason = str(new.reason)
            if index >= place[step.record["commit"]]:
                break


def changes_in(lineage: Lineage) -> Changes:
    """Each record is compared with the nearest of its ancestors, by first parents."""
    changes = Changes()
    records = defaultdict(list)
    for record in lineage.records:
        records[record["commit"]].append(record)
    # By commit, the levels under each compiler. The latest compiler is the last.
    states: dict[str, dict[str, Levels]] = {}
    for commit, parent in lineage.parent.items():
        state = states.get(parent, {})
        for record in records[commit]:
            compiler = str(record.get("compiler"))
            levels = levels_at(record, next(reversed(state.values()), {}), state.get(compiler, {}),
                               changes)
            state = {key: old for key, old in state.items() if key != compiler} | {compiler: levels}
            changes.growth.append({name: level.growth for name, level in levels.items()})
        states[commit] = state
    add_reasons(changes.steps, lineage)
    return changes
