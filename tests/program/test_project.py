"""The example project, copied out of the checkout, against an installation that has been moved."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support import BUILD

STUDIES = ["orders", "time", "drift", "work"]
SLOWER = """
  for (volatile int i = 0; i < COUNT; i = i + 1) {
  }
  return {.q"""


class Project(unittest.TestCase):
    """Its tests share one build, and each puts back what it has changed."""

    @classmethod
    def call(cls, *words, status=0, **variables):
        inherited = {key: value for key, value in os.environ.items() if "GITHUB" not in key}
        done = subprocess.run(list(map(str, words)), cwd=cls.root, text=True,
                              env=inherited | variables,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert (done.returncode != 0) == (status != 0), f"{words}\n{done.stdout}"
        return done.stdout

    @classmethod
    def git(cls, *words):
        return cls.call("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *words)

    @classmethod
    def build(cls, target="all", **options):
        return cls.call("cmake", "--build", "build", "--target", target, **options)

    @classmethod
    def setUpClass(cls):
        cls.root = folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.call("cmake", "--install", BUILD, "--prefix", folder / "first")
        cls.prefix = (folder / "first").rename(folder / "moved here")
        cls.root = shutil.copytree(cls.prefix / "share/shortpulse/examples/project",
                                   folder / "my paper")
        cls.call("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={cls.prefix}")
        cls.build()
        cls.can_count = "-fsanitize" not in os.environ.get("CXXFLAGS", "")
        if cls.can_count:
            cls.build("mine_accept_costs", SHORTPULSE_REASON="This compiler")
        cls.git("init")
        cls.git("add", "-A")
        cls.git("commit", "-m", "Start")

    def tearDown(self):
        self.git("checkout", ".")

    def ctest(self, *words, **options):
        return self.call("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error",
                         *words, **options)

    def edit(self, name, old, new):
        file = self.root / name
        self.assertIn(old, file.read_text())
        file.write_text(file.read_text().replace(old, new))

    def need_counts(self):
        if not self.can_count:
            self.skipTest("valgrind cannot run a program with a sanitiser")

    def test_it_passes_and_each_study_has_its_test_and_its_folder(self):
        self.build("mine")
        self.ctest("-j2", "--output-junit", "junit.xml", "-E", "costs")
        tests = ElementTree.parse(self.root / "build/junit.xml").findall("testcase")
        self.assertCountEqual([test.get("name") for test in tests], STUDIES)
        for study in STUDIES:
            self.assertTrue((self.root / f"build/out/{study}/tables/{study}.csv").exists())
        self.assertEqual(self.git("status", "--porcelain"), "")

    def test_the_report_has_all_that_the_paper_reads(self):
        self.build("mine_report")
        paper = (self.root / "paper.tex").read_text()
        for name in ("tables/orders.tex", "tables/time.tex", "figures/drift.pdf",
                     "figures/work.pdf"):
            self.assertIn("build/report/" + name[:-4], paper)
            self.assertTrue((self.root / "build/report" / name).exists())

    def test_a_wrong_sign_fails_and_names_the_scheme(self):
        self.edit("theta.cpp", ".r_s = -now.c", ".r_s = now.c")
        self.build("mine")
        said = self.ctest("-R", "orders", status=1)
        self.assertIn("against theory: expected that theta P2", said)
        self.assertNotIn("accept them", said)
        self.assertIn("nothing was accepted",
                      self.build("mine_accept", status=1, SHORTPULSE_REASON="?"))

    def test_a_value_that_moves_is_named_first_with_the_command_that_accepts_it(self):
        self.build("mine")
        self.edit("studies/time.toml", "alpha = [4]", "alpha = [5]")
        lines = self.ctest("-R", "time", status=1).split("***Failed")[1].splitlines()[1:5]
        self.assertRegex(lines[2], r"theta rk4 step 0.1: computed .*moved by [-+]\d.*%")
        self.assertIn("SHORTPULSE_REASON", self.build("mine_accept", status=1))
        self.call("sh", "-c", lines[3].split("accept them with: ")[1])
        self.ctest("-R", "time")
        self.assertEqual(self.git("diff", "--name-only", "reference").split(),
                         ["reference/acceptances.csv", "reference/stored/time.csv"])

    def test_what_is_missing_fails_with_what_to_do(self):
        self.build("mine")
        (self.root / "reference/stored/time.csv").unlink()
        self.assertRegex(self.ctest("-R", "time", status=1), "never been accepted.*\n.*mine_accept")
        shutil.rmtree(self.root / "reference")
        self.assertIn("mine_accept", self.ctest("-R", "time", status=1))
        self.assertIn("mine_accept_costs", self.ctest("-R", "costs", status=1))
        (self.root / "studies/time.toml").unlink()
        self.assertIn("write that file", self.ctest("-R", "time", status=1))
        said = self.call("cmake", "-B", "build-2", f"-DCMAKE_PREFIX_PATH={self.prefix}", status=1)
        self.assertRegex(" ".join(said.split()), "no study .*time.toml; write that file")

    def test_a_scheme_that_is_a_tenth_slower_fails_the_gate_and_is_on_the_page(self):
        self.need_counts()
        self.build()
        self.ctest("-R", "mine_costs")
        self.call("build/mine_ci/track", "--benchmark_filter=rhs/.*/P2/real|loop/.*/P2/40")
        counts = json.loads((self.root / "reference/costs.json").read_text())["counts"]
        self.assertEqual({name.split("/")[1] for name in counts},
                         {"theta", "integrator:relaxed-rk4"})
        # The count is of four evaluations, and a turn of the loop has about six instructions.
        turns = counts["instructions/theta/P2"] // 10 // 4 // 6
        self.edit("theta.cpp", "\n  return {.q", SLOWER.replace("COUNT", str(turns)))
        self.build()
        said = self.ctest("-R", "mine_costs", status=1).split("***Failed")[1].splitlines()
        self.assertRegex(said[1], r"instructions/theta/P2: .* ([5-9]|1\d)\.\d% worse")
        self.assertIn("needs the reason", self.build("mine_accept_costs", status=1))
        self.call("build/mine_ci/track", "--counts-only")
        page = (self.root / "out/cost.html").read_text()
        self.assertRegex(page, "(?s)schemes of mine cost.*theta.*class=.worse.*plain:integration")

    def test_without_valgrind_the_gate_does_not_pass(self):
        self.need_counts()
        self.build()
        tools = self.root / "build/tools"
        tools.mkdir()
        for name in ("ctest", "bash", "cat", "nproc", "env"):
            (tools / name).symlink_to(shutil.which(name))
        (tools / "python3").symlink_to(os.path.realpath("/proc/self/exe"))
        self.assertIn("cannot run valgrind", self.ctest("-R", "costs", status=1, PATH=str(tools)))

    def test_build_testing_turns_the_tests_off(self):
        self.edit("CMakeLists.txt", "include(CTest)", "enable_testing()")
        self.call("cmake", "-B", "build-3", f"-DCMAKE_PREFIX_PATH={self.prefix}",
                  "-DBUILD_TESTING=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_benchmark=ON")
        self.assertIn("Total Tests: 0", self.call("ctest", "--test-dir", "build-3", "-N"))
        self.assertIn("Install Google Benchmark", self.call(
            "cmake", "--build", "build-3", "--target", "mine_benchmarks", status=1))


if __name__ == "__main__":
    unittest.main()
