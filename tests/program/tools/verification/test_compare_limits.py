"""Each limit that docs/verifying.md states, from just inside it and from just outside."""

import unittest

import numpy as np

from comparisons import CompareTest
from support import SOLITON, loop, settings, table

Y = np.linspace(-8, 8, 1601)
AT_Y = ("--at", "y")
START = 'equation = "sp"\ninitial.file = "pulse.csv"\ntime.end = 0\nmesh.domain = [-7, 7]\n'
SINE = ('equation = "sp"\ninitial.u = "0.3 * sin(x)"\ntime.end = 0\n'
        'mesh = { domain = [5, "5 + 2*pi"], periodic = true }\n')


def up_to(height, rows=1600):
    """Labels from the left end to where the loop's right flank is that high."""
    return np.linspace(-8, np.arccosh(2 / height) - 1, rows)


class Limits(CompareTest):
    def off_by(self, error, y=Y, name="a.csv"):
        return self.file("y,u", y, loop(y, 1)[1] + error, name=name)

    def test_an_omission_is_told_from_a_hundredth_of_the_peak_or_twice_the_distance(self):
        for error, height, is_told in ((0, 0.019, False), (0, 0.0215, True), (0.02, 0.039, False),
                                       (0.02, 0.043, True)):
            said = self.compare(SOLITON, self.off_by(error, up_to(height)), *AT_Y).stderr
            self.assertEqual("only a part" in said, is_told, (error, height))

    def test_within_alone_sets_what_the_finest_file_may_omit(self):
        for height, status in ((0.049, 0), (0.053, 1)):
            self.compare(SOLITON, self.off_by(0.04, up_to(height)), *AT_Y, "--within", 0.05,
                         status=status)

    def test_an_order_fails_if_over_a_tenth_of_the_peak_is_missing(self):
        for height, status in ((0.195, 0), (0.21, 1)):
            files = [self.off_by(error, up_to(height, rows), f"{rows}.csv")
                     for error, rows in ((4e-4, 800), (1e-4, 1600))]
            said = self.compare(SOLITON, *files, *AT_Y, "--order", 2, status=status).stderr
            self.assertIn("only a part", said)

    def test_rows_that_are_a_tenth_of_the_peak_away_are_not_said_to_omit(self):
        for error, is_told in ((0.195, True), (0.205, False)):
            file = self.loop_file(up_to(1), change=lambda x, u: (x, u - error * (x < -7)))
            self.assertEqual("only a part" in self.compare(SOLITON, file).stderr, is_told)

    def test_counts_within_5_percent_are_of_one_size(self):
        for rows, status in ((209, 2), (211, 0)):
            files = [self.off_by(1 / count**2, np.linspace(-8, 8, count), f"{count}.csv")
                     for count in (200, rows)]
            self.compare(SOLITON, *files, *AT_Y, "--order", 2, status=status)

    def test_rows_count_up_to_a_quarter_of_their_spacing_beyond_the_domain(self):
        for beyond, count in ((0.24, 101), (0.26, 99)):
            end = 8 + beyond * 16 / 101
            self.compare(SOLITON, self.off_by(0, np.linspace(-end, end, 101)), *AT_Y)
            self.assertEqual(self.last("size"), 1 / count)

    def test_a_periods_last_row_is_its_first_to_the_digits_written(self):
        for rows, tolerance in ((40, 1e-4), (400, 1 / 100 / 401)):
            for share, count in ((-0.9, rows), (0.9, rows), (-1.1, rows + 1), (1.1, rows + 1)):
                for first in (5, 5 + np.pi + 0.5 * tolerance * np.pi):
                    x = first + 2 * np.pi * np.append(np.arange(rows) / rows, 1 + share * tolerance)
                    self.compare(SINE, self.file("x,u", x, 0.3 * np.sin(x)), "--within", 1e-9)
                    self.assertEqual(self.last("size"), 1 / count, (rows, share, first))

    def test_a_rounded_time_is_kept_if_the_rows_fit_it_twice_as_well_as_the_end(self):
        for true, taken in ((1.00097, 1), (1.00103, 1.003)):
            self.compare(SOLITON, self.file("t,x,u", 1, *loop(Y, true)[:2]),
                         *settings("time.end=1.003"))
            self.assertEqual(self.last("t"), taken)

    def test_a_falling_order_is_told_only_if_it_falls_below_the_true_one(self):
        def is_told(before, order, *words):
            errors = 1e-4 * 2**np.array([before + order, order, 0])
            files = [self.off_by(error, name=f"{i}.csv") for i, error in enumerate(errors)]
            return "order falls as" in self.compare(SOLITON, *files, *AT_Y, "--sizes", "4,2,1",
                                                    *words, status=None).stderr

        for before, limit, asked in ((1.8, 1.65, 2), (3, 1.85, 2), (2.4, 1.85, 3)):
            self.assertFalse(is_told(before, limit + 0.01, "--order", asked), before)
            self.assertTrue(is_told(before, limit - 0.01, "--order", asked), before)
        self.assertEqual([is_told(4, order) for order in (2.14, 2.16, 2.84, 2.86)],
                         [False, True, True, False])

    def test_the_truths_uncertainty_counts_on_both_sides_of_each_limit(self):
        x = np.linspace(-7, 7, 141)
        self.write("pulse.csv", table("x,u", x, (0.1 * np.exp(-x**2)).round(7)))

        def judge(*errors, words=(), status=0):
            files = [self.file("y,u", x, 0.1 * np.exp(-x**2) + error, name=f"{i}.csv")
                     for i, error in enumerate(errors)]
            return self.compare(START, *files, *AT_Y, *words, status=status).stderr

        said = judge(0, words=("--within", 1e-8), status=1)
        doubt = self.summary()["error_estimate"]
        self.assert_close(np.divide(self.numbers("uncertain by #, so a distance under #", said),
                                    doubt), [1, 30], 1.5)
        judge(1e-5)
        distance = self.last("distance")
        for share, status, words in ((1.2, 0, "results"), (0.8, 1, "cannot be told"),
                                     (-0.8, 1, "cannot be told"), (-1.2, 1, "is not within")):
            self.assertIn(words, judge(1e-5, words=("--within", distance + share * doubt),
                                       status=status))
        for multiple, status in ((33, 0), (27, 1)):
            said = judge(4 * multiple * doubt, multiple * doubt, status=status,
                         words=("--order", 2, "--sizes", "2,1"))
            self.assertEqual("not measured well" in said, status == 1)

    def test_an_exact_solution_is_fitted_more_closely_until_its_round_off_shows(self):
        for error in (1e-6, 1e-9, 1e-11):
            self.assertNotIn("uncertain", self.compare(SOLITON, self.off_by(error), *AT_Y).stderr)
            self.assertLess(self.summary()["error_estimate"], error / 30)
        # The round-off of x grows with its size, and passes the finest accuracy of 1e-13.
        for time, is_blamed in ((1, False), (1e4, True)):
            y = Y - time
            said = self.compare(SOLITON, self.file("y,u", y, loop(y, time)[1]), *AT_Y, *settings(
                f"time.end={time}", f"mesh.domain=[{y[0]}, {y[-1]}]")).stderr
            self.assertIn("is not measured well", said)
            self.assertEqual("the round-off of the exact solution" in said, is_blamed)

    def test_a_slip_is_named_if_it_explains_95_percent(self):
        for rest, is_named in ((0.045, True), (0.055, False)):
            y = np.linspace(-8, 8, 5001)
            u = -loop(y, 1)[1]
            u[4001] -= 2 * rest  # the pulse is 2 high, which is less than the distance
            said = self.compare(SOLITON, self.file("y,u", y, u), *AT_Y, "--averages").stderr
            self.assertEqual("u reversed" in said, is_named)
            if is_named:
                self.assert_close(self.numbers("distance of about #", said), [2 * rest], 1e-3)

    def test_slips_are_sought_unasked_from_a_hundredth_of_the_peak(self):
        for shift, is_named in ((0.019, False), (0.021, True)):
            file = self.loop_file(change=lambda x, u: (x + shift, u))
            self.assertEqual("hint" in self.compare(SOLITON, file).stderr, is_named)

    def test_the_time_is_sought_up_to_a_half_away(self):
        for time, is_named in ((0.52, True), (1.48, True), (0.4, False), (1.6, False)):
            said = self.compare(SOLITON, self.loop_file(t=time), "--within", 1e-3, status=1).stderr
            self.assertEqual(f"at the time t = {time}," in said, is_named, time)

    def blocks(self, first, second, rows=(64, 64), start=0.0):
        """Two passes over the period, with these errors."""
        x = np.concatenate([5 + 2 * np.pi * (np.arange(count) + offset) / count
                            for count, offset in zip(rows, (0, start))])
        error = np.repeat([first, second], rows)
        return self.file("y,u", x, 0.3 * np.sin(x) + error)

    def test_blocks_are_refused_if_only_the_last_is_near(self):
        for first, second, start, words, status in (
                (1e-4, 0.98e-5, 0, (), 2), (1e-4, 1.02e-5, 0, (), 0),
                (1e-4, 0, 0, ("--within", 1.02e-4), 0), (1e-4, 0, 0, ("--within", 0.98e-4), 2),
                (0.0029, 0, 0.5, (), 0), (0.0031, 0, 0.5, (), 2),
                (0.0029, 0, 0.5, ("--within", 1e-4), 1)):
            said = self.compare(SINE, self.blocks(first, second, start=start), *AT_Y, *words,
                                status=status).stderr
            self.assertEqual("line 66: y starts again" in said, status == 2)

    def test_blocks_of_counts_that_differ_by_a_fifth_give_no_order(self):
        x = np.linspace(5, 5 + 2 * np.pi, 17)
        coarse = self.file("y,u", x, 0.3 * np.sin(x) + 1e-2, name="coarse.csv")
        for rows, status in (((50, 59), 0), ((50, 61), 2), ((61, 50), 2)):
            self.compare(SINE, coarse, self.blocks(1e-4, 1e-4, rows), *AT_Y, "--order", 2,
                         status=status)

    def test_a_block_has_8_rows_and_goes_over_half_of_the_domain(self):
        for rows, length, status in ((8, 0.9, 2), (7, 0.9, 0), (30, 0.53, 2), (30, 0.47, 0)):
            x = 5 + 2 * np.pi * np.append(np.arange(64) / 64, np.linspace(0, length, rows))
            error = np.repeat([1e-4, 0], [64, rows])
            self.compare(SINE, self.file("y,u", x, 0.3 * np.sin(x) + error), *AT_Y, status=status)

    def test_cells_are_equal_or_fill_the_domain_to_a_hundredth_of_their_width(self):
        even = np.arange(-7.5, 7.6, 0.5)
        edges = 8 * np.sinh(np.linspace(-1, 1, 41)) / np.sinh(1)
        for share, status in ((0.009, 0), (0.011, 2), (-0.009, 0), (-0.011, 2)):
            moved = np.where(even == 1, 1 + share * 0.5, even)
            last = np.append(edges[:-1], 8 + share * (8 - edges[-2]))
            for centres in (moved, (last[1:] + last[:-1]) / 2):
                self.compare(SOLITON, self.off_by(0, centres), *AT_Y, "--averages", status=status)

    def test_a_file_may_have_1000_times(self):
        for count, status in ((1000, 0), (1001, 2)):
            t = np.linspace(0, 1e-3, count)
            self.compare(SOLITON, self.file("t,y,u", t, 0, loop(0, t)[1]), *AT_Y,
                         *settings("time.end=1e-3"), status=status)


if __name__ == "__main__":
    unittest.main()
