"""The Python package. `Package` needs nothing else, so it also tests an installed wheel."""

import doctest
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import unittest
import warnings

import numpy as np
import shortpulse
from shortpulse import AccuracyWarning, solitons, solve

from support import ROOT, ProgramTest, loop, table


def hat(x):
    return 2 * (1 - 2 * x**2) * np.exp(-x**2)


def packet(x):
    return 0.2 * np.exp(-(x / 5)**2) * np.cos(3 * x)


class Package(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("error")

    def test_the_docstrings_examples(self):
        names = {"np": np, **vars(shortpulse)}
        tried = 0
        for name, module in list(sys.modules.items()):
            if name.startswith("shortpulse") and not name.endswith("_core"):
                failed, attempted = doctest.testmod(module, globs=names)
                self.assertEqual(failed, 0, name)
                tried += attempted
        self.assertGreater(tried, 12)

    def test_a_loop_against_its_formula(self):
        exact = shortpulse.soliton("sp", 1, 4)
        run = solve("sp", exact, 2, accuracy=1e-9)
        found = run.profile()
        x, u, rho = loop(found.y, 2)
        for ours, known in ((found.x, x), (found.u, u), (exact.at(found.y, 2).rho, rho)):
            np.testing.assert_allclose(ours, known, rtol=0, atol=1e-9)
        self.assertEqual((run.fold_time, found.v, found.u.dtype), (0, None, float))
        self.assertAlmostEqual(found.at(-4)[1], 2, delta=1e-9)
        self.assertEqual(len(found.at(1e4)), 0)
        self.assertLess(found.distance(x, u), 1e-9)
        self.assertAlmostEqual(found.distance(-4, 2.5), 0.5, delta=1e-9)

    def test_all_nine_equations_keep_their_kind_of_number(self):
        self.assertEqual(len(shortpulse.EQUATIONS), 9)
        x = np.linspace(-9, 9, 7)
        for name in shortpulse.EQUATIONS:
            is_complex = "complex" in name or "defocusing" in name
            factor = 0.3 + 0.4j if is_complex else 0.5
            run = solve(name, lambda x: factor * packet(x), 1,
                        v=packet if "coupled" in name else None)
            self.assertEqual(run.profile(1).u.dtype, complex if is_complex else float)
            np.testing.assert_allclose(run.profile(0).at(x), factor * packet(x), atol=1e-7)
            self.assertLess(run.error_estimate, 1e-6)
            if "coupled" in name:
                np.testing.assert_allclose(run.profile(0).at(x, "v"), packet(x), atol=1e-7)

    def test_lists_integers_float32_and_strided_arrays(self):
        x = np.arange(-300, 301)
        u = 0.2 * np.exp(-(x / 50)**2) * np.cos(x / 8)
        known = solve("sp", lambda x: 0.2 * np.exp(-(x / 50)**2) * np.cos(x / 8), 1).profile().at(3)
        for pair in ((x, u), [list(x), list(u)], (x[::-2], u[::-2]), np.array([x, u]),
                     (x.astype("f4"), u.astype("f4")), (x.astype(">i2"), np.c_[u, u][:, 1])):
            run = solve("SP", pair, np.int64(1), times=[0], accuracy=np.float32(1e-5))
            np.testing.assert_allclose(run.profile(1).at(3), known, atol=1e-5)

    def test_the_envelope_and_the_spectrum_of_a_gaussian(self):
        start = solve("sp", packet, 0).profile()
        envelope = start.envelope()
        np.testing.assert_allclose(envelope.modulus, 0.2 * np.exp(-(envelope.x / 5)**2), atol=1e-5)
        np.testing.assert_allclose([envelope.peak, envelope.width], [0.2, 5 * np.log(4)**0.5], 1e-4)
        k, values = start.spectrum()
        np.testing.assert_allclose(values, np.pi**0.5 / 2 * np.exp(-(2.5 * (k - 3))**2), atol=1e-5)

    def test_a_periodic_wave_and_a_distant_pulse(self):
        run = solve("sp", lambda x: 0.5 * np.sin(2 * np.pi * x), 1.5, domain=(0, 1), periodic=True)
        self.assertAlmostEqual(run.fold_time, 1.3480463, delta=1e-6)
        np.testing.assert_allclose(run.profile(0).at([7.25, -0.25]), [0.5, -0.5], atol=1e-6)
        twins = solve("sp", lambda x: hat(x) + hat(x - 200), 0).profile()
        np.testing.assert_allclose(twins.at([0, 200, 1e6]), [2, 2, 0], atol=1e-6)
        with self.assertRaisesRegex(ValueError, "landmarks"):
            solve("sp", lambda x: hat(x - 98765), 0)
        far = solve("sp", lambda x: hat(x - 98765), 0, landmarks=98765)
        self.assertAlmostEqual(far.profile().at(98765)[0], 2, delta=1e-6)

    def test_the_scales_of_glass(self):
        glass = shortpulse.Scales(2, -100, 2.7e-20)
        carrier = 2 * np.pi * 0.299792458 / 2
        self.assertAlmostEqual(glass.carrier_per_fs, carrier)
        self.assertAlmostEqual(glass.length_mm, 2 / (100 * carrier**2))
        self.assertAlmostEqual(glass.third_order_fs3_per_mm, 300 / carrier)
        self.assertAlmostEqual(glass.frequency_thz(2), 299.792458)
        np.testing.assert_allclose(glass.x([0, 1], 5), [-5, -5 - carrier])
        np.testing.assert_allclose(glass.delay_fs(glass.x([[3]], 5), 5), [[3]])
        self.assertAlmostEqual(glass.field(2)**2 / glass.intensity_w_per_cm2, 4)
        gamma_per_mm = 2 * np.pi * 2.7e-16 / 2e-3
        self.assertAlmostEqual(glass.soliton_w_per_cm2(20) * gamma_per_mm * 20**2 / 100, 1)

    def test_results_can_be_pickled_and_shown(self):
        run = solve("novel-coupled-sp", hat, 1, v=packet)
        again = pickle.loads(pickle.dumps(run))
        profile = run.profile()
        del run
        np.testing.assert_array_equal(again.profile().at(-1), profile.at(-1))
        for result, said in ((again, "fold_time=0.2"), (profile, "t = 1, .* folded"),
                             (solitons("sp", hat), "breather"), (shortpulse.cn_wave("sp", 0.5,
                                                                                    1), "0.5"),
                             (shortpulse.Scales(2, -100, 2.7e-20), "gvd_fs2_per_mm=-100")):
            self.assertRegex(repr(pickle.loads(pickle.dumps(result))), said)

    def test_a_pickle_of_release_1_2_opens_whole(self):
        old = pickle.loads((ROOT / "tests/data/release-1.2.0/results.pickle").read_bytes())
        run = solve("sp", hat, 1, domain=(-8, 6))
        self.assertAlmostEqual(old["run"].fold_time, run.fold_time, delta=1e-5)
        self.assertLess(old["run"].error_estimate, 1e-4)
        self.assertIn("fold_time=0.2", repr(old["run"]))
        np.testing.assert_allclose(old["run"].profile(1).at(-3), run.profile(1).at(-3), atol=1e-4)
        np.testing.assert_allclose(old["solitons"].p, solitons("sp", hat).p, atol=1e-8)
        for points in (old["points"], old["solution"].at([0.5], 1)):
            np.testing.assert_allclose(np.ravel([points.x, points.u, points.rho]), loop(0.5, 1))
        self.assertEqual(old["scales"].length_mm, shortpulse.Scales(2, -100, 2.7e-20).length_mm)

    def test_misuse_names_its_cause(self):
        x = np.linspace(-7, 7, 300)
        folded = solve("sp", hat, 1).profile()
        cases = {
            "no equation": lambda: solve("spe", hat, 1),
            "a name": lambda: solve(None, hat, 1),
            "needs v": lambda: solve("coupled-sp", hat, 1),
            "no v": lambda: solve("sp", hat, 1, v=hat),
            "pair of arrays": lambda: solve("sp", hat(x), 1),
            "end must": lambda: solve("sp", hat, -1),
            "numbers": lambda: solve("sp", hat, "1"),
            "finite": lambda: solve("sp", hat, np.inf),
            "times must": lambda: solve("sp", hat, 1, times=[2]),
            "positive": lambda: solve("sp", hat, 1, accuracy=0),
            "left < right": lambda: solve("sp", hat, 1, domain=(3, -3)),
            "real equation": lambda: solve("sp", lambda x: 1j * hat(x), 1),
            "shape": lambda: solve("sp", lambda x: hat(x)[1:], 1),
            "returns": lambda: solve("sp", lambda x: None, 1),
            "not finite at": lambda: solve("sp", np.log, 1, domain=(-1, 1)),
            "die away": lambda: solve("sp", np.sin, 1),
            "slope": lambda: solve("sp", (x, 1e9 * x), 1),
            "period": lambda: solve("sp", np.sin, 1, periodic=True),
            "only rise": lambda: solve("sp", (abs(x), x), 1),
            "at least 8": lambda: solve("sp", ([], []), 1),
            "299": lambda: solve("sp", (x, x[1:]), 1),
            "same x": lambda: solve("coupled-sp", (x, x), 1, v=(x + 1, x)),
            "outside": lambda: solve("sp", (x, hat(x)), 1, domain=(100, 200)),
            "periodic problems": lambda: solve("novel-coupled-sp", np.sin, 1, v=np.sin,
                                               domain=(0, 2 * np.pi), periodic=True),
            "masked": lambda: solve("sp", (x, np.ma.masked_less(x, 0)), 1),
            "progress": lambda: solve("sp", hat, 1, progress=1),
            "in times": lambda: solve("sp", hat, 1).profile(0.5),
            "folded": folded.envelope,
            "3 branches": lambda: folded.at([-1.0]),
            "no field": lambda: folded.at(0, "v"),
            "one or more": lambda: folded.distance([], []),
            "defocusing": lambda: solitons("defocusing-modified-sp", packet),
            "cut off": lambda: solitons("sp", hat, domain=(-1, 7)),
            "slice": lambda: solitons("sp", (x, hat(x)), domain=(-1, 7)),
            "noisy": lambda: solitons("sp", (x[::20], hat(x[::20]))),
            "exact solution": lambda: solve("modified-sp", shortpulse.soliton("sp", 1, 4), 1),
            "alpha": lambda: shortpulse.soliton("sp", [1, 2], 4),
            "negative": lambda: shortpulse.Scales(2, 100, 2.7e-20),
            "threads": lambda: shortpulse.set_threads(0)
        }
        for said, call in cases.items():
            with self.subTest(said), self.assertRaisesRegex((ValueError, TypeError), said):
                call()

    def test_a_users_error_arrives_as_it_was_raised(self):
        error = KeyError("mine")

        def fail(_):
            raise error
        for call in (lambda: solve("sp", fail, 1), lambda: solitons("sp", fail, domain=(0, 1)),
                     lambda: solve("sp", hat, 1000, progress=fail)):
            with self.assertRaises(KeyError) as caught:
                call()
            self.assertIs(caught.exception, error)

    def test_no_failure_is_silent(self):
        x = np.linspace(-7, 7, 60)
        with self.assertWarnsRegex(AccuracyWarning, "1e-06 was not met"):
            coarse = solve("sp", (x, hat(x)), 1, domain=(-20, 7))
        self.assertIn("not met", coarse.shortfall)
        true, found = solve("sp", hat, 1, domain=(-40, 7)).profile(), coarse.profile()
        self.assertTrue(1e-6 < true.distance(found.x, found.u) < coarse.error_estimate)
        with self.assertWarnsRegex(AccuracyWarning, "incomplete"):
            solitons("sp", lambda x: 4 * x / (1 + x**2)**2)
        with self.assertRaisesRegex(shortpulse.Breakdown, "t = 1.418"):
            solve("coupled-sp", lambda x: 3 * np.exp(-x**2), 9, v=lambda x: -3 * np.exp(-x**2))

    def test_progress_rises_to_one(self):
        shares = []
        solve("sp", hat, 200, progress=shares.append)
        self.assertGreater(len(shares), 2)
        self.assertTrue(0 < shares[0] and (np.diff(shares) > 0).all() and shares[-1] == 1)

    def test_other_threads_run_and_ctrl_c_ends_long_work(self):
        # A job in a script's background starts with Ctrl-C ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        x = np.linspace(-4e4, 4e4, 800_000)
        for work in (lambda: solve("sp", hat, 30_000),
                     lambda: solve("sp", np.sin, 1e6, domain=(0, 2 * np.pi), periodic=True),
                     lambda: solitons("sp", (x, 0.05 * np.cos(x) / np.cosh(x / 2e3)))):
            sent = []

            def interrupt():
                sent.append(time.process_time())
                os.kill(os.getpid(), signal.SIGINT)
            threading.Timer(0.7, interrupt).start()
            with self.assertRaises(KeyboardInterrupt):
                work()
            self.assertLess(time.process_time() - sent[0], 3)  # of up to three threads


class BesideTheProgram(ProgramTest):
    CASES = {"sp": (hat, None), "complex-sp": (lambda x: np.exp(1j * x - x**2 / 4), None),
             "coupled-sp": (hat, lambda x: hat(x) / 2)}
    FORMULAS = {"sp": 'u = "2*(1-2*x^2)*exp(-x^2)"',
                "complex-sp": 'u = { re = "cos(x)*exp(-x^2/4)", im = "sin(x)*exp(-x^2/4)" }',
                "coupled-sp": 'u = "2*(1-2*x^2)*exp(-x^2)"\nv = "(1-2*x^2)*exp(-x^2)"'}

    def test_the_numbers_of_run_and_solitons(self):
        for name, (u, v) in self.CASES.items():
            self.run_case(f'equation = "{name}"\ntime.end = 3\naccuracy = 1e-8\n'
                          f'output.probes = [-2.5]\n[initial]\n{self.FORMULAS[name]}')
            run = solve(name, u, 3, v=v, accuracy=1e-8)
            self.assertAlmostEqual(run.fold_time or 0, self.summary()["fold_time"] or 0, delta=1e-8)
            found = run.profile(3).at(-2.5, "v" if v else "u")
            column = "v" if v else "u_im" if "complex" in name else "u"
            self.assert_close(found.imag if "complex" in name else found,
                              self.column("probes.csv", column, t=3), 1e-8)
            self.call("solitons", "case.toml", "--out", self.out, "--no-plots", "--force")
            listed = solitons(name, u, v=v)
            self.assertGreater(len(listed), 0)
            for column, values in (("p_re", listed.p.real), ("p_im", listed.p.imag),
                                   *((one, getattr(listed, one))
                                     for one in ("peak", "speed", "width", "position"))):
                self.assert_close(values, self.column("solitons.csv", column), 1e-6)
            self.assertEqual(list(listed.kind), [row["kind"] for row in self.rows("solitons.csv")])

    def test_the_distance_of_compare(self):
        profile = solve("sp", hat, 1, accuracy=1e-9, domain=(-40, 7)).profile()
        x, u = profile.x + 1e-3 * np.sin(profile.y), profile.u
        case = f'equation = "sp"\ntime.end = 1\n[initial]\n{self.FORMULAS["sp"]}'
        self.call("compare", self.write("case.toml", case), self.write("a.csv", table("x,u", x, u)),
                  "--out", self.out, "--no-plots")
        self.assert_close([profile.distance(x, u)], self.column("comparison.csv", "distance"), 1e-6)

    def test_the_type_hints_and_the_version_match_the_module(self):
        path = os.path.dirname(shortpulse.__path__[0])
        # pybind11 gives each class a metaclass and a constructor of its own.
        allowed = self.write("allowed", r"shortpulse\._core\.[A-Z]\w+(\.__init__)?")
        done = subprocess.run([sys.executable, "-m", "mypy.stubtest", "shortpulse._core",
                               "--allowlist", allowed], text=True, cwd=self.folder,
                              capture_output=True, env={**os.environ, "MYPYPATH": path})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn(shortpulse.__version__, self.call("--version").stdout)


if __name__ == "__main__":
    unittest.main()
