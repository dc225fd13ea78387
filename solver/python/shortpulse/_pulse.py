"""A user's functions or samples as the library's pulse."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Form, Reals, Values, numbers, row

Field = Callable[[Reals], ArrayLike] | tuple[ArrayLike, ArrayLike]

_STEEPEST = 1e6
_MOST_SAMPLES = _core.limits["samples"]


def make_pulse(form: Form, u: object, v: object, domain: tuple[float, float] | None,
               accuracy: float, landmarks: ArrayLike) -> _core.Pulse:
    fields = form.given(u, v)
    if all(map(callable, fields)):
        pulse = _fitted(form, fields, domain, accuracy, [0.0, *row("landmarks", landmarks)])
    else:
        pulse = _interpolated(form, fields, domain)
    if pulse.peak() == 0:
        raise ValueError("the pulse is zero wherever it was looked at; if it is a function with a "
                         "narrow peak, give its place in landmarks")
    if not pulse.peak() * pulse.wavenumber() <= _STEEPEST:
        raise ValueError("the pulse's slope is over 1e6. x and u have no units, so scale them; "
                         "Scales converts physical ones")
    return pulse


def _values_of(name: str, field: Callable[[Reals], ArrayLike], x: Reals) -> Values:
    with np.errstate(all="ignore"):  # the pulse is looked for far from where it is
        values = numbers(f"what {name} returns", field(x.copy()), real=False, finite=False)
    return np.broadcast_to(values, x.shape) if values.ndim == 0 else values


def _shape_of(form: Form, fields: list[Any]) -> Callable[[Reals], Reals]:
    return lambda x: form.to_table([_values_of(*one, x) for one in zip(form.fields, fields)], x)


def left_out(form: Form, u: object, v: object, right: float, accuracy: float,
             landmarks: ArrayLike) -> list[str]:
    """A warning, if functions hold something to the right of the domain. Samples have a flaw."""
    fields = form.given(u, v)
    if not all(map(callable, fields)):
        return []
    places = [0.0, *row("landmarks", landmarks)]
    try:
        warning = _core.left_out_beyond(right, form.name, _shape_of(form, fields), accuracy, places)
    except Exception:  # it need be defined only on the domain, as an interpolant is
        return []
    return [warning] if warning else []


def _fitted(form: Form, fields: list[Any], domain: tuple[float, float] | None, accuracy: float,
            landmarks: list[float]) -> _core.Pulse:
    shape = _shape_of(form, fields)
    domain = domain or _core.support(shape, accuracy, landmarks) or (-1, 1)
    if math.isinf(domain[1] - domain[0]):
        raise ValueError("the pulse does not die away, so give domain=(left, right)")
    return _core.fitted(form.name, shape, domain, landmarks)


def _samples_of(name: str, field: Any) -> tuple[Reals, Values]:
    if not (isinstance(field, (tuple, list)) or np.ndim(field) == 2) or len(field) != 2:
        raise TypeError(f"{name} must be a function of an array, or a pair of arrays (x, {name})")
    x = row(f"the x of {name}", field[0])
    values = row(name, field[1], real=False)
    if len(x) != len(values):
        raise ValueError(f"{name} has {len(values)} samples, but its x has {len(x)}")
    if len(x) > _MOST_SAMPLES:
        raise ValueError(f"{name} has {len(x)} samples, and the limit is {_MOST_SAMPLES}")
    order = slice(None, None, -1 if len(x) > 1 and x[0] > x[-1] else 1)
    if not (np.diff(x[order]) > 0).all():
        raise ValueError(f"the x of {name} must only rise or only fall")
    return x[order], values[order]


def _interpolated(form: Form, fields: list[Any],
                  domain: tuple[float, float] | None) -> _core.Pulse:
    """A function beside samples is sampled at their x."""
    samples = {name: _samples_of(name, field)
               for name, field in zip(form.fields, fields) if not callable(field)}
    x = next(iter(samples.values()))[0]
    if not all(np.array_equal(x, own) for own, _ in samples.values()):
        raise ValueError("u and v must be sampled at the same x")
    if domain and len(x) > 0 and (domain[0] >= x[-1] or domain[1] <= x[0]):
        raise ValueError(f"the samples, from x = {x[0]:g} to {x[-1]:g}, are outside the domain")
    values = [samples[name][1] if name in samples else _values_of(name, field, x)
              for name, field in zip(form.fields, fields)]
    return _core.interpolated(form.name, x, form.to_table(values, x))
