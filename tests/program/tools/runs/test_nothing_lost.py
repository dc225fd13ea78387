"""Interrupted runs go on, and results are neither half written nor overwritten."""

import resource
import shutil
import signal
import subprocess
import time
import unittest

from support import PITFALLS, PROGRAM, ROOT, SOLITON, ProgramTest, forbid_threads

LONG = """equation = "sp"
initial = { solution = "cn-wave", kappa = 0.8, a = 1.3 }
mesh = { periods = 1, cells = 101, degree = 6 }
time = { end = 400, outputs = [0, 1, 100, 200, 400], integrator = "rk4", step = 0.01 }
output = { probes = [0.5], checkpoint_seconds = 0.002 }
"""
MARCHING = """initial.u = "1.1 * (1 - 2*x^2) * exp(-x^2)"
equation = "sp"
mesh.domain = [-300, 6]
time = { end = 150, outputs = "0:30:150" }
output = { probes = [-20], checkpoint_seconds = 0.002 }
"""
PHYSICAL = """laser = { shape = "sech", fwhm_fs = 20, peak_w_per_cm2 = 5e11 }
medium = { wavelength_um = 2, gvd_fs2_per_mm = -100, n2_m2_per_w = 2.7e-20, length_mm = 3 }
output = { probes_fs = [0], distances_mm = "0:0.5:3", checkpoint_seconds = 0.002 }
"""
RESUME = ("--no-plots", "--resume")


class NothingLost(ProgramTest):
    def stop_with(self, number, text=LONG):
        shutil.rmtree(self.out, ignore_errors=True)
        words = [PROGRAM, "run", self.write("case.toml", text), "--out", self.out, "--no-plots"]
        with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
            while not (self.out / "checkpoint.bin").exists():
                self.assertIsNone(process.poll(), "the run ended without a checkpoint")
                time.sleep(0.001)
            process.send_signal(number)
        self.assertEqual(process.returncode, -number)

    def results(self):
        summary = self.summary()
        del summary["seconds"]
        return [summary, {file.name: file.read_bytes() for file in self.out.glob("*.csv")}]

    def test_resuming_after_any_signal_gives_the_same_bits(self):
        for text in (LONG, MARCHING, PHYSICAL):
            self.run_case(text, flags=("--no-plots", "--force", "--jobs", "1"))
            unbroken = self.results()
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
                self.stop_with(number, text)
                self.assertFalse((self.out / "summary.json").exists())
                self.assertNotIn("no checkpoint", self.run_case(text, flags=RESUME).stderr)
                self.assertTrue(self.results() == unbroken, (number, text))
                self.assertEqual(list(self.out.glob("*.partial")), [])

    def test_an_unfinished_file_keeps_its_partial_name(self):
        self.stop_with(signal.SIGINT, (PITFALLS / "ctrl-c.toml").read_text())
        self.assertEqual(list(self.out.glob("*.csv")), [])
        self.assertTrue((self.out / "solution.csv.partial").exists())

    def test_a_search_for_solitons_does_not_outlast_a_signal(self):
        words = [PROGRAM, "solitons", PITFALLS / "ctrl-c-solitons.toml", "--out", self.out]
        with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
            time.sleep(0.3)
            process.terminate()
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertFalse((self.out / "solitons.csv").exists())

    def test_a_hopeless_run_says_how_long_it_needs_and_what_would_help(self):
        words = [PROGRAM, "run", PITFALLS / "picosecond-soliton.toml", "--out", self.out,
                 "--no-plots", "--set", "medium.length_mm=1e5"]
        with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
            lines = []
            for line in process.stderr:
                lines.append(line)
                if "this run needs" in line:
                    process.terminate()
        self.assertRegex("".join(lines), r"solving \d+%, about .* left\n")
        self.assertRegex("".join(lines), "needs about .* looser accuracy.* envelope model")

    def test_too_many_rows_are_refused_before_any_is_written(self):
        self.assertIn("rows", self.pitfall("ctrl-c", "time.end=10", "time.outputs=0:0.0002:10",
                                           "output.points=1000", status=2).stderr)
        self.assertFalse(self.out.exists())

    def test_resume_draws_a_runs_plots_although_solitons_drew_its_own(self):
        case = PITFALLS / "resume-plots.toml"
        for words in (("run", "--no-plots"), ("solitons",), ("run", "--resume")):
            self.call(*words, case, "--out", self.out)
        self.assertTrue((self.out / "spacetime.png").exists())

    def test_plots_are_drawn_whatever_terminal_the_user_prefers(self):
        self.pitfall("gnuterm", plots=True, env={"GNUTERM": "qt"})
        self.assertEqual(len(list(self.out.glob("*.png"))), 7)

    def test_a_run_goes_on_when_no_thread_can_be_started(self):
        self.pitfall("thread-limit", preexec_fn=forbid_threads)
        self.assertAlmostEqual(self.summary()["laboratory"]["final"]["duration_fs"], 37.35,
                               delta=0.005)

    def test_plots_that_are_missing_are_owned_up_to_and_drawn_by_resume(self):
        self.write("tools/gnuplot", "#!/bin/sh\nkill -INT $PPID $$\n").chmod(0o755)
        for path, status in ((self.folder, 1), (self.folder / "tools", -signal.SIGINT)):
            self.run_case(SOLITON, flags=("--force",), status=status, env={"PATH": str(path)})
            self.assertEqual(self.summary()["status"], "incomplete")
            self.assertNotIn("t = 0", self.run_case(SOLITON, flags=("--resume",)).stderr[:80])
            self.assertEqual(self.summary()["status"], "ok")
            self.assertTrue((self.out / "spacetime.png").exists())
            self.assertFalse((self.out / "checkpoint.bin").exists())
        self.assertIn("already finished", self.run_case(SOLITON, flags=("--resume",)).stderr)
        (self.out / "profiles.png").unlink()
        self.run_case(SOLITON, flags=("--resume",))
        self.assertTrue((self.out / "profiles.png").exists())

    def test_a_checkpoint_of_the_first_default_scheme_goes_on_with_it(self):
        stored = ROOT / "tests/data/format-1"
        shutil.copytree(stored / "no-scheme", self.out)
        done = self.call("run", stored / "no-scheme.toml", "--out", self.out, *RESUME)
        self.assertNotIn("no checkpoint", done.stderr)
        self.assertEqual(self.summary()["scheme"], "integration")
        resumed = self.column("probes.csv", "u", t=60)
        self.call("run", stored / "no-scheme.toml", "--out", self.out, "--no-plots")
        self.assertEqual(self.summary()["scheme"], "collocation")
        self.assert_close(self.column("probes.csv", "u", t=60), resumed, 1e-6)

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
        (self.out / "solution.csv.partial").write_text("t,y,x\n")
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
