"""The tables against an independent computation, and the files that `reproduce` promises."""

import csv
import math
import os
import re
import subprocess
import unittest

import kink
from support import ROOT, ProgramTest, forbid_threads

KEY = ("table", "scheme", "degree", "cells", "quantity", "measure")
MISPRINTS = {"3.25e09": "3.25e-09", "2.19e-07": "2.19e-06"}


class Paper(ProgramTest):
    def ratios_to_printed(self, name, independent_name):
        ours = {tuple(row[key] for key in KEY): row for row in self.rows(name)}
        with open(ROOT / "reference/independent" / independent_name) as file:
            independent = list(csv.DictReader(file))
        self.assertEqual(len(self.rows(name)), len(independent))
        ratios = []
        for row in independent:
            cell = ours[tuple(row[key] for key in KEY)]
            if (name, row["table"]) == ("results.csv", "6"):  # the file has the inferred domain
                wide, printed = (kink.errors(row["scheme"], int(row["degree"]), int(row["cells"]),
                                             end)[row["measure"]] for end in (10, 5))
                self.assertAlmostEqual(wide / float(row["independent"]), 1, delta=0.03, msg=row)
                row["independent"] = printed
            self.assertAlmostEqual(float(cell["value"]) / float(row["independent"]), 1, delta=0.03,
                                   msg=row)
            ratio = float(cell["value"]) / float(MISPRINTS.get(cell["printed"], cell["printed"]))
            expected = "smaller" if ratio < 0.9 else "differs" if ratio > 1.1 else "reproduced"
            self.assertEqual(cell["verdict"], expected, row)
            ratios += [(cell["table"], ratio)] if cell["scheme"] != "h1-central" else []
        return ratios

    def assert_the_docs_count_these(self, described, as_run):
        def counts(table):
            def within(ratios, share):
                return sum(abs(ratio - 1) <= share for number, ratio in ratios
                           if table in (number, "all"))
            return (within(as_run, math.inf), within(described, 0.1), within(as_run, 0.1),
                    within(as_run, 0.015))

        manual = (ROOT / "docs/reproducing.md").read_text()
        for table in (*"345678", "all"):
            self.assertIn("| {} | {} | {} | {} | {} |".format(table, *counts(table)), manual)
        cells, from_text, near, close = counts("all")
        errata = re.findall(r"^\*\*\d+\. ", (ROOT / "docs/errata.md").read_text(), re.MULTILINE)
        quoted = set(map(int, re.findall(r"\b\d+\b", (ROOT / "README.md").read_text())))
        self.assertLessEqual({cells, from_text, near, close, cells - near, len(errata)}, quoted)

    def test_every_cell_is_within_three_percent_of_the_independent_one(self):
        self.read_the_paper()
        report = (self.out / "report.html").read_text()
        described = self.ratios_to_printed("results.csv", "tables.csv")
        as_run = self.ratios_to_printed("as_run.csv", "as_run.csv")
        for ratios in (described, as_run):
            close, near = (sum(abs(r - 1) <= share for _, r in ratios) for share in (0.015, 0.1))
            self.assertIn(f"{close} of 148 printed cells within 1.5%, and {near} within 10%",
                          report)
        self.assertGreaterEqual(near, 135)
        self.assertGreaterEqual(close, 130)
        self.assert_the_docs_count_these(described, as_run)
        for printed, meant in MISPRINTS.items():
            self.assertIn(f"{printed} (read as {meant})", report)
        self.assertLess(report.index("<img"), report.index("Against the paper"))
        first = self.rows("tables/table4.csv")[0]
        self.assertEqual(list(first)[2], "u L2 (as run)")
        self.assertAlmostEqual(float(first["u L2 (as run)"]), 1.171e-2, delta=1e-5)

    def test_each_stored_reference_has_a_study_and_so_a_test(self):
        with open(ROOT / "reference/acceptances.csv") as file:
            outside = {row["study"] for row in csv.DictReader(file) if row.get("study_file")}
        self.assertEqual({file.stem for file in ROOT.glob("reference/stored/*.csv")} - outside,
                         {file.stem for folder in ("paper", "beyond")
                          for file in ROOT.glob(f"reproductions/{folder}/[!.]*.toml")})

    def test_results_do_not_depend_on_the_threads(self):
        self.call("reproduce", "table4", "figure3", "--no-plots", "--jobs", 1)
        alone = self.files()
        self.call("reproduce", "table4", "figure3", "--no-plots", "--jobs", 5)
        for path, content in self.files().items():
            if not path.name.startswith("."):
                self.assertEqual(content, alone[path], path)

    @unittest.skipIf("-fsanitize" in os.environ.get("CXXFLAGS", ""), "a sanitiser needs the room")
    def test_the_work_goes_on_if_no_thread_can_be_started(self):
        self.call("reproduce", "table4", "--no-plots", "--jobs", 4, preexec_fn=forbid_threads)

    def test_one_set_of_references_holds_on_each_vector_target(self):
        names = ["avx512", "avx2", "portable"]
        best = re.search(r"vector target (\w+)", self.call("--version").stdout)[1]
        for target in names[names.index(best):]:
            self.call("reproduce", "table4", "table6", "figure13", "drift", "--no-plots",
                      env={"SHORTPULSE_VECTOR_TARGET": target})
            self.assertIn(f"vector target {target}", (self.out / "report.html").read_text())

    def test_a_figure_comes_with_a_script_that_redraws_it(self):
        self.call("reproduce", "figure2", "table3")
        for name in ("tables/table3.csv", "tables/table3.md", "tables/table3.tex",
                     "figures/figure2.svg", "figures/figure2.pdf"):
            self.assertGreater((self.out / name).stat().st_size, 500, name)
        picture = self.out / "figures/figure2.png"
        drawn = picture.read_bytes()
        picture.unlink()
        subprocess.run(["gnuplot", "figure2.gp"], cwd=picture.parent, check=True)
        self.assertEqual(picture.read_bytes(), drawn)
        links = re.findall(r'(?:src|href)="(.{0,5})', (self.out / "report.html").read_text())
        self.assertIn("data:", links)
        self.assertEqual([link for link in links if link != "data:" and link[0] != "#"], [])

    def test_a_rerun_leaves_nothing_stale_and_removes_nothing_foreign(self):
        self.call("reproduce", "figure2", "table3")
        notes = self.write("out/figures/notes.txt", "mine")
        self.call("reproduce", "figure2", "--no-plots")
        self.assertFalse((self.out / "tables/table3.csv").exists())
        self.assertFalse((self.out / "figures/figure2.png").exists())
        self.assertEqual(notes.read_text(), "mine")

    def test_a_missing_or_failing_gnuplot_is_named_and_the_data_are_kept(self):
        tools = self.folder / "tools"
        tools.mkdir()
        for script, cause in ((None, "not on the PATH"), ("echo no cairo; exit 3", "no cairo"),
                              ("exit 0", "did not write")):
            if script:
                self.write("tools/gnuplot", f"#!/bin/sh\n{script}\n").chmod(0o755)
            done = self.call("reproduce", "figure2", status=1, env={"PATH": str(tools)})
            self.assertIn(cause, done.stderr)
            self.assertEqual(sorted(path.name for path in (self.out / "figures").iterdir()),
                             ["figure2.dat", "figure2.gp"])


if __name__ == "__main__":
    unittest.main()
