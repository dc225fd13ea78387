"""Any small study is refused, or passes once it is accepted and fails once a value is not right."""

import collections
import random
import shutil
import unittest

from studies import KINDS, StudyTest, study

ANY = {"label": ['""', '"+ a"', '"#b, c"', '"κ"'], "vary.mesh.degree": ["[1, 2]", "[3]", "[]"],
       "vary.scheme": ['["h1", "integration"]', '["h0", "h0-dissipative"]', '["sg", "H1"]'],
       "vary.equation": ['["sp", "modified-sp"]', '["complex-sp", "sp"]'],
       "vary.time.end": ["[0.5, 1]", "[1, 0]"], "vary.flux.mu": ["[0.25, 0.5]"],
       "vary.initial.d": ["[[0], [1]]"], "vary.time.step": ["[0.05, 0.04]"],
       "runs": ['[{ label = "a" }, { label = "b" }]', "[{}, { case.time.end = 0.5 }]", "[{}]"]}
OWN = {"errors": {"cells": ["[40, 80]", "[80, 40]", "[]"], "quantities": ['["rho", "U"]', '"x"'],
                  "rows": ['["cells"]', "[]"], "columns": ['["scheme", "quantity"]', '["cells"]'],
                  "as_run": ['[{ inferred = "so", case.time.end = 0.5 }]']},
       "changes": {"rows": ['["degree"]'], "columns": ['["scheme"]', '["quantity"]'],
                   "as_run": ['[{ inferred = "so", initial_h0 = "projected" }]',
                              '[{ inferred = "so", case.scheme = "sg" }]']},
       "profiles": {"fields": ['["U"]', '["v"]'], "within": ["100"], "shear": ["0.5"]},
       "orders": {"norms": ['["l1", "radau"]', '"L2"', "[]"], "plot": ["true"],
                  "jitter": ["0.1"], "seed": ["3"]},
       "drift": {"dissipates": ['"h0"']}, "degrees": {"floor": ["1e-9"], "reaches": ["100"]},
       "time-orders": {"steps": ["[0.05, 0.1]", "[0.1]", "[2, 3]"], "order": ["3"]},
       "cost": {"steps": ["[0.1, 0.05]"], "vary.plain": ["[true]", "[true, false]"]},
       "accuracy": {"vary.accuracy": ["[1e-3, 1.2e-3]"]}}
CASE = {"mesh.cells": ["1", "3", "60"], "mesh.domain": ["[-8, 8]", "[50, 60]", "[0, 0.5]"],
        "time.outputs": ["[0.5]", "[]"], "time.integrator": ['"rk4"', '"conservative"']}


def some(draw, choices, chance):
    return {key: draw.choice(values) for key, values in choices.items() if draw.random() < chance}


class Properties(StudyTest):
    def test_drawn_studies_of_every_kind(self):
        draw = random.Random(29)
        outcomes = collections.Counter()
        for kind in 20 * list(KINDS):
            text = study(kind, {**some(draw, ANY, 0.15), **some(draw, OWN.get(kind, {}), 0.4)},
                         some(draw, CASE, 0.1))
            with self.subTest(text):
                shutil.rmtree(self.reference, ignore_errors=True)
                done = self.accept(text, status=(0, 1, 2))
                outcomes[kind, done.returncode] += 1
                if done.returncode != 0:
                    self.assertRegex(done.stderr,
                                     [None, "against theory", "trial.toml"][done.returncode])
                    self.assertFalse(self.reference.exists())
                    continue
                self.reproduce()
                values = self.stored()
                name = draw.choice(list(values))
                if draw.random() < 0.5:
                    values[name] += 0.01 * (1 + abs(values[name]))
                else:
                    del values[name]
                self.store(values)
                self.assertIn(name.lstrip("'"), self.reproduce(status=1))
        for kind in KINDS:
            self.assertGreaterEqual(outcomes[kind, 0], 3, outcomes)
            self.assertGreaterEqual(outcomes[kind, 2], 1, outcomes)


if __name__ == "__main__":
    unittest.main()
