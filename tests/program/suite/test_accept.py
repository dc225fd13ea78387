"""`accept` is all or nothing, is safe beside another, and loses nothing of the log."""

import csv
import os
import resource
import shutil
import subprocess
import unittest

from studies import StudyTest, study
from support import ROOT


class Accept(StudyTest):
    def setUp(self):
        super().setUp()
        self.log = self.reference / "acceptances.csv"
        self.files = [self.write("a.toml", study("degrees")),
                      self.write("b.toml", study("profiles"))]

    def start(self, *files, reason="Later", **options):
        return subprocess.Popen([self.program, "accept", *files, "--reason", reason, "--reference",
                                 self.reference], stderr=subprocess.DEVNULL,
                                **{"stdout": subprocess.DEVNULL, **options})

    def logged(self, delimiter=","):
        with open(self.log, newline="") as file:
            return {row["study"]: row for row in csv.DictReader(file, delimiter=delimiter)}

    def accept_and_spoil(self):
        self.assertEqual(self.start(*self.files, reason="First").wait(), 0)
        for self.name in "ab":
            self.store(dict.fromkeys(self.stored(), 1))

    def test_a_full_disk_a_closed_pipe_or_a_folder_in_the_way_changes_nothing(self):
        def fill_the_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.accept_and_spoil()
        reader, writer = os.pipe()
        os.close(reader)
        before = self.everything()
        for options in ({"preexec_fn": fill_the_disk}, {"stdout": writer}):
            self.assertEqual(self.start(*self.files, **options).wait(), 1)
            self.assertEqual(self.everything(), before)
        os.close(writer)
        self.stored_file.unlink()
        self.stored_file.mkdir()
        before = self.everything()
        self.assertEqual(self.start(*self.files).wait(), 1)
        self.assertEqual(self.everything(), before)

    def test_a_commit_that_was_cut_off_is_finished_by_the_next_command(self):
        self.accept(study("degrees"))
        self.stored_file.rename(f"{self.stored_file}.partial")
        self.store({"P2": 1})
        self.reproduce(status=1)
        self.write("mine/.shortpulse-journal", "acceptances.csv\nstored/trial.csv\n")
        self.reproduce()
        self.assertEqual(len(list(self.reference.rglob("*"))), 4)

    def test_many_at_once_are_all_logged(self):
        files = [self.write(f"s{i}.toml", study("degrees")) for i in range(8)]
        for _ in range(8):
            shutil.rmtree(self.reference, ignore_errors=True)
            started = [self.start(file, reason=file.name) for file in files]
            self.assertEqual([process.wait() for process in started], [0] * 8)
            self.assertEqual({name: row["reason"] for name, row in self.logged().items()},
                             {file.stem: file.name for file in files})
        self.call("reproduce", *files, "--reference", self.reference, "--no-plots")

    def test_a_users_column_comment_and_delimiter_stay(self):
        self.write(self.log, "Study;Reason;reviewer\na;Old;Ann\nz;Old;Bo, too\n# see the wiki\n")
        self.assertEqual(self.start(*self.files).wait(), 0)
        self.assertIn("# see the wiki", self.log.read_text())
        rows = list(csv.reader(self.log.read_text().splitlines()[1:], delimiter=";"))
        self.assertEqual([row[:3] for row in rows],
                         [["Study", "Reason", "reviewer"], ["a", "Old", "Ann"],
                          ["z", "Old", "Bo, too"], ["a", "Later", ""], ["b", "Later", ""]])

    def test_a_conflict_in_the_log_is_refused_and_the_last_report_stays(self):
        self.accept(study("degrees"))
        self.reproduce()
        self.write(self.log, self.log.read_text() + "<<<<<<< HEAD\n")
        before = self.everything()
        for said in (self.accept(status=2).stderr, self.reproduce(status=2)):
            self.assertRegex(said, "acceptances.csv:3: .*<<<<<<< HEAD")
        self.assertEqual(self.everything(), before)

    def test_a_table_that_would_still_fail_against_the_paper_is_not_accepted(self):
        shutil.copytree(ROOT / "reference", self.reference)
        self.write(self.reference / "known_differences.toml", "format = 2\n")
        before = self.everything()
        done = self.call("accept", "table3", "--reason", "So", "--reference", self.reference,
                         status=1)
        self.assertIn("has no entry in known_differences.toml", done.stderr)
        self.assertEqual(self.everything(), before)


if __name__ == "__main__":
    unittest.main()
