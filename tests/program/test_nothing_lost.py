"""Interrupted runs go on, and results are neither half written nor overwritten."""

import resource
import shutil
import signal
import subprocess
import time
import unittest

from support import PROGRAM, ROOT, SOLITON, ProgramTest

LONG = """equation = "sp"
initial = { solution = "cn-wave", kappa = 0.8, a = 1.3 }
mesh = { periods = 1, cells = 101, degree = 6 }
time = { end = 400, outputs = [0, 1, 100, 200, 400], integrator = "rk4", step = 0.01 }
output = { probes = [0.5], checkpoint_seconds = 0.002 }
"""
RESULTS = ("solution.csv", "probes.csv", "invariants.csv")
RESUME = ("--no-plots", "--resume")


class NothingLost(ProgramTest):
    def stop_with(self, number):
        shutil.rmtree(self.out, ignore_errors=True)
        words = [PROGRAM, "run", self.write("case.toml", LONG), "--out", self.out, "--no-plots"]
        with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
            while not (self.out / "checkpoint.bin").exists():
                self.assertIsNone(process.poll(), "the run ended without a checkpoint")
                time.sleep(0.001)
            process.send_signal(number)
        self.assertEqual(process.returncode, -number if number == signal.SIGKILL else 1)

    def results(self):
        summary = self.summary()
        del summary["seconds"]
        return [summary, *((self.out / name).read_bytes() for name in RESULTS)]

    def test_resuming_after_any_signal_gives_the_same_bits(self):
        self.run_case(LONG)
        unbroken = self.results()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            self.stop_with(number)
            self.assertFalse((self.out / "summary.json").exists())
            self.assertNotIn("no checkpoint", self.run_case(LONG, flags=RESUME).stderr)
            self.assertEqual(self.results(), unbroken, number)
            self.assertEqual(list(self.out.glob("*.partial")), [])

    def test_a_changed_case_or_a_damaged_checkpoint_is_refused(self):
        self.stop_with(signal.SIGTERM)
        before = self.files()
        done = self.run_case(LONG, "time.end=500", flags=RESUME, status=2)
        self.assertIn("has changed", done.stderr)
        self.assertEqual(self.files(), before)
        checkpoint = self.out / "checkpoint.bin"
        sound = before[checkpoint]
        for damaged, cause in ((sound[:-9], "damaged"), (b"", "damaged"),
                               (sound[:900] + bytes([sound[900] ^ 1]) + sound[901:], "damaged"),
                               (sound.replace(b"checkpoint 1", b"checkpoint 9"), "version")):
            checkpoint.write_bytes(damaged)
            self.assertIn(cause, self.run_case(LONG, flags=RESUME, status=2).stderr)
        checkpoint.write_bytes(sound)
        (self.out / "solution.csv").write_text("t,y,x\n")
        self.assertIn("solution.csv", self.run_case(LONG, flags=RESUME, status=2).stderr)

    def test_files_of_format_1_still_open(self):
        stored = ROOT / "tests/data/format-1"
        shutil.copytree(stored / "interrupted", self.out)
        done = self.call("run", stored / "case.toml", "--out", self.out, *RESUME)
        self.assertNotIn("no checkpoint", done.stderr)
        self.assertEqual(self.summary()["steps"], 20000)
        self.assertLess(self.summary()["errors"]["u"]["linf"], 1e-3)
        self.call("reproduce", "table6", "--reference", stored / "reference")

    def test_another_cases_results_need_force(self):
        self.run_case(SOLITON)
        self.run_case(SOLITON, flags=("--no-plots",))
        before = self.files()
        done = self.run_case(SOLITON, "mesh.cells=9", flags=("--no-plots",), status=2)
        self.assertIn("--force", done.stderr)
        self.assertEqual(self.files(), before)
        self.run_case(SOLITON, "mesh.cells=9")
        self.assertEqual(self.summary()["cells"], 9)

    def test_a_file_of_the_users_is_not_overwritten(self):
        mine = self.write("out/solution.csv", "mine")
        self.run_case(SOLITON, flags=("--no-plots",), status=2)
        self.assertEqual(mine.read_text(), "mine")

    def test_a_full_disk_is_an_error_and_leaves_no_half_file(self):
        done = self.run_case(SOLITON, status=1, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (20_000, 20_000)))
        self.assertRegex(done.stderr, "cannot write .*solution.csv")
        self.assertFalse((self.out / "solution.csv").exists())
        self.assertFalse((self.out / "summary.json").exists())


if __name__ == "__main__":
    unittest.main()
