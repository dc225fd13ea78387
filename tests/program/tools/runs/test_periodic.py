"""A user's own periodic wave, against a Fourier code in y."""

import unittest

import numpy as np
from support import ProgramTest, table

WAVE = 'equation = "sp"\nmesh = { domain = [0, 1], periodic = true }\ntime.end = 2\n'
SINE = "initial.u=0.5 * sin(2*pi*x)"


def sine_wave_at(end, count=128, steps=2000):
    """x, u and rho at even steps of y, by RK4 on rho_t = -u u_y and (u_y)_t = rho u."""
    y = np.arange(count) / count
    k = 2j * np.pi * np.arange(1, count // 2 + 1)

    def field(rho, u_y):
        u = np.fft.irfft(np.append(0, np.fft.rfft(u_y)[1:] / k))
        return u - np.sum(rho * u) / np.sum(rho)

    def rate(state):
        u = field(*state[1:])
        return np.array([-u**2 / 2, -u * state[2], state[1] * u])

    state, step = np.array([y, np.ones(count), np.pi * np.cos(2 * np.pi * y)]), end / steps
    for _ in range(steps):
        a = rate(state)
        b = rate(state + step / 2 * a)
        c = rate(state + step / 2 * b)
        state = state + step / 6 * (a + 2 * b + 2 * c + rate(state + step * c))
    return state[0], field(*state[1:]), state[1]


class Periodic(ProgramTest):
    def assert_is_the_sine_wave(self):
        summary = self.summary()
        self.assertAlmostEqual(summary["fold_time"], 1.3480463, delta=1e-7)
        self.assertLess(summary["fold_time_error_estimate"], 1e-6)
        rows = np.genfromtxt(self.out / "solution.csv", delimiter=",", names=True)
        end = rows[rows["t"] == 2]
        for name, known in zip(("x", "u"), sine_wave_at(2)):
            self.assert_close(np.interp(np.arange(128) / 128, end["y"], end[name]), known,
                              summary["error_estimate"] + 1e-8)

    def test_the_advice_of_a_wave_that_breaks_leads_through_its_fold(self):
        self.assertIn('scheme = "integration" and mesh.periodic = true',
                      self.pitfall("periodic-advice", status=1).stderr)
        self.pitfall("periodic-advice", "scheme=integration", "mesh.periodic=true",
                     "output.points=5000")
        self.assert_is_the_sine_wave()

    def test_samples_of_a_period_may_have_its_last_point_or_not(self):
        for x in (np.linspace(0, 1, 201), np.arange(200) / 200):
            self.write("wave.csv", table("x,u", x, 0.5 * np.sin(2 * np.pi * x)))
            self.run_case(WAVE, "initial.file=wave.csv", "output.points=5000")
            self.assert_is_the_sine_wave()

    def test_what_cannot_stay_periodic_is_refused_with_the_reason(self):
        for pairs, cause in (([SINE + " + 0.1"], "mean"), ([SINE,
                                                            "mesh.domain=[0,0.8]"], "left end"),
                             ([SINE, "scheme=collocation"], "periodic")):
            self.assertIn(cause, self.run_case(WAVE, *pairs, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
