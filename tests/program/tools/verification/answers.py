"""Answers of other solvers, made with NumPy alone, and the cases that they answer."""

import functools

import numpy as np
from numpy.polynomial import chebyshev

HAT = """equation = "sp"
initial.u = "2 * (1 - 2*x^2) * exp(-x^2)"
mesh.domain = [-12, 6]
time.end = 1
"""
SINE = """equation = "sp"
initial.u = "0.3 * sin(x)"
mesh = { domain = [0, "2*pi"], periodic = true }
time.end = 1
"""
LOOP = """equation = "sp"
initial = { solution = "soliton", p = [1], alpha = [4] }
mesh.domain = [-10, 10]
time.end = 1
"""
PACKET = """equation = "sp"
initial.u = "0.2 * exp(-(x/3)^2) * sin(3*x)"
mesh.domain = [-18, 18]
time.end = 1
"""


def rk4(rate, state, end, steps):
    step = end / steps
    for _ in range(steps):
        a = rate(state)
        b = rate(state + step / 2 * a)
        c = rate(state + step / 2 * b)
        state = state + step / 6 * (a + 2 * b + 2 * c + rate(state + step * c))
    return state


def by_fourier(u, period, end):
    """The modes at the end of u_xt = u + (u^3)_xx / 6, from equally spaced samples."""
    ik = 2j * np.pi * np.fft.rfftfreq(len(u), period / len(u))
    integral = np.r_[0, 1 / ik[1:]]
    return rk4(lambda modes: integral * modes + ik / 6 * np.fft.rfft(np.fft.irfft(modes)**3),
               np.fft.rfft(u), end, 400)


@functools.cache
def sine_modes(t):
    return by_fourier(0.3 * np.sin(np.arange(128) * np.pi / 64), 2 * np.pi, t) / 64


def sine(x, t=1, averaged_over=0):
    k = np.arange(65)
    modes = sine_modes(t) * np.sinc(k * averaged_over / 2 / np.pi)
    return (np.exp(1j * np.outer(x, k)) @ modes).real


def grid(cells, ghosts=0):
    return np.arange(-ghosts, cells + ghosts) * 2 * np.pi / cells


def sine_of_order(order, cells, x=None):
    """x and u, whose error is 1e-4 on 16 cells."""
    x = grid(cells) if x is None else x
    return x, sine(x) + 1e-4 * (16 / cells)**order * np.cos(5 * x)


def packet_in_a_wide_box():
    x = np.arange(-512, 512, 1 / 32)
    u = np.fft.irfft(by_fourier(0.2 * np.exp(-(x / 3)**2) * np.sin(3 * x), 1024, 1))
    kept = ((abs(x) < 24) & (x % 0.125 == 0)) | (x % 4 == 0)
    return x[kept], u[kept]


@functools.cache
def hat_series(t, degree=240):
    """Those of x and u, by Chebyshev collocation of u_ys = rho u and rho_s = -u u_y."""
    nodes = chebyshev.chebpts2(degree + 1)
    y = 9 * nodes - 3
    to_series = np.linalg.inv(chebyshev.chebvander(nodes, degree))
    integral = chebyshev.chebint(to_series, lbnd=1, scl=9)
    to_u = chebyshev.chebvander(nodes, degree + 1) @ integral

    def rate(state):
        u = to_u @ state[1]
        return np.array([-u * state[1], state[0] * u])

    rho, slope = rk4(rate, np.array([1 + 0 * y, (8 * y**3 - 12 * y) * np.exp(-y**2)]), t, 400)
    return integral @ rho, integral @ slope


def hat(cells, error=0, t=1):
    """x and u at equal steps in y. The error in u is largest in the tail, which is nearly flat."""
    y = np.linspace(-12, 6, cells + 1)
    x, u = (chebyshev.chebval((y + 3) / 9, series) for series in hat_series(t))
    return x + 6, u + error * np.exp(-(y + 10.2)**2) * np.cos(3 * (y + 10.2))
