"""`compare` on files as real solvers write them."""

import itertools
import os
import signal
import subprocess
import time
import unittest

import numpy as np

from answers import HAT, LOOP, PACKET, SINE, grid, hat, packet_in_a_wide_box, sine, sine_of_order
from support import PROGRAM, ProgramTest, loop, table

LABELS = np.linspace(-20, 20, 401)
TIMES = (0, 0.5, 1)


def to_digits(digits, values):
    return [float(f"{value:.{digits}g}") for value in values]


class Habits(ProgramTest):
    def use(self, case, header="x,u", **files):
        self.write("case.toml", case)
        for name, columns in files.items():
            self.write(f"{name}.csv", table(header, *np.broadcast_arrays(*columns)))

    def use_near_rows(self):
        self.use(LOOP, near=loop(LABELS, 1)[:2])

    def compare(self, words, status=0, said="."):
        done = self.call("compare", "case.toml", *words.split(), "--no-plots", "--out", self.out,
                         status=status)
        self.assertRegex(done.stderr, said)
        return done.stderr

    def last(self, column):
        return float(self.rows("comparison.csv")[-1][column])

    def assert_only_hint(self, part):
        [hint] = self.summary()["hints"]
        self.assertIn(part, hint)

    def test_a_blown_up_file_gives_no_order(self):
        x, u = hat(400)
        self.use(HAT, n400=(x, np.random.default_rng(1).normal(u, 1e6)), n800=hat(800, 1e-2))
        self.compare("n400.csv n800.csv --order 2", 1, "n400.csv .* too far from the truth")
        self.assertEqual(self.rows("comparison.csv")[-1]["order"], "")

    def test_the_order_of_the_arguments_does_not_matter(self):
        self.use(HAT, n400=hat(400, 1.25e-3), n800=hat(800, 3.125e-4), n1600=hat(1600, 0.01))
        results = []
        for files in itertools.permutations(("n400.csv", "n800.csv", "n1600.csv")):
            self.compare(" ".join(files) + " --order 2 --within 1e-3", 1,
                         "(?s)n400.csv is measured, but not checked.*n1600.csv .* 0.01.*-5.00")
            results.append(self.files())
        self.assertEqual(results, results[:1] * 6)
        self.compare("n800.csv n400.csv --sizes 1/800,1/400 --order 2 --within 1e-3")

    def test_the_end_must_be_there(self):
        self.use(HAT, "t,x,u", **{f"n{n}": (0.1, *hat(n, 10 / n**2, 0.1)) for n in (400, 800)})
        self.compare("n400.csv n800.csv --order 2", 1, "t = 1, is missing.*--set time.end=0.1")
        self.compare("n800.csv --within 1e-3", 1, "is missing")
        self.compare("n400.csv n800.csv --order 2 --within 1e-3 --set time.end=0.1")

    def test_a_file_for_each_time_is_judged_in_each(self):
        x = grid(64)
        spoilt = sine(x, 0.5) - 0.06 * (np.arange(64) == 52)  # at the trough
        self.use(SINE, "t,x,u", frame0=(0, x, sine(x, 0)), frame1=(0.5, x, spoilt),
                 frame2=(1, x, sine(x)))
        self.compare("frame0.csv frame1.csv frame2.csv --within 1e-6", 1,
                     "frame1.csv at t = 0.5 is at a distance of 0.0(6|599).* line 54, at x = 5.1")
        self.compare("frame2.csv frame0.csv --within 1e-6")

    def use_repeated_runs(self):
        self.use(HAT, None, first100=hat(100, 0.04), first400=np.tile(hat(400, 0.01), 2),
                 right200=hat(200, 4e-3), right400=np.tile(hat(400, 1e-3), 3))

    def test_repeated_rows_do_not_count_in_the_size(self):
        self.use_repeated_runs()
        self.compare("first100.csv first400.csv --order 2", 1, "is 1.0[01]")
        self.compare("right200.csv right400.csv --order 2")
        self.assertAlmostEqual(self.last("order"), np.log(4) / np.log(401 / 201), delta=0.01)

    def test_runs_of_two_sizes_in_one_file_are_refused(self):
        self.use_repeated_runs()
        self.write("both.csv", (self.folder / "first100.csv").read_text()
                   + (self.folder / "right200.csv").read_text())
        self.compare("both.csv first400.csv --order 2", 2, "both.csv, line 102: x starts again")

    def test_ghost_rows_do_not_count_and_are_named_if_they_alone_are_far(self):
        for kind, ghosts in (("ghost", 3), ("plain", 0)):
            self.use(SINE, **{f"{kind}{n}": sine_of_order(4, n, grid(n, ghosts)) for n in (16, 32)})
            self.compare(f"{kind}16.csv {kind}32.csv --order 5", 1)
            self.assertAlmostEqual(self.last("order"), 4, delta=0.02)
        self.use(SINE, unfilled32=(grid(32, 3), np.pad(sine_of_order(4, 32)[1], 3)))
        self.compare("unfilled32.csv --within 1e-3", 1, "line 2, at x = -0.589")
        self.assert_only_hint("unfilled32.csv is far only in 6 rows outside the domain, and "
                              "the others are within 6.")
        self.compare("plain32.csv --within 1e-3")

    def test_rows_beyond_an_open_domain_do_not_count(self):
        self.use_near_rows()
        self.compare("near.csv")
        self.assertEqual(self.last("size"), 1 / 241)  # x is from -14 to 10 there

    def test_broken_first_rows_are_no_preamble(self):
        self.use(LOOP)
        text = "".join(f"{x:16.10f} {16 * '*' if i < 5 else f'{u:16.10f}'}\n"
                       for i, (x, u, _) in enumerate(zip(*loop(LABELS, 1))))
        self.write("bare.dat", text)
        self.write("headed.dat", "x u\n" + text)
        self.compare("bare.dat --within 1e-6", 2, "bare.dat, line 1: u is")
        self.compare("headed.dat --within 1e-6", 2, "headed.dat, line 2: u is")
        self.write("windows.dat", text.replace(16 * "*", "-1.#IND"))
        self.compare("windows.dat --within 1e-6", 2, "line 1: u is")
        self.write("titled.dat", "********\n396 points\n" + text.split("\n", 5)[5])
        self.compare("titled.dat --within 1e-6")

    def test_rho_is_named_as_unchecked_and_the_advice_checks_it(self):
        x, u, rho = loop(LABELS, 1)
        self.use(LOOP, "y,x,u,rho", right=(LABELS, x, u, rho), wrong=(LABELS, x, u, 2 - rho))
        self.compare("wrong.csv --within 1e-6", 0, "'rho' are not checked; --at y")
        self.compare("wrong.csv --within 1e-6 --at y", 1, "distance of 4,.*y = -1, .* in rho")
        self.compare("right.csv --within 1e-6 --at y")

    def test_a_falling_order_is_pointed_out(self):
        sizes = np.array([101, 201, 401, 801])
        errors = 0.01 * np.cumprod([1, *(sizes[:-1] / sizes[1:])**[1.92, 1.71, 0.69]])
        self.use(HAT, **{f"n{n - 1}": hat(n - 1, error) for n, error in zip(sizes, errors)})
        self.compare("n100.csv n200.csv n400.csv --order 2 --within 2e-3", 0,
                     "warning: the order falls .* 1.92 to 1.71")
        self.compare("n100.csv n200.csv n400.csv n800.csv --within 2e-3", 0,
                     "warning: the order falls .* 1.71 to 0.69")
        self.assertEqual(self.summary()["hints"], [])

    def test_the_truth_holds_wherever_there_are_rows(self):
        for case, columns in ((PACKET, packet_in_a_wide_box()),
                              (LOOP, loop(np.r_[-300, LABELS], 1)[:2])):
            self.use(case, wide=columns)
            self.compare("wide.csv --within 1e-6")
            self.assertLess(self.last("distance"), 2e-10)
            text = (self.folder / "wide.csv").read_text()
            for u, status in ((0, 0), (2e-6, 1)):
                for x in (-1e9, 1e9):
                    self.write("stray.csv", f"{text}{x},{u}\n")
                    self.compare("stray.csv --within 1e-6", status)

    def test_cell_averages(self):
        for n in (64, 128, 256):
            x = grid(n) + np.pi / n
            error = 1e-6 * (64 / n)**3 * np.cos(5 * (x - x[0]))
            self.use(SINE, **{f"point{n}": (x, sine(x) + error),
                              f"mean{n}": (x, sine(x, averaged_over=2 * np.pi / n) + error)})
        self.compare("mean64.csv mean128.csv mean256.csv --order 3", 1)
        self.assert_only_hint("as cell averages, which --averages says")
        self.compare("mean64.csv mean128.csv mean256.csv --order 3 --averages")
        self.assert_close(np.multiply(self.column("errors.csv", "linf"), [1e6, 8e6, 64e6]),
                          [1] * 3, 0.01)
        self.compare("point64.csv point128.csv point256.csv --order 3")
        self.compare("point128.csv point256.csv --order 3 --averages", 1)
        self.assert_only_hint("without --averages")

    def test_a_periodic_solver_is_told_to_say_so(self):
        self.use(SINE.replace(", periodic = true", ""), n64=(grid(64), sine(grid(64))))
        self.compare("n64.csv --within 1e-6", 1)
        self.assert_only_hint("mesh.periodic = true")
        self.compare("n64.csv --within 1e-10 --set mesh.periodic=true")

    def test_few_digits_are_named(self):
        for n in (64, 128, 256):
            full = sine_of_order(4, n)
            self.use(SINE, **{f"full{n}": full, f"six{n}": [to_digits(6, part) for part in full],
                              f"single{n}": [to_digits(9, np.float32(part)) for part in full]})
        for kind, hint in (("six", "only 6 digits"), ("single", "are in single precision")):
            self.compare(f"{kind}64.csv {kind}128.csv {kind}256.csv --order 4", 1)
            self.assert_only_hint(hint)
        self.assertNotIn("warning", self.compare("full64.csv full128.csv full256.csv --order 4"))
        self.assertAlmostEqual(self.last("order"), 4, delta=0.01)
        x, u = full
        self.use(SINE, fixed=(x.round(4), u.round(4)), wrong=(x.round(4), (1.001 * u).round(4)))
        self.compare("fixed.csv --within 1e-6", 1, "only 4 decimals")
        self.assertNotIn("hint", self.compare("wrong.csv --within 1e-6", 1))

    def test_layouts_that_are_not_read_get_advice_that_works(self):
        x = grid(64)
        fields = [sine(x, t) for t in TIMES]
        self.use(SINE, "x,t=0,t=0.5,t=1", columns=(x, *fields))
        self.write("blocks.dat", "\n\n".join(table(f"# t = {t}", x, u, separator=" ")
                                             for t, u in zip(TIMES, fields)))
        self.compare("blocks.dat --within 1e-6", 2, "line 69: x starts again, and there is no col")
        self.compare("columns.csv --within 1e-6", 2, "a row for each t and x.*\n  t,x,u")
        self.use(SINE, "t,x,u", long=(np.repeat(TIMES, 64), np.tile(x, 3), np.ravel(fields)))
        self.compare("long.csv --within 1e-11")
        centres = (np.arange(64) + 0.5) * x[1]
        self.write("fort.q0001", table(f"1 grid_number\n1 AMR_level\n64 mx\n0.0 xlow\n{x[1]} dx\n",
                                       sine(centres)))
        self.compare("fort.q0001 --within 1e-6", 2, r"one column.*x = xlow \+ \(i \+ 0.5\) dx")
        self.use(SINE, long=(centres, sine(centres)))
        self.compare("long.csv --within 1e-8")

    def test_rows_that_pass_over_the_domain_several_times_are_one_profile(self):
        self.use(SINE, **{f"nodes{n}": sine_of_order(4, n, grid(n).reshape(-1, 4).T.ravel())
                          for n in (64, 128)})
        self.compare("nodes64.csv nodes128.csv --order 4 --within 1e-6")

    def use_a_third(self, written):
        self.use(SINE.replace("end = 1", 'end = "1/3"'), "t,x,u",
                 a=(written, grid(64), sine(grid(64), 1 / 3)))

    def test_a_time_that_was_written_for_the_end_is_the_end(self):
        clock = {n: np.cumsum(np.full(5 * n, 1 / (5 * n), np.float32))[-1] for n in (32, 64)}
        self.assertNotIn(1, clock.values())
        self.use(SINE, "t,x,u", **{f"n{n}": (t, *sine_of_order(4, n)) for n, t in clock.items()})
        self.compare("n32.csv n64.csv --order 4")
        self.assertAlmostEqual(self.last("order"), 4, delta=0.01)
        for written, status in ((0.333333, 0), (0.333, 0), (0.334, 1), (1 / 3 - 2.0e-5, 0),
                                (1 / 3 - 2.1e-5, 1)):
            self.use_a_third(written)
            self.compare("a.csv --within 1e-11", status)

    def test_a_time_that_is_true_as_it_stands_is_kept_and_printed_apart(self):
        self.use_a_third(1 / 3)
        self.compare("a.csv --within 1e-11 --set time.end=0.3333334")
        self.compare("a.csv --within 1e-16 --set time.end=0.3333334", 1, r"at t = 0.3333333 ")

    def test_swapped_parts(self):
        y, p = np.linspace(-120, 120, 481), 0.1 + 1.25j
        phase = p * y + 1 / p
        u = 2 * p.real / abs(p)**2 * np.exp(1j * phase.imag) / np.cosh(phase.real)
        x = y - 2 * p.real / abs(p)**2 * (1 + np.tanh(phase.real))
        alpha = 4 * p.real / abs(p)**2
        case = LOOP.replace('"sp"', '"complex-sp"').replace("10", "100").replace(
            "[1], alpha = [4]", f"[{{ re = {p.real}, im = {p.imag} }}], alpha = [{alpha}]")
        self.use(case, "x,u_re,u_im", right=(x, u.real, u.imag), swapped=(x, u.imag, u.real))
        self.compare("swapped.csv --within 1e-3", 1)
        self.assert_only_hint("real and imaginary parts swapped")
        self.compare("right.csv --within 1e-3")

    def test_a_stall_is_not_blamed_on_a_mistake(self):
        for n in (32, 64, 128, 256):
            x, u = sine_of_order(4, n)
            self.use(SINE, **{f"n{n}": (x, u + 5e-7 * np.cos(3 * x))})
        self.compare("n32.csv n64.csv n128.csv n256.csv --order 4", 1,
                     "stalled near 5e-07.*time step that was not refined")
        self.assertEqual(self.summary()["hints"], [])

    def test_a_stretched_grid(self):
        right = {f"n{n}": sine_of_order(4, n) for n in (32, 64)}
        self.use(SINE, **{name: (x * len(x) / (len(x) - 1), u) for name, (x, u) in right.items()})
        self.compare("n32.csv n64.csv --order 4", 1)
        self.assert_only_hint("stretched by N / (N - 1)")
        self.use(SINE, **right)
        self.compare("n32.csv n64.csv --order 4")

    def test_results_that_cannot_be_written_do_not_pass(self):
        self.use_near_rows()
        words = [PROGRAM, "compare", "case.toml", "near.csv", "--within", "1", "--no-plots"]
        with open("/dev/full", "w") as full:
            done = subprocess.run(words, cwd=self.folder, stdout=full, stderr=subprocess.PIPE)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"cannot write to standard output", done.stderr)

    def test_ctrl_c_is_not_blamed_on_gnuplot(self):
        self.use_near_rows()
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
