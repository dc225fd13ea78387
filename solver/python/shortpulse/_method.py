"""The scheme and the resolution that a solve is asked for."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from . import _core
from ._arguments import Form, number

DEFAULT_ACCURACY = 1e-6


class Method(NamedTuple):
    accuracy: float | None
    scheme: str
    cells: int = 0
    degree: int = 2
    integrator: int = _core.integrators.index("adaptive")
    step: float = 0


def method_of(form: Form, periodic: bool, accuracy: float | None, scheme: str | None,
              cells: int | None, degree: int | None, integrator: str | None,
              step: float | None) -> Method:
    """An argument that would have no effect is refused."""
    if scheme is not None:
        scheme = _choice(f"the scheme for {form.name}", scheme, _core.schemes(form.name))
    else:
        scheme = _core.default_scheme(form.name, cells is not None, periodic)
    integrator = _choice("integrator", "adaptive" if integrator is None else integrator,
                         _core.integrators)
    if cells is None:
        if degree is not None or step is not None or integrator != "adaptive":
            raise ValueError("degree, integrator and step are chosen for the accuracy; to set "
                             "them, give cells in its place")
        return Method(DEFAULT_ACCURACY if accuracy is None else number("accuracy", accuracy),
                      scheme)
    if accuracy is not None:
        raise ValueError("give either cells or an accuracy, for which they are chosen")
    if step is not None and integrator == "adaptive":
        raise ValueError("the adaptive integrator chooses its own step; for a fixed one, give "
                         "integrator='conservative', or 'rk4' with one of the paper's schemes")
    return Method(None, scheme, _whole("cells", cells, 1),
                  2 if degree is None else _whole("degree", degree, 0),
                  _core.integrators.index(integrator),
                  0 if step is None else _positive("step", step))


def _choice(name: str, given: object, choices: Iterable[str]) -> str:
    if not isinstance(given, str) or given.lower() not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {given!r:.60}")
    return given.lower()


def _positive(name: str, given: object) -> float:
    value = number(name, given)
    if value <= 0:
        raise ValueError(f"{name} must be positive, not {value}")
    return value


def _whole(name: str, given: int, least: int) -> int:
    if not hasattr(given, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {given!r:.60}")
    if not least <= operator.index(given) < 2**31:
        raise ValueError(f"{name} must be from {least} to its limit, not {given}")
    return operator.index(given)
