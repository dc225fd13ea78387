"""What release 1.1.0 stored still resumes, and programs that were written against it still pass."""

import shutil
import unittest

from support import ROOT, ProgramTest

STORED = ROOT / "tests/data/format-2"


class Promises(ProgramTest):
    def test_its_checkpoints_of_collocation_resume(self):
        # The values are those of that release's unbroken runs.
        for name, file, column, known, within in (
                ("collocation", "probes.csv", "u", 0.19236091, 1e-5),
                ("measured", "probes.csv", "u", -0.0762116317, 1e-4),
                ("physical", "field_probes.csv", "field", -206094.983, 25)):
            with self.subTest(name):
                self.out = shutil.copytree(STORED / name, self.folder / name)
                done = self.call("run", STORED / f"{name}.toml", "--out", self.out, "--no-plots",
                                 "--resume")
                self.assertNotIn("no checkpoint", done.stderr)
                self.assertAlmostEqual(self.column(file, column)[-1], known, delta=within)

    def test_the_programs_of_its_manual_pass(self):
        for program in sorted((STORED / "programs").iterdir()):
            with self.subTest(program.name):
                self.compile_and_run(self.write(program.stem, program.read_text()))


if __name__ == "__main__":
    unittest.main()
