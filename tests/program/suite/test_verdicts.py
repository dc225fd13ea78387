"""Each verdict can fail, and says why."""

import re
import shutil
import unittest
from pathlib import Path

from studies import study
from support import ROOT, ProgramTest

CELL = "integration P2 N320 u l2 paper"


class Verdicts(ProgramTest):
    def setUp(self):
        super().setUp()
        self.reference = Path(shutil.copytree(ROOT / "reference", self.folder / "reference"))
        self.stored = self.reference / "stored/table4.csv"
        self.lines = self.stored.read_text().splitlines()
        self.line = next(line for line in self.lines if line.startswith(CELL))
        self.value = float(self.line.split(",")[1])

    def judge(self, status=1, study="table4"):
        return self.call("reproduce", study, "--reference", self.reference, "--no-plots",
                         status=status).stderr

    def store(self, *replacements):
        others = [line for line in self.lines if line != self.line]
        self.stored.write_text("\n".join([*others, *replacements]) + "\n")

    def test_a_tiny_error_is_guarded_to_a_thousandth(self):
        self.store(f"{CELL},{self.value * 1.0001}")
        self.judge(status=0)
        self.store(f"{CELL},{self.value * 1.001}")
        self.assertRegex(self.judge(), f"{CELL}: computed 3.33.*, stored 3.34.*, tolerance 1.7e-12")
        self.assertIn("1 failed", (self.out / "report.html").read_text())

    def test_every_damage_to_a_reference_fails(self):
        for rows, cause in (([f"{CELL},nan"], "stored nan"), ([f"{CELL},inf"], "stored inf"),
                            ([], "row is missing"), ([self.line, "other,1"], "extra row"),
                            ([self.line, self.line], "extra row"), ([CELL], "1 cell,")):
            self.store(*rows)
            self.assertIn(cause, self.judge())
        self.stored.unlink()
        self.assertIn("cannot read", self.judge())

    def test_a_reference_is_read_as_a_spreadsheet_saves_it(self):
        files = [self.stored, self.reference / "printed/tables.csv"]
        sound = [file.read_text() for file in files]
        self.judge(status=0)
        results = self.rows("as_run.csv")
        for save in (lambda text: text.replace(",", ";").replace(".", ",").encode(),
                     lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
                     lambda text: ("sep=;\n" + text.replace(",", ";") + ";;\n").encode("utf-8-sig"),
                     lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).encode(),
                     lambda text: ("# Café\n" + text.replace("\n", ",,\n,\n")).encode("cp1252"),
                     lambda text: re.sub(r"(?m)^(?=.)", "0,", text)[1:].encode()):
            for file, text in zip(files, sound):
                file.write_bytes(save(text))
            self.judge(status=0)
            self.assertEqual(self.rows("as_run.csv"), results)

    def test_a_printed_cell_that_is_lost_is_named(self):
        file = self.reference / "printed/tables.csv"
        sound = file.read_text()
        for text, count in ((re.sub(r"(?m)^6,sg,2,40,z,l2,.*\n", "", sound), 1), ("", 32),
                            (sound.splitlines()[0], 32), (None, 32)):
            file.unlink() if text is None else file.write_text(text)
            self.judge(study="table6")
            said = (self.out / "report.html").read_text()
            self.assertIn("table6 sg P2 N40 z l2: this cell is missing", said)
            self.assertEqual(said.count("cell is missing"), count)

    def test_a_reference_whose_study_is_lost_fails(self):
        data = self.use_own_installation()
        (data / "paper/claims/evidence.toml").unlink()  # its runs are slow, and play no part
        for file in [*data.glob("paper/*.toml"), *data.glob("beyond/*.toml")]:
            if file.stem not in ("table6", "figure2"):
                file.unlink()
                (self.reference / f"stored/{file.stem}.csv").unlink()
        self.write("reference/known_differences.toml", "format = 2")
        self.assertIn("has cells of table4, which has no study", self.judge(study="paper"))
        printed = self.reference / "printed/tables.csv"
        printed.write_text(re.sub(r"(?m)^[34578],.*\n", "", printed.read_text()))
        self.call("accept", self.write("mine.toml", study("degrees")), "--reason", "Mine",
                  "--reference", self.reference)
        self.assertNotIn("has no study", self.judge(study="all"))  # its claims still fail
        (data / "paper/figure2.toml").unlink()
        self.assertIn("figure2.csv has no study", self.judge(study="paper"))
        self.assertIn("figure2.csv has no study", (self.out / "report.html").read_text())
        (self.reference / "stored/figure2.csv").unlink()
        self.assertNotIn("has no study", self.judge(study="paper"))

    def test_a_picture_that_was_lying_there_stays_out_of_the_report(self):
        self.write("out/figures/figure2.png", "an old picture")
        self.call("reproduce", "figure2", "--no-plots")
        report = (self.out / "report.html").read_text()
        self.assertIn("The figure was not drawn", report)
        self.assertNotIn("<img", report)
        before = self.files()
        self.assertIn("--force", self.call("reproduce", "figure2", status=2).stderr)
        self.assertEqual(self.files(), before)
        self.call("reproduce", "figure2", "--force")

    def test_a_difference_needs_an_entry_and_an_entry_needs_a_difference(self):
        file = self.reference / "known_differences.toml"
        text = file.read_text()
        file.write_text(text.replace("table8 h1 P1 N320 H1", "table8 h1 P2 N320 H1"))
        said = self.judge(study="table8")
        self.assertRegex(said, "table8 h1 P1 N320 H1.*has no entry")
        self.assertRegex(said, "table8 h1 P2 N320 H1.*no longer applies")

    def test_an_entry_for_a_table_that_does_not_exist_is_named(self):
        file = self.reference / "known_differences.toml"
        file.write_text(file.read_text().replace("table8 h1 P1 N320 H1", "table9 h1"))
        self.assertIn("'table9 h1 change' names no table", self.judge(study="table6"))

    def test_a_smaller_cell_needs_an_entry_too(self):
        file = self.reference / "known_differences.toml"
        file.write_text(file.read_text().replace('"table3 e0 P1 N40 u linf", ', ""))
        self.assertRegex(self.judge(study="table3"), "table3 e0 P1 N40 u linf.*has no entry")

    def test_a_value_as_run_is_guarded_and_only_format_1_may_lack_it(self):
        kept = [line for line in self.lines if not line.startswith("as run")]
        self.stored.write_text("\n".join(kept) + "\n")
        self.assertRegex(self.judge(), "as run .* row is missing")
        cells = [f"table4 h0 P2 N{n} rho {norm}" for n in (40, 80, 160, 320)
                 for norm in ("l2", "linf")] + ["table4 h1 P2 N40 rho linf"]
        self.write("reference/known_differences.toml",
                   f'[[difference]]\ncells = {cells}\ncause = "a"\nevidence = "b"\n')
        self.assertIn("format 1", self.judge(status=0))

    def test_accept_needs_a_reason_records_it_and_shows_what_moved(self):
        self.store(f"{CELL},1")
        accept = ("accept", "table4", "--reference", self.reference)
        self.call(*accept, status=2)
        self.call(*accept, "--reason", " ", status=2)
        self.assertIn(CELL, self.call(*accept, "--reason", '<b>why</b>, "really"').stdout)
        self.judge(status=0)
        self.assertRegex((self.reference / "acceptances.csv").read_text(),
                         r'table4,[\w-]+,(GNU|Clang) .*"<b>why</b>, ""really"""')
        self.assertIn("&lt;b&gt;why", (self.out / "report.html").read_text())

    def test_the_provenance_is_of_the_reports_studies_in_their_order(self):
        self.call("reproduce", "table6", "figure2", "figure11", "--no-plots")
        provenance = (self.out / "report.html").read_text().split('id="provenance"')[1]
        self.assertEqual(re.findall(r"<tr><td>(\w+)", provenance),
                         ["table6", "figure2", "figure11"])

    def test_accept_refuses_a_result_that_fails_theory(self):
        data = self.use_own_installation()
        file = data / "paper/figure2.toml"
        file.write_text(file.read_text().replace("cells = 160", "cells = 40"))
        before = (data / "reference/stored/figure2.csv").read_bytes()
        done = self.call("accept", "figure2", "--reason", "coarser", status=1)
        self.assertIn("fails against theory", done.stderr)
        self.assertEqual((data / "reference/stored/figure2.csv").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
