"""The scheme h1 for the loop soliton, as a NumPy user would write it.

As a program it prints the microseconds of one step of RK4 on 320 cells, by degree, as JSON.
"""

import json
import sys
import timeit
from pathlib import Path

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

Array = NDArray[np.float64]


class H1:
    """A state is the Legendre modes of rho and of omega, with a column for each cell."""

    def __init__(self, cells: int, degree: int) -> None:
        self.width = 20 / cells
        nodes, weights = legendre.leggauss((3 * degree + 2) // 2)
        self.evaluate = legendre.legvander(nodes, degree)
        project = (np.arange(degree + 1)[:, None] + 0.5) * weights * self.evaluate.T
        self.project = np.ascontiguousarray([-project, project])
        # With the flux from the right, u is the antiderivative with its top mode folded back.
        antiderivative = self.width / 2 * legendre.legint(np.eye(degree + 1), lbnd=1)
        antiderivative[degree] -= antiderivative[degree + 1]
        self.recover = self.evaluate @ antiderivative[:-1]
        self.y = -10 + self.width * np.add.outer((nodes + 1) / 2, np.arange(cells))
        sech = 1 / np.cosh(self.y)
        self.state: Array = project @ np.array([1 - 2 * sech**2, -2 * sech * np.tanh(self.y)])

    def u(self, state: Array, s: float) -> Array:
        means = state[1, 0]
        beyond = means[::-1].cumsum()[::-1] - means
        values: Array = self.recover @ state[1]
        values += 2 / np.cosh(10 + s) - self.width * beyond
        return values

    def rate(self, state: Array, s: float) -> Array:
        values = self.evaluate @ state[::-1]
        values *= self.u(state, s)
        rates: Array = self.project @ values
        return rates

    def step(self, s: float, ds: float) -> None:
        now = self.state
        k1 = self.rate(now, s)
        k2 = self.rate(now + ds / 2 * k1, s + ds / 2)
        k3 = self.rate(now + ds / 2 * k2, s + ds / 2)
        k4 = self.rate(now + ds * k3, s + ds)
        self.state = now + ds / 6 * (k1 + k4 + 2 * (k2 + k3))


def microseconds(degree: int) -> float:
    scheme = H1(320, degree)
    return 1e6 * min(timeit.repeat(lambda: scheme.step(0, 1e-8), number=20, repeat=60)) / 20


if __name__ == "__main__":
    if "openblas" not in Path("/proc/self/maps").read_text():
        sys.exit("NumPy is not on OpenBLAS, and would be too easy to beat; run ci/setup benchmarks")
    print(json.dumps({f"P{degree}": microseconds(degree) for degree in (2, 8)}))
