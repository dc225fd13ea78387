"""The NumPy baseline solves the problem that it is timed on, with the scheme h1."""

import sys
import unittest

import numpy as np

from support import ROOT, SOLITON, ProgramTest

sys.path.insert(0, str(ROOT / "ci/benchmarks/baselines"))

from h1_numpy import H1  # noqa: E402


class Baseline(ProgramTest):
    def test_it_has_the_error_of_h1(self):
        scheme = H1(80, 2)
        for step in range(50):
            scheme.step(step / 50, 1 / 50)
        error = scheme.u(scheme.state, 1) - 2 / np.cosh(scheme.y + 1)
        weights = np.polynomial.legendre.leggauss(len(error))[1] * scheme.width / 2
        self.run_case(SOLITON, "scheme=h1", "mesh.domain=[-10, 10]", "mesh.cells=80",
                      "mesh.degree=2")
        ours = self.summary()["errors"]["u"]["l2"]
        self.assertAlmostEqual((weights @ error**2).sum()**0.5 / ours, 1, delta=0.01)


if __name__ == "__main__":
    unittest.main()
