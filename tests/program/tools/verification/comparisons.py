"""What the tests of `compare` share."""

import numpy as np

from support import ProgramTest, loop, settings, table

WAVE = """equation = "sp"
initial.u = "0.5 * sin(2*pi*x)"
mesh = { domain = [0, 1], periodic = true }
time.end = 1.5
"""

GLASS = """laser = { shape = "sech", fwhm_fs = 20, peak_w_per_cm2 = 9e11 }
medium = { wavelength_um = 2, gvd_fs2_per_mm = -100, n2_m2_per_w = 2.7e-20, length_mm = 0.5 }
"""


class CompareTest(ProgramTest):
    def compare(self, case, *words, status=0, plots=False):
        return self.call("compare", self.write("case.toml", case), *words, "--out", self.out,
                         *([] if plots else ["--no-plots"]), status=status)

    def own_run(self, case, *pairs, name="solution.csv", to="own"):
        self.call("run", self.write("own.toml", case), "--out", to, "--no-plots", "--force",
                  *settings(*pairs))
        return f"{to}/{name}"

    def loop_file(self, y=np.linspace(-8, 8, 401), t=1, change=lambda x, u: (x, u), name="a.csv"):
        return self.file("x,u", *change(*loop(y, t)[:2]), name=name)

    def file(self, header, *columns, name="a.csv"):
        return self.write(name, table(header, *np.broadcast_arrays(*columns))).relative_to(
            self.folder)

    def last(self, column):
        return float(self.rows("comparison.csv")[-1][column])
