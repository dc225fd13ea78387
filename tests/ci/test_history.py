"""ci/track and ci/history, in clones of a local bare repository, with a stand-in for the counts."""

import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CI = Path(__file__).resolve().parents[2] / "ci"
TRACK = """import sys, counts, track
count = int(sys.argv.pop(1))
track.measure = lambda _: counts.Costs("g++", {"instructions/h1/P2": count})
sys.exit(track.main())"""
DAMAGED = b'{"commit": "cut \xff off'


def run(folder, *words):
    done = subprocess.run(words, cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done


def git(folder, *words):
    return run(folder, "git", "-c", "user.name=Test", "-c", "user.email=test@example.org",
               *words).stdout


class History(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.remote = self.folder / "remote.git"
        git(self.folder, "init", "--bare", self.remote)

    def checkout(self, name):
        """A clone at a commit of its own."""
        clone = self.folder / name
        git(self.folder, "clone", self.remote, clone)
        shutil.copytree(CI, clone / "ci")
        git(clone, "commit", "--allow-empty", "-m", name)
        return clone

    def track(self, clone, count):
        run(clone, "ci/history", "pull")
        return run(clone / "ci/cost", sys.executable, "-B", "-c", TRACK, str(count),
                   "--counts-only")

    def stored(self):
        return git(self.remote, "show", "cost-history:history.jsonl").splitlines()

    def counts(self):
        records = [json.loads(line) for line in self.stored() if line != DAMAGED]
        return [(record["subject"], record["counts"]["instructions/h1/P2"]) for record in records]

    def test_a_first_run_a_later_commit_and_a_rerun(self):
        first, second = self.checkout("first"), self.checkout("second")
        for clone, count in ((first, 100), (second, 200), (first, 101)):
            self.track(clone, count)
            run(clone, "ci/history", "push")
        self.assertEqual(self.counts(), [("first", 101), ("second", 200)])
        run(second, "ci/history", "push")  # its copy of the first line is stale
        self.assertEqual(self.counts(), [("first", 101), ("second", 200)])
        record = json.loads(self.stored()[0])
        self.assertEqual(record["commit"], git(first, "rev-parse", "HEAD").decode().strip())
        self.assertLessEqual({"date", "compiler", "processor", "ratios"}, record.keys())
        self.assertRegex((first / "out/cost.html").read_text(), "(?s)<img.*(first|second).*</ul>")

    def test_a_push_that_loses_a_race_keeps_both_lines(self):
        for turn in range(2):  # to make the branch, and then to move it
            slow, quick = self.checkout(f"slow{turn}"), self.checkout(f"quick{turn}")
            self.track(slow, 1)
            self.track(quick, 2)
            hook = slow / ".git/hooks/pre-push"
            hook.write_text(f'#!/bin/sh\nrm "$0"; cd {quick} && env -u GIT_DIR ci/history push\n')
            hook.chmod(0o755)
            run(slow, "ci/history", "push")
        self.assertEqual(self.counts(), [("quick0", 2), ("slow0", 1), ("quick1", 2), ("slow1", 1)])

    def test_a_damaged_line_is_named_and_kept(self):
        first, second = self.checkout("first"), self.checkout("second")
        self.track(first, 1)
        with open(first / "out/history.jsonl", "ab") as file:
            file.write(DAMAGED)
        run(first, "ci/history", "push")
        self.assertIn(b"line 2 of", self.track(second, 2).stderr)
        run(second, "ci/history", "push")
        self.assertEqual(self.stored()[1], DAMAGED)
        self.assertEqual(self.counts(), [("first", 1), ("second", 2)])

    def test_a_remote_that_cannot_be_reached_is_an_error(self):
        clone = self.checkout("first")
        self.track(clone, 1)
        before = (clone / "out/history.jsonl").read_bytes()
        for action in ("pull", "push"):
            done = subprocess.run(["ci/history", action, "--remote", self.folder / "none"],
                                  cwd=clone, capture_output=True)
            self.assertEqual(done.returncode, 1)
        self.assertEqual((clone / "out/history.jsonl").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
