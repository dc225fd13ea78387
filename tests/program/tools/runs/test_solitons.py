"""The command `solitons`, and the check of a run by its scattering data."""

import json
import re
import unittest

import numpy as np
from support import PULSE, SOLITON, ProgramTest, integral, settings
from test_laboratory import CARRIER, LASER

HAT = 'equation = "sp"\nparameters.a = 1\ninitial.u = "a * (1 - 2*x^2) * exp(-x^2)"\n'


class Solitons(ProgramTest):
    def solitons(self, text, *pairs, flags=("--no-plots",), **options):
        return self.call("solitons", self.write("case.toml", text), "--out", self.out, "--force",
                         *flags, *settings(*pairs), **options)

    def data(self):
        return json.loads((self.out / "scattering.json").read_text())

    def test_a_pulse_is_listed_in_numbers_words_and_a_picture(self):
        words = self.solitons(HAT, flags=()).stdout
        self.assertEqual(list(self.rows("solitons.csv")[0])[:2], ["p_re", "p_im"])
        self.assert_close(self.column("solitons.csv", "p_re"), [0.57041940] * 2, 1e-8)
        self.assert_close(self.column("solitons.csv", "p_im"), [-1.64366793, 1.64366793], 1e-8)
        self.assertRegex(words, r"^smooth breather: p = 0.570419\d+ \+- 1.643667\d+i .*\n"
                                r"  peak 0.75377, speed -0.33036, width 1.7531, .*\nexcess")
        x = np.linspace(-8, 8, 20001)
        slope = (4 * x**3 - 6 * x) * np.exp(-x**2)
        p = 0.57041940 + 1.64366793j
        for name, whole, solitons in (
                ("length", integral(np.hypot(1, slope) - 1, x), 8 * (1 / p).real),
                ("energy", 0.75 * (np.pi / 2)**0.5, -16 / 3 * (p**-3).real)):
            found = self.data()[name]
            self.assert_close([found["whole"], found["radiation_share"], found["miss"]],
                              [whole, 1 - solitons / whole, 0], 1e-7)
            self.assertIn(f"radiation is {100 * (1 - solitons / whole):.4g}%", words)
        row = self.rows("solitons.csv")[1]
        self.assertIn(f"coming from x = {float(row['position']):.5g}", words)
        shown = float(re.search(r"within (\S+)\)", words)[1])
        self.assertTrue(float(row["p_error"]) <= shown <= 2.1 * float(row["p_error"]) < 1e-9)
        (re_p, im_p), _, (k, size) = self.curves("solitons.dat")
        self.assert_close([*re_p, *im_p], [p.real, p.real, -p.imag, p.imag], 1e-8)
        self.assertEqual(list(k), [k for k in self.column("reflection.csv", "k") if k > 0])
        self.assertEqual(self.data()["winding"], {"u": 2})
        corner = (self.out / "solitons.dat").read_text().split("\n\n\n")[1].splitlines()[2].split()
        self.assertAlmostEqual(float(corner[0]) / float(corner[1]), np.tan(np.pi / 8))
        self.assertTrue((self.out / "solitons.png").exists())
        self.assert_close(self.numbers(r"(?s)xrange \[#:#\].*?yrange \[#:#\].*yrange \[\S*:#\]",
                                       (self.out / "solitons.gp").read_text()),
                          [0, 1.25 * p.real, -1.25 * abs(p), 1.25 * abs(p), 10], 1e-6)

        self.assertIn("no solitons", self.solitons(HAT, "parameters.a=1e-4").stdout)
        self.assertEqual(self.rows("solitons.csv"), [])
        k = np.array(self.column("reflection.csv", "k"))
        self.assert_close(self.column("reflection.csv", "reflection_re"),
                          1e-4 * np.pi**0.5 * k**4 / 4 * np.exp(-k**2 / 4), 1e-8)

    def test_an_exact_loop_is_found_where_it_is(self):
        self.solitons(SOLITON, "mesh.domain=[-25,25]", "initial.alpha=[-4]")
        row, = self.rows("solitons.csv")
        self.assertEqual((row["kind"], row["shape"]), ("antiloop", "folded"))
        self.assert_close([float(row[key]) for key in ("p_re", "peak", "speed", "position")],
                          [1, 2, -1, -2], 1e-8)
        self.assertIsNone(self.data()["energy"]["radiation_share"])
        # b = 4 / (p alpha), in a label that is less by the loop's 4.
        self.assertAlmostEqual(np.exp(complex(float(row["log_b_re"]), float(row["log_b_im"]))),
                               -np.exp(-4))

    def test_each_equation_has_its_words(self):
        envelope = "initial.p=[{re=1,im=-0.5}]"
        for *pairs, words in (
                ("equation=complex-sp", envelope, "folded envelope: p = 1 - 0.5i"),
                ("equation=complex-modified-sp", envelope, "smooth envelope: p = 1 - 0.5i"),
                ("equation=coupled-modified-sp", "initial.beta=[1]", "cusped loop: p = 1 ("),
                ("equation=novel-coupled-sp",
                 "initial={solution='sg-soliton', p=[1], c=[1], c_tilde=[-2]}",
                 "folded antiloop in u-v: p = 1 (")):
            self.assertIn(words, self.solitons(SOLITON, "mesh.domain=[-30,30]", *pairs).stdout)
            self.assertEqual(len(self.rows("solitons.csv")), 2 if "u-v" in words else 1)

    def test_a_physical_soliton_comes_back_in_its_own_units(self):
        width = 100 / (2 * np.arcsinh(1))
        intensity = 1e-4 * 299792458 * 1e-25 / (2.7e-20 * CARRIER * 1e-15 * width**2)
        self.solitons(LASER, "laser.fwhm_fs=100", f"laser.peak_w_per_cm2={intensity}")
        row = self.rows("solitons.csv")[-1]
        self.assert_close([float(row["peak_w_per_cm2"]) / intensity, float(row["fwhm_fs"]) / 100,
                           float(row["wavelength_um"]) / 2], [1, 1, 1], 5e-3)
        self.assertLess(abs(float(row["time_fs"])), 0.1)
        speed = 1 / abs(complex(float(row["p_re"]), float(row["p_im"])))**2
        self.assertAlmostEqual(float(row["delay_fs_per_mm"]), (speed - 1) * 50 * CARRIER)

    def test_what_has_no_data_is_refused_and_what_is_unsure_is_said(self):
        for text, pairs, cause in (
                (HAT, ("equation=defocusing-modified-sp", "parameters.a=0.1"), "defocusing"),
                (HAT, ("mesh.domain=[-2,6]",), "cut off"),
                (SOLITON, ("mesh.domain=[-3,3]",), "cut"),
                (HAT, ("scheme=e0", "mesh.domain=[-8,8]"), "periodic")):
            self.assertIn(cause, self.solitons(text, *pairs, status=2).stderr)
        self.assertIn("may be incomplete",
                      self.solitons(HAT, "initial.u=max(1-abs(x),0)", "mesh.domain=[-64,64]",
                                    status=1).stderr)
        self.assertFalse(self.data()["complete"])
        self.assertIn("different zeros", self.solitons(
            HAT, "equation=coupled-sp", "initial.v=(0.9+0.1*x-1.9*x^2)*exp(-x^2)").stdout)

    def test_a_run_is_checked_by_its_zeros(self):
        checked = (PULSE, "output.solitons=true", "parameters.a=1", "time.end=5")
        self.run_case(*checked, "mesh.domain=[-200,6]")
        found = self.summary()["solitons"]
        self.assertEqual(found["zeros"], 2)
        self.assertLess(found["zero_drift"] + found["norming_drift"], 1e-7)
        self.run_case(*checked, "mesh.domain=[-30,6]", "mesh.cells=80")
        self.assertGreater(self.summary()["solitons"]["zero_drift"], 1e-4)
        self.assertIn("too much has left", self.run_case(*checked).stderr)
        self.assertIsNone(self.summary()["solitons"]["zero_drift"])


if __name__ == "__main__":
    unittest.main()
