"""The paper's schemes from Python, each argument of `solve`, and its warnings."""

import inspect
import pickle
import unittest
import warnings

import numpy as np
import shortpulse
from shortpulse import AccuracyWarning, solve

from support import ROOT, SOLITON, ProgramTest, table

LOOP = shortpulse.soliton("sp", p=[1], alpha=[4])
CPP = """#include <cstdio>
#include <shortpulse/shortpulse.hpp>
using namespace shortpulse;
const std::vector<double> x{%s};
const Matrix fields{{%s}, {%s}};
void show(const char* name, const SolveRequest& request) {
  const Equation& solved = equation(name);
  CheckedSolve run(Pulse(solved, x, Matrix(fields.begin(), fields.begin() + solved.components())),
                   request);
  std::printf("%%s", run.simulation().method().scheme.c_str());
  for (const auto& [key, one] : run.finish().invariants) std::printf(" %%.17g", one.value);
  std::puts("");
}
int main() {
%s}
"""


def hat(x):
    return 2 * (1 - 2 * x**2) * np.exp(-x**2)


class Methods(ProgramTest):
    def setUp(self):
        super().setUp()
        warnings.simplefilter("error", AccuracyWarning)

    def test_each_argument_means_what_its_key_means(self):
        keys = {"scheme": "scheme", "cells": "mesh.cells", "degree": "mesh.degree",
                "integrator": "time.integrator", "step": "time.step"}
        errors = set()
        for given in ({}, {"scheme": "h1"}, {"cells": 50}, {"degree": 4}, {"integrator": "rk4"},
                      {"integrator": "fehlberg"}, {"integrator": "ssp-rk3"},
                      {"integrator": "conservative"},
                      {"integrator": "rk4", "step": 0.2}, {"scheme": "collocation"}):
            self.run_case(SOLITON.replace("degree = 3\n", ""),
                          *(f"{keys[name]}={value}" for name, value in given.items()))
            known = self.summary()
            run = solve("sp", LOOP, 1, domain=(-8, 8), **{"cells": 41, **given})
            self.assertEqual({name: one._asdict() for name, one in run.errors.items()},
                             known["errors"])
            self.assertEqual({name: one._asdict() for name, one in run.invariants.items()},
                             known["invariants"])
            self.assertTrue(np.isnan(run.error_estimate) and run.fraction_left is None)
            errors.add(run.errors["u"].l2)
        self.assertEqual(len(errors), 10)

    def test_the_program_and_cpp_and_python_take_the_same_scheme_and_give_the_same_numbers(self):
        x = np.linspace(-12, 12, 300)
        u = 0.3 * x * np.exp(-x**2)
        self.write("u.csv", table("x,u,v", x, u, u / 2))
        cases = [("sp", {}, "collocation"), ("sp", {"cells": 60}, "integration"),
                 ("sp", {"periodic": True}, "integration"), ("sp", {"scheme": "h0"}, "h0"),
                 ("sp", {"cells": 60, "scheme": "collocation"}, "collocation"),
                 ("novel-coupled-sp", {"cells": 60}, "sg-integration")]
        calls = ""
        for name, given, _ in cases:
            calls += f'show("{name}", {{.times = {{0, 1}}, '
            calls += f'.accuracy = {"{}" if "cells" in given else 1e-6}, .domain = {{-12, 12}}, '
            calls += '.periodic = {:d}, .method = {{"{}"}}, .cells = {}}});\n'.format(
                "periodic" in given, given.get("scheme", ""), given.get("cells", 0))
        lists = (", ".join(map(repr, values.tolist())) for values in (x, u, u / 2))
        printed = self.compile_and_run(self.write("alike.cpp", CPP % (*lists, calls)))
        keys = {"cells": "mesh.cells", "periodic": "mesh.periodic", "scheme": "scheme"}
        for (name, given, scheme), line in zip(cases, printed.splitlines(), strict=True):
            self.run_case('initial.file = "u.csv"\nmesh.domain = [-12, 12]\ntime.end = 1',
                          f"equation={name}",
                          *(f"{keys[key]}={str(value).lower()}" for key, value in given.items()))
            with warnings.catch_warnings(action="ignore"):
                run = solve(name, (x, u), 1, v=None if name == "sp" else (x, u / 2),
                            domain=(-12, 12), **given)
            finals = [one.final for one in run.invariants.values()]
            known = self.summary()
            self.assertEqual([known["scheme"], line.split()[0]], [scheme, scheme])
            self.assertEqual([one["final"] for one in known["invariants"].values()], finals)
            self.assertEqual(list(map(float, line.split()[1:])), finals)

    def test_h1_has_its_order_and_keeps_its_invariant(self):
        coarse, fine = (solve("sp", LOOP, 10, domain=(-10, 10), scheme="h1", cells=cells, degree=2,
                              integrator="rk4") for cells in (80, 160))
        self.assertAlmostEqual(np.log2(coarse.errors["u"].l2 / fine.errors["u"].l2), 3, delta=0.1)
        self.assertAlmostEqual(fine.invariants["H1"].initial, 20, delta=1e-4)
        self.assertLess(abs(fine.invariants["H1"].drift), 1e-8)

    def test_the_estimate_follows_the_accuracy_under_any_scheme(self):
        for scheme in (None, "h1"):
            loose, tight = (solve("sp", LOOP, 1, domain=(-8, 8), scheme=scheme, accuracy=accuracy)
                            for accuracy in (1e-3, 1e-10))
            self.assertTrue(tight.errors["u"].linf <= tight.error_estimate <= 1e-10)
            self.assertGreater(loose.errors["u"].linf, 10 * tight.errors["u"].linf)
        self.assertTrue(1e-7 < solve("sp", hat, 1).error_estimate < 1e-6)

    def test_the_direct_scheme_takes_a_periodic_wave(self):
        wave = shortpulse.cn_wave("sp", 0.65, 1.3)
        run = solve("sp", wave, 1, scheme="e0", accuracy=1e-4)
        self.assertTrue(0 < run.errors["u"].linf <= run.error_estimate <= 1e-4)

    def test_an_argument_that_would_be_ignored_is_refused(self):
        for said, given in (("give cells", {"degree": 3}), ("give cells", {"step": 0.1}),
                            ("give cells", {"integrator": "rk4"}), ("h1", {"scheme": "h7"}),
                            ("either", {"cells": 9, "accuracy": 1}), ("from 1", {"cells": 0}),
                            ("its own step", {"cells": 9, "step": 0.1}), ("whole", {"cells": 9.5}),
                            ("rk4", {"cells": 9, "integrator": 4}),
                            ("from 0 to 12", {"cells": 9, "degree": 13})):
            with self.subTest(given), self.assertRaisesRegex((TypeError, ValueError), said):
                solve("sp", LOOP, 1, **given)

    def test_the_programs_warnings(self):
        with self.assertWarnsRegex(AccuracyWarning, r"9\d.*% of the pulse has left"):
            run = solve("sp", lambda x: 0.5 * np.exp(-x**2), 20, domain=(-7, 7))
        self.run_case('equation = "sp"\ninitial.u = "0.5*exp(-x^2)"\ntime.end = 20\n'
                      "mesh.domain = [-7, 7]")
        self.assertAlmostEqual(run.fraction_left, self.summary()["fraction_left"], delta=1e-6)
        self.assertEqual(len(run.warnings), 1)
        with self.assertWarnsRegex(AccuracyWarning, "hold the pulse only to"):
            solve("sp", hat, 0, cells=4)
        with self.assertWarnsRegex(AccuracyWarning, "cannot tell"):
            solve("sp", hat, 0.2196694)
        with self.assertWarnsRegex(AccuracyWarning, "cut off at its right end"):
            self.assertEqual(solve("sp", hat, 0.1, domain=(-20, 4.6)).shortfall, "")

    def test_samples_in_single_precision(self):
        x = np.linspace(-7, 7, 50_000, dtype="f4")
        run = solve("sp", (x, hat(x)), 1, accuracy=1e-3, domain=(-20, 7))
        self.assertTrue(abs(run.fold_time - 0.2196694) < run.fold_time_error < 1e-4)

    def test_the_field_is_zero_to_the_right_of_a_chosen_domain(self):
        profile = solve("sp", hat, 0.1).profile()
        self.assertEqual(profile.distance([39], [0]), 0)
        self.assertAlmostEqual(profile.distance([39], [0.25]), 0.25)
        self.assertGreater(profile.distance([0], [0]), 0.3)
        self.assertAlmostEqual(solve("sp", hat, 0, domain=(-7, 7)).profile().distance(39, 0), 32)

    def test_the_signature_can_be_read(self):
        self.assertLess(len(str(inspect.signature(solve))), 600)

    def test_scales_have_the_programs_limits(self):
        case = ('equation = "sp"\nmedium = { wavelength_um = 2, gvd_fs2_per_mm = -100, '
                'n2_m2_per_w = 2.7e-20, length_mm = 1 }\n'
                'laser = { shape = "sech", fwhm_fs = 30, peak_w_per_cm2 = 1e10 }')
        glass = {"wavelength_um": 2, "gvd_fs2_per_mm": -100, "n2_m2_per_w": 2.7e-20}
        for name, limit, outwards in (("wavelength_um", 0.01, 0.99), ("wavelength_um", 3e4, 1.01),
                                      ("gvd_fs2_per_mm", -1e-4, 0.99), ("n2_m2_per_w", 1e-27, 0.99),
                                      ("gvd_fs2_per_mm", -1e12, 1.01),
                                      ("n2_m2_per_w", 1e-10, 1.01)):
            shortpulse.Scales(**{**glass, name: limit})
            with self.assertRaisesRegex(ValueError, f"{name} .* absurd"):
                shortpulse.Scales(**{**glass, name: limit * outwards})
            refusal = self.run_case(case, f"medium.{name}={limit * outwards}", status=2).stderr
            self.assertRegex(refusal, f"{name}.* absurd")

    def test_the_default_step_is_stable_and_one_that_blows_up_raises(self):
        def run(**more):
            return shortpulse.solve("sp", lambda x: (1 - 2 * x * x) * np.exp(-x * x), 0.5,
                                    domain=(-400, 7), cells=400, degree=8, **more).profile()

        np.testing.assert_allclose(run(integrator="rk4").at(-1), run().at(-1), atol=1e-5)
        with self.assertRaisesRegex(shortpulse.Breakdown, "blown up"):
            run(integrator="rk4", step=0.1)

    def test_the_programs_limits_hold_at_once(self):
        for more, limit in (({"cells": 40, "integrator": "rk4", "step": 1e-10}, "steps"),
                            ({"cells": 9_000_000, "degree": 12}, "unknowns")):
            for data in (lambda x: np.exp(-x * x), shortpulse.soliton("sp", p=[1], alpha=[4])):
                with self.assertRaisesRegex(ValueError, f"{limit}, and the limit is"):
                    shortpulse.solve("sp", data, 1, domain=(-8, 8), **more)
        x = np.linspace(-8, 8, 1_000_001)
        with self.assertRaisesRegex(ValueError, "samples, and the limit is"):
            shortpulse.solve("sp", (x, np.exp(-x * x)), 1)

    def test_a_pulse_beyond_the_right_end_is_warned_of(self):
        def hats(x):
            return sum((1 - 2 * (x - at)**2) * np.exp(-(x - at)**2) for at in (0, 30))

        with self.assertWarnsRegex(shortpulse.AccuracyWarning, r"near x = (30|29\.9)"):
            shortpulse.solve("sp", hats, 0.1, domain=(-40, 22))

    def test_a_pickle_of_release_1_2_has_the_new_fields(self):
        old = pickle.loads((ROOT / "tests/data/release-1.2.0/results.pickle").read_bytes())["run"]
        self.assertEqual((old.errors, old.invariants, old.fraction_left, old.warnings),
                         ({}, {}, None, ()))
        self.assertIn(old, {old})

    def test_a_pickle_of_release_1_3_opens_whole(self):
        old = pickle.loads((ROOT / "tests/data/release-1.3.0/results.pickle").read_bytes())
        run = shortpulse.solve("sp", old["solution"], 1, domain=(-8, 8), cells=41, degree=3,
                               scheme="h1", integrator="rk4")
        np.testing.assert_allclose(old["exact"].errors["u"], run.errors["u"], rtol=1e-6)
        np.testing.assert_allclose(old["exact"].invariants["H0"], run.invariants["H0"], rtol=1e-6)
        np.testing.assert_allclose(old["exact"].profile().at(-3), run.profile().at(-3))
        self.assertAlmostEqual(old["run"].fold_time, 0.2196694, delta=1e-4)
        hat = shortpulse.solitons("sp", lambda x: 2 * (1 - 2 * x * x) * np.exp(-x * x))
        np.testing.assert_allclose(old["solitons"].p, hat.p, atol=1e-8)
        np.testing.assert_allclose(old["points"].u, 2 / np.cosh(1.5))
        self.assertEqual(old["scales"].length_mm, shortpulse.Scales(2, -100, 2.7e-20).length_mm)


if __name__ == "__main__":
    unittest.main()
