"""The tables of samples that the cases of tests/data/pitfalls read: a heading, and columns."""

import numpy as np

CARRIER = 2 * np.pi * 0.299792458 / 2  # of 2 um, in radians per femtosecond
PHASED = "Time (fs),Intensity,Phase (rad)"


def gaussian(time, fwhm):
    """The envelope whose intensity has that width."""
    return np.exp(-2 * np.log(2) * (time / fwhm)**2)


def noise(size, like):
    return size * np.random.default_rng(1).standard_normal(len(like))


def hat(x):
    return (1 - 2 * x**2) * np.exp(-x**2)


def plain_pulses():
    time = np.linspace(-120, 120, 481)
    envelope = gaussian(time, 30)
    field = envelope * np.exp(1j * CARRIER * time)
    in_decibels = PHASED.replace("Intensity", "Intensity (dB)")
    short = np.linspace(-60, 60, 600)
    nanometres = np.arange(1350, 3901, 10)
    offset = CARRIER * (2000 / nanometres - 1)
    return {
        "analytic-signal": ("time_fs,re,im", time, field.real, field.imag),
        "analytic-signal-minus": ("time_fs,re,im", time, field.real, -field.imag),
        "baseline-trace": ("time_fs,signal", time, 5 + field.real),
        "heading-unit": (PHASED.replace("fs", "ps"), time / 100, envelope**2, 0 * time),
        "intensity-db": (in_decibels, time, 10 * np.log10(1 + 1e6 * envelope**2), 0 * time),
        "intensity-db-negative": (in_decibels, time, 20 * np.log10(envelope), 0 * time),
        "cep-ignored": ("time,field", short, gaussian(short, 12) * np.cos(CARRIER * short)),
        "spectrum-as-time": ("wavelength_nm,intensity,phase", nanometres,
                             np.exp(-(30 * offset)**2 / (4 * np.log(2))), 0 * offset)}


def chirped_pulses():
    time = np.arange(-170, 171)
    spread = 30**2 / (4 * np.log(2)) + 300j
    exponent = -time**2 / (2 * spread)
    intensity, phase = np.exp(2 * exponent.real), exponent.imag - np.angle(spread) / 2
    return {
        "phase-dropped": ("time_fs,intensity,phase_rad", time, intensity, phase),
        "phase-in-pi": (PHASED.replace("rad", "pi rad"), time, intensity, phase / np.pi),
        "phase-nan": (PHASED, time, intensity, np.where(intensity > 1e-6, phase, np.nan)),
        "phase-sign": (PHASED, time, intensity, -phase)}


def noisy_pulses():
    x = np.linspace(-10, 10, 600)
    few = np.linspace(-10, 10, 401)
    time = 40 * x
    intensity = gaussian(time, 40)**2 + 0.02 + noise(2e-3, x)
    places = np.random.default_rng(2).uniform(-1, 1, len(x))
    packets = {name: ("x,u", at, 0.3 * np.exp(-at**2 / 9) * np.cos(2 * at) + noise(3e-3, at))
               for name, at in (("clean-irregular", np.sort(20 * places)),
                                ("clean-jitter", 2 * x + places / 30))}
    long = np.linspace(-200, 200, 801)
    soliton = np.cos(CARRIER * long) / np.cosh(long * 2 * np.arcsinh(1) / 30)
    return packets | {
        "clean-false-offset": ("x,u", 0.8 * x, 0.3 / np.cosh(0.4 * x) + noise(1e-4, x)),
        "clean-intensity-flat": ("time,intensity,phase", time, intensity, 0 * time),
        "clean-intensity-baseline": ("time,intensity,phase", time, intensity, 2e-4 * time**2),
        "solitons-clean-error": ("x,u", x, hat(x) + noise(0.01, x)),
        "noisy-solitons": ("x,u", few, hat(few) + noise(0.01, few) * np.exp(-(few / 7)**16)),
        "noisy-ends": ("time_fs,signal", long, soliton + noise(0.01, long))}


TABLES = plain_pulses() | chirped_pulses() | noisy_pulses()
