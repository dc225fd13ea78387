"""Exact solutions. The manual's page on the equations has their formulas."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arguments import Form, interval, number, row
from ._profile import Points, Profile

_MOST_SOLITONS = _core.limits["solitons"]


class Solution:
    """A solution that is known at every label y and time. `solve` takes one in place of u."""

    def __init__(self, kind: str, equation: str, parameters: dict[str, Any]) -> None:
        self._recipe = kind, equation, parameters
        self._form = Form(equation)
        self._exact: _core.Solution = getattr(_core, kind)(self._form.name, *parameters.values())

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, self._recipe

    def __repr__(self) -> str:
        kind, equation, parameters = self._recipe
        given = [f"{name}={value}" for name, value in parameters.items() if value != []]
        return f"{kind}({equation!r}, {', '.join(given)})"

    @property
    def equation(self) -> str:
        """The equation's name."""
        return self._form.name

    @property
    def period(self) -> float | None:
        """The period in x, or None."""
        return self._exact.period_x or None

    def at(self, y: ArrayLike, t: float) -> Points:
        """The points that have these labels."""
        labels = row("y", y)
        return Points._from_table(self._form, labels, self._exact.at(labels, number("t", t)))

    def profile(self, t: float, domain: ArrayLike | None = None) -> Profile:
        """The curve over `domain` in y. A periodic wave needs none, and then goes on for ever."""
        if domain is None and not self.period:
            raise ValueError("this solution is not periodic, so give domain=(left, right) in y")
        ends = (0, self._exact.period_y) if domain is None else interval("domain", domain)
        return Profile(self._exact.snapshot(ends, number("t", t), domain is None))


def _lists(**given: ArrayLike) -> dict[str, Any]:
    lists = {name: row(name, values, real=False).tolist() for name, values in given.items()}
    if len(lists["p"]) > _MOST_SOLITONS:
        raise ValueError(f"there may be at most {_MOST_SOLITONS} solitons")
    return lists


def soliton(equation: str, p: ArrayLike, alpha: ArrayLike, *, beta: ArrayLike = (),
            d: ArrayLike = ()) -> Solution:
    """One or more solitons. `beta` is for an equation with a v, and `d` has their phases.

    >>> soliton("sp", p=1, alpha=4).at(0, 0).u
    array([2.])
    """
    return Solution("soliton", equation, _lists(p=p, alpha=alpha, beta=beta, d=d))


def sg_soliton(equation: str, p: ArrayLike, c: ArrayLike, *, c_tilde: ArrayLike = (),
               s0: float = 0) -> Solution:
    """Solitons of the sine-Gordon form. `c_tilde` is for novel-coupled-sp.

    >>> sg_soliton("novel-coupled-sp", 1, 1, c_tilde=0.4)
    sg_soliton('novel-coupled-sp', p=[1.0], c=[1.0], c_tilde=[0.4], s0=0.0)
    """
    return Solution("sg_soliton", equation,
                    _lists(p=p, c=c, c_tilde=c_tilde) | {"s0": number("s0", s0)})


def cn_wave(equation: str, kappa: float, a: float) -> Solution:
    """The periodic wave of sp, which has loops if kappa^2 is over 1/2.

    >>> cn_wave("sp", 0.9, 1.3).profile(0).is_folded
    True
    """
    return Solution("cn_wave", equation, {"kappa": number("kappa", kappa), "a": number("a", a)})


def dark_soliton(equation: str, kappa: float, gamma: float, phi: float) -> Solution:
    """The soliton of defocusing-modified-sp, for which kappa^2 (gamma^2 - 1) must be 1.

    >>> dark_soliton("defocusing-modified-sp", -3 / 4, 5 / 3, 2).at(0, 0).u.dtype
    dtype('complex128')
    """
    given = {"kappa": kappa, "gamma": gamma, "phi": phi}
    return Solution("dark_soliton", equation, {name: number(name, given[name]) for name in given})
