"""Large inputs take the memory that their job needs, and no more."""

import os
import subprocess
import unittest

import numpy as np

from support import ProgramTest

HAT = 'equation = "sp"\ninitial.u = "(1 - 2*x^2) * exp(-x^2)"\ntime.end = 3\n'
DEGREES = """kind = "degrees"
title = "Many members"
reaches = 1
vary.initial.alpha = {}
[case]
equation = "sp"
scheme = "h1"
initial = {{ solution = "soliton", p = [1] }}
mesh = {{ domain = [-8, 8], cells = 20 }}
time.end = 0.1
"""


class Sizes(ProgramTest):
    def megabytes(self, *words):
        if "-fsanitize" in os.environ.get("CXXFLAGS", ""):
            self.skipTest("a sanitiser takes memory of its own")
        subprocess.run(["time", "-f", "%M", "-o", "peak", self.program, *map(str, words)],
                       cwd=self.folder, capture_output=True, check=True)
        return int((self.folder / "peak").read_text()) / 1000

    def test_the_spectrum_of_a_pulse_near_its_fold_is_plotted_in_little_memory(self):
        self.assertLess(self.megabytes("run", self.write("hat.toml", HAT), "--out", self.out), 60)
        # What is drawn still falls as the power of a steep front, with no aliased plateau.
        k, size = self.curves("spectrum.dat")[-1]
        tops = [size[(k > low * k[-1]) & (k < 1.1 * low * k[-1])].max() for low in (0.45, 0.9)]
        self.assertLess(tops[1], 0.45 * tops[0])

    def test_a_study_of_many_members_is_drawn_in_proportion(self):
        text = DEGREES.format([[1 + i / 1000] for i in range(1000)])
        self.call("accept", self.write("many.toml", text), "--reason", "Many")
        self.assertLess(self.megabytes("reproduce", "many.toml"), 50)
        self.assertIn("1000 curves", (self.out / "many/figures/many.gp").read_text())

    def test_samples_whose_x_is_rounded_are_cleaned_as_even_ones(self):
        x = np.linspace(-7, 7, 100_000)
        u = (1 - 2 * x * x) * np.exp(-x * x) + 1e-3 * np.random.default_rng(0).normal(size=len(x))
        drifting = x * (1 + 4e-4 * x)  # its spacings are equal to 1%, but its places are not even
        bands = []
        for places, digits in ((x, 15), (x, 7), (x, 6), (drifting, 15)):
            np.savetxt(self.folder / "noisy.csv", np.c_[places, u], f"%.{digits}g", ",")
            said = self.run_case('equation = "sp"\ntime.end = 0\n'
                                 'initial = { file = "noisy.csv", clean = true }').stderr
            bands += self.numbers("wavenumbers 0 to #", said)
        self.assert_close(bands, 4 * bands[:1], 0.3)


if __name__ == "__main__":
    unittest.main()
