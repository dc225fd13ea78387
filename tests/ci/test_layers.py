"""ci/check-layers passes the project, and names each kind of breach."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STUDY = "reproductions/suite/studies/new.cpp"


class Layers(unittest.TestCase):
    def setUp(self):
        self.copy = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check(self):
        return subprocess.run([sys.executable, ROOT / "ci/check-layers", self.copy], text=True,
                              capture_output=True)

    def test_each_breach_is_named(self):
        for top in ("solver", "reproductions"):
            shutil.copytree(ROOT / top, self.copy / top)
        self.assertEqual(self.check().returncode, 0)
        for name, line, said in (
                (STUDY, '#include "tools/plots/plots.hpp"', "may not include tools/plots"),
                (STUDY, "#include <tools/samples/samples.hpp>", "may not include tools/samples"),
                (STUDY, '#include "../../tools/cases/user_case.hpp"', "may not include"),
                (STUDY, '#include "dg/core/require.hpp"', "may not include dg/core/require"),
                (STUDY, "using namespace detail;", "namespace detail"),
                (STUDY, "auto x = shortpulse::detail::join();", "namespace detail"),
                ("reproductions/common/cases/new.hpp", '#include "tools/laboratory/laboratory.hpp"',
                 "may not include tools/laboratory"),
                ("reproductions/tools/commands/new.cpp", '#include "suite/studies/study.hpp"',
                 "may not include suite/studies"),
                ("reproductions/tools/runs/new.hpp", "struct Study {", "has a type Study too"),
                ("reproductions/suite/other/new.cpp", "", "in no layer"),
                ("solver/dg/core/new.cpp", "#include <shortpulse/solve.hpp>", "may not include"),
                ("solver/dg/core/new.cpp", '#include "common/io/text.hpp"', "may not include")):
            with self.subTest(line):
                file = self.copy / name
                file.parent.mkdir(exist_ok=True)
                file.write_text(line + "\n")
                done = self.check()
                file.unlink()
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, f"{name}: .*{said}")

    def test_a_folder_without_source_does_not_pass(self):
        self.assertIn("holds no source", self.check().stderr)


if __name__ == "__main__":
    unittest.main()
