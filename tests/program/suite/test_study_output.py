"""What each kind of study says, tabulates and draws, against its stored values or a closed form."""

import re
import unittest

import numpy as np

from studies import StudyTest, study
from support import loop
from test_report import words_of

EDGES = np.linspace(-10, 10, 81)
DRAWN_Y = np.linspace(EDGES[:-1], EDGES[1:], 9).T.ravel()
TRIALS = """#include <cstdio>
#include <shortpulse/shortpulse.hpp>
int main() {
  using namespace shortpulse;
  const Solution exact = soliton(equation("sp"), {.p = {1}, .alpha = {4}});
  const auto end_at = [&](double tolerance) {
    Simulation run(open_problem(exact, Mesh::uniform(-10, 10, 256)),
                   {.scheme = "collocation", .tolerance = tolerance, .horizon = 1});
    run.advance_to(1);
    return run.snapshot();
  };
  for (const double tolerance : {1e-11, 1e-9, 1e-7})
    std::printf("%g ", distance(end_at(tolerance), end_at(1e-13)) / tolerance);
}"""


class Kinds(StudyTest):
    def perform(self, kind, keys=None, case=None):
        self.stored_file.unlink(missing_ok=True)
        self.accept(study(kind, keys, case))
        self.reproduce()
        return self.stored()

    def findings(self):
        return words_of(re.search("(?s)Checks against theory.*?</ul>", self.text("report.html"))[0])

    def text(self, name):
        return (self.out / name).read_text()

    def table(self, name="trial"):
        return [list(row.values()) for row in self.rows(f"tables/{name}.csv")]

    def test_profiles(self):
        stored = self.perform("profiles", {"within": 0.02})
        for letter, time in zip("ab", (0, 1)):
            name = f"({letter}) u at t = {time}"
            for quantity, row in (("u", "error"), ("x", "error in x")):
                found = self.numbers(rf"{quantity} at t = {time} is within 2% of the peak "
                                     r"\(#, against the limit #\)", self.findings())
                self.assert_close(np.divide(found, [stored[f"{name} {row}"], 0.04]), [1, 1], 0.01)
        x, u, _ = loop(DRAWN_Y, 1)
        for (places, values), within in zip(self.curves("figures/trial.dat")[2:], (1e-12, 1e-3)):
            self.assert_close([*places, *values], [*x, *u], within)
        # Each frame is where u is over 2% of its peak, and 12% more on either side.
        reach = 1.24 * (np.arccosh(50) - 2)
        script = self.text("figures/trial.gp")
        self.assert_close(self.numbers(r"xrange \[#:#\]", script), [-3 - reach, -2 + reach], 0.05)
        self.assert_close(self.numbers(r"yrange \[#:#\]", script), [-0.12, 2.12], 1e-3)

    def test_a_sheared_profile_adds_that_multiple_of_y_to_x(self):
        self.perform("profiles", {"shear": -0.25, "abscissa": '"x, sheared"'})
        for places, _ in self.curves("figures/trial.dat")[2:]:
            self.assert_close(places, loop(DRAWN_Y, 1)[0] - DRAWN_Y / 4, 1e-3)
        self.assertIn("x, sheared", self.text("figures/trial.gp"))

    def test_panels_are_named_by_what_tells_them_apart(self):
        def titles(keys, case):
            self.perform("profiles", keys, case)
            return re.findall(r'block \d+: "(.*)" "exact"', self.text("figures/trial.dat"))

        runs = {"runs": '[{ label = "one" }, { label = "two", case.initial.alpha = [-4] }]'}
        self.assertEqual(titles(runs, {"time.outputs": "[1]"}), ["(a) one", "(b) two"])
        heights = re.findall(r"yrange \[(.*):(.*)\]", self.text("figures/trial.gp"))
        self.assert_close(np.ravel(heights).astype(float), [-0.12, 2.12, -2.12, 0.12], 1e-3)
        self.assertEqual(titles(runs, {})[1:3], ["(b) one, t = 1", "(c) two, t = 0"])
        complex_case = {"equation": '"complex-sp"', "initial.p": None, "time.outputs": "[1]"}
        self.assertEqual(
            titles({"vary.initial.p": "[[{ re = 1, im = -0.5 }], [{ re = 1, im = 0.25 }]]"},
                   complex_case), ["(a) initial.p = [1 - 0.5i]", "(b) initial.p = [1 + 0.25i]"])
        self.assertEqual(titles({"vary.initial.alpha": "[[{ re = 4 }], [{ im = 4 }]]"},
                                {**complex_case, "initial.p": "[1]", "initial.alpha": None}),
                         ["(a) initial.alpha = [{re = 4}]", "(b) initial.alpha = [{im = 4}]"])

    def test_the_papers_factor_scales_only_its_own_l2_norm(self):
        half, whole = (self.perform("errors", {"paper_l2_factor": factor}) for factor in (0.5, 1))
        self.assertIn("paper's norm", (self.out / "tables/trial-paper.tex").read_text())
        self.assertIn("h1 P2 N40 u l2 paper", half)
        self.assert_close([whole[name] / half[name] for name in half],
                          [2 if name.endswith("l2 paper") else 1 for name in half], 1e-9)

    def test_orders(self):
        stored = self.perform("orders", {"vary.mesh.degree": "[1, 2]", "plot": "true"})
        for degree, (cells, errors) in zip((1, 2), self.curves("figures/trial.dat"), strict=True):
            self.assertEqual(list(cells), [40, 80, 160])
            self.assert_close(errors, [stored[f"sp h1 P{degree} N{n:g} u"] for n in cells], 1e-11)
        for row, name in zip(self.table(), ("u", "rho"), strict=True):
            orders = [np.log2(stored[f"sp h1 P{k} N80 {name}"] / stored[f"sp h1 P{k} N160 {name}"])
                      for k in (1, 2)]
            self.assertEqual(row[:3], ["sp", "h1", name])
            self.assertEqual(row[3:], [f"{orders[0]:.2f} (2)", f"{orders[1]:.2f} (3)"])
            self.assertIn(f"P2 has order 3 in {name} ({orders[1]:.2f} from N = 80 to N = 160)",
                          self.findings())

    def test_drift(self):
        stored = self.perform("drift")
        curves = iter(self.curves("figures/trial.dat"))
        # Each is the integral of the density's modulus, for the loop.
        sizes = (8 * (2 * np.sqrt(2) - 1) / 3, 20)
        for row, name, size in zip(self.table(), ("H0", "H1"), sizes, strict=True):
            drifts = [stored[f"h1 {name} {step}"] for step in ("step", "half step")]
            self.assertEqual(row[:3], ["h1", name, "yes" if name == "H1" else "no"])
            self.assert_close(map(float, row[3:5]), drifts, 1e-12)
            for drift in drifts:
                times, relative = next(curves)
                self.assert_close(times, np.arange(1, 51) / 10, 1e-12)
                self.assertAlmostEqual(relative.max() * size / drift, 1, delta=1e-3)
        self.assertEqual(self.table()[0][5], "set by the mesh")
        self.assertAlmostEqual(float(row[5]), np.log2(drifts[0] / drifts[1]), delta=0.01)

    def test_a_short_drift_has_50_steps_unless_its_step_is_given(self):
        short = {"time.end": 0.5, "mesh.cells": 40}
        self.assertEqual(self.perform("drift", case={**short, "time.step": None}),
                         self.perform("drift", case={**short, "time.step": 0.01}))

    def test_changes(self):
        def stars(step):
            stored = self.perform("changes", case={"time.step": step})
            change, rest = (stored[f"h1 P2 N80 H0 {kind}"] for kind in ("change", "converged"))
            return (change - rest) / rest, self.text("tables/trial-converged.tex").count(" *")

        for step, count in ((0.075, 1), (0.08, 2)):
            time_error, starred = stars(step)
            self.assertEqual((starred, time_error > 1), (count, count == 2), time_error)

    def test_a_change_has_converged_at_a_sixteenth_of_the_step(self):
        coarse, fine = (self.perform("changes", case={"time.step": step}) for step in (0.08, 0.005))
        for name in ("h1 P2 N80 H0", "h1 P2 N80 H1"):
            self.assertEqual(coarse[f"{name} converged"], fine[f"{name} change"])

    def test_long_runs(self):
        stored = self.perform("long-run", {"vary.time.integrator": '["conservative", "rk4"]'},
                              {"time.integrator": None, "time.step": 0.01})
        curves = self.curves("figures/trial.dat")
        for i, (_, name, steps, rates, drift, error) in enumerate(self.table()):
            self.assertEqual(steps, "100")
            self.assertAlmostEqual(float(drift), stored[f"{name} relative drift"], delta=1e-17)
            self.assertAlmostEqual(curves[i][1].max(), float(drift), delta=2e-16)
            times, errors = curves[2 + i]
            self.assert_close([*errors[9::10], float(error)],
                              [stored[f"{name} error at t = {time:g}"]
                               for time in (*times[9::10], 1)], 1e-12)
        self.assertEqual((name, rates), ("rk4", "400"))
        self.assertEqual(self.findings().count("Holds"), 3)

    def test_degrees(self):
        stored = self.perform("degrees", {"vary.mesh.degree": "[1, 3, 2]"})
        [(degrees, errors)] = self.curves("figures/trial.dat")
        self.assert_close(errors, [stored[f"P{degree:g}"] for degree in degrees], 1e-12)
        self.assertEqual(re.findall(r"at P\d", self.findings()), ["at P3"])

    def test_accuracy(self):
        stored = self.perform("accuracy", {"vary.accuracy": "[1e-3, 1e-9, 1e-6]"},
                              {"accuracy": None})
        rows = np.array([row[1:] for row in self.table()], float)
        self.assert_close(rows[:, 2] / list(stored.values()), [1] * 3, 1e-9)
        self.assertEqual([curve.tolist() for curve in self.curves("figures/trial.dat")],
                         [rows[:, [0, 2]].T.tolist(), 2 * [[1e-9, 1e-6, 1e-3]]])
        for asked, estimate, error in rows:
            self.assertIn(f"at {asked:.0e}: the error does not exceed its estimate ({error:.2e}, "
                          f"against the limit {estimate:.2e})", self.findings())

    def test_trials_spread_their_tolerances_from_1e_11_to_1e_7(self):
        self.perform("accuracy", {"trials": 3, "seed": 1, "draw.a": "[4, 4]"},
                     {"initial.alpha": '["a"]'})
        _, median, worst = sorted(
            map(float, self.compile_and_run(self.write("trials.cpp", TRIALS)).split()))
        row = self.numbers("of sp" + 5 * r" +\| +#", self.text("tables/trial.md"))
        self.assert_close(np.divide(row, [3, median, worst, worst, worst]), [1] * 5, 0.006)
        self.assertIn("over its tolerance", self.text("tables/trial-tolerance.tex"))

    def test_each_run_and_each_trial_has_a_draw_of_its_own(self):
        def worst(seed, runs):
            self.perform("accuracy", {"trials": 2, "seed": seed, "draw.a": "[1, 8]",
                                      "runs": f"[{runs}]"}, {"initial.alpha": '["a"]'})
            return re.findall(r"of sp +\| +2 +\|(.*)", self.text("tables/trial.md"))

        # The runs take the first draws, and their trials the next ones.
        self.assertEqual(worst(1, '{ label = "a" }, { label = "b" }'),
                         worst(2, '{ label = "a" }') + worst(4, '{ label = "b" }'))

    def test_invariants(self):
        wrong = '{ name = "M", source = "mine", density = "2*u^2 - rho", conserved = false }'
        self.perform("invariants", {"densities": f"[{wrong}]"}, {"time.end": 8})
        [(*_, formula, initial, change, is_conserved)] = self.table()
        self.assertEqual((formula, is_conserved), ("∫ 2u² − ρ dy", "no"))
        self.assert_close([float(initial), float(change)], [0, 10 * (1 - np.tanh(2))], 1e-3)

    def test_solitons(self):
        stored = self.perform("solitons")
        first, last = (stored[f"profile at t = {time}"] for time in (10, 40))
        self.assert_close(self.numbers(r"\(# from t = 10 to t = 40", self.findings()),
                          [np.log(first / last) / np.log(4)], 0.006)
        predicted, computed = self.curves("figures/trial.dat")[2:]
        nearest = np.hypot(*(predicted[:, :, None] - computed[:, None, :])).min(axis=1)
        self.assertAlmostEqual(nearest.max(), last, delta=1e-9)
        self.assertTrue(computed[0, 0] < predicted[0, 0] < predicted[0, -1] < computed[0, -1])


class Articles(StudyTest):
    def table(self, name):
        """Its caption, its rows without LaTeX's commands, and its notes."""
        text = (self.out / f"tables/{name}.tex").read_text()
        body, notes = re.search(r"(?s)begin{tabular}{\w+}(.*)\\end{tabular}(.*)", text).groups()
        body = re.sub(r"\\(rule|multicolumn|parbox\[.\]|noalign|hspace){[^}]*}({c}|{2.5ex})?", "",
                      body)
        rows = [[" ".join(re.sub(r"\\(hline|ragged\w+|centering|strut|text\w+)|[{}$\\]", "",
                                 cell).split()) for cell in row.split("&")]
                for row in body.split(r"\\")[:-1]]
        return re.search(r"caption{(.*)}", text)[1], rows, notes

    def test_each_reading_has_its_caption_its_headings_and_its_notes(self):
        self.call("reproduce", "table2", "table3", "table4", "table5", "--no-plots")
        caption, rows, notes = self.table("table3")
        self.assertEqual(caption, (
            "Errors of e0 on the periodic wave (Table 3 of the paper). Errors in the paper's norm, "
            "which samples five points in each cell. Settings: the equation sp; the solution "
            "cn-wave; kappa = 0.65; a = 1.3; the scheme e0; one period; the end t = 1; the "
            "integrator rk4; the step 0.1 h, unless the problem needs less."))
        self.assertEqual(rows[0], ["", "P1, error in u", "P2, error in u"])
        self.assertNotIn("parbox", notes)
        self.assertEqual(self.table("table3-printed")[1][1],
                         ["degree", "in", "N", *2 * ["ours", "printed", "ratio"]])
        self.assertEqual(self.table("table4")[1][0], ["", "error in u", "error in rho"])
        for name, words, schemes, told in (
                ("", ", as run: with the settings that we infer", "H_1 conserveda", "Inferred"),
                ("-printed", ", as run, beside the printed", "H_1 conserveda", "in bold"),
                ("-described", ", with the settings that the text describes.", "H_1 conserved", ""),
                ("-described-printed", ", with the settings that the text describes, beside the",
                 "H_1 conserved", "in bold")):
            caption, rows, notes = self.table("table5" + name)
            self.assertIn("no boundary flux taken off" + words, caption)
            self.assertIn(schemes, sum(rows, []))
            self.assertEqual(re.findall("Computed by h1-central, and not by h1|Inferred|in bold",
                                        notes),
                             ["Computed by h1-central, and not by h1"] * ("described" not in name)
                             + [told] * bool(told))
        self.assertRegex(self.table("table5")[2], r"Inferred settings: At both ends .*erratum 26")
        self.assertIn(r"h0-dissipative with $\alpha$ = 0.1, $\beta$ = 0", self.table("table4")[2])
        self.assertEqual(self.table("table5-converged")[1][0],
                         ["degree", "scheme", "DeltaH_0", "DeltaH_1"])
        self.assertEqual(self.table("table5-conservative")[1][0][2:4], ["DeltaH_0", "H_0 drift"])
        self.assertEqual(self.table("table2")[1][3][2:], [
            "int rho^2 + u_y^2 dy", "int rho^2 + u_y v_y dy", "int rho^2 + u_y^2 dy"])
        sheet = (self.out / "tables/table5.md").read_text()
        self.assertEqual(re.findall(r"(?m)^As [\w ,]*", sheet),
                         [*2 * ["As run, with the inferred settings"], *2 * ["As described"],
                          "As described, at a sixteenth of the step"])
        self.assertIn("As run, and as described: ours divided",
                      (self.out / "tables/table3.md").read_text())


if __name__ == "__main__":
    unittest.main()
