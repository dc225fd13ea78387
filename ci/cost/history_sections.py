"""The sections of the cost page that come from the whole history."""

from collections import defaultdict
from html import escape

import diagrams
from counts import change
from history import Record
from lineage import Lineage
from markup import Markup, commit_link, counted, folded, grid, image, table
from steps import LEAST_STEP, Changes, Step
from timings import Points

ROWS_IN_VIEW = 30
NOISY = {"milliseconds": "Wall time", "megabytes": "Peak memory"}


def parts_of(name: str) -> tuple[str, str]:
    """The scheme of a count, and the rest of its name."""
    what, scheme, *case = name.split("/") if "/" in name else (name, "")
    return scheme, " ".join([what, *case])


def size_of(step: Step) -> str:
    if step.before is None or step.after is None:
        return f"new: {step.after:,}" if step.before is None else f"gone: {step.before:,}"
    kind = "worse" if step.after > step.before else "better" if step.after < step.before else ""
    return Markup(f'<b class="{kind}">{change(step.before, step.after)}</b> '
                  f"<small>{step.before:,} → {step.after:,}</small>")


def step_row(step: Step, lineage: Lineage, pages: str) -> list[str]:
    names = [new if old == new else f"{old} → {new}"
             for old, new in zip(parts_of(step.former_name or step.name), parts_of(step.name))]
    place = f"{commit_link(step.record, pages)} {escape(str(step.record.get('subject', '')))}"
    commit = step.record["commit"]
    if step.since["commit"] not in (commit, lineage.parent[commit]):
        place += f" <small>with the other commits since {commit_link(step.since, pages)}</small>"
    accepted = Markup(f"<small>Accepted:</small> {escape(step.reason)}") if step.reason else ""
    return [*names, size_of(step), Markup(place), accepted]


def compiler_note(before: Record, after: Record, pages: str) -> str:
    ratios = sorted((count / before["counts"][name], name)
                    for name, count in after["counts"].items()
                    if name.startswith("instructions/") and before["counts"].get(name))
    moved = " to ".join(f"{ratio - 1:+.1%} ({escape(' '.join(parts_of(name)))})"
                        for ratio, name in ratios[:1] + ratios[1:][-1:])
    return (f"<p>Commits before {commit_link(after, pages)} had another compiler, "
            f"{escape(str(before.get('compiler')))}, in place of "
            f"{escape(str(after.get('compiler')))}. "
            + (f"The instructions moved by {moved} there, which may be the compiler's doing, and "
               "so is not listed as a step." if moved else "") + "</p>")


def changes_section(lineage: Lineage, changes: Changes, pages: str) -> str:
    commits = counted(len({record["commit"] for record in lineage.records}), "commit")
    head = ["scheme", "count", "size", "commit", "reason"]
    place = {id(record): index for index, record in enumerate(lineage.records)}
    rows = [step_row(step, lineage, pages)
            for step in sorted(changes.steps, key=lambda step: -place[id(step.record)])]
    if len(lineage.records) < 2:
        body = f"<p>Nothing can be compared yet: the history holds {commits} of this branch.</p>"
    elif not rows:
        body = f"<p>No count changed by {LEAST_STEP:.0%} or more in the {commits} measured.</p>"
    else:
        body = (f"<p>The counts of work took {counted(len(rows), 'step')} of {LEAST_STEP:.0%} or "
                f"more in the {commits} measured. The newest is first.</p>"
                + table([head, *rows[:ROWS_IN_VIEW]], "steps"))
    if earlier := rows[ROWS_IN_VIEW:]:
        body += folded(counted(len(earlier), "earlier step"), table([head, *earlier], "steps"))
    return ("<h2>What changed?</h2>" + body
            + "".join(compiler_note(*pair, pages) for pair in changes.new_compilers))


def trend_pictures(records: list[Record], changes: Changes) -> tuple[list[str], list[str]]:
    """Those in which a count moved, and the flat ones. A count goes by its latest name."""
    latest = {step.former_name: step.name for step in changes.steps if step.former_name}

    def latest_name(name: str) -> str:
        for _ in latest:  # a name may come back, so the chain has no sure end
            name = name if name in records[-1]["counts"] else latest.get(name, name)
        return name

    charts: dict[str, dict[str, Points]] = defaultdict(lambda: defaultdict(list))
    marks: dict[str, dict[int, float]] = defaultdict(dict)
    homes = {}
    for name in {name for growth in changes.growth for name in growth}:
        scheme, rest = parts_of(latest_name(name))
        what, _, case = rest.partition(" ")
        homes[name] = (f"{scheme}, {what}", case) if what in ("tiles", "sweeps") else (scheme, rest)
    for index, growth in enumerate(changes.growth):
        for name, factor in growth.items():
            if records[index]["counts"][name]:
                charts[homes[name][0]][homes[name][1]].append([index, 100 * (factor - 1)])
    place = {id(record): index for index, record in enumerate(records)}
    for step in changes.steps:
        if step.before and step.after and step.before != step.after:
            marks[homes[step.name][0]][place[id(step.record)]] = abs(step.after / step.before - 1)
    pictures = {title: image(f"The trend of {title}",
                             diagrams.trend(title, curves, records, marks.get(title, {})))
                for title, curves in sorted(charts.items())}
    return ([picture for title, picture in pictures.items() if title in marks],
            [picture for title, picture in pictures.items() if title not in marks])


def noisy_pictures(records: list[Record]) -> list[str]:
    pictures = []
    for unit, title in NOISY.items():
        curves: dict[str, Points] = defaultdict(list)
        for index, record in enumerate(records):
            for work, value in record.get(unit, {}).items():
                curves[work] += [[index, value]] * (value > 0)
        if drawn := {work: points for work, points in curves.items() if points}:
            pictures.append(image(f"{title} (noisy)",
                                  diagrams.noisy_trend(f"{title} (noisy)", unit, drawn, records)))
    return pictures


def trend_section(lineage: Lineage, changes: Changes) -> str:
    moved, flat = trend_pictures(lineage.records, changes)
    noisy = noisy_pictures(lineage.records)
    return ("<h2>How did the costs move?</h2><p>Each count is drawn as its change since it was "
            "first measured, with the oldest commit on the left. The axis names the commits of the "
            "largest steps. A dotted line marks a change of compiler, whose effect on the "
            "instructions is left out.</p>" + grid(19, moved)
            + (folded(f"{counted(len(flat), 'diagram')} with no step", grid(19, flat))
               if flat else "")
            + ("<p>The wall time and the peak memory of each command are noisy. They depend on the "
               "machine and on its load, so they are never gated, and never listed as steps.</p>"
               + grid(24, noisy) if noisy else ""))


def commits_section(lineage: Lineage, pages: str) -> str:
    def listed(records: list[Record], remark: str = "") -> str:
        return "<ul>" + "".join(
            f"<li>{commit_link(one, pages)} {escape(one['date'][:10])} "
            f"{escape(str(one.get('subject', '')))}{remark}</li>"
            for one in records[::-1]) + "</ul>"

    body = folded(f"{counted(len(lineage.records), 'measurement')}, the newest first",
                  listed(lineage.records))
    if lineage.by_date:
        body += (f"<p>This clone lacks the commits of the oldest {lineage.by_date:,}, so those are "
                 "in the order of their dates.</p>")
    if lineage.left_out:
        body += folded(f"{counted(len(lineage.left_out), 'measurement')} left out",
                       "<p>These are of commits that were amended, rebased or made on another "
                       "branch, or of changes that were not committed.</p>"
                       + listed(lineage.left_out, " (left out)"))
    return "<h2>Which commits were measured?</h2>" + body
