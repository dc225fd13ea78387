"""The studies of tests/data/verdicts/ have their right verdicts, and so do others like them."""

import re
import shutil
import unittest

import numpy as np
from studies import StudyTest, study
from support import BUILD, ROOT, SOLITON, settings

WRONG = {"buggy-schemes/down": r"biased P2 has order 3 in u: 0\.\d+ from N = 160 to N = 320",
         "only-u": r"under 1e-07 at P4: 9\.6\de-06",
         "weak-pulse": "u4 mine is conserved",
         "useless-run": r"keeps u within 10% of its peak: 2\.\d+e\+00"}
COUPLED = {"equation": '"coupled-sp"', "initial.alpha": "[0.4]", "initial.beta": "[40]"}


class Judge(StudyTest):
    def setUp(self):
        super().setUp()
        self.program = BUILD / "bin/shortpulse-with-schemes"

    def given(self, name):
        shutil.rmtree(self.reference, ignore_errors=True)
        return (ROOT / f"tests/data/verdicts/{name}.toml").read_text()

    def passes(self, text):
        shutil.rmtree(self.reference, ignore_errors=True)
        self.accept(text)
        return self.reproduce()

    def test_each_sound_study_is_judged_and_passes_on_any_processor(self):
        names = {file.stem for file in ROOT.glob("tests/data/verdicts/*.toml")} - set(WRONG)
        self.assertEqual(len(names), 13)
        for name in sorted(names):
            with self.subTest(name):
                self.accept(self.given(name))
                said = self.call("reproduce", "trial.toml", "--reference", self.reference,
                                 "--no-plots", env={"SHORTPULSE_VECTOR_TARGET": "portable"}).stderr
                self.assertRegex(said, r"pass  \(theory: \d+ holds?\)")

    def test_each_wrong_study_fails(self):
        for name, promise in WRONG.items():
            with self.subTest(name):
                self.assertRegex(self.accept(self.given(name), status=1).stderr, promise)

    def test_a_scheme_that_throws_fails_and_is_named_with_the_case(self):
        for scheme, name, line in (
                ("mixes", "orders", "mixes runs to the end of coupled-sp at P0"),
                ("mixes", "drift", "mixes runs to the end of complex-modified-sp at P2"),
                ("throws", "orders", "throws runs to the end of sp at P3: vector::at")):
            text = (ROOT / f"reproductions/beyond/{name}.toml").read_text()
            small = self.write("small.toml", re.sub(r"cells = \[.*", "cells = [20, 40]", text)
                               .replace("1e-14", "1e-10").replace("0, 1, 2, 3, 4", "0, 3"))
            self.call("reproduce", small, "--scheme", scheme, "--no-plots", "--out", "out",
                      status=1)
            self.assertIn(line, " ".join(self.failures()))
        own = study("degrees", {"vary.mesh.degree": "[2, 3]"}, {"scheme": '"throws"'})
        self.assertIn("throws runs to the end of sp at P3", self.accept(own, status=1).stderr)
        self.assertIn("trial against theory: expected that throws runs to the end of sp at P3 (a)",
                      self.accept('label = "a"\n' + own, status=1).stderr)

    def test_the_console_names_a_study_as_it_starts_and_says_what_is_not_judged(self):
        said = self.passes(study("drift", case={"scheme": '"sg"'}))
        self.assertRegex(said, r"^starting trial\ntrial +pass  \(theory: 1 not judged\)\n"
                               ".*whether sg keeps an invariant: its scheme promises none")
        self.assertIn("Not judged</span>: sg keeps", (self.out / "report.html").read_text())
        said = self.passes(study("drift", {"vary.mesh.degree": "[1, 2, 3]"}, {"scheme": '"sg"'}))
        self.assertRegex(said, r"\n  trial not judged: whether sg keeps .*, and 2 more: its scheme")

    def test_every_field_counts_whether_or_not_it_is_shown(self):
        for kind, promise in (("profiles", "v at t = 1 is within"), ("long-run", "keeps v within")):
            self.passes(study(kind, case=COUPLED))
            self.assertIn(promise, (self.out / "report.html").read_text())
        self.passes(study("degrees", {"reaches": "1"}, COUPLED))
        self.assertAlmostEqual(self.stored()["P2 in v"] / self.stored()["P2"], 100, places=6)

    def test_a_study_takes_the_steps_that_it_is_given(self):
        for step, end, steps in ((0.25, 2, 8), (0.03, 1, 34), (0.001, 0.5, 500)):
            self.passes(study("long-run", case={"time.step": step, "time.end": end}))
            self.assertEqual(self.column("tables/trial.csv", "steps"), [steps])
        self.passes(self.given("step-shortened"))
        drifts = [value for name, value in self.stored().items() if "H1" in name]
        self.assertEqual(sorted(drifts, reverse=True), drifts)
        self.assertGreater(drifts[0] / drifts[-1], 8**3.65)

    def test_time_error_decides_an_order_only_if_the_study_sets_it(self):
        text = self.given("time-error")
        for more in ("", 'time.integrator = "rk4"'):
            self.passes(text + more)
            order = float(self.rows("tables/trial.csv")[-1]["L2 order"])
            self.assertAlmostEqual(order, 6, delta=0.1)
        for more in ("time.tolerance = 1e-3", 'time.integrator = "rk4"\ntime.step = 0.05'):
            self.assertIn("because of time error", self.accept(text + more, status=1).stderr)

    def test_a_drift_is_drawn_against_the_size_of_its_integrand(self):
        self.passes(study("drift", case={"initial.d": "[-18]", "time.end": "18"}))
        self.assertLess(max(curve[1].max() for curve in self.curves("figures/trial.dat")), 1e-3)

    def test_a_study_may_state_its_own_order(self):
        for kind in ("errors", "orders"):
            keys = {"quantities": '["u", "rho"]'}
            self.passes(study(kind, {**keys, "order": "{ U = 2 }"}))
            for name in ("trial.md", "trial.tex"):
                self.assertRegex((self.out / "tables" / name).read_text(), "the study.{1,20}s")
            said = self.accept(study(kind, {**keys, "runs": "[{ order = 3.5 }]"}), status=1).stderr
            self.assertIn("has the study's order 3.5 in rho", said)
            for order in ("0", "-1", '"high"', "{ w = 2 }", "[2]", "nan"):
                self.assertRegex(self.accept(study(kind, {"order": order}), status=2).stderr,
                                 r"trial.toml:\d+:\d+: .*order")

    def test_uneven_meshes_are_refined_and_have_their_own_orders(self):
        central = {"scheme": '"h0"', "mesh.domain": "[-8, 8]"}
        for keys, case in (({"jitter": 0.3, "seed": 5}, {}), ({}, {"mesh.grading": '"sinh(2*x)"'})):
            self.passes(study("errors", keys, {**central, **case}))
            self.assertIn("h0 P2 has order 2 in u", (self.out / "report.html").read_text())
            self.assertRegex((self.out / "tables/trial.tex").read_text(), "at random|graded as")

    def test_a_grading_gives_the_edges_of_a_run_and_of_converge(self):
        self.run_case(SOLITON, "mesh.grading=sinh(3*x)", "output.points=2")
        edges = 8 * np.sinh(3 * np.linspace(-1, 1, 42)) / np.sinh(3)
        self.assert_close(self.column("solution.csv", "y", t=0)[::2], edges, 1e-12)
        table = self.call("converge", "case.toml", "--cells", "40,80", "--no-plots",
                          *settings("mesh.grading=sinh(3*x)", "scheme=h1")).stdout
        self.assertAlmostEqual(float(re.search(r"80 +u +\S+ +(\S+)", table)[1]), 4, delta=0.1)
        for formula in ("x^2", "-x", "1", "log(x)", "y"):
            self.assertIn("mesh.grading", self.run_case(SOLITON, f"mesh.grading='{formula}'",
                                                        status=2).stderr)
        self.assertIn("needs mesh.cells",
                      self.run_case(SOLITON, "mesh.grading=x", "accuracy=1e-6", status=2).stderr)

    def test_what_release_1_3_stored_in_another_form_still_passes(self):
        folder = shutil.copytree(ROOT / "tests/data/release-1.3.0/changed", self.folder / "old")
        files = sorted(folder.glob("*.toml"))
        said = self.call("reproduce", *files, "--no-plots").stderr
        self.assertEqual(said.count(" pass "), 4, said)
        self.assertIn("accept its studies again", said)
        self.call("accept", *files, "--reason", "Upgrade")
        self.assertNotIn("note", self.call("reproduce", *files, "--no-plots").stderr)


if __name__ == "__main__":
    unittest.main()
