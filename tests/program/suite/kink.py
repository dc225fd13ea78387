"""Table 6 in NumPy alone: the sine-Gordon schemes on one kink, with errors in the paper's norm."""

import numpy as np
from numpy.polynomial import legendre


def kink(y, s):
    return 4 * np.arctan(np.exp(y + s))


def errors(scheme, degree, cells, half_length):
    edges = np.linspace(-half_length, half_length, cells + 1)
    half = half_length / cells
    nodes, weights = legendre.leggauss(12)
    project = legendre.legvander(nodes, degree) * np.outer(weights, np.arange(degree + 1) + 0.5)

    def places(xi):
        return (edges[:-1] + half)[:, None] + half * xi

    def angle(slope, s, xi):
        """The slope's antiderivative. The upwind flux gives its Radau projection."""
        modes = legendre.legint(slope, lbnd=1, scl=half, axis=1)
        rises = 2 * half * slope[:, 0]
        modes[:, 0] += kink(half_length, s) - (np.cumsum(rises[::-1])[::-1] - rises)
        if scheme == "sg":
            modes[:, -2] -= modes[:, -1]
            modes[:, -1] = 0
        return legendre.legval(xi, modes.T)

    def rate(slope, s):
        return np.sin(angle(slope, s, nodes)) @ project

    slope = 2 / np.cosh(places(nodes)) @ project
    steps = round(1 / (0.2 * half))
    step = 1 / steps
    for s in step * np.arange(steps):
        a = rate(slope, s)
        b = rate(slope + step / 2 * a, s + step / 2)
        c = rate(slope + step / 2 * b, s + step / 2)
        slope = slope + step / 6 * (a + 2 * b + 2 * c + rate(slope + step * c, s + step))
    samples = np.array([-0.9, -0.5, -0.1, 0.3, 0.7])
    error = angle(slope, 1, samples) - kink(places(samples), 1)
    return {"l2": np.sqrt(np.mean(error**2)) / 2, "linf": np.abs(error).max()}
