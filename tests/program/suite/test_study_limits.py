"""Each limit of a study's verdicts, from just inside it and just outside, through the program.

judge_test.cpp drives the promises with numbers. Here the kinds use them.
"""

import csv
import math
import shutil
import unittest

from studies import StudyTest, study
from support import BUILD, ROOT

FINE = {"mesh.degree": "4", "time.tolerance": "1e-14"}
AT_REST = {"time.integrator": '"conservative"', "mesh.degree": "10", "time.step": "0.01"}
PULSE = {"initial.solution": None, "initial.p": None, "initial.alpha": None,
         "initial.u": '"(1 - 2*x^2) * exp(-x^2) / 4"'}

# Each study, and for its rows: a pattern, the relative tolerance, and the least and the most that
# the floor may be.
STORED = [
    (study("errors", {"cells": "[80, 160, 320]"}, FINE), [("", 5e-4, 1e-14, 1e-11)]),
    (study("orders", {"cells": "[80, 160, 320]"}, FINE), [("", 5e-4, 1e-14, 1e-11)]),
    (study("changes"), [("", 5e-4, 1e-13, 1e-11)]),
    (study("drift", case={"time.end": "1", "time.step": "0.005"}), [("", 5e-4, 1e-13, 1e-11)]),
    (study("invariants"), [("", 5e-4, 1e-11, 1e-9)]),
    (study("profiles", {"vary.mesh.degree": "[2, 10]"}, {"time.tolerance": "1e-14"}),
     [("error", 5e-4, 1e-13, 1e-11), ("sample", 1e-8, 1e-13, 1e-11)]),
    (study("degrees", {"vary.mesh.degree": "[2, 10]"}), [("", 5e-4, 1e-14, 1e-12)]),
    (study("degrees", {"floor": "1e-3"}), [("", 5e-4, 1e-3, 1e-3)]),
    (study("long-run", {"vary.mesh.degree": "[2, 10]"}, {**AT_REST, "mesh.degree": None}),
     [("error", 5e-4, 1e-13, 1e-11), ("drift", 5e-4, 1e-14, 1e-13)]),
    (study("accuracy", {"vary.accuracy": "[1e-4, 1e-9]"}),
     [("1e-04", 0, 5e-6, 5e-6), ("1e-09", 0, 5e-11, 5e-11)]),
    (study("solitons"), [("profile", 5e-3, 1e-4, 1e-4), ("fold", 1e-5, 0, 1e-3)]),
]


class StoredLimits(StudyTest):
    def test_every_value_has_its_tolerance(self):
        for text, rules in STORED:
            with self.subTest(text[:20]):
                self.stored_file.unlink(missing_ok=True)
                self.accept(text)
                values = self.stored()
                for share in (0.98, -0.98, 1.02, -1.02):
                    moved = {}
                    for name, value in values.items():
                        _, relative, least, most = next(rule for rule in rules if rule[0] in name)
                        floor = most if abs(share) > 1 else least
                        moved[name] = value + share * max(floor, relative * abs(value))
                    self.store(moved)
                    self.reproduce(status=int(abs(share) > 1))
                    self.assertEqual(len(self.failures()), len(values) * (abs(share) > 1))


class PaperLimits(StudyTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "reference", self.reference)
        self.judge()
        self.ours = self.rows("as_run.csv")

    def judge(self, status=0):
        return self.call("reproduce", "table6", "--reference", self.reference, "--no-plots",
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
            self.assertEqual(len(self.failures()), 32 * (verdict != "reproduced"))

    def test_a_cell_is_counted_as_close_within_1_5_percent(self):
        for ratio, count in ((1.0149, 32), (0.9851, 32), (1.0151, 0), (0.9849, 0)):
            self.print_cells_at(ratio)
            self.assertIn(f"{count} of 32 printed cells within 1.5%", self.judge())

    def test_a_printed_value_that_is_no_number_fails_even_with_an_entry(self):
        self.print_cells_at(float("nan"))
        cells = ["table6 {scheme} P{degree} N{cells} {quantity} {measure}".format(**row)
                 for row in self.ours]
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

    def test_a_formula_is_conserved_if_it_changes_by_under_1e_9_of_its_size(self):
        def formula(weight, conserved):
            return study("invariants", {"densities": (
                f'[{{ name = "H", source = "", density = "rho^2 + u_y^2 + {weight} * u^2", '
                f"conserved = {conserved} }}]")}, {"time.end": "8", "mesh.degree": "10"})

        # The loop has |rho^2 - 1| = u_y^2, whose integral is 8/3; and u^2 loses this as it leaves.
        limit = 1e-9 * (16 / 3) / (4 * (1 - math.tanh(2)))
        for share, conserved, status in ((0.9, "true", 0), (1.1, "true", 1), (0.9, "false", 1),
                                         (1.1, "false", 0)):
            self.accept(formula(share * limit, conserved), status=status)

    def test_a_long_run_stays_within_its_share_of_the_peak(self):
        self.accept(study("long-run", case={"time.end": "0.05"}))
        error = max(value for name, value in self.stored().items() if "error" in name)
        self.holds_only_above(error / 2, lambda share: study("long-run", {"within": share},
                                                             {"time.end": "0.05"}), "of its peak")

    def test_each_kind_can_fail_each_of_its_promises(self):
        self.program = BUILD / "bin/shortpulse-with-schemes"
        leaky = {"scheme": '"leaky-cd"'}
        for text, claim in (
                (study("errors", {"cells": "[4, 6]"}), "has order 3 in u"),
                (study("orders", {"cells": "[4, 6]"}), "has order 3 in"),
                (study("changes", case=leaky), "keeps H1 under the conservative"),
                (study("long-run", case=leaky), "keeps H1 under the conservative"),
                (study("drift", case=leaky), "only at order 4"),
                (study("accuracy", case={"accuracy": "1e-15"}), "exceeds the accuracy"),
                (study("accuracy", case={**leaky, **PULSE}), "exceed its estimate"),
                (study("solitons", case={**leaky, "accuracy": None, "mesh.cells": "200"}),
                 "nears")):
            with self.subTest(claim):
                self.assertRegex(self.accept(text, status=1).stderr, claim)


if __name__ == "__main__":
    unittest.main()
