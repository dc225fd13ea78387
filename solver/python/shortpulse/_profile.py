"""The solution at one time."""

from __future__ import annotations

import warnings
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import AccuracyWarning, Form, Reals, Values, numbers, row

_POINTS_IN_A_CELL = 24
_FEWEST_POINTS = 1000
_FAINT = 1e-4


class Points(NamedTuple):
    """Points of a curve, with their labels y and rho = dx/dy. v is None if there is one field."""

    y: Reals
    x: Reals
    u: Values
    v: Values | None
    rho: Reals

    @classmethod
    def _from_table(cls, form: Form, y: Reals, table: Reals) -> Points:
        u, *v = form.to_fields(table[2:])
        return cls(y, table[0], u, v[0] if v else None, table[1])


class Envelope(NamedTuple):
    """The modulus of a complex field, or of a real one's analytic signal, at evenly spaced x.

    `width` is the full width at half the maximum of its square.
    """

    x: Reals
    modulus: Reals
    peak: float
    width: float


class Spectrum(NamedTuple):
    """The integral of u exp(-ikx) dx, at evenly spaced k, which for a real field start from 0."""

    k: Reals
    values: Values


class Profile:
    """A curve in the space of x and the fields. Where it is folded, an x has several branches.

    >>> loop = soliton("sp", 1, 4).profile(0, (-30, 30))
    >>> loop.is_folded, loop.at(-2).round(4)
    (True, array([0.5768, 2.    , 0.5768]))
    """

    def __init__(self, snapshot: _core.Snapshot, zero_to_the_right: bool = False) -> None:
        self._snapshot = snapshot
        self._zero_to_the_right = zero_to_the_right
        self._form = Form(snapshot.equation())

    def __reduce__(self) -> tuple[Any, ...]:
        return Profile, (self._snapshot, self._zero_to_the_right)

    def __repr__(self) -> str:
        return (f"<Profile of {self._form.name} at t = {self.t:g}, from x = {self.x[0]:.4g} to "
                f"{self.x[-1]:.4g}{', folded' if self.is_folded else ''}>")

    @cached_property
    def _points(self) -> Points:
        edges = self._snapshot.edges()
        cells = len(edges) - 1
        count = max(_POINTS_IN_A_CELL, 1 + _FEWEST_POINTS // cells)
        y = np.interp(np.arange(cells * count + 1) / count, np.arange(cells + 1), edges)
        return Points._from_table(self._form, y, self._snapshot.at(y))

    @property
    def t(self) -> float:
        """The time."""
        return self._snapshot.time

    @property
    def is_folded(self) -> bool:
        """Whether x turns back anywhere."""
        return self._snapshot.is_folded()

    @property
    def x(self) -> Reals:
        """x along the curve, at enough points for a plot."""
        return self._points.x

    @property
    def u(self) -> Values:
        """u at the same points."""
        return self._points.u

    @property
    def v(self) -> Values | None:
        """v at the same points, or None if the equation has one field."""
        return self._points.v

    @property
    def y(self) -> Reals:
        """The label of each point, which only rises."""
        return self._points.y

    @property
    def rho(self) -> Reals:
        """dx/dy, which is negative in a loop."""
        return self._points.rho

    def at(self, x: ArrayLike, field: str = "u") -> Values:
        """The field on each branch over one x, in order along the curve.

        For an array of x it gives one value for each, so each must have just one branch.
        """
        places = numbers("x", x)
        flat = places.ravel()
        order = np.argsort(flat)
        owners, table = self._snapshot.branches(flat[order])
        found = self._form.to_fields(table[2:])[self._form.index(field)]
        branches = np.bincount(order[owners], minlength=flat.size)
        is_zero = (branches == 0) & (self._zero_to_the_right and flat > self.x[-1])
        if places.ndim == 0:
            return np.zeros(1, found.dtype) if is_zero[0] else found
        for i in np.flatnonzero((branches != 1) & ~is_zero)[:1]:
            raise ValueError(f"the profile has {branches[i]} branches over x = {flat[i]:g}; "
                             "ask for one x at a time")
        values = np.zeros(flat.size, found.dtype)
        values[order[owners]] = found
        return values.reshape(places.shape)

    def distance(self, x: ArrayLike, u: ArrayLike, v: ArrayLike | None = None) -> float:
        """The greatest distance from any of the points to this curve, as `compare` measures it.

        It does not ask whether the points hold the whole pulse.

        >>> round(soliton("sp", 1, 4).profile(0, (-30, 30)).distance([-2], [2.25]), 9)
        0.25
        """
        places = row("x", x)
        fields = [row(name, values, real=False)
                  for name, values in zip(self._form.fields, self._form.given(u, v))]
        table = self._form.to_table(fields, places)
        distances = self._snapshot.distances(places, table)
        if self._zero_to_the_right:
            from_axis = np.hypot(np.linalg.norm(table, axis=0), np.minimum(places - self.x[-1], 0))
            distances = np.minimum(distances, from_axis)
        return float(distances.max())

    def envelope(self, field: str = "u") -> Envelope:
        """Raises ValueError if the profile is folded."""
        wave = self._waveform(field)
        return Envelope(wave["x"], wave["envelope"], wave["peak"], wave["width"])

    def spectrum(self, field: str = "u") -> Spectrum:
        """Raises ValueError if the profile is folded."""
        wave = self._waveform(field)
        return Spectrum(wave["k"], wave["spectrum"])

    def _waveform(self, field: str) -> dict[str, Any]:
        if self.is_folded:
            raise ValueError(f"the profile is folded at t = {self.t:g}, so it has no envelope "
                             "and no spectrum")
        wave = self._snapshot.waveform(self._form.index(field))
        if not wave["is_resolved"]:
            warnings.warn("the field is too steep for its envelope and spectrum to be resolved",
                          AccuracyWarning, stacklevel=3)
        if wave["left_out"] > _FAINT:
            warnings.warn(f"waves of up to {wave['left_out']:.0e} of the peak are left out of the "
                          "envelope and the spectrum", AccuracyWarning, stacklevel=3)
        return wave
