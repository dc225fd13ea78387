"""A sound study passes however it is written and wherever it runs, and one with a bug fails.

DRAWS=FIRST:LAST in the environment takes other seeds than the usual ones.
"""

import os
import random
import shutil
import unittest

from drawn_studies import Drawn, Form
from support import BUILD, ProgramTest

# A lucky jittered mesh, a truth with the labels of another route, time error near the floor, three
# orders that are slow to arrive, and a narrow pulse whose outflow of H2 dwarfs its norm.
HARD = [10520, 10738, 10970, 20640, 20800, 30665, 40060]
DRAWS = os.environ.get("DRAWS")
SEEDS = range(*map(int, DRAWS.split(":"))) if DRAWS else [*range(-9, 30), *HARD]


class DrawnVerdicts(ProgramTest):
    def accept(self, seed, form=Form(), status=0):
        shutil.rmtree(self.folder / "reference", ignore_errors=True)
        text = Drawn(seed, form).text()
        with self.subTest(seed=seed, form=form, text=text):
            said = self.call("accept", self.write("drawn.toml", text), "--reason", "Drawn",
                             status=status, timeout=600).stderr
            if status == 1:
                self.assertIn("against theory", said)

    def test_drawn_studies(self):
        self.program = BUILD / "bin/shortpulse-with-schemes"
        targets = [target for target in ("avx512", "avx2", "portable") if self.call(
            "--version", env={"SHORTPULSE_VECTOR_TARGET": target}, status=(0, 2)).returncode == 0]
        self.assertIn("portable", targets)
        for seed in SEEDS:
            drawn = Drawn(seed)
            self.accept(seed)
            for target in targets if (self.folder / "reference").exists() else ():
                with self.subTest(seed=seed, target=target, text=drawn.text()):
                    self.call("reproduce", "drawn.toml", "--no-plots",
                              env={"SHORTPULSE_VECTOR_TARGET": target})
            # The usual step is a tenth of a cell, so a narrow wave would need very many.
            scales = (0.4, 3, 30) + (0.003, 0.05) * (not drawn.takes_usual_step)
            for form in (Form(shuffled=True), Form(swapped=True),
                         Form(scale=random.Random(seed).choice(scales) if drawn.can_scale else 1)):
                if Drawn(seed, form).text() != drawn.text():
                    self.accept(seed, form)
            self.accept(seed, Form(buggy=True), status=1)


if __name__ == "__main__":
    unittest.main()
