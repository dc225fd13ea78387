"""Durations, spectra, plots and solitons of pulses that are steep, long or far apart."""

import json
import unittest

import numpy as np
from support import ProgramTest


class Derived(ProgramTest):
    def arrays(self, name, distance):
        rows = np.loadtxt(self.out / name, delimiter=",", skiprows=1)
        return rows[rows[:, 0] == distance, 1:].T

    def breathers(self):
        rows = [row for row in self.rows("solitons.csv") if float(row["p_im"]) > 0]
        return sorted(rows, key=lambda row: -float(row["p_re"]))

    def assert_zero(self, row, known, within):
        self.assertLess(abs(complex(float(row["p_re"]), float(row["p_im"])) - known), within)

    def test_a_steep_pulse_has_its_duration_to_the_digits_printed(self):
        for name, known in (("duration-steep", (1.45180, 2.58866e13)),
                            ("duration-steeper", (0.25165, 6.65326e13))):
            self.assertNotIn("not resolved", self.pitfall(name).stderr)
            final = self.summary()["laboratory"]["final"]
            self.assert_close([final["duration_fs"] / known[0], final["peak_w_per_cm2"] / known[1]],
                              [1, 1], 1e-4)

    def test_a_pulse_at_the_brink_of_its_fold_is_said_to_be_unresolved(self):
        self.assertRegex(self.pitfall("duration-steeper", "medium.length_mm=0.5904").stderr,
                         r"(?s)the peak are not resolved at z = 0.5904 mm.*"
                         r"at the end: [^\n]* mm \(not resolved\)\n")

    def test_a_long_pulse_is_whole_in_the_files(self):
        self.pitfall("long-pulse-cut")
        time, envelope, _ = self.arrays("envelope.csv", 0)
        known = 1e4 / np.cosh(2 * np.arcsinh(1) * time / 2000)
        self.assertLess(max(known[0], known[-1]), 0.2)
        self.assertLess(np.abs(envelope - known).max(), 0.2)

    def test_a_long_pulse_is_plotted_as_one_line_at_its_carrier(self):
        self.pitfall("spectrum-plot-long", plots=True)
        for frequency, level in self.curves("spectrum.dat")[:2]:
            self.assertAlmostEqual(frequency[level.argmax()], 299.792458 / 1.55, delta=0.05)
            self.assertAlmostEqual(level.max(), 0, delta=0.05)
            self.assertLess(level[np.abs(frequency - 193.4) > 2].max(initial=-99), -70)

    def test_the_plotted_spectrum_is_the_transform_of_the_field(self):
        self.pitfall("spectrum-plot", plots=True)

        def power(distance, frequencies):
            time, field = self.arrays("field.csv", distance)
            return np.abs(np.exp(2e-3j * np.pi * np.outer(frequencies, time)) @ field)**2

        frequency, level = self.curves("spectrum.dat")[1]
        frequency, level = frequency[level > -50][::5], level[level > -50][::5]
        self.assertGreater(frequency.max(), 440)
        self.assert_close(level, 10 * np.log10(power(4, frequency) / power(0, [149.896229])), 0.05)

    def test_the_fold_is_marked_and_the_shortest_pulse_comes_before_it(self):
        self.assertIn("(beyond the fold)", self.pitfall("plot-fold", plots=True).stderr)
        found = self.summary()["laboratory"]
        self.assertAlmostEqual(found["fold_mm"], 0.590, delta=5e-4)
        self.assertLess(found["shortest"]["z_mm"], found["fold_mm"])
        for script in ("propagation.gp", "duration.gp"):
            self.assertRegex((self.out / script).read_text(), r"fold,? at 0\.5904 mm")

    def test_a_ripple_is_not_magnified(self):
        self.pitfall("plot-ripple", plots=True)
        self.assertEqual((self.out / "duration.gp").read_text().count("set yrange [0.000"), 2)

    def test_distant_twins_are_both_found(self):
        self.pitfall("twin-solitons")
        for row in self.breathers()[:2]:
            self.assert_zero(row, 0.5704194 + 1.6436679j, 1e-6)
            self.assertEqual((row["doubt"], row["position"]), ("too near another to be sure", ""))

    def test_the_soliton_of_a_long_pulse_is_found_and_the_list_is_whole(self):
        for name, known, duration, peak in (
                ("solitons-500fs", 0.00290090419 + 0.999983169j, 500, 2.559e8),
                ("picosecond-soliton", 0.0014505 + 0.9999958j, 1000, 6.478e7)):
            self.pitfall(name)
            row, = self.breathers()
            self.assert_zero(row, known, 1e-7)
            self.assert_close([float(row["fwhm_fs"]) / duration,
                               float(row["peak_w_per_cm2"]) / peak], [1, 1], 1e-3)

    def test_slow_tails_are_named_and_can_be_cut_off(self):
        self.assertRegex(self.pitfall("solitons-algebraic", status=1).stderr,
                         "tails .* shorter domain")
        self.pitfall("solitons-algebraic", "mesh.domain=[-200,200]")
        self.assertTrue(json.loads((self.out / "scattering.json").read_text())["complete"])
        for row, known in zip(self.breathers(), (0.368364182 + 1.19676647j,
                                                 0.0399221152 + 2.94375032j), strict=True):
            self.assert_zero(row, known, min(float(row["p_error"]), 1e-6))

    def test_a_coupled_soliton_has_a_peak_for_each_field(self):
        self.pitfall("solitons-coupled-peak")
        row, = self.breathers()
        self.assert_close([float(row["peak_u"]), float(row["peak_v"])], [3.0151, 0.18844], 5e-5)


if __name__ == "__main__":
    unittest.main()
