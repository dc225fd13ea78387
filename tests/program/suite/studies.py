"""A small study of every kind, and the commands that take one from a folder of its own."""

import csv
import html
import re

from support import ProgramTest

LOOP = {"equation": '"sp"', "scheme": '"h1"', "initial.solution": '"soliton"', "initial.p": "[1]",
        "initial.alpha": "[4]", "mesh.domain": "[-10, 10]", "mesh.cells": "80", "time.end": "1"}
REFINED = {**LOOP, "mesh.cells": None}
STEPPED = {**LOOP, "time.integrator": '"rk4"', "time.step": "0.05"}
H1 = '{ name = "H1", source = "mine", density = "rho^2 + u_y^2", conserved = true }'

# Each is the study's own keys, and those of its case.
KINDS = {
    "errors": ({"cells": "[40, 80, 160]", "quantities": '["u"]'}, REFINED),
    "changes": ({}, STEPPED),
    "invariants": ({"densities": f"[{H1}]"}, {**LOOP, "time.tolerance": "1e-13"}),
    "profiles": ({}, LOOP),
    "orders": ({"cells": "[40, 80, 160]"}, {**REFINED, "time.tolerance": "1e-13"}),
    "drift": ({}, {**STEPPED, "time.end": "5"}),
    "long-run": ({}, {**STEPPED, "time.integrator": '"conservative"'}),
    "degrees": ({"reaches": "0.1"}, LOOP),
    "accuracy": ({}, {**REFINED, "scheme": None, "accuracy": "1e-4"}),
    "time-orders": ({"steps": "[0.1, 0.05, 0.025]"}, LOOP),
    "cost": ({"cells": "[40, 80, 160]"}, REFINED),
    "solitons": ({"zeros_within": "1e-2", "norming_within": "1"},
                 {"equation": '"sp"', "initial.u": '"(1 - 2*x^2) * exp(-x^2)"', "accuracy": "1e-4",
                  "mesh.domain": "[-200, 7]", "time.end": "40", "time.outputs": "[10, 40]"}),
}


def study(kind, keys=None, case=None):
    """The text of that kind's study, with some keys changed. None leaves a key out."""
    def lines(table):
        return "".join(f"{key} = {value}\n" for key, value in table.items() if value is not None)

    own, usual = KINDS[kind]
    return (lines({"kind": f'"{kind}"', "title": '"A trial"', **own, **(keys or {})})
            + "[case]\n" + lines({**usual, **(case or {})}))


class StudyTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.reference = self.folder / "mine"
        self.name = "trial"

    def accept(self, text=None, status=0, **options):
        if text is not None:
            self.write(f"{self.name}.toml", text)
        return self.call("accept", f"./{self.name}.toml", "--reason", "A trial", "--reference",
                         self.reference, status=status, **options)

    def reproduce(self, status=0, plots=False):
        return self.call("reproduce", f"./{self.name}.toml", "--reference", self.reference,
                         "--out", self.out, *([] if plots else ["--no-plots"]),
                         status=status).stderr

    @property
    def stored_file(self):
        return self.reference / f"stored/{self.name}.csv"

    def stored(self):
        with open(self.stored_file, newline="") as file:
            return {row["name"]: float(row["value"]) for row in csv.DictReader(file)}

    def store(self, values):
        with open(self.stored_file, "w", newline="") as file:
            csv.writer(file).writerows([("name", "value"), *values.items()])

    def failures(self):
        """All of them, as the report lists them."""
        page = (self.out / "report.html").read_text()
        return [html.unescape(line) for line in re.findall(r'<p class="fail">(.*?)</p>', page)]

    def everything(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
