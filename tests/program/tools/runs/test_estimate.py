"""Cases on which the estimate of an error, or the search for a fold, is easily wrong."""

import io
import unittest

import numpy as np

from support import ROOT, ProgramTest, table

FOLD_OF_THE_HAT = 0.2196694


class Estimate(ProgramTest):
    def run_named(self, name, *pairs, **options):
        return self.run_case((ROOT / f"tests/data/estimate/{name}.toml").read_text(), *pairs,
                             **options)

    def write_samples(self, name, x, u, digits):
        text = io.StringIO()
        np.savetxt(text, np.c_[x, u], fmt=digits, delimiter=",", header="x,u")
        self.write(name, text.getvalue())

    def write_rounded_hat(self, count):
        x = np.linspace(-7, 7, count)
        self.write_samples("rounded.csv", x, 2 * (1 - 2 * x**2) * np.exp(-x**2), "%.6g")

    def test_the_rows_that_are_written_are_within_the_estimate(self):
        for name, time, place in (("over-the-accuracy", 6.276, -15.486), ("steep", 3.815, -1.1525),
                                  ("weak", 0.182, -0.0514), ("periodic", 4.655, 1.3039)):
            with self.subTest(name):
                self.run_named(name)
                estimate = self.summary()["error_estimate"]
                x, u = (np.array(self.column("solution.csv", column, t=time))
                        for column in ("x", "u_re" if name == "weak" else "u"))
                nearest = np.argsort(abs(x - place))[:6]
                self.run_named(name, "accuracy=1e-12" if name != "weak" else "accuracy=1e-13",
                               f"output.probes={x[nearest].tolist()}", status=None)
                for row in nearest:
                    branches = [float(one["u_re" if name == "weak" else "u"])
                                for one in self.rows("probes.csv") if float(one["t"]) == time
                                and abs(float(one["x"]) - x[row]) < 1e-12]
                    self.assertLess(min(abs(u[row] - true) for true in branches), estimate)

    def test_a_steep_flank_against_a_separate_solver(self):
        self.run_named("over-the-accuracy")
        estimate = self.summary()["error_estimate"]
        self.run_named("over-the-accuracy", "output.probes=[-15.486032026404617]")
        self.assert_close(self.column("probes.csv", "u", t=6.276), [1.8100890753], estimate)

    def test_a_touch_is_found_at_every_accuracy(self):
        for power in range(3, 12):
            self.run_named("missed-touch", f"accuracy=1e-{power}", status=None)
            summary = self.summary()
            self.assertAlmostEqual(summary["fold_time"], 1.3466507,
                                   delta=summary["fold_time_error_estimate"])
            self.assertLess(summary["fold_time_error_estimate"], 1e-5 + 10 * 10**-power)

    def test_the_mesh_does_not_follow_the_rounding_of_samples(self):
        for count in (10_000, 30_000, 100_000):
            self.write_rounded_hat(count)
            self.run_named("rounded")
            summary = self.summary()
            self.assertAlmostEqual(summary["fold_time"], FOLD_OF_THE_HAT,
                                   delta=summary["fold_time_error_estimate"])
            self.assertLess(summary["fold_time_error_estimate"], 3e-3)
            self.assertLess(summary["cells"], 300)

    def test_data_that_are_too_rough_cost_no_earlier_results(self):
        self.write_rounded_hat(1000)
        self.run_named("rounded")
        before = self.files()
        refusal = self.run_case('equation = "sp"\ninitial.u = "1e-3*sin(3e4*x)*exp(-x^2)"\n'
                                "time.end = 1e3\naccuracy = 1e-12\nmesh.domain = [-6, 6]", status=2)
        self.assertIn("too rough", refusal.stderr)
        self.assertEqual(self.files(), before)

    def test_a_trace_with_echoes_up_to_its_ends_runs_with_a_warning(self):
        x = np.arange(801) / 10
        echoes = sum(a * (1 - 2 * ((x - at) / 0.7)**2) * np.exp(-((x - at) / 0.7)**2)
                     for at, a in ((3, 2.5), (24, 10), (45, -5), (66, 2), (77.5, -2)))
        noise = 0.1 * np.random.default_rng(3).standard_normal(801)
        self.write_samples("echoes.csv", x, echoes + 0.2 + np.sin(np.pi * x / 26.6)**2 + noise,
                           "%.4f")
        self.assertRegex(self.run_named("echoes").stderr, "warning: .* initial.offset")
        unsettled = self.summary()["data_uncertainty"]
        self.assertNotIn("initial.offset", self.run_named("echoes", "initial.offset=0.2").stderr)
        self.assertEqual(self.summary()["cleaning"]["offsets"], [0.2])
        self.assertLess(self.summary()["data_uncertainty"], unsettled)

    def test_a_known_offset_is_taken_off_each_part(self):
        x = np.linspace(-7, 7, 400)
        bump = 0.1 * np.exp(-x**2)
        self.write("a.csv", table("x,u_re,u_im", x, bump + 2, -bump - 3))
        case = ('equation = "complex-sp"\ninitial.file = "a.csv"\ntime.end = 0\n'
                "output.probes = [0]")
        self.assertIn("needs 2", self.run_case(case, "initial.offset=2", status=2).stderr)
        self.run_case(case, "initial.offset=[2, -3]")
        self.assert_close(self.column("probes.csv", "u_re") + self.column("probes.csv", "u_im"),
                          [0.1, -0.1], 1e-6)

    def test_the_offset_of_an_intensity_needs_cleaning(self):
        case = self.copy_pitfall("clean-intensity-baseline").read_text()
        self.run_case(case)
        found = self.summary()
        offset = f"initial.offset={found['cleaning']['offsets'][0]}"
        refusal = self.run_case(case, offset, "initial.clean=false", status=2)
        self.assertIn("set initial.clean = true", refusal.stderr)
        self.run_case(case, offset)
        self.assertAlmostEqual(self.summary()["laboratory"]["final"]["duration_fs"], 36.9,
                               delta=0.2)


if __name__ == "__main__":
    unittest.main()
