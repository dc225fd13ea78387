"""Runs the program as a user does, in a folder of its own."""

import csv
import json
import os
import re
import resource
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

from pitfalls import TABLES

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SHORTPULSE", str(ROOT / "build/bin/shortpulse"))
BUILD = Path(PROGRAM).parents[1]
EXAMPLES = ROOT / "reproductions/examples"
PITFALLS = ROOT / "tests/data/pitfalls"

SOLITON = """equation = "sp"
[initial]
solution = "soliton"
p = [1]
alpha = [4]
[mesh]
domain = [-8, 8]
cells = 41
degree = 3
[time]
end = 1
"""

PULSE = """equation = "sp"
[parameters]
a = 2
[initial]
u = "a * (1 - 2*x^2) * exp(-x^2)"
[mesh]
domain = [-10, 6]
[time]
end = 0.5
"""


def loop(y, t):
    """x, u and rho of SOLITON."""
    return y - 2 * (1 + np.tanh(y + t)), 2 / np.cosh(y + t), 1 - 2 / np.cosh(y + t)**2


def integral(values, x):
    """By the trapezoidal rule, whose name in NumPy differs from version to version."""
    return float(np.diff(x) @ (np.asarray(values)[1:] + np.asarray(values)[:-1]) / 2)


def forbid_threads():
    """Only root may raise a limit, and only root is not held to a limit on its processes."""
    if os.geteuid() == 0:
        resource.setrlimit(resource.RLIMIT_STACK, (2**47, -1))  # larger than the address space
    else:
        resource.setrlimit(resource.RLIMIT_NPROC, (1, 1))


def table(header, *columns, separator=","):
    rows = (separator.join(map(repr, map(float, row))) for row in zip(*columns))
    return "\n".join([*([header] if header else []), *rows]) + "\n"


def settings(*pairs):
    return [word for pair in pairs for word in ("--set", pair)]


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.out = self.folder / "out"
        self.program = PROGRAM

    def use_own_installation(self):
        """Copies the program with its studies and references, and returns the folder of those."""
        (self.folder / "bin").mkdir()
        self.program = shutil.copy(PROGRAM, self.folder / "bin")
        data = "share/shortpulse"
        return shutil.copytree(Path(PROGRAM).parents[1] / data, self.folder / data)

    def read_the_paper(self):
        """Makes `out` the whole paper, as the test `claims` has written it. It must not change."""
        self.out = BUILD / "tests/out/claims"

    def call(self, *words, status=0, env=None, **options):
        done = subprocess.run([self.program, *map(str, words)], cwd=self.folder, text=True,
                              capture_output=True, errors="replace",
                              env={**os.environ, **(env or {})}, **options)
        allowed = (status,) if isinstance(status, int) else status or (0, 1)
        self.assertIn(done.returncode, allowed, f"{words}\n{done.stderr}")
        return done

    def compile_and_run(self, source):
        """Builds a C++ program against the library, and returns what it prints."""
        program = source.with_suffix("")
        library = "dg" if "<shortpulse/dg.hpp>" in source.read_text() else "solver"
        for words in ([os.environ.get("CXX", "c++"), "-std=c++20", "-pthread",
                       *shlex.split(os.environ.get("CXXFLAGS", "")), f"-I{ROOT}/solver/include",
                       source, BUILD / f"solver/libshortpulse_{library}.a", "-o", program],
                      [program]):
            done = subprocess.run(words, cwd=source.parent, capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout}{done.stderr}")
        return done.stdout

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_case(self, text, *pairs, status=0, flags=("--no-plots", "--force"), **options):
        case = self.write("case.toml", text)
        return self.call("run", case, "--out", self.out, *flags, *settings(*pairs), status=status,
                         **options)

    def copy_pitfall(self, name):
        """Puts a case of tests/data/pitfalls into the test's folder, with its samples."""
        for file in PITFALLS.glob(f"{name}.*"):
            shutil.copy(file, self.folder)
        if name in TABLES:
            self.write(f"{name}.csv", table(*TABLES[name]))
        return self.folder / f"{name}.toml"

    def pitfall(self, name, *pairs, plots=False, **options):
        """Runs such a case with the command that its first line names."""
        case = self.copy_pitfall(name)
        command = "solitons" if "shortpulse solitons" in case.read_text() else "run"
        return self.call(command, case, "--out", self.out, "--force",
                         *([] if plots else ["--no-plots"]), *settings(*pairs), **options)

    def summary(self):
        return json.loads((self.out / "summary.json").read_text())

    def rows(self, name):
        with open(self.out / name, newline="") as file:
            return list(csv.DictReader(file))

    def column(self, name, column, **where):
        return [float(row[column]) for row in self.rows(name)
                if all(float(row[key]) == value for key, value in where.items())]

    def curves(self, name):
        blocks = (self.out / name).read_text().strip().split("\n\n\n")
        return [np.loadtxt(block.splitlines()).T for block in blocks]

    def grid_of(self, script):
        """How many columns and rows of panels a figure has."""
        corners = re.findall(r"margins at screen (\S+), .* (\S+)\n",
                             (self.out / script).read_text())
        return tuple(len(set(places)) for places in zip(*corners))

    def numbers(self, pattern, text):
        """What stands for each # of the pattern."""
        pattern = pattern.replace("#", r"([-+]?\d+(?:\.\d+)?(?:e[-+]\d+)?)")
        self.assertRegex(text, pattern)
        return [float(number) for number in re.search(pattern, text).groups()]

    def assert_close(self, found, known, within):
        for ours, theirs in zip(found, known, strict=True):
            self.assertAlmostEqual(ours, theirs, delta=within)

    def files(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}
