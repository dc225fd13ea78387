"""Runs every fenced block of the README and docs/, in order, in one folder for each page.

A block whose first line is a comment that holds only a file name is saved under that name. A C++
program is then compiled and run, Python is run, and so is each `sh` block. The blocks that build
or install the project are marked `console`, and ci/check-package and ci/thorough run those.
"""

import os
import re
import subprocess
import sys
import unittest

from support import BUILD, ROOT, ProgramTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


class Manual(ProgramTest):
    def execute(self, folder, *words):
        path = f"{BUILD / 'bin'}:{os.environ['PATH']}"
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True,
                              env={**os.environ, "PATH": path, "PYTHONPATH": str(BUILD / "python")})
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout}{done.stderr}")

    def run_block(self, folder, language, code):
        named = re.match(r"(?:#|//) ([\w/-]+\.\w+)\n", code)
        if named:
            self.write(folder / named[1], code)
        if language == "sh":
            self.execute(folder, "bash", "-euo", "pipefail", "-c", code)
        elif language == "python":
            if re.search("import .*shortpulse", code) and not (BUILD / "python").exists():
                self.skipTest("this build has no Python package")
            self.execute(folder, sys.executable, "-c", code)
        elif language == "cpp" and "int main(" in code:
            self.compile_and_run(folder / named[1])
        else:
            self.assertTrue(named or language in ("console", "text"), f"never run:\n{code}")

    def test_every_block_runs(self):
        for page in PAGES:
            folder = self.folder / page.stem
            (folder / "build").mkdir(parents=True)
            (folder / "build/bin").symlink_to(BUILD / "bin")
            (folder / "reproductions").symlink_to(ROOT / "reproductions")
            self.execute(folder, "cp", "-r", ROOT / "reference", "reference")
            for language, code in blocks(page):
                with self.subTest(page=page.name, block=code[:60]):
                    self.run_block(folder, language, code)

    def test_the_readmes_program_gives_the_bits_of_run(self):
        found = dict(blocks(ROOT / "README.md"))
        printed = self.compile_and_run(self.write("pulse.cpp", found["cpp"])).split()
        self.run_case(found["toml"], "output.probes=[-2.5]")
        summary = self.summary()
        self.assertEqual(
            list(map(float, printed)),
            [summary["fold_time"], summary["error_estimate"], *self.column("probes.csv", "u", t=3)])

    def test_the_papers_library_alone_gives_a_printed_row_of_table_4(self):
        code, = (code for _, code in blocks(ROOT / "docs/library.md") if "table4.cpp" in code)
        printed = re.findall(r"^4,integration,2,80,\w+,\w+,([^,]+)",
                             (ROOT / "reference/printed/tables.csv").read_text(), re.MULTILINE)
        self.assertEqual(len(printed), 4)
        self.assertEqual(self.compile_and_run(self.write("table4.cpp", code)).split(), printed)

    def test_a_users_project_runs_its_study_against_the_installed_program(self):
        prefix, project = self.folder / "prefix", self.folder / "project"
        self.execute(self.folder, "cmake", "--install", BUILD, "--prefix", prefix)
        for language, code in blocks(ROOT / "docs/studies.md"):
            self.run_block(project, language, code)
        self.execute(project, "cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertIn(f"{prefix}/bin/shortpulse",
                      (project / "build/CTestTestfile.cmake").read_text())
        ctest = ("ctest", "--test-dir", "build", "--no-tests=error")
        self.execute(project, *ctest)
        self.execute(project, "cmake", "--build", "build", "--target", "shortpulse_report")
        self.assertTrue((project / "build/report/tables/trial.tex").exists())
        self.write(project / "mine/stored/trial.csv", "name,value\n")
        self.assertRaisesRegex(AssertionError, "trial .*Failed", self.execute, project, *ctest)

    def test_links_and_named_scripts_exist(self):
        for page in PAGES:
            text = page.read_text()
            for link in re.findall(r"\]\(([\w./-]+)[)#]", text):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")
            for script in re.findall(r"\.?\bci/[\w-]+(?:\.toml)?", text):
                self.assertTrue((ROOT / script).exists(), f"{page.name}: {script}")

    def test_help_has_examples_and_version_the_build(self):
        self.assertIn("shortpulse reproduce table4", self.call("--help").stdout)
        self.assertRegex(self.call("--version").stdout, r"\d\.\d\.\d \(commit .*vector target")
        listed = self.call("list").stdout
        for name in ("table8", "figure14", "long-run", "novel-coupled-sp", "sg-h2", "dark-soliton"):
            self.assertIn(name, listed)


if __name__ == "__main__":
    unittest.main()
