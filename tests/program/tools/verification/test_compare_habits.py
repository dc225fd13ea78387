"""`compare` on files as real solvers write them. Each case is a folder of tests/data/compare."""

import itertools
import os
import shutil
import signal
import subprocess
import time
import unittest

import numpy as np

from support import PROGRAM, ROOT, ProgramTest, table

DATA = ROOT / "tests/data/compare"


class Habits(ProgramTest):
    def use(self, name):
        shutil.copytree(DATA / name, self.folder, dirs_exist_ok=True)

    def compare(self, words, status=0, said="."):
        done = self.call("compare", "case.toml", *words.split(), "--no-plots", "--out", self.out,
                         status=status)
        self.assertRegex(done.stderr, said)
        return done.stderr

    def last(self, column):
        return float(self.rows("comparison.csv")[-1][column])

    def load(self, name):
        return np.loadtxt(self.folder / name, delimiter=",", skiprows=1).T

    def assert_only_hint(self, part):
        [hint] = self.summary()["hints"]
        self.assertIn(part, hint)

    def test_a_blown_up_file_gives_no_order(self):
        self.use("blown-up-coarse")
        self.compare("n400.csv n800.csv --order 2", 1, "n400.csv .* too far from the truth")
        self.assertEqual(self.rows("comparison.csv")[-1]["order"], "")

    def test_the_order_of_the_arguments_does_not_matter(self):
        self.use("glob-order")
        results = []
        for files in itertools.permutations(("n400.csv", "n800.csv", "n1600.csv")):
            self.compare(" ".join(files) + " --order 2 --within 1e-3", 1,
                         "(?s)n400.csv is measured, but not checked.*n1600.csv .* 0.00995.*-4.80")
            results.append(self.files())
        self.assertEqual(results, results[:1] * 6)
        self.compare("n800.csv n400.csv --sizes 1/800,1/400 --order 2 --within 1e-3")

    def test_the_end_must_be_there(self):
        self.use("stops-early")
        self.compare("n400.csv n800.csv --order 2", 1, "t = 1, is missing.*--set time.end=0.1")
        self.compare("n800.csv --within 1e-3", 1, "is missing")
        self.compare("n400.csv n800.csv --order 2 --within 1e-3 --set time.end=0.1")

    def test_a_file_for_each_time_is_judged_in_each(self):
        self.use("file-for-each-time")
        self.compare("frame0.csv frame1.csv frame2.csv --within 1e-6", 1,
                     "frame1.csv at t = 0.5 is at a distance of 0.0598.* line 55, at x = 5.2")
        self.compare("frame2.csv frame0.csv --within 1e-6")

    def test_repeated_rows_do_not_count_in_the_size(self):
        self.use("appended-rerun")
        self.compare("first100.csv first400.csv --order 2", 1, "is 1.14")
        self.compare("right200.csv right400.csv --order 2")
        self.assertAlmostEqual(self.last("order"), 1.98, delta=0.01)

    def test_runs_of_two_sizes_in_one_file_are_refused(self):
        self.use("appended-rerun")
        self.write("both.csv", (self.folder / "first100.csv").read_text()
                   + (self.folder / "right200.csv").read_text())
        self.compare("both.csv first400.csv --order 2", 2, "both.csv, line 102: x starts again")

    def test_ghost_rows_do_not_count_and_are_named_if_they_alone_are_far(self):
        self.use("ghost-rows")
        for kind in ("ghost", "plain"):
            self.compare(f"{kind}16.csv {kind}32.csv --order 5", 1, "is 3.81")
        self.compare("unfilled32.csv --within 1e-3", 1, "line 2, at x = -0.589")
        self.assert_only_hint("unfilled32.csv is far only in 6 rows outside the domain, and "
                              "the others are within 2.28e-05")
        self.compare("plain32.csv --within 1e-3")

    def test_rows_beyond_an_open_domain_do_not_count(self):
        self.use("far-row")
        self.compare("near.csv")
        self.assertEqual(self.last("size"), 1 / 241)  # x is from -14 to 10 there

    def test_broken_first_rows_are_no_preamble(self):
        self.use("overflow-first-rows")
        self.compare("bare.dat --within 1e-6", 2, "bare.dat, line 1: u is")
        self.compare("headed.dat --within 1e-6", 2, "headed.dat, line 2: u is")
        text = (self.folder / "bare.dat").read_text()
        self.write("windows.dat", text.replace(16 * "*", "-1.#IND"))
        self.compare("windows.dat --within 1e-6", 2, "line 1: u is")
        self.write("titled.dat", "********\n396 points\n" + text.split("\n", 5)[5])
        self.compare("titled.dat --within 1e-6")

    def test_rho_is_named_as_unchecked_and_the_advice_checks_it(self):
        self.use("wrong-rho")
        self.compare("wrong.csv --within 1e-6", 0, "'rho' are not checked; --at y")
        self.compare("wrong.csv --within 1e-6 --at y", 1, "distance of 4,.*y = -1, .* in rho")
        self.compare("right.csv --within 1e-6 --at y")

    def test_a_falling_order_is_pointed_out(self):
        self.use("falling-order")
        self.compare("n100.csv n200.csv n400.csv --order 2 --within 2e-3", 0,
                     "warning: the order falls .* 1.92 to 1.71")
        self.compare("n100.csv n200.csv n400.csv n800.csv --within 2e-3", 0,
                     "warning: the order falls .* 1.71 to 0.69")
        self.assertEqual(self.summary()["hints"], [])

    def test_the_truth_holds_wherever_there_are_rows(self):
        for name, file in (("wide-box", "wide.csv"), ("far-row", "far.csv")):
            self.use(name)
            self.compare(f"{file} --within 1e-6")
            self.assertLess(self.last("distance"), 2e-10)
            text = (self.folder / file).read_text()
            for u, status in ((0, 0), (2e-6, 1)):
                for x in (-1e9, 1e9):
                    self.write("stray.csv", f"{text}{x},{u}\n")
                    self.compare("stray.csv --within 1e-6", status)

    def test_cell_averages(self):
        self.use("cell-averages")
        self.compare("mean64.csv mean128.csv mean256.csv --order 3", 1)
        self.assert_only_hint("as cell averages, which --averages says")
        self.compare("mean64.csv mean128.csv mean256.csv --order 3 --averages")
        self.assert_close(np.divide(self.column("errors.csv", "linf"), [1.05e-6, 1.04e-7, 1.13e-8]),
                          [1] * 3, 0.01)
        self.compare("point64.csv point128.csv point256.csv --order 3")
        self.compare("point128.csv point256.csv --order 3 --averages", 1)
        self.assert_only_hint("without --averages")

    def test_a_periodic_solver_is_told_to_say_so(self):
        self.use("periodic-not-said")
        self.compare("n64.csv --within 1e-6", 1)
        self.assert_only_hint("mesh.periodic = true")
        self.compare("n64.csv --within 1e-10 --set mesh.periodic=true")

    def test_few_digits_are_named(self):
        self.use("few-digits")
        for kind, hint in (("six", "only 6 digits"), ("single", "are in single precision")):
            self.compare(f"{kind}64.csv {kind}128.csv {kind}256.csv --order 4", 1)
            self.assert_only_hint(hint)
        self.assertNotIn("warning", self.compare("full64.csv full128.csv full256.csv --order 4"))
        self.assertAlmostEqual(self.last("order"), 4, delta=0.01)
        x, u = self.load("full256.csv")
        self.write("fixed.csv", table("x,u", x.round(4), u.round(4)))
        self.compare("fixed.csv --within 1e-6", 1, "only 4 decimals")
        self.write("wrong.csv", table("x,u", x.round(4), (1.001 * u).round(4)))
        self.assertNotIn("hint", self.compare("wrong.csv --within 1e-6", 1))

    def test_layouts_that_are_not_read_get_advice_that_works(self):
        self.use("time-blocks")
        self.compare("blocks.dat --within 1e-6", 2, "line 69: x starts again, and there is no col")
        x, u = np.loadtxt(self.folder / "blocks.dat").T
        self.write("long.csv", table("t,x,u", np.repeat([0, 0.5, 1], 64), x, u))
        self.compare("long.csv --within 1e-11")
        self.use("column-for-each-time")
        self.compare("columns.csv --within 1e-6", 2, "a row for each t and x.*\n  t,x,u")
        x, *fields = self.load("columns.csv")
        self.write("long.csv", table("t,x,u", np.repeat([0, 0.5, 1], 64), np.tile(x, 3),
                                     np.ravel(fields)))
        self.compare("long.csv --within 1e-11")
        self.use("grid-in-header")
        self.compare("fort.q0001 --within 1e-6", 2, r"one column.*x = xlow \+ \(i \+ 0.5\) dx")
        u = np.loadtxt(self.folder / "fort.q0001", skiprows=5)
        self.write("long.csv", table("x,u", (np.arange(64) + 0.5) * 2 * np.pi / 64, u))
        self.compare("long.csv --within 1e-8")

    def test_rows_that_pass_over_the_domain_several_times_are_one_profile(self):
        self.use("few-digits")
        for cells in (64, 128):
            x, u = (column.reshape(-1, 4).T.ravel() for column in self.load(f"full{cells}.csv"))
            self.write(f"nodes{cells}.csv", table("x,u", x, u))
        self.compare("nodes64.csv nodes128.csv --order 4 --within 1e-6")

    def test_a_time_that_was_written_for_the_end_is_the_end(self):
        self.use("single-clock")
        self.compare("n32.csv n64.csv --order 4")
        self.assertAlmostEqual(self.last("order"), 3.97, delta=0.005)
        self.use("rounded-time")
        self.compare("timed.csv --within 1e-11")
        x, u = self.load("untimed.csv")
        for written, status in ((0.333, 0), (0.334, 1), (1 / 3 - 2.0e-5, 0), (1 / 3 - 2.1e-5, 1)):
            self.write("a.csv", table("t,x,u", written + 0 * x, x, u))
            self.compare("a.csv --within 1e-11", status)

    def test_a_time_that_is_true_as_it_stands_is_kept_and_printed_apart(self):
        self.use("rounded-time")
        x, u = self.load("untimed.csv")
        self.write("a.csv", table("t,x,u", 1 / 3 + 0 * x, x, u))
        self.compare("a.csv --within 1e-11 --set time.end=0.3333334")
        self.compare("a.csv --within 1e-14 --set time.end=0.3333334", 1, r"at t = 0.3333333 ")

    def test_swapped_parts(self):
        self.use("swapped-parts")
        self.compare("swapped.csv --within 1e-3", 1)
        self.assert_only_hint("real and imaginary parts swapped")
        self.compare("right.csv --within 1e-3")

    def test_a_stall_is_not_blamed_on_a_slip(self):
        self.use("step-hides-order")
        self.compare("n32.csv n64.csv n128.csv n256.csv --order 4", 1,
                     "stalled near 5e-07.*time step that was not refined")
        self.assertEqual(self.summary()["hints"], [])

    def test_a_stretched_grid(self):
        self.use("stretched-grid")
        self.compare("n32.csv n64.csv --order 4", 1)
        self.assert_only_hint("stretched by N / (N - 1)")
        for n in (32, 64):
            x, u = self.load(f"n{n}.csv")
            self.write(f"n{n}.csv", table("x,u", x * (n - 1) / n, u))
        self.compare("n32.csv n64.csv --order 4")

    def test_results_that_cannot_be_written_do_not_pass(self):
        self.use("far-row")
        words = [PROGRAM, "compare", "case.toml", "near.csv", "--within", "1", "--no-plots"]
        with open("/dev/full", "w") as full:
            done = subprocess.run(words, cwd=self.folder, stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write to standard output", done.stderr)

    def test_ctrl_c_is_not_blamed_on_gnuplot(self):
        self.use("far-row")
        self.write("bin/gnuplot", f"#!/bin/sh\ntouch {self.folder}/drawing\nexec sleep 60\n"
                   ).chmod(0o755)
        with subprocess.Popen([PROGRAM, "compare", "case.toml", "near.csv"], cwd=self.folder,
                              env={"PATH": f"{self.folder}/bin:{os.environ['PATH']}"}, text=True,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              start_new_session=True) as process:
            while not (self.folder / "drawing").exists() and process.poll() is None:
                time.sleep(0.005)
            os.killpg(process.pid, signal.SIGINT)
            said = process.stderr.read()
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertIn("interrupted", said)
        self.assertNotIn("gnuplot", said)


if __name__ == "__main__":
    unittest.main()
