"""What `compare` says, tabulates and draws, against what is known of the files."""

import re
import unittest

import numpy as np

from comparisons import GLASS, WAVE, CompareTest
from support import PULSE, SOLITON, loop, settings

Y = np.linspace(-8, 8, 1601)
AT_Y = ("--at", "y")
COUPLED = SOLITON.replace('"sp"', '"coupled-sp"').replace("[4]", "[2]\nbeta = [8]")
COMPLEX = SOLITON.replace('"sp"', '"complex-sp"').replace("[4]", "[{ re = 2.4, im = 3.2 }]")


class Messages(CompareTest):
    def test_what_is_missing_is_named_with_its_place_and_its_size(self):
        for kept, ends, words in ((Y >= -4, (-8, -4), "x = # to # is missing, .* reaches #\n"),
                                  (Y <= 2, (2, 8), "x = # to # is missing, .* reaches #\n"),
                                  (Y >= 0, (-8, 0), "x = # to # is .* reaches # and has a loop")):
            said = self.compare(SOLITON, self.loop_file(Y[kept]), "--within", 1e-3, status=1).stderr
            x, u, _ = loop(np.linspace(*ends, 801), 1)
            *places, size = self.numbers(words, said)
            self.assert_close(places, [x.min(), x.max()], 0.05)
            self.assertAlmostEqual(size / u.max(), 1, delta=0.06)
        said = self.compare(SOLITON, self.loop_file(Y[abs(Y - 2) >= 1])).stderr
        x, u, _ = loop(np.linspace(1, 3, 201), 1)
        normal = np.array([u[-1] - u[0], x[0] - x[-1]]) / np.hypot(x[-1] - x[0], u[-1] - u[0])
        *places, size = self.numbers("skips a part of the pulse from x = # to #, .* up to #", said)
        self.assert_close(places, x[[0, -1]], 0.05)
        self.assertAlmostEqual(size, np.abs(normal @ [x - x[0], u - u[0]]).max(), delta=0.005)

    def test_rows_beside_the_profile_are_said_to_be_there(self):
        for shift in (-40, 40):
            for name, words, known in (("x", (), loop(Y[[0, -1]], 1)[0]), ("y", AT_Y, [-8, 8])):
                said = self.compare(SOLITON, self.file(f"{name},u", Y + shift, 0), *words).stderr
                self.assert_close(self.numbers(f"outside .* rows are from {name} = # to #, and the "
                                               f"profile is from {name} = # to #", said),
                                  [shift - 8, shift + 8, *known], 1e-3)

    def test_a_physical_file_is_spoken_of_in_femtoseconds(self):
        z, time, field = np.loadtxt(self.folder / self.own_run(GLASS, name="field.csv"),
                                    delimiter=",", skiprows=1).T
        time, field = time[z > 0], field[z > 0]

        def said(header, *columns, status=1):
            return self.compare(GLASS, self.file(header, *columns), "--within", 1e-4,
                                status=status).stderr

        self.assertNotIn("taken to be", said("time_fs,field", time, field, status=0))
        self.assertIn("taken to be in fs", said("time,field", time, field, status=0))
        self.assertIn("'mm' is no unit of time", said("time (mm),field", time, field, status=2))
        early = time < 30
        first, last = self.numbers("pulse: # to # fs is missing",
                                   said("time_fs,field", time[early], field[early]))
        self.assertTrue(29 < first < 31 and last > 100, (first, last))
        wrong = np.searchsorted(time, 12)
        spoilt = said("time_fs,field", time, field + 1e5 * (np.arange(len(time)) == wrong))
        self.assert_close(self.numbers("line #, at # fs", spoilt), [wrong + 2, time[wrong]], 1e-3)
        self.assertIn("better with time reversed", said("time_fs,field", -time, field))

    def test_each_time_and_file_that_is_not_checked_is_named(self):
        def notes(times, *words):
            t, y = np.repeat(times, 101), np.tile(Y[::16], len(times))
            files = [self.file("t,y,u", t, y, loop(y, t)[1] + error, name=name)
                     for name, error in (("a.csv", 4e-4), ("b.csv", 1e-4))]
            self.compare(SOLITON, *files, *AT_Y, "--sizes", "2,1", *words)
            return self.summary()["notes"]

        self.assertEqual(notes([1]), ["nothing is judged without --within or --order"])
        self.assertEqual(notes([1], "--order", 2), [])
        self.assertEqual(notes([0.5, 1], "--within", 1e-3),
                         ["a.csv is measured, but not checked, because there is a finer file"])
        for times, when in (([0, 0.2, 0.4, 0.6, 0.8], "t = 0, 0.2, 0.4, 0.6, 0.8"),
                            ([0, 0.2, 0.4, 0.6, 0.8, 0.9], "6 times, from t = 0 to 0.9")):
            self.assertEqual(notes([*times, 1], "--order", 2), [
                f"a.csv is measured, but not checked at {when}, because there is a finer file",
                f"b.csv is measured, but not checked at {when}, because only --within judges "
                "every time"])

    def test_files_that_share_only_the_start_are_each_judged(self):
        def file(name, step, times, error):
            t, y = np.repeat(times, len(Y[::step])), np.tile(Y[::step], len(times))
            return self.file("t,y,u", t, y, loop(y, t)[1] + error, name=name)

        fine = file("fine.csv", 4, [0, 1], 0)
        for times, status in (([0, 0.5], 1), ([0], 0), ([0, 1], 0)):
            self.compare(SOLITON, fine, file("coarse.csv", 8, times, 0.1), *AT_Y, "--within", 1e-3,
                         status=status)

    def test_each_column_that_is_not_checked_or_cannot_be_is_named(self):
        x, u, rho = loop(Y, 1)
        for header, note in (("x,u,rho", "a.csv: column 'rho' is not checked"),
                             ("x,u,a,b", "a.csv: columns 'a', 'b' are not checked")):
            self.compare(SOLITON, self.file(header, *[x, u, rho, rho][:header.count(",") + 1]))
            self.assertEqual(self.summary()["notes"][0], note)
        for case, header, cause in (
                (SOLITON, "y,u,x (mm)", "column 3 is in 'mm'"),
                (SOLITON, "y,rho,ρ", "two columns are named ρ"),
                (SOLITON, "t,y,other", "needs a header that names y and one or more"),
                (COMPLEX, "y,u_re,rho", "u needs both u_re and u_im")):
            self.assertIn(cause, self.compare(case, self.file(header, 1, Y, u), *AT_Y,
                                              status=2).stderr)

    def test_complex_numbers_may_stand_in_one_column_or_have_no_imaginary_part(self):
        x, u, _ = loop(Y, 1)

        def file(header, places, values):
            return self.write("a.csv", header + "".join(
                f"\n{place},{value.real}{value.imag:+}j" for place, value in zip(places, values)))

        self.compare(SOLITON, file("x,u", x, u), "--within", 1e-9)
        self.compare(SOLITON, self.file("x,u_re,u_im", x, u, 0), "--within", 1e-9)
        self.compare(COMPLEX, file("y,u", Y, (0.6 + 0.8j) * u), *AT_Y, "--within", 1e-9)
        self.assertIn("line 2: rho must be real",
                      self.compare(COMPLEX, file("y,rho", Y, 1j * u), *AT_Y, status=2).stderr)

    def test_each_further_slip_is_the_only_one_named(self):
        x, u, _ = loop(Y, 1)
        count = len(Y)
        for case, header, columns, hint in (
                (SOLITON, "x,u", (-x, -u), "with both x and u reversed"),
                (SOLITON, "x,u", (x[0] + (x - x[0]) * (count - 1) / count, u), "were not shrunk"),
                (SOLITON, "x,u", (x[0] + (x - x[0]) * count / (count - 1), u), "not stretched"),
                (SOLITON, "x,u", (x + 0.7, u), "shifted in x by -0.7,"),
                (COUPLED, "x,u,v", (x, 2 * u, u / 2), "with u and v swapped"),
                (COUPLED, "x,u,v", (x, -u / 2, -2 * u), "with u reversed"),
                (COMPLEX, "x,u_re,u_im", (x, 0.6 * u, -0.8 * u), "complex conjugates")):
            self.compare(case, self.file(header, *columns), "--within", 1e-6, status=1)
            [found] = [one for one in self.summary()["hints"] if "at the time" not in one]
            self.assertIn(hint, found)
            self.assertLess(self.numbers("distance of about #", found)[0], 1e-6)

    def test_one_far_row_among_thousands_is_found_and_is_blamed_on_no_slip(self):
        y = np.linspace(-8, 8, 8195)
        x, u, _ = loop(y, 1)
        for row in (4095, 4096, 8193):
            wrong = u - 1e-2 * (np.arange(len(y)) == row)
            for header, places, words in (("x,u", x + 1e-4, ()), ("y,u", y, AT_Y)):
                said = self.compare(SOLITON, self.file(header, places, wrong), *words, "--within",
                                    1e-3, status=1).stderr
                self.assertIn(f"on line {row + 2},", said)
                self.assertNotIn("hint", said)

    def test_rounding_counts_by_the_slope_at_each_place(self):
        y = np.linspace(-8, 8, 1500)
        x, u, _ = loop(y, 1)
        for header, places, words in (("x,u", x, ()), ("y,u", y, AT_Y)):
            for error, is_named in ((0, True), (2e-4, False)):
                file = self.file(header, places.round(4), (u - error).round(4))
                said = self.compare(SOLITON, file, *words, "--within", 1e-6, status=1).stderr
                self.assertEqual("only 4 decimals" in said, is_named)


class Truths(CompareTest):
    def test_a_solution_holds_beyond_its_domain_on_either_side(self):
        for domain in ("[-2,8]", "[-8,-2]", "[-1.2,-0.8]"):
            self.compare(SOLITON, self.loop_file(Y), "--within", 1e-9,
                         *settings(f"mesh.domain={domain}"))

    def test_a_pulse_holds_as_far_as_the_rows_go_in_x_and_in_y(self):
        wide = self.own_run(PULSE, "mesh.domain=[-40,20]", "accuracy=1e-9", "time.end=3")
        for words in ((), AT_Y):
            self.compare(PULSE, wide, *words, "--within", 1e-6, *settings("time.end=3"))

    def test_a_wave_holds_in_any_period_of_y(self):
        t, y, x, u, rho = np.loadtxt(self.folder / self.own_run(WAVE, "accuracy=1e-9"),
                                     delimiter=",", skiprows=1).T
        case = WAVE.replace("[0, 1]", "[2, 3]")
        for periods in (0, 2, 5):
            self.compare(case, self.file("t,y,x,u", t, y + periods, x + periods, u), *AT_Y,
                         "--within", 1e-6)
        half = self.file("t,y,u", t[y < 0.5], y[y < 0.5] + 5, u[y < 0.5])
        self.assertIn("skips", self.compare(case, half, *AT_Y, "--within", 1e-6, status=1).stderr)

    def test_the_angle_of_a_modified_pulse_is_that_of_its_slope(self):
        case = PULSE.replace('"sp"', '"modified-sp"').replace("end = 0.5", "end = 0")
        _, y, x, *_ = np.loadtxt(self.folder / self.own_run(case, "accuracy=1e-9"), delimiter=",",
                                 skiprows=1).T
        z = np.arctan(2 * (4 * x**3 - 6 * x) * np.exp(-x**2))
        for turn, status in ((np.pi, 0), (np.pi / 2, 1)):
            self.compare(case, self.file("y,z", y, z + turn), *AT_Y, "--within", 1e-4,
                         status=status)

    def test_means_over_x_hold_for_cells_that_are_unequal_or_go_beyond_the_domain(self):
        case = PULSE.replace("end = 0.5", "end = 0")
        for edges in (-2 + 8 * np.sinh(np.linspace(-1, 1, 201)) / np.sinh(1),
                      np.linspace(-12, 9, 200)):
            means = np.diff(2 * edges * np.exp(-edges**2)) / np.diff(edges)
            self.compare(case, self.file("x,u", (edges[1:] + edges[:-1]) / 2, means), "--averages",
                         "--within", 1e-8)


class Pictures(CompareTest):
    def test_the_three_plots_hold_the_truth_the_rows_and_the_distances(self):
        def bump(y):
            return np.exp(-(y + 5)**2)

        (self.folder / "runs").mkdir()
        grids = [np.linspace(-8, 8, rows)[::-1] for rows in (100, 200, 400)]
        for y in grids:
            self.file("y,u", y, loop(y, 1)[1] + (10 / len(y))**3 * bump(y), name=f"runs/{len(y)}")
        self.compare(SOLITON, "runs/100", "runs/200", self.folder / "runs/400", *AT_Y, plots=True)
        (y, u), (places, values) = self.curves("profile.dat")
        self.assert_close(u, loop(y, 1)[1], 1e-9)
        self.assertTrue(y[0] < -7 and y[-1] > 6 and -1e-12 < np.diff(y).min() < 0.1)
        self.assertEqual(list(places), list(grids[-1][::-1]))
        self.assert_close(values, loop(places, 1)[1] + bump(places) / 40**3, 1e-15)
        for y, (labels, distances) in zip(grids, self.curves("error.dat"), strict=True):
            self.assertEqual(list(labels), list(y[::-1]))
            self.assert_close(np.log(distances * (len(y) / 10)**3),
                              np.log(np.maximum(bump(labels), 1e-6)), 0.01)
        self.assertEqual(re.findall(r'# block \d: "" "(.*)"', (self.out / "error.dat").read_text()),
                         ["runs/100", "runs/200", "400"])
        for sizes, distances in self.curves("convergence.dat"):
            self.assertEqual(list(sizes), [1 / 100, 1 / 200, 1 / 400])
            self.assert_close(distances / (10 * sizes)**3, [1] * 3, 0.01)
        self.assertIn('"slope 3.00"', (self.out / "convergence.gp").read_text())

    def test_of_many_rows_the_farthest_is_drawn_and_one_file_has_no_slope(self):
        y = np.linspace(-8, 8, 4001)
        x, u, _ = loop(y, 1)
        u[3601] -= 0.5
        self.compare(SOLITON, self.file("x,u", x, u), plots=True)
        (true_x, true_u), (places, values) = self.curves("profile.dat")
        self.assertEqual((len(places), values.min()), (1334, u[3601]))
        self.assertTrue(places[-1] > x[-3] and np.diff(true_x).min() < 0 < np.diff(true_x).max())
        self.assert_close([true_x[true_u.argmax()], true_u.max()], [-3, 2], 0.02)
        self.assertFalse((self.out / "convergence.png").exists())
        self.assertEqual(self.grid_of("profile.gp"), (1, 1))

    def test_an_angle_is_drawn_on_the_files_turn_beside_the_other_quantities(self):
        z = 4 * np.arctan(np.exp(Y + 1)) + 4 * np.pi
        self.compare(SOLITON, self.file("y,x,u,rho,z", Y, *loop(Y, 1), z), *AT_Y, plots=True)
        for (y, true), (places, values) in zip(*[iter(self.curves("profile.dat"))] * 2):
            self.assert_close(true[abs(y) < 8], np.interp(y[abs(y) < 8], places, values), 1e-3)
        self.assertEqual(self.grid_of("profile.gp"), (2, 2))

    def test_the_table_has_a_key_for_each_way_in_which_its_rows_differ(self):
        def table(times, rows, *words):
            files = []
            for i, count in enumerate(rows):
                t, y = np.repeat(times, count), np.tile(np.linspace(-8, 8, count), len(times))
                files.append(self.file("t,y,u", t, y, loop(y, t)[1] + 1 / count**2, name=f"f{i}"))
            self.compare(SOLITON, *files, *AT_Y, *words)
            caption, _, head, _, *body = (self.out / "errors.md").read_text().splitlines()
            return caption, [[cell.strip() for cell in line.split("|")[1:-1]]
                             for line in (head, *body)]

        caption, cells = table([1], [200, 100])
        self.assertEqual(caption, "Errors of the values at equal y, at t = 1, against the exact "
                                  "solution, and their orders.")
        self.assertEqual(cells, [["places", "u L²", "u L² order", "u L∞", "u L∞ order"],
                                 ["100", "4.00e-04", "–", "1.00e-04", "–"],
                                 ["200", "1.00e-04", "2.00", "2.50e-05", "2.00"]])
        self.assertEqual([row[:2] for row in table([1], [100, 100])[1]],
                         [["places", "file"], ["100", "f0"], ["", "f1"]])
        caption, cells = table([0.5, 1], [100, 200], "--sizes", "0.2,0.1")
        self.assertNotIn("at t", caption)
        self.assertEqual([row[:2] for row in cells],
                         [["t", "size"], ["0.5", "0.2"], ["", "0.1"], ["1", "0.2"], ["", "0.1"]])


if __name__ == "__main__":
    unittest.main()
