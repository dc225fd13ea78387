"""A whole method of one's own: its parameters, its integrator, manufactured solutions and cost."""

import math
import re
import unittest

import numpy as np

from studies import StudyTest, study
from support import BUILD, EXAMPLES, ROOT, SOLITON

SSP = '{ a = [[], [1], ["1/4", "1/4"]], b = ["1/6", "1/6", "2/3"], order = 3 }'
MADE = {"initial.solution": '"manufactured"', "initial.p": None, "initial.alpha": None,
        "initial.u": '"sin(y + s)"', "initial.rho": '"2 + cos(y - s)"', "mesh.domain": "[0, 3]"}


class MethodTest(StudyTest):
    def setUp(self):
        super().setUp()
        self.program = BUILD / "bin/shortpulse-with-schemes"

    def table(self, text):
        self.accept(text)
        self.reproduce()
        return self.rows("tables/trial.csv")

    def assert_refused(self, text, key, words):
        line = next(i for i, one in enumerate(text.splitlines(), 1) if one.startswith(key))
        self.assertRegex(self.accept(text, status=2).stderr, rf"trial.toml:{line}:.*{words}")


class Examples(MethodTest):
    def test_each_is_short_and_is_the_manuals(self):
        manual = "".join((ROOT / "docs" / page).read_text()
                         for page in ("schemes.md", "methods.md"))
        for name in ("h1_theta.cpp", "h0_nonlinear.cpp", "project/relaxation.cpp",
                     "studies/tableau.toml"):
            text = (EXAMPLES / name).read_text()
            self.assertLess(text.count("\n"), 40)
            self.assertIn(text if name != "h0_nonlinear.cpp" else name, manual)

    def test_the_nonlinear_flux_has_its_order(self):
        self.accept(study("orders", case={"scheme": '"h0-nonlinear"', "time.tolerance": None}))


class Parameters(MethodTest):
    def test_a_study_varies_one_and_its_table_shows_it(self):
        rows = self.table(study("errors", {"vary.flux.theta": "[0.6, 1]"},
                                {"scheme": '"h1-theta"'}))
        self.assertEqual([row["flux.theta"] for row in rows], 3 * ["0.6"] + 3 * ["1"])
        upwind = self.table(study("errors"))
        for theta, h1 in zip(rows[3:], upwind):
            self.assertAlmostEqual(float(theta["L2"]) / float(h1["L2"]), 1, delta=1e-6)
        self.assertNotAlmostEqual(float(rows[0]["L2"]) / float(upwind[0]["L2"]), 1, delta=0.01)

    def test_a_checkpoint_knows_it(self):
        case = 'scheme = "h1-theta"\n' + SOLITON
        self.run_case(case, "flux.theta=0.9", flags=(), env={"PATH": ""}, status=1)  # no gnuplot
        self.run_case(case, "flux.theta=0.8", flags=("--no-plots", "--resume"), status=2)
        self.run_case(case, "flux.theta=0.9", flags=("--no-plots", "--resume"))

    def test_an_unknown_one_is_refused(self):
        for key, words in (("flux.thetta", "theta"), ("flux.mu", "would be ignored")):
            self.assert_refused(study("errors", case={"scheme": '"h1-theta"', key: "1"}), key,
                                words)


class OrdersInTime(MethodTest):
    def test_ssp_rk3_has_order_3_and_so_has_its_tableau(self):
        named = self.table(study("time-orders", case={"time.integrator": '"ssp-rk3"'}))
        self.assertEqual([float(row["step"]) for row in named], [0.1, 0.05, 0.025])
        self.assert_close([float(row["order"]) for row in named[1:]], [3, 3], 0.1)
        spelt = self.table(study("time-orders", case={"time.tableau": SSP}))
        self.assert_close(*([float(row["error"]) for row in rows] for rows in (named, spelt)),
                          1e-13)

    def test_the_error_is_the_whole_error_where_the_mesh_has_none(self):
        case = {"mesh.degree": "10", "time.integrator": '"ssp-rk3"'}
        rows = self.table(study("time-orders", {"steps": "[0.3, 0.15]"}, case))
        self.assertEqual([float(row["step"]) for row in rows], [0.25, round(1 / 7, 15)])
        self.run_case(SOLITON, "mesh.domain=[-10,10]", "mesh.cells=80", "mesh.degree=10",
                      "scheme=h1",
                      "time.integrator=ssp-rk3", "time.step=0.25")
        errors = [float(row["error"]) for row in rows]
        self.assertAlmostEqual(errors[0], self.summary()["errors"]["u"]["l2"], delta=1e-9)
        self.assertAlmostEqual(float(rows[1]["order"]), math.log(errors[0] / errors[1], 7 / 4))

    def test_a_false_method_fails_and_is_named(self):
        for key, value, words in (
                ("tableau", SSP.replace('"1/4", "1/4"', '"1/4", "1/3"'), r"has order 3 .*: [01]\."),
                ("tableau", SSP.replace("order = 3", "order = 4"), r"has order 4 .*: [23]\."),
                ("tableau", SSP.replace('"2/3"', "0.66667"), "break one for order 1"),
                ("integrator", '"boastful"',
                 r"boastful \(mine\) has order 3 in time under h1: 2\.0"),
                ("integrator", '"unrelaxed"', "keeps H1 under unrelaxed")):
            said = self.accept(study("time-orders", {"label": '"mine"'}, {f"time.{key}": value}),
                               status=1).stderr
            self.assertRegex(said, ("the tableau .mine.*" if key == "tableau" else "") + words)

    def test_a_source_shows_stages_at_the_wrong_time(self):
        self.accept(study("time-orders", case={**MADE, "time.integrator": '"midpoint"'}))
        said = self.accept(study("time-orders", case={**MADE, "time.integrator": '"timeless"'}),
                           status=1).stderr
        self.assertRegex(said, r"timeless has order 2 in time under h1: (0\.9|1\.0)")

    def test_relaxation_keeps_h1_and_its_order(self):
        case = {"time.integrator": '"relaxed-rk4"'}
        self.assertIn("2 hold", self.accept(study("time-orders", case=case)).stderr)
        self.accept(study("drift", case=case))
        self.assertLess(self.stored()["h1 H1 step"], 1e-13)
        self.accept(study("drift"))
        self.assertGreater(self.stored()["h1 H1 step"], 1e-7)

    def test_what_has_no_order_is_refused(self):
        for keys, case, key, words in (
                ({}, {"time.tableau": "{ a = [[], [1]], b = [1], order = 1 }"}, "time.tableau",
                 "rows"),
                ({}, {"time.tableau": "{ a = [[], [1]], order = 1 }"}, "time.tableau", "missing"),
                ({}, {"time.integrator": '"adaptive"'}, "steps", "fixed step"),
                ({}, {"scheme": '"sg-h2"'}, "steps", "not smooth"),
                ({}, {"mesh.cells": None}, "steps", "mesh.cells"),
                ({}, {"time.step": "0.1"}, "time.step", "ignored"),
                ({"steps": "[0.1]"}, {}, "steps", "two steps"),
                ({"steps": "[0.1, -1]"}, {}, "steps", "positive"),
                ({"steps": "[0.6, 0.5]"}, {}, "steps", "2 steps")):
            self.assert_refused(study("time-orders", keys, case), key, words)


class Manufactured(MethodTest):
    def test_only_it_shows_a_scheme_that_relies_on_the_constraint(self):
        case = {"scheme": '"constrained"'}
        self.accept(study("orders", case=case))
        said = self.accept(study("orders", case={**case, **MADE}), status=1).stderr
        self.assertRegex(said, r"constrained P2 has order 3 in u: -?0\.0")

    def test_a_run_gives_the_formulas_to_round_off(self):
        text = study("profiles", case={**MADE, "mesh.degree": "10", "mesh.cells": "8",
                                       "time.tolerance": "1e-14"}).split("[case]")[1]
        for form in ("plain=false", "plain=true"):
            self.run_case(text, form)
            y = np.array(self.column("solution.csv", "y", t=1))
            self.assertGreater(len(y), 8)
            for name, known in (("u", np.sin(y + 1)), ("rho", 2 + np.cos(y - 1)),
                                ("x", 3 + 2 * (y - 3) + np.sin(y - 1) - np.sin(2))):
                self.assert_close(self.column("solution.csv", name, t=1), known, 1e-12)

    def test_a_formula_that_is_not_finite_or_not_smooth_is_refused(self):
        for formula, words in (("1/(y - 1.2345)", "not finite"), ("log(y - 1)", "not finite"),
                               ("sqrt(y)", "derivative"), ("1/(s - 0.7)^2", "not finite"),
                               ("abs(y - 1)", "smooth"), ("sin(x)", "x")):
            self.assert_refused(study("orders", case={**MADE, "initial.u": f'"{formula}"'}),
                                "initial.u", words)

    def test_it_has_no_invariant_to_follow(self):
        self.assertIn("keeps no invariant", self.accept(study("drift", case=MADE), status=2).stderr)


class Norms(MethodTest):
    def test_h1_has_order_4_at_the_radau_points_and_in_no_other_norm(self):
        keys = {"cells": "[80, 160, 320]",
                "norms": '["l2", "linf", "l1", "means", "radau", "paper"]'}
        finest = self.table(study("errors", {**keys, "order.radau": "4"}))[-1]
        self.assert_close([float(finest[f"{name} order"]) for name in (
            "L2", "Linf", "L1", "means", "Radau", "paper L2")], [3, 3, 3, 5, 4, 3], 0.1)
        for order, words in (("radau", r"order 4.5 in u \(radau\): 3\.9"),
                             ("u.l1", r"\(l1\): 3\.0")):
            said = self.accept(study("errors", {**keys, f"order.{order}": "4.5"}), status=1).stderr
            self.assertRegex(said, words)

    def test_a_norm_with_no_order_to_expect_shows_that_of_the_finest_two_meshes(self):
        rows = self.table(study("orders", {"norms": '["l2", "means"]', "quantities": '["u"]'}))
        coarse, fine = (self.stored()[f"sp h1 P2 N{cells} u (means)"] for cells in (80, 160))
        self.assertEqual(rows[-1]["P2"], f"{math.log2(coarse / fine):.2f}")

    def test_a_caption_explains_the_further_norms_of_its_table_and_no_others(self):
        for norms, explained in (('"l2"', []), ('"l2", "radau"', ["Radau"]),
                                 ('"l2", "means", "paper"', ["Means", "Paper"])):
            self.table(study("errors", {"norms": f"[{norms}]"}))
            caption = (self.out / "tables/trial.md").read_text()
            self.assertEqual(re.findall(r"“(\w+)” is", caption), explained)


class Cost(MethodTest):
    STEPPED = study("cost", {"cells": None, "steps": "[0.1, 0.05]",
                             "vary.time.integrator": '["ssp-rk3", "rk4"]'}, {"mesh.cells": "80"})

    def test_its_counts_are_exact_and_judged_and_its_times_only_drawn(self):
        rows = self.table(self.STEPPED)
        self.assertEqual([int(row["right-hand sides"]) for row in rows], [30, 60, 40, 80])
        self.assertIn("as kernels", (self.out / "tables/trial.md").read_text())
        for _, seconds in zip(range(4), self.curves("figures/trial.dat")[2:]):
            self.assertTrue(all(0 < one < 1 for one in seconds[0]))
        stored = self.stored()
        self.assertEqual(len(stored), 8)
        self.store({**stored, "h1 rk4 step 0.1 right-hand sides": 41})
        self.assertIn("right-hand sides: computed 4.0", self.reproduce(status=1))

    def test_its_errors_are_those_of_a_table_of_errors(self):
        errors = [float(row["L2"]) for row in self.table(study("errors"))]
        self.assertEqual([float(row["error"]) for row in self.table(study("cost"))], errors)

    def test_one_plain_form_makes_them_all_plain(self):
        rows = self.table(study("cost", {"vary.scheme": '["h1", "h1-theta"]'}))
        self.assertIn("as plain forms", (self.out / "tables/trial.md").read_text())
        for plain, same in (("true", True), ("false", False)):
            alone = self.table(study("cost", case={"plain": plain}))
            self.assertEqual(alone == rows[:3], same)
        self.assert_refused(study("cost", {"vary.plain": "[true, false]"}), "vary.plain",
                            "like with")
        self.assert_refused(study("cost", {"vary.scheme": '["sg-h2", "h1-theta"]'}), "vary.scheme",
                            "no plain form, but h1-theta runs as a plain form")


if __name__ == "__main__":
    unittest.main()
