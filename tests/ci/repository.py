"""A repository with a copy of ci/, in which each commit's counts are made up."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CI = Path(__file__).resolve().parents[2] / "ci"
H1 = "instructions/h1/P2"
MADE_UP = """import json, os, sys, counts, gate, track
from tools import ROOT, git
def costs(text): return counts.Costs(os.environ["COMPILER"], json.loads(text))
gate.measure = track.measure = lambda *_: costs((ROOT / "counts.json").read_text())
gate.measure_commit = lambda name, _: costs(git("show", counts.commit_of(name) + ":counts.json"))
sys.exit({"gate": gate, "track": track}[sys.argv.pop(1)].main())"""


class InRepository(unittest.TestCase):
    """It starts with one commit, whose count of 1000 is the baseline."""

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.root = self.folder / "main"
        self.environment = {"PATH": os.environ["PATH"], "COMPILER": "g++ 12"}
        shutil.copytree(CI, self.root / "ci")
        (self.root / ".gitignore").write_text("out\n")
        self.git("init", "-b", "main")
        self.start = self.commit("start", 1000, accept="the first")

    def call(self, *words, status=0, folder=""):
        done = subprocess.run(words, cwd=self.root / folder, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout.strip()

    def git(self, *words):
        return self.call("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *words)

    def tool(self, *words, status=0):
        return self.call(sys.executable, "-B", "-c", MADE_UP, *words, status=status,
                         folder="ci/cost")

    def gate(self, *words, status=0):
        return self.tool("gate", *words, status=status)

    def count(self, counts):
        (self.root / "counts.json").write_text(
            json.dumps(counts if isinstance(counts, dict) else {H1: counts}))

    def commit(self, subject, counts=None, *options, accept=None):
        if counts is not None:
            self.count(counts)
        if accept:
            self.gate("--accept", accept)
        self.git("add", "-A")
        self.git("commit", "--allow-empty", "-m", subject, *options)
        return self.git("rev-parse", "HEAD")

    def move_to_shallow_clone(self):
        self.git("clone", "--depth", "1", f"file://{self.root}", self.folder / "shallow")
        self.root = self.folder / "shallow"
