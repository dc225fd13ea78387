"""The stored counts that the gate holds a build to, and the commits that moved them."""

import json
import os

from counts import FORMAT, Costs
from project import PROJECT
from tools import ROOT, CostError, git

FILE = PROJECT.baseline
NAME = os.path.relpath(FILE, ROOT)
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


def baseline_at(commit: str) -> Costs:
    return parse_baseline(git("show", f"{commit}:./{NAME}"))


def commits_that_moved_it(tip: str) -> list[str]:
    """Newest first."""
    return git("log", "--format=%H", "--topo-order", tip, "--", NAME).split()
