"""Each number that a run reports, against a value that is found in another way."""

import re
import unittest

import numpy as np
from support import PULSE, SOLITON, ProgramTest, integral, loop


class Numbers(ProgramTest):
    def profile(self, time, name="solution.csv"):
        rows = np.genfromtxt(self.out / name, delimiter=",", names=True)
        return rows[rows["t"] == time]

    def test_the_errors_are_the_norms_of_the_profile_less_the_exact_one(self):
        words = self.run_case(SOLITON, "output.points=400", "mesh.degree=2").stderr
        end, summary = self.profile(1), self.summary()
        for name, exact in zip(("x", "u", "rho"), loop(end["y"], 1)):
            error = end[name] - exact
            found = summary["errors"][name]
            self.assertAlmostEqual(found["linf"] / np.abs(error).max(), 1, delta=0.05)
            self.assertAlmostEqual(found["l2"] / integral(error**2, end["y"])**0.5, 1, delta=0.02)
        self.assertIn(f"error in u: {summary['errors']['u']['linf']:.2e}", words)
        self.assertEqual((summary["time"], summary["cells"], summary["degree"], summary["domain"]),
                         (1, 41, 2, [-8, 8]))
        self.assertEqual(len(end), 41 * 400 + 1)

    def test_the_work_is_counted(self):
        self.run_case(SOLITON, "time.integrator=rk4", "time.step=0.03")
        summary = self.summary()
        self.assertEqual([summary[key] for key in ("steps", "rejected_steps", "rhs_evaluations")],
                         [34, 0, 4 * 34])
        self.assertTrue(0 < summary["seconds"] < 10)
        self.run_case(SOLITON, "scheme=collocation", "time.integrator=conservative",
                      "time.step=0.25")
        summary = self.summary()
        self.assertEqual((summary["steps"], summary["tiles"]), (4, 4 * 41))
        self.assertTrue(2 < summary["sweeps"] / summary["tiles"] < 15)

    def test_the_invariants_and_what_has_left_are_integrals_of_the_profile(self):
        for scheme in ("collocation", "integration"):
            words = self.run_case(PULSE, f"scheme={scheme}", "time.end=3", "mesh.domain=[-6,6]",
                                  "output.points=300", "parameters.a=1").stderr
            start, end, summary = self.profile(0), self.profile(3), self.summary()
            h0 = [integral(at["rho"] * at["u"]**2, at["y"]) for at in (start, end)]
            h1 = integral(start["rho"]**2 + np.gradient(start["u"], start["y"])**2, start["y"])
            kept = summary["invariants"]["H0"]
            self.assert_close([kept["initial"], kept["final"], kept["outflow"], kept["drift"]],
                              [*h0, h0[0] - h0[1], 0], 2e-5)
            self.assertAlmostEqual(summary["invariants"]["H1"]["final"], h1, delta=1e-3)
            self.assertAlmostEqual(summary["fraction_left"], 1 - h0[1] / h0[0], delta=2e-5)
            self.assertIn(f"{100 * summary['fraction_left']:.3g}% of the pulse", words)
            history = self.rows("invariants.csv")
            self.assertEqual([float(history[-1][key]) for key in ("t", "H0", "H0_drift")],
                             [3, kept["final"], kept["drift"]])
            self.assertGreater(len(history), min(summary["steps"], 100))

    def test_what_has_left_is_a_share_of_the_bulk_for_c_2_and_of_h2_for_angles(self):
        short = ("time.end=3", "mesh.domain=[-6,6]", "output.points=300", "parameters.a=0.4")
        self.run_case(PULSE, "equation=modified-sp", *short)
        start, summary = self.profile(0), self.summary()
        bulk = integral(np.abs(2 * start["rho"] - 1) * start["u"]**2, start["y"])
        self.assertAlmostEqual(summary["fraction_left"],
                               summary["invariants"]["H0"]["outflow"] / bulk, delta=1e-5)
        self.run_case(PULSE, "equation=novel-coupled-sp", "initial.v=0.2*x*exp(-x^2)", *short)
        h2 = [sum(integral(np.gradient(at[z], at["y"])**2, at["y"]) for z in ("z", "z_tilde"))
              for at in (self.profile(0), self.profile(3))]
        self.assertAlmostEqual(self.summary()["fraction_left"], 1 - h2[1] / h2[0], delta=1e-4)

    def test_the_estimate_covers_the_error_in_u_of_x_at_every_output_time(self):
        # The loop leaves, so the last time has next to no error.
        for scheme, accuracy in (("collocation", 1e-4), ("collocation", 1e-8), ("h1", 1e-4)):
            self.run_case(SOLITON, f"scheme={scheme}", f"accuracy={accuracy}", "time.end=40",
                          "time.outputs=[1,4,40]")
            worst = 0
            for time in (1, 4):
                at = self.profile(time)
                x, u, rho = loop(at["y"], time)
                slope = np.minimum(np.abs(u * np.tanh(at["y"] + time) / rho), 20)
                worst = max(worst, np.max(np.abs(at["u"] - u) + slope * np.abs(at["x"] - x)))
            self.assertTrue(2 * worst < self.summary()["error_estimate"] <= accuracy, scheme)

    def test_the_fold_time_is_within_its_estimate(self):
        self.run_case(PULSE, "mesh.cells=800", "mesh.degree=10", "time.tolerance=1e-13")
        known = self.summary()["fold_time"]
        for accuracy in (1e-3, 1e-5, 1e-7):
            words = self.run_case(PULSE, f"accuracy={accuracy}").stderr
            summary = self.summary()
            estimate = summary["fold_time_error_estimate"]
            self.assertTrue(abs(summary["fold_time"] - known) <= estimate < accuracy, summary)
            shown = float(re.search(r"\(within (\S+)\)", words)[1])
            self.assertTrue(estimate <= shown <= 2.1 * estimate)

    def test_a_touch_is_timed_although_it_parts_in_two_at_once(self):
        case = 'equation = "modified-sp"\nmesh.domain = [-493.8, 34.566]\ntime.end = 0.10383\n' \
               'initial.u = "6.785079*(1 - 2*(x/4.937998)^2)*exp(-(x/4.937998)^2)"'
        self.run_case(case, "scheme=sg-integration", "mesh.domain=[-40,35]", "mesh.cells=300",
                      "mesh.degree=8")
        known = self.summary()["fold_time"]
        for accuracy in (1e-5, 1e-6, 1e-7, 1e-8):
            self.run_case(case, f"accuracy={accuracy}")
            summary = self.summary()
            self.assertTrue(abs(summary["fold_time"] - known)
                            <= summary["fold_time_error_estimate"] < 1e-6, (known, summary))

    def test_the_estimate_covers_an_error_that_both_runs_share(self):
        case = 'equation = "sp"\nmesh.domain = [-1000, 1000]\ntime.end = 0.1\n' \
               'initial.u = "0.05*(1-2*((x-203.3)/0.03)^2)*exp(-((x-203.3)/0.03)^2)"'
        self.run_case(case, "output.probes=[203.3]", "accuracy=1e-3")
        self.assert_close(self.column("probes.csv", "u", t=0.1), [0.04999770057401],
                          self.summary()["error_estimate"])

    def test_the_estimate_grows_with_a_flaw_that_the_equation_amplifies(self):
        x = np.linspace(-14, 14, 561)
        u = np.round(0.3 * np.exp(-(x / 3)**2) * np.sin(3 * x), 5)
        self.write("pulse.csv", "".join(f"{a},{b}\n" for a, b in zip(x, u)))
        estimates = []
        for end in (0, 100):
            self.run_case('equation = "sp"\ninitial.file = "pulse.csv"\naccuracy = 1e-5\n'
                          'mesh.domain = [-60, 14]', f"time.end={end}", status=1)
            estimates.append(self.summary()["error_estimate"])
        self.assertTrue(5e-6 < estimates[0] < 1e-4, estimates)
        self.assertGreater(estimates[1], 5 * estimates[0])


if __name__ == "__main__":
    unittest.main()
