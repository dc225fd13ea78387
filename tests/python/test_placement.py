"""The program, C++ and Python place the same samples alike, and so find the same fold."""

import unittest
import warnings

import numpy as np
from shortpulse import solve

from support import ProgramTest, table

SINE_FOLD = 1.3480463  # of 0.5 sin(2 pi x); test_periodic.py has it from a Fourier code
CPP = """#include <cstdio>
#include <shortpulse/shortpulse.hpp>
using namespace shortpulse;
void show(std::vector<double> x, std::vector<double> u, SolveRequest request) {
  const SolveResult run = solve(Pulse(equation("sp"), x, {u}), request);
  std::printf("%%.17g %%.17g %%.17g %%.17g\\n", run.fold_time.value_or(-1), run.error_estimate,
              run.domain.left, run.domain.right);
}
int main() {
%s}
"""


def hat(x):
    return (1 - 2 * x**2) * np.exp(-x**2)


def draws(random):
    """Each is x, u, the end, the accuracy, a domain or None, and whether that is a period."""
    for _ in range(3):
        x = np.linspace(-random.uniform(2.5, 4), random.uniform(2.5, 4), random.integers(150, 300))
        for height in (random.uniform(0.1, 0.4), random.uniform(1.5, 2.5)):
            yield x, height * hat(x), 1, 1e-2, None, False
            yield x, height * hat(x), 1, 1e-2, (-9, 5), False
        x = np.linspace(-6, 6, random.integers(200, 300))
        yield x, random.uniform(1, 2) * hat(x) + 10**random.uniform(-5, -3), 1, 1e-3, None, False
        count, left = random.integers(60, 200), random.uniform(-1, 1)
        for x in (np.arange(count) / count, (np.arange(count) + 0.5) / count,
                  np.linspace(0, 1 - 1e-9, count)):
            wave = random.uniform(0.4, 0.6) * np.sin(2 * np.pi * (x + random.uniform()))
            yield left + x, wave, 3, 1e-5, (left, left + 1), True


def braced(numbers):
    return "{" + ", ".join(repr(float(number)) for number in numbers) + "}"


class Placement(ProgramTest):
    def setUp(self):
        super().setUp()
        warnings.simplefilter("ignore")

    def by_the_program(self, x, u, end, accuracy, domain, periodic):
        self.write("u.csv", table("x,u", x, u))
        mesh = [f"mesh.domain={list(map(float, domain))}"] if domain else []
        self.run_case('equation = "sp"\ninitial.file = "u.csv"', f"time.end={end}",
                      f"accuracy={accuracy}", f"mesh.periodic={str(periodic).lower()}", *mesh,
                      status=None)
        summary = self.summary()
        return [summary["fold_time"] or -1, summary["error_estimate"], *summary["domain"]]

    def test_all_three_agree(self):
        cases = list(draws(np.random.default_rng(28)))
        calls = "".join(
            f"show({braced(x)}, {braced(u)}, {{.times = {{0, {end}}}, .accuracy = {accuracy}, "
            f".domain = {braced(domain) if domain else '{NAN, NAN}'}, .periodic = {+periodic}}});\n"
            for x, u, end, accuracy, domain, periodic in cases)
        printed = self.compile_and_run(self.write("samples.cpp", CPP % calls)).splitlines()
        folds = []
        for case, line in zip(cases, printed, strict=True):
            x, u, end, accuracy, domain, periodic = case
            run = solve("sp", (x, u), end, accuracy=accuracy, domain=domain, periodic=periodic)
            found = [run.fold_time or -1, run.error_estimate, *run.domain]
            self.assertEqual(found, list(map(float, line.split())))
            self.assertEqual(found, self.by_the_program(*case))
            folds.append(found[0])
            # A hat of height 2.5 folds at 0.14, and one of 0.4 never does.
            self.assertEqual(found[0] > 0.1, np.max(np.abs(u)) > 0.9 or periodic)
        self.assertIn(-1, folds)

    def test_a_cut_is_no_fold(self):
        x = np.linspace(-3, 3, 301)
        for domain in (None, (-20, 3), (-20, 8), (-3, 8)):
            run = solve("sp", (x, 0.3 * hat(x)), 1, accuracy=1e-2, domain=domain)
            self.assertIsNone(run.fold_time)
            whole = solve("sp", lambda x: 0.3 * hat(x), 1).profile()
            error = np.abs(run.profile().at(x[50:]) - whole.at(x[50:])).max()
            self.assertLess(error, run.error_estimate)

    def test_a_period_may_lack_its_last_point(self):
        for x in (np.arange(1024) / 1024, np.arange(100) / 100, (np.arange(100) + 0.5) / 100,
                  np.linspace(0, 1 - 1e-15, 101)):
            run = solve("sp", (x, 0.5 * np.sin(2 * np.pi * x)), 2, domain=(0, 1), periodic=True)
            self.assertAlmostEqual(run.fold_time, SINE_FOLD, delta=1e-7)
            self.assertEqual(run.shortfall, "")

    def test_only_a_pulse_that_fades_out_may_be_shorter_than_its_period(self):
        x = np.linspace(0, 1, 101)
        with self.assertRaisesRegex(ValueError, "span 1, which is less than the period 2"):
            solve("sp", (x, np.sin(2 * np.pi * x)), 1, domain=(0, 2), periodic=True)
        x = np.linspace(-7, 7, 400)
        run = solve("sp", (x, 2 * hat(x)), 0.3, domain=(-12, 9), periodic=True)
        self.assertAlmostEqual(run.fold_time, 0.2196694, delta=1e-4)


if __name__ == "__main__":
    unittest.main()
