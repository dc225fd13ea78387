"""The checked solve."""

from __future__ import annotations

import math
import operator
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._arguments import AccuracyWarning, Form, interval, number, row
from ._exact import Solution
from ._method import DEFAULT_ACCURACY, method_of
from ._profile import Profile
from ._pulse import Field, left_out, make_pulse


class Norms(NamedTuple):
    """The L2 and maximum norms over y of an error."""

    l2: float
    linf: float


class Invariant(NamedTuple):
    """`drift` is its change, less what the scheme's own boundary flux has carried out."""

    initial: float
    final: float
    outflow: float
    drift: float


@dataclass(frozen=True)
class Run:
    """What `solve` found. `shortfall` says why it missed the accuracy, and is otherwise empty.

    `errors` are those at the end, if u was a Solution. `fraction_left` is the share of a pulse
    that has left an open domain. With cells in place of an accuracy, `error_estimate` is NaN.
    """

    equation: str
    times: tuple[float, ...]
    domain: tuple[float, float]
    error_estimate: float
    fold_time: float | None
    fold_time_error: float | None
    shortfall: str
    profiles: tuple[Profile, ...] = field(repr=False)
    fraction_left: float | None = None
    warnings: tuple[str, ...] = ()
    errors: dict[str, Norms] = field(default_factory=dict, repr=False, hash=False)
    invariants: dict[str, Invariant] = field(default_factory=dict, repr=False, hash=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"errors": {}, "invariants": {}, **state})  # 1.2 pickled neither

    def profile(self, t: float | None = None) -> Profile:
        """The profile at one of `times`, or else at the end."""
        time = self.times[-1] if t is None else number("t", t)
        nearest = min(self.profiles, key=lambda one: abs(one.t - time))
        if not math.isclose(nearest.t, time, rel_tol=1e-12):
            raise ValueError(f"no profile was kept at t = {time}, and the nearest is at "
                             f"{nearest.t}; give solve that time in times")
        return nearest


def solve(equation: str, u: Field | Solution, end: float, *, v: Field | None = None,
          times: ArrayLike | None = None, accuracy: float | None = None,
          domain: ArrayLike | None = None, periodic: bool = False, landmarks: ArrayLike = (),
          progress: Callable[[float], object] | None = None, scheme: str | None = None,
          cells: int | None = None, degree: int | None = None, integrator: str | None = None,
          step: float | None = None) -> Run:
    """Carries a pulse from t = 0 to `end`, and estimates the error.

    u, v       each a function of an array of x, or a pair of arrays (x, values); or u is a Solution
    times      at which profiles are kept, beside `end`; by default 0
    accuracy   the largest error in the fields that is wanted; by default 1e-6
    domain     (left, right) in x at t = 0, or in y for a Solution; by default it is chosen
    periodic   whether the domain is one period
    landmarks  the places of any narrow features of a function, away from x = 0
    progress   is called now and then with the share that is done, and at last with 1
    scheme     by default "collocation"; or "integration" with cells, or for a periodic wave
    cells      that many equal ones, in place of an accuracy
    degree     with cells, that of the polynomials; by default 2
    integrator with cells, "adaptive", the default, or "rk4", "ssp-rk3", "conservative", "fehlberg"
    step       for the last four; by default a tenth of a cell, or less if the problem needs it

    AccuracyWarning says if the accuracy is missed, if the data are flawed, if a fold is in doubt,
    or if much of the pulse leaves the domain. It raises Breakdown if the solution blows up.

    >>> run = solve("complex-sp", lambda x: 0.5 * np.exp(2j * x - x**2 / 9), 5, times=[1, 2])
    >>> run.times, run.error_estimate < 1e-6
    ((1.0, 2.0, 5.0), True)
    """
    form = Form(equation)
    kept = _times_of(number("end", end), times)
    method = method_of(form, periodic, accuracy, scheme, cells, degree, integrator, step)
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of the share that is done")
    ends = None if domain is None else interval("domain", domain)
    if not isinstance(u, Solution):
        periodic = periodic or _core.is_direct(method.scheme)
    request = _core.Request(kept, method.accuracy, ends or (math.nan, math.nan), bool(periodic),
                            method.scheme, method.cells, method.degree, method.integrator,
                            method.step)
    request.check(form.name)
    beyond: list[str] = []
    if not isinstance(u, Solution):
        if periodic and ends is None:
            raise ValueError("a periodic wave needs its period, as domain=(left, right)")
        data: _core.Pulse | _core.Solution = make_pulse(
            form, u, v, ends, method.accuracy or DEFAULT_ACCURACY, landmarks)
        if ends is not None and not periodic:
            beyond = left_out(form, u, v, ends[1], method.accuracy or DEFAULT_ACCURACY, landmarks)
    elif u.equation != form.name or v is not None:
        raise ValueError(f"u is an exact solution, so it needs the equation {u.equation}, and no v")
    else:
        data = u._exact.in_x() if _core.is_direct(method.scheme) else u._exact
    result = data.solve(request, progress)
    if progress is not None:
        progress(1.0)
    told = (*_warnings_of(result), *beyond)
    for warning in told:
        warnings.warn(warning, AccuracyWarning, stacklevel=2)
    is_chosen = ends is None and not isinstance(u, Solution)
    return Run(form.name, tuple(kept), result.domain(), result.error_estimate, result.fold_time,
               result.fold_time_error, result.shortfall,
               tuple(Profile(snapshot, is_chosen) for snapshot in result.take_snapshots()),
               result.fraction_left, told,
               {name: Norms(*norms) for name, norms in result.errors().items()},
               {name: Invariant(*values) for name, values in result.invariants().items()})


def _warnings_of(result: _core.Result) -> tuple[str, ...]:
    told = [result.shortfall] if result.shortfall else []
    told += [warning for warning in result.warnings if warning not in result.shortfall]
    if result.has_lost_much():
        told.append(f"{100 * (result.fraction_left or 0):.3g}% of the pulse has left the domain; "
                    "this does not affect the rest, and a domain further left than "
                    f"{result.domain()[0]:.4g} keeps more")
    return tuple(told)


def _times_of(end: float, times: ArrayLike | None) -> list[float]:
    if end < 0:
        raise ValueError(f"end must not be negative, and is {end}")
    given = [0.0] if times is None else row("times", times).tolist()
    kept = sorted({end, *(time for time in given if not math.isclose(time, end, rel_tol=1e-12))})
    if kept[0] < 0 or kept[-1] > end:
        raise ValueError(f"times must be from 0 to end, which is {end}")
    return kept


def set_threads(count: int) -> None:
    """Limits the threads of the solves, which by default is one for each core. One uses three.

    Results do not depend on it. Call it while no solve is running.
    """
    if not 1 <= operator.index(count) <= 4096:
        raise ValueError(f"the count of threads must be from 1 to 4096, not {count}")
    _core.set_threads(count)
