"""Checks of arguments, and fields as the rows of real components that the library takes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

Reals = NDArray[np.float64]
Values = NDArray[Any]  # real for a real equation, and otherwise complex

_FORMS = _core.equations()
EQUATIONS = tuple(_FORMS)


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for, or may be incomplete."""


def numbers(name: str, given: object, *, real: bool = True, finite: bool = True) -> Values:
    if isinstance(given, np.ma.MaskedArray) and given.mask.any():
        raise ValueError(f"{name} has masked values; fill them in, or leave them out")
    values = np.asarray(given)
    if values.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be made of numbers, not {given!r:.60}")
    if real and values.dtype.kind == "c":
        raise TypeError(f"{name} must be real")
    if finite and not np.isfinite(values).all():
        raise ValueError(f"{name} must be finite")
    return values.astype(complex if values.dtype.kind == "c" else float, copy=False)


def number(name: str, given: object) -> float:
    value = numbers(name, given)
    if value.ndim != 0:
        raise TypeError(f"{name} must be one number, not {given!r:.60}")
    return float(value)


def row(name: str, given: object, *, real: bool = True) -> Values:
    """One number counts as a row of one."""
    values = np.atleast_1d(numbers(name, given, real=real))
    if values.ndim != 1:
        raise ValueError(f"{name} must have one dimension, but its shape is {values.shape}")
    return values


def interval(name: str, given: object) -> tuple[float, float]:
    ends = row(name, given)
    if len(ends) != 2 or not ends[0] < ends[1]:
        raise ValueError(f"{name} must be (left, right), with left < right")
    return float(ends[0]), float(ends[1])


class Form:
    """An equation's fields: how many, and whether they are complex."""

    def __init__(self, equation: object) -> None:
        if not isinstance(equation, str):
            raise TypeError(f"the equation must be a name such as 'sp', not {equation!r:.60}")
        self.name = equation.lower()
        if self.name not in _FORMS:
            raise ValueError(f"there is no equation {equation!r}; they are {', '.join(EQUATIONS)}")
        count, self.is_complex = _FORMS[self.name]
        self.fields = ("u", "v")[:count]

    def given(self, u: Any, v: Any) -> list[Any]:
        if v is None and len(self.fields) == 2:
            raise ValueError(f"{self.name} has two fields, so it needs v")
        if v is not None and len(self.fields) == 1:
            raise ValueError(f"{self.name} has one field, so it takes no v")
        return [u, v][:len(self.fields)]

    def index(self, field: str) -> int:
        if field not in self.fields:
            raise ValueError(f"{self.name} has no field {field!r}")
        return self.fields.index(field)

    def to_table(self, fields: Sequence[Values], x: Reals) -> Reals:
        rows = []
        for name, values in zip(self.fields, fields):
            if values.shape != x.shape:
                raise ValueError(f"{name} has the shape {values.shape}, but x has {x.shape}")
            if not self.is_complex and np.iscomplexobj(values) and np.nan_to_num(values.imag).any():
                raise ValueError(f"{name} is complex, but {self.name} is a real equation")
            rows += [values.real, values.imag] if self.is_complex else [values.real]
        return np.array(rows)

    def to_fields(self, rows: Reals) -> list[Values]:
        return list(rows[::2] + 1j * rows[1::2] if self.is_complex else rows)
