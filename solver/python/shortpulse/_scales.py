"""What sp means in a medium."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, number, numbers


@dataclass(frozen=True)
class Scales:
    """A Kerr medium at the carrier's wavelength. In x, that carrier is cos(x).

    >>> glass = Scales(wavelength_um=2, gvd_fs2_per_mm=-100, n2_m2_per_w=2.7e-20)
    >>> round(10 / glass.length_mm, 1)  # the time t after 10 mm
    443.5
    """

    wavelength_um: float
    gvd_fs2_per_mm: float
    n2_m2_per_w: float

    def __post_init__(self) -> None:
        self._scales()  # which refuses a medium that sp does not describe

    def _scales(self) -> _core.Scales:
        return _core.Scales(*(number(name, value) for name, value in vars(self).items()))

    @property
    def carrier_per_fs(self) -> float:
        """The carrier's angular frequency, and so the x in one femtosecond."""
        return self._scales().carrier_per_fs()

    @property
    def length_mm(self) -> float:
        """The distance in which t grows by 1."""
        return self._scales().length_mm()

    @property
    def intensity_w_per_cm2(self) -> float:
        """The intensity at which the envelope of u is 1."""
        return self._scales().intensity_w_per_cm2()

    @property
    def third_order_fs3_per_mm(self) -> float:
        """The third-order dispersion that the model implies."""
        return self._scales().third_order_fs3_per_mm()

    def soliton_w_per_cm2(self, width_fs: float) -> float:
        """The peak intensity at which the envelope sech(delay / width_fs) is a soliton."""
        return self._scales().soliton_w_per_cm2(number("width_fs", width_fs))

    def x(self, delay_fs: ArrayLike, t: float = 0) -> Reals:
        """The x of a time behind the carrier's group delay. It runs against that time."""
        return np.asarray(self._scales().x(numbers("delay_fs", delay_fs), number("t", t)))

    def delay_fs(self, x: ArrayLike, t: float = 0) -> Reals:
        """The inverse of `x`."""
        return np.asarray(self._scales().delay_fs(numbers("x", x), number("t", t)))

    def field(self, u: ArrayLike) -> Reals:
        """In the square root of W/cm^2, so that the square of its envelope is the intensity."""
        return np.asarray(self._scales().field(numbers("u", u)))

    def frequency_thz(self, k: ArrayLike) -> Reals:
        """The frequency of a wavenumber in x."""
        return np.asarray(self._scales().frequency_thz(numbers("k", k)))
