"""Each limit of a study's verdicts, from just inside it and just outside, through the program.

criteria_test.cpp drives the fixed limits of theory with numbers. Here the kinds use them.
"""

import csv
import re
import shutil
import unittest

from studies import StudyTest, study
from support import ROOT

FINE = {"mesh.degree": "4", "time.tolerance": "1e-14"}
AT_REST = {"time.integrator": '"conservative"', "mesh.degree": "10", "time.step": "0.01"}
H = {"H0": 8 / 3, "H1": 20}  # of the loop on [-10, 10]


def change_floor(name):
    return 1e-13 + 1e-14 * H[re.search(r"H\d", name)[0]]


# Each study, and for its rows: a pattern, the relative tolerance, the floor, and which of those two
# the study must be seen to reach.
STORED = [
    (study("errors", {"cells": "[80, 160, 320]"}, FINE),
     [("", 5e-4, 2e-13, "both")]),
    (study("orders", {"cells": "[80, 160, 320]"}, FINE),
     [("", 5e-4, 2e-13, "both")]),
    (study("changes"), [("", 5e-4, change_floor, "both")]),
    (study("drift", case={"time.end": "1", "time.step": "0.005"}),
     [("", 5e-4, change_floor, "both")]),
    (study("invariants"), [("", 5e-4, 1e-11, "both")]),
    (study("profiles", {"vary.mesh.degree": "[2, 10]"}, {"time.tolerance": "1e-14"}),
     [("error in x", 5e-4, 1e-11, "both"), ("error", 5e-4, 2e-13, "both"),
      ("sample", 1e-8, 1e-10, "relative")]),
    (study("profiles", case={"initial.p": "[3]", "mesh.domain": "[-3, 3]", "mesh.cells": "240"}),
     [("error in x", 5e-4, 1e-11, ""), ("error", 5e-4, 2e-13, ""),
      ("sample", 1e-8, 1e-10, "both")]),
    (study("degrees", {"vary.mesh.degree": "[2, 10]"}), [("", 5e-4, 2e-13, "both")]),
    (study("degrees", {"floor": "1e-3"}), [("", 5e-4, 1e-3, "floor")]),
    (study("long-run", {"vary.mesh.degree": "[2, 10]"}, {**AT_REST, "mesh.degree": None}),
     [("error", 5e-4, lambda name: 1e-13 * float(re.search(r"t = ([\d.]+)", name)[1]), "both"),
      ("drift", 5e-4, 2e-13, "floor")]),
    (study("accuracy", {"vary.accuracy": "[1e-4, 1e-11]"}),
     [("1e-04", 0, 5e-6, "floor"), ("1e-11", 0, 8e-13, "floor")]),
    (study("solitons"), [("profile", 5e-3, 2e-13, "relative"), ("fold", 1e-5, 0, "relative")]),
]


class StoredLimits(StudyTest):
    def test_every_value_has_its_tolerance(self):
        for text, rules in STORED:
            with self.subTest(text[:20]):
                self.accept(text)
                values, tolerances, reached = self.stored(), {}, set()
                for name, value in values.items():
                    pattern, relative, floor, _ = next(rule for rule in rules if rule[0] in name)
                    floor = floor(name) if callable(floor) else floor
                    tolerances[name] = max(floor, relative * abs(value))
                    reached.add((pattern, "floor" if tolerances[name] == floor else "relative"))
                for pattern, _, _, wanted in rules:
                    for limit in ("floor", "relative") if wanted == "both" else wanted.split():
                        self.assertIn((pattern, limit), reached)
                for share in (0.98, -0.98, 1.02, -1.02):
                    self.store({name: values[name] + share * tolerances[name] for name in values})
                    self.reproduce(status=int(abs(share) > 1))
                    self.assertEqual(len(self.failures()), len(values) * (abs(share) > 1))


class PaperLimits(StudyTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "reference", self.reference)
        self.judge()
        self.ours = self.rows("as_run.csv")

    def judge(self, status=0):
        return self.call("reproduce", "table7", "--reference", self.reference, "--no-plots",
                         status=status).stderr

    def print_cells_at(self, ratio):
        with open(self.reference / "printed/tables.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, list(self.ours[0]))
            writer.writeheader()
            writer.writerows({**row, "printed": float(row["value"]) / ratio} for row in self.ours)

    def test_a_cell_is_reproduced_within_10_percent_either_way(self):
        for ratio, verdict in ((1.0999, "reproduced"), (0.9001, "reproduced"), (1.1001, "differs"),
                               (0.8999, "smaller")):
            self.print_cells_at(ratio)
            self.judge(status=int(verdict != "reproduced"))
            self.assertEqual({row["verdict"] for row in self.rows("as_run.csv")}, {verdict})
            self.assertEqual(len(self.failures()), 6 * (verdict != "reproduced"))

    def test_a_cell_is_counted_as_close_within_1_5_percent(self):
        for ratio, count in ((1.0149, 6), (0.9851, 6), (1.0151, 0), (0.9849, 0)):
            self.print_cells_at(ratio)
            self.assertIn(f"{count} of 6 printed cells within 1.5%", self.judge())

    def test_a_printed_value_that_is_no_number_fails_even_with_an_entry(self):
        self.print_cells_at(float("nan"))
        cells = [f"table7 {row['scheme']} P{row['degree']} N320 H2 change" for row in self.ours]
        self.write(self.reference / "known_differences.toml",
                   f'format = 2\n[[difference]]\ncells = {cells}\ncause = "a"\nevidence = "b"\n')
        self.assertIn("is no error", self.judge(status=1))


class TheoryLimits(StudyTest):
    def holds_only_above(self, limit, make, claim):
        self.accept(make(1.02 * limit))
        self.assertRegex(self.accept(make(0.98 * limit), status=1).stderr, claim)

    def test_a_profile_is_within_its_share_of_the_peak(self):
        self.accept(study("profiles"))
        errors = [value for name, value in self.stored().items() if "error" in name]
        self.holds_only_above(max(errors) / 2, lambda share: study("profiles", {"within": share}),
                              "of the peak")

    def test_that_share_is_one_percent_unless_it_is_given(self):
        def worst(cells):
            self.accept(study("profiles", {"within": 1}, {"mesh.degree": 1, "mesh.cells": cells}))
            return max(value for name, value in self.stored().items() if "error" in name) / 2

        enough = next(cells for cells in range(50, 120) if worst(cells) < 0.01)
        self.assertLess(worst(enough - 1), 0.011)
        for cells in (enough, enough - 1):
            self.accept(study("profiles", {}, {"mesh.degree": 1, "mesh.cells": cells}),
                        status=enough - cells)

    def test_the_highest_degree_reaches_its_error(self):
        degrees = {"vary.mesh.degree": "[3, 1]"}
        self.accept(study("degrees", degrees))
        self.holds_only_above(self.stored()["P3"],
                              lambda error: study("degrees", {**degrees, "reaches": error}),
                              "at P3")

    def test_the_scattering_data_move_less_than_their_limits(self):
        self.accept(study("solitons"))
        self.reproduce()
        for key, column in (("zeros_within", "zeros"), ("norming_within", "norming constants")):
            self.holds_only_above(max(self.column("tables/trial.csv", column)),
                                  lambda limit: study("solitons", {key: limit}), column)

    def test_a_formula_is_conserved_under_1e_9_and_is_not_over_1e_4(self):
        def formula(weight, conserved):
            return study("invariants", {"densities": (
                f'[{{ name = "H", source = "", density = "rho^2 + u_y^2 + {weight} * u^2", '
                f"conserved = {conserved} }}]")}, {"time.end": "8"})

        self.accept(formula(1, "false"))
        change = self.stored()["H  change"]
        self.holds_only_above(1e-4 / change, lambda weight: formula(weight, "false"),
                              "not conserved")
        self.accept(formula(0.98e-9 / change, "true"))
        self.accept(formula(1.02e-9 / change, "true"), status=1)

    def test_each_kind_can_fail_each_of_its_claims(self):
        for text, claim in (
                (study("errors", {"cells": "[4, 6]"}), "has order 3 in u"),
                (study("orders", {"cells": "[4, 6]"}), "has order 3 in"),
                (study("orders", case={"time.integrator": '"rk4"', "time.step": "0.04",
                                       "time.tolerance": None}),
                 r"u: (2\.9|3\.0)\d from.*move that error"),
                (study("drift", case={"time.step": "1e-4", "time.end": "0.1"}), "only at order 4"),
                (study("accuracy", case={"accuracy": "1e-15"}), "exceeds the accuracy"),
                (study("solitons", case={"time.outputs": '"linspace(20, 40, 21)"'}), "nears")):
            with self.subTest(claim):
                self.assertRegex(self.accept(text, status=1).stderr, claim)


if __name__ == "__main__":
    unittest.main()
