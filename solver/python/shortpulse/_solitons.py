"""The solitons in a pulse."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import AccuracyWarning, Form, Reals, interval
from ._pulse import Field, make_pulse

_ACCURACY = 1e-9
_TOLERABLE_NOISE = 1e-3
_COLUMNS = {"p": complex, "error": float, "kind": str, "field": str, "folds": bool, "peak": float,
            "speed": float, "width": float, "position": float, "is_sure": bool}


@dataclass(frozen=True, eq=False)
class Solitons:
    """An entry for each zero p of the scattering data, so a breather has two.

    They are the columns of solitons.csv. `incomplete` says why a zero may be missing, if one may.
    """

    p: NDArray[np.complex128]
    kind: NDArray[np.str_]
    peak: Reals
    speed: Reals
    incomplete: str
    error: Reals = field(repr=False)
    folds: NDArray[np.bool_] = field(repr=False)
    width: Reals = field(repr=False)
    position: Reals = field(repr=False)
    is_sure: NDArray[np.bool_] = field(repr=False)
    field: NDArray[np.str_] = field(repr=False)

    def __len__(self) -> int:
        return len(self.p)


def solitons(equation: str, u: Field, *, v: Field | None = None, domain: ArrayLike | None = None,
             landmarks: ArrayLike = ()) -> Solitons:
    """The solitons that a pulse will become. The arguments are those of `solve`.

    AccuracyWarning says if the list may be incomplete, or if one of them is in doubt.

    >>> found = solitons("complex-sp", lambda x: 0.3 * np.exp(1j * x) / np.cosh(0.15 * x))
    >>> len(found), str(found.kind[0])
    (1, 'envelope')
    """
    form = Form(equation)
    if domain is not None and not all(map(callable, form.given(u, v))):
        raise ValueError("domain is for a function; to shorten samples, slice their arrays")
    ends = None if domain is None else interval("domain", domain)
    pulse = make_pulse(form, u, v, ends, _ACCURACY, landmarks)
    if pulse.uncertainty() > _TOLERABLE_NOISE * pulse.peak():
        raise ValueError("the pulse is too coarse or noisy for scattering data: it is known only "
                         f"to {pulse.uncertainty():.1e}")
    data = pulse.solitons()
    found = Solitons(incomplete=data["incomplete"], **{
        name: np.array([one[name] for one in data["found"]], kind)
        for name, kind in _COLUMNS.items()})
    if found.incomplete:
        warnings.warn(f"the list may be incomplete: {found.incomplete}", AccuracyWarning, 2)
    if not found.is_sure.all():
        warnings.warn("a zero is too near the axis, or another, to be sure; see is_sure",
                      AccuracyWarning, 2)
    return found
