"""What earlier releases stored still resumes, and programs written against them still pass."""

import shutil
import unittest

from support import BUILD, ROOT, ProgramTest

STORED = ROOT / "tests/data/format-2"


class Promises(ProgramTest):
    def resume(self, stored, name):
        self.out = shutil.copytree(stored / name, self.folder / name)
        done = self.call("run", stored / f"{name}.toml", "--out", self.out, "--no-plots",
                         "--resume")
        self.assertNotIn("no checkpoint", done.stderr)

    # The values are those of each release's unbroken runs.
    def test_checkpoints_of_1_1_resume(self):
        for name, file, column, known, within in (
                ("collocation", "probes.csv", "u", 0.19236091, 1e-5),
                ("measured", "probes.csv", "u", -0.0762116317, 1e-4),
                ("physical", "field_probes.csv", "field", -206094.983, 25)):
            with self.subTest(name):
                self.resume(STORED, name)
                self.assertAlmostEqual(self.column(file, column)[-1], known, delta=within)

    def test_checkpoints_of_1_2_resume(self):
        for name, known, within in (("cut", 0.04886809, 1e-3), ("periodic", 0.08295704082, 1e-9),
                                    ("dissipative", 0.02695570141, 1e-9)):
            with self.subTest(name):
                self.resume(ROOT / "tests/data/release-1.2.0", name)
                self.assertAlmostEqual(self.column("probes.csv", "u")[-1], known, delta=within)

    def test_checkpoints_of_1_3_resume(self):
        self.program = BUILD / "bin/shortpulse-with-scheme-of-1.3"
        for name, known, within in (("pulse", -0.00209434878, 1e-4), ("stepped", 0.763856445, 1e-7),
                                    ("theta", -0.7608999076, 1e-8)):
            with self.subTest(name):
                self.resume(ROOT / "tests/data/release-1.3.0", name)
                self.assertAlmostEqual(self.column("probes.csv", "u")[-1], known, delta=within)

    def test_the_programs_of_the_manual_of_1_1_pass(self):
        for program in sorted((STORED / "programs").iterdir()):
            with self.subTest(program.name):
                self.compile_and_run(self.write(program.stem, program.read_text()))


if __name__ == "__main__":
    unittest.main()
