"""Cleaned samples against the pulse that they were made from."""

import unittest

import numpy as np
from support import ProgramTest, table

CLEAN = 'equation = "sp"\ninitial = { file = "pulse.csv", clean = true }\ntime.end = 0\n'
HAT_ZERO = complex(0.5704194, 1.6436679)


class Cleaning(ProgramTest):
    def zeros(self):
        return [(complex(float(row["p_re"]), float(row["p_im"])), float(row["p_error"]))
                for row in self.rows("solitons.csv") if float(row["p_im"]) > 0]

    def test_uneven_samples_keep_their_pulse(self):
        for name in ("clean-irregular", "clean-jitter"):
            self.pitfall(name)
            summary = self.summary()
            self.assertIsNone(summary["fold_time"])
            self.assertAlmostEqual(summary["noise"], 0.003, delta=3e-4)
            self.assert_close(self.column("probes.csv", "u"),
                              [-0.1257, 0.3, -0.1257, -0.0454, 0.2620, -0.1550], summary["noise"])

    def test_the_stated_uncertainty_covers_any_spacing_offset_and_noise(self):
        random = np.random.default_rng(20)
        for trial in range(36):
            count = random.integers(400, 2500)
            even = np.linspace(-25, 25, count)
            x = (even, even + random.uniform(-0.45, 0.45, count) * 50 / count,
                 np.sort(random.uniform(-25, 25, count)), 25 * np.sinh(even / 16) / np.sinh(25 / 16)
                 )[trial % 4]
            width, wavenumber, phase = random.uniform([1.5, 0, 0], [4, 2.5, 6.3])
            noise, offset = 0.3 * 10**random.uniform(-4, -1.7), random.uniform(-0.2, 0.2)

            def pulse(at):
                return 0.3 * np.exp(-(at / width)**2) * np.cos(wavenumber * at + phase)

            self.write("pulse.csv", table("x,u", x,
                                          pulse(x) + offset + noise * random.normal(size=count)))
            with self.subTest(trial=trial):
                self.run_case(CLEAN, status=None)
                summary = self.summary()
                if summary["status"] != "ok":  # random places can leave a gap within the pulse
                    self.assertEqual(trial % 4, 2)
                    self.assertRegex(summary["message"], "gap|too coarse")
                    continue
                solved = np.genfromtxt(self.out / "solution.csv", delimiter=",", names=True)
                error = np.abs(solved["u"] - pulse(solved["x"])).max()
                self.assertLess(error, summary["data_uncertainty"])
                self.assertLess(summary["data_uncertainty"], 15 * noise)
                self.assertAlmostEqual(summary["noise"] / noise, 1, delta=0.25)
                self.assertAlmostEqual(summary["cleaning"]["offsets"][0], offset, delta=noise / 2)

    def test_tails_that_cannot_be_told_from_an_offset_need_it_or_a_longer_stretch(self):
        self.assertRegex(self.pitfall("clean-false-offset").stderr, "warning: .*longer stretch")
        self.assert_close(self.column("probes.csv", "u", t=0), [0.3],
                          self.summary()["data_uncertainty"])
        self.pitfall("clean-false-offset", "initial.offset=0")
        self.assert_close(self.column("probes.csv", "u", t=0), [0.3], 1e-3)
        x = np.linspace(-40, 40, 3000)
        longer = self.write("pulse.csv", table("x,u", x, 0.3 / np.cosh(x / 2) + 0.0134))
        self.pitfall("clean-false-offset", f"initial.file={longer}")
        self.assert_close(self.column("probes.csv", "u", t=0), [0.3],
                          min(self.summary()["data_uncertainty"], 1e-4))

    def test_an_intensity_is_cleaned_before_its_root_is_taken(self):
        for name, known in (("clean-intensity-flat", (39.9, 9.87e10)),
                            ("clean-intensity-baseline", (36.9, 1.067e11))):
            self.pitfall(name)
            final = self.summary()["laboratory"]["final"]
            self.assert_close([final["duration_fs"] / known[0], final["peak_w_per_cm2"] / known[1]],
                              [1, 1], 6e-3)
            self.assertAlmostEqual(self.summary()["cleaning"]["offsets"][0], 0.02, delta=3e-4)

    def test_noise_reaches_the_error_of_each_zero(self):
        for name, known in (("solitons-clean-error", HAT_ZERO), ("noisy-solitons", HAT_ZERO),
                            ("noisy-ends", complex(0.0612061, 0.9924100))):
            if name.startswith("noisy"):
                self.assertIn("set initial.clean = true", self.pitfall(name, status=2).stderr)
            self.pitfall(name, "initial.clean=true")
            (p, error), = self.zeros()
            self.assertTrue(abs(p - known) < error < known.real / 8, (name, p, error))


if __name__ == "__main__":
    unittest.main()
