"""Exit 0 promises a right answer, whatever lies between the user's data and the output."""

import os
import re
import unittest

import numpy as np
from support import ProgramTest, table

X = np.linspace(-8, 8, 161)
HAT = 0.3 * (1 - 2 * X**2) * np.exp(-X**2)
FROM_FILE = 'equation = "sp"\ninitial.file = "pulse.csv"\ntime.end = 0.1\n'
DRAWS = int(os.environ.get("DRAWS", 40))


def draw_pulse(random):
    terms = [(random.uniform(0.03, 0.25), random.uniform(-2, 2), random.uniform(0.7, 2),
              random.uniform(0, 4), random.uniform(0, 6)) for _ in range(random.integers(1, 3))]
    formula = " + ".join(f"{a!r}*exp(-((x - ({c!r}))/{w!r})^2)*cos({k!r}*x + {p!r})"
                         for a, c, w, k, p in terms)
    return formula, lambda x: sum(a * np.exp(-((x - c) / w)**2) * np.cos(k * x + p)
                                  for a, c, w, k, p in terms)


def draw_samples(random, shape):
    half = random.uniform(5, 12)
    x = np.linspace(-half, half, int(10**random.uniform(1.7, 3)))
    x[1:-1] += random.choice([0, 0.45]) * (x[1] - x[0]) * random.uniform(-1, 1, len(x) - 2)
    if random.random() < 0.3:
        x = half * np.sinh(2 * x / half) / np.sinh(2)
    if random.random() < 0.5:
        x = x[np.abs(x - random.uniform(-half, half)) > random.uniform(0, 0.7)]
    u = shape(x) + random.choice([0, 10**random.uniform(-8, -3)]) * random.normal(size=len(x))
    if random.random() < 0.3:
        x, u = np.append(x, half * random.uniform(1.1, 5)), np.append(u, 0)
    return x, u


class OwnData(ProgramTest):
    def run_samples(self, x, u, *pairs, **options):
        self.write("pulse.csv", table("x,u", x, u))
        return self.run_case(FROM_FILE, *pairs, **options).stderr

    def test_exit_0_means_that_the_true_error_is_within_the_request(self):
        passed = 0
        for seed in range(DRAWS):
            random = np.random.default_rng(seed)
            formula, shape = draw_pulse(random)
            x, u = draw_samples(random, shape)
            shared = (f"time.end={random.uniform(0.1, 3)}", "output.probes=-4.4:0.1:4.4")
            self.run_case(f'equation = "sp"\naccuracy = 1e-9\ninitial.u = "{formula}"', *shared)
            truth = self.column("probes.csv", "u")
            accuracy = 10**random.uniform(-6, -1.5)
            self.run_samples(x, u, f"accuracy={accuracy}", *shared, status=None)
            if self.summary()["status"] == "ok":
                passed += 1
                with self.subTest(seed=seed):
                    self.assert_close(self.column("probes.csv", "u"), truth, accuracy)
        self.assertGreater(passed, DRAWS / 4)

    def test_nothing_overshoots_across_a_gap_or_before_a_far_row(self):
        noisy = HAT + 1e-4 * np.random.default_rng(1).normal(size=len(X))
        kept = np.abs(X - 5) > 0.95
        for x, u in ((X[kept], noisy[kept]), (np.append(X, 40), np.append(noisy, 0))):
            self.assertIn("gap from x = ", self.run_samples(x, u, "accuracy=0.05", status=None))
            rows = np.genfromtxt(self.out / "solution.csv", delimiter=",", names=True)
            self.assertLess(np.abs(rows["u"][rows["x"] > 4]).max(), 1e-3)

    def test_a_gap_that_hides_part_of_the_pulse_is_named(self):
        kept = np.abs(X) > 1
        self.assertRegex(self.run_samples(X[kept], HAT[kept], "accuracy=1e-3", status=1),
                         "because the gap in the samples from x = -1.1 to x = 1.1")

    def test_no_pulse_is_too_narrow(self):
        self.run_case('equation = "sp"\nmesh.domain = [-1000, 1000]\ntime.end = 0.1\n'
                      'initial.u = "0.05*(1-2*((x-203.3)/0.03)^2)*exp(-((x-203.3)/0.03)^2)"',
                      "output.probes=[203.3]")
        self.assert_close(self.column("probes.csv", "u"), [0.05, 0.0499977], 1e-6)
        narrow = 'equation = "sp"\nmesh.domain = [-500, 500]\ntime.end = 1\n' \
                 'initial.u = "0.1*exp(-((x-3.3)/0.05)^2)*sin(40*(x-3.3))"'
        self.run_case(narrow, "output.probes=[3.33]", "accuracy=1e-9")
        self.assert_close(self.column("probes.csv", "u", t=1), [0.0623687201187], 1e-9)
        self.assertIn("these cells hold the pulse only to",
                      self.run_case(narrow, "mesh.cells=100").stderr)
        done = self.run_case(narrow, "scheme=h0-dissipative", "time.end=1e-3", status=1)
        self.assertRegex(done.stderr, "2048 equal cells are the most.*collocation")

    def test_an_end_that_does_not_vanish_is_announced_and_the_advice_works(self):
        self.assertIn("last sample, where it is 0.01",
                      self.run_samples(X, HAT + 0.01 * (X == 8), "accuracy=0.02",
                                       "output.probes=[0]"))
        self.assert_close(self.column("probes.csv", "u", t=0), [0.3], 1e-4)
        self.assertIn("0.01 is taken off", self.run_samples(X, HAT + 0.01 * (X == 8),
                                                            "accuracy=0.05", "scheme=h1"))
        advice = self.run_samples(X, HAT + 0.002, "mesh.domain=[-8,30]", status=1)
        self.assertIn("set initial.clean = true", advice)
        self.run_samples(X, HAT + 0.002, "mesh.domain=[-8,30]", "initial.clean=true",
                         "output.probes=[0]")
        self.assert_close(self.column("probes.csv", "u", t=0), [0.3], 1e-5)
        cut = 'equation = "sp"\ninitial.u = "x*exp(-x^2)"\nmesh.domain = [-8, 2]\ntime.end = 0.1'
        right = re.search(r"as far as ([\d.]+\d)", self.run_case(cut, status=1).stderr)[1]
        self.run_case(cut, f"mesh.domain=[-8,{right}]")

    def test_a_scale_that_makes_no_sense_is_refused_with_a_remedy_that_works(self):
        message = self.run_samples(X * 1e-12, HAT, status=2)
        self.assertRegex(message, r"slope is about \de\+1[12].*units")
        remedy = re.findall(r"(initial\.\w+) = ([\d.e+-]+\d)", message)
        self.run_samples(X * 1e-12, HAT, *map("=".join, remedy), "accuracy=1e-4")

    def test_refining_stops_at_the_noise_and_a_loose_request_costs_no_more(self):
        noisy = HAT + 3e-3 * np.random.default_rng(2).normal(size=len(X))
        tiles = []
        for accuracy, status in ((1e-6, 1), (9, 0)):
            self.run_samples(X, noisy, f"accuracy={accuracy}", "time.end=3", status=status)
            tiles.append(self.summary()["tiles"])
            self.assertLess(self.summary()["cells"], 1000)
            self.assertTrue(3e-3 < self.summary()["error_estimate"] < 0.1)
        self.assertLessEqual(tiles[1], tiles[0])

    def test_scale_peak_and_carrier_make_the_pulse_that_they_say(self):
        probes = np.array([-1.3, 0.2, 0.9])
        envelope = np.exp(-X**2) * (1 + 0.3j * X)
        self.write("pulse.csv", table("x,real,imag", X, envelope.real, envelope.imag))
        shared = ("initial.x_scale=-2", "initial.carrier=3", f"output.probes={probes.tolist()}")
        wanted = np.exp(-probes**2 / 4 + 3j * probes) * (1 - 0.15j * probes)
        self.run_case(FROM_FILE, *shared, "equation=complex-sp", "initial.peak=0.2")
        for part, values in (("u_re", wanted.real), ("u_im", wanted.imag)):
            self.assert_close(self.column("probes.csv", part, t=0), 0.2 * values, 1e-6)
        self.run_case(FROM_FILE, *shared, "accuracy=1e-5", "time.end=0.01")
        self.assert_close(self.column("probes.csv", "u", t=0), wanted.real, 1e-5)
        self.assertIn("give initial.carrier", self.run_case(FROM_FILE, status=2).stderr)

    def test_each_of_two_complex_fields_keeps_its_own_samples(self):
        def fields(x):
            return 0.2 * np.exp(-x**2 + 0.3j * x), 0.1 * np.exp(-(x - 1)**2 + 1j - 0.2j * x)

        u, v = fields(X)
        probes = np.array([-1, 0, 1.5])
        for text in (table("x,u_re,u_im,v_re,v_im", X, u.real, u.imag, v.real, v.imag),
                     table("x,u_intensity,u_arg,v_intensity,v_arg", X, abs(u)**2, np.angle(u),
                           abs(v)**2, np.angle(v))):
            self.write("pulse.csv", text)
            self.run_case(FROM_FILE, "equation=coupled-complex-sp", "initial.carrier=4",
                          "initial.clean=true", "accuracy=1e-4", f"output.probes={probes.tolist()}",
                          flags=["--force"])
            for name, envelope in zip("uv", fields(probes)):
                wanted = envelope * np.exp(4j * probes)
                self.assert_close(self.column("probes.csv", f"{name}_re", t=0), wanted.real, 1e-4)
                self.assert_close(self.column("probes.csv", f"{name}_im", t=0), wanted.imag, 1e-4)
        for (x, intensity), field in zip(self.curves("samples.dat"), (0, 0, 1, 1), strict=True):
            self.assert_close(intensity, abs(fields(x)[field])**2, 1e-5)

    def test_cleaning_reports_the_offset_and_the_noise_and_keeps_the_pulse(self):
        x = np.linspace(-30, 30, 3000)
        shape = 0.2 * np.exp(-(x / 3)**2) * np.sin(3 * x)
        noisy = shape + 0.05 + 4e-3 * np.random.default_rng(3).normal(size=len(x))
        self.run_samples(x, noisy, "initial.clean=true", f"output.probes={x[::25].tolist()}")
        self.assert_close(self.column("probes.csv", "u", t=0), shape[::25], 4e-3)
        summary = self.summary()
        self.assertAlmostEqual(summary["noise"], 4e-3, delta=2e-4)
        cleaning = summary["cleaning"]
        self.assert_close(cleaning["offsets"], [0.05], 3e-4)
        self.assertTrue(0.012 < cleaning["largest_change"] < 0.02)
        # Where the pulse and its transform fall to a few times what is left of the noise.
        self.assert_close(cleaning["unfaded"], [-5.6, 5.6], 0.8)
        self.assert_close(cleaning["wavenumbers"], [1.55, 4.45], 0.3)
        self.assertIn("stands out", self.run_samples(x, noisy - shape, "initial.clean=true",
                                                     status=2))


if __name__ == "__main__":
    unittest.main()
