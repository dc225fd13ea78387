"""Reference folders that earlier releases stored open, say what is wrong, and can be upgraded."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM, ROOT, ProgramTest

CORRECTED = ("table3", "table4", "table6", "table7", "table8")
STUDIES = (*CORRECTED, "table5", "drift")


class OldReferences(ProgramTest):
    def open_copy_of(self, release):
        self.reference = shutil.copytree(ROOT / f"tests/data/{release}/reference",
                                         self.folder / "it's stored")

    def reproduce(self, *studies, status=0):
        return self.call("reproduce", *studies, "--no-plots", "--reference", self.reference,
                         status=status).stderr

    def follow(self, said, *studies):
        """The upgrade, of only these studies."""
        commands = [line for line in said.splitlines() if line.startswith(("  cp", "  shortpulse"))]
        self.assertEqual(len(commands), 2, said)
        script = "\n".join(commands).replace("accept all", "accept " + " ".join(studies))
        subprocess.run(["bash", "-ec", script], check=True, capture_output=True,
                       env={**os.environ, "PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"})

    def open_and_upgrade(self, release, wrong_tables, misprint=True):
        self.open_copy_of(release)
        entries = (self.reference / "known_differences.toml").read_bytes()
        said = self.reproduce(*STUDIES)
        for table in wrong_tables:
            self.assertRegex(said, f"{table} note: .* now known to be wrong \\(erratum")
        self.assertEqual(bool(re.search("table8 note: .*misprint.* 2.19e-07 for 2.19e-06", said)),
                         misprint)
        self.assertIn("130 of 148", (self.out / "report.html").read_text())
        self.follow(said, *wrong_tables, "drift")
        self.assertNotIn("note", self.reproduce(*wrong_tables, "drift"))
        self.assertEqual((self.reference / "known_differences.toml.~1~").read_bytes(), entries)

    def test_format_1(self):
        self.open_and_upgrade("format-1", ("table3", "table4", "table6"))

    def test_format_2(self):
        self.open_and_upgrade("format-2", CORRECTED)

    def test_release_1_2(self):
        self.open_and_upgrade("release-1.2.0", ("table4", "table5", "table8"), misprint=False)

    def test_release_1_3(self):
        self.open_and_upgrade("release-1.3.0", ("table6",), misprint=False)

    def test_accept_alone_says_what_is_left_to_do(self):
        self.open_copy_of("format-2")
        done = self.call("accept", "table4", "--reason", "New", "--reference", self.reference)
        self.assertIn("earlier release", self.reproduce("table4"))
        self.follow(done.stderr, "table4")
        self.assertNotIn("note", self.reproduce("table4"))

    def test_accept_refuses_edited_entries_that_it_would_leave_failing(self):
        self.open_copy_of("format-2")
        file = self.reference / "known_differences.toml"
        file.write_text(file.read_text().replace("cause unknown", "my own cause"))
        done = self.call("accept", "table4", "--reason", "New", "--reference", self.reference,
                         status=1)
        self.follow(done.stderr, "table4")
        self.assertNotIn("note", self.reproduce("table4"))

    def test_only_round_off_may_part_a_value_from_a_superseded_one(self):
        self.open_copy_of("format-2")
        file = self.reference / "stored/table6.csv"
        sound = file.read_text()
        row = re.search(r"sg P1 N40 z l2 paper,(.*)", sound)
        for share, status in ((0.98e-6, 0), (1.02e-6, 1)):
            file.write_text(sound.replace(row[1], str(float(row[1]) * (1 + share))))
            self.reproduce("table6", status=status)

    def test_a_damaged_value_still_fails(self):
        self.open_copy_of("format-2")
        file = self.reference / "stored/table6.csv"
        sound = file.read_text()
        for name in ("sg P1 N40 z l2 paper", "sg P1 N40 z l2 true"):
            file.write_text(sound.replace(f"{name},", f"{name},1"))
            self.assertIn(f"{name}: computed", self.reproduce("table6", status=1))

    def test_a_group_of_later_values_may_be_missing_only_as_a_whole(self):
        self.reference = shutil.copytree(ROOT / "reference", self.folder / "reference")
        file = self.reference / "stored/drift.csv"
        lines = file.read_text().splitlines(keepends=True)
        file.write_text("".join(line for line in lines if "sg-projected H2 step" not in line))
        self.assertIn("row is missing", self.reproduce("drift", status=1))


if __name__ == "__main__":
    unittest.main()
