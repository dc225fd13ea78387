"""`compare`: its numbers against independent ones, and that nothing passes by omission."""

import re
import subprocess
import sys
import unittest

import numpy as np

from comparisons import GLASS, WAVE, CompareTest
from support import EXAMPLES, PULSE, ROOT, SOLITON, loop, settings, table
from test_manual import blocks

BREATHER = """equation = "sp"
mesh.domain = [-70, 60]
time.end = 2
[initial]
solution = "sg-soliton"
p = [{ re = 0.28, im = 0.96 }, { re = 0.28, im = -0.96 }]
c = [{ im = "0.28/0.96" }, { im = "-0.28/0.96" }]
"""


def breather(y, t, m=0.28, n=0.96):
    """x and u, by the formula of Sakovich and Sakovich."""
    phi, psi = m * (y + t), n * (y - t)
    below = (m * np.sin(psi))**2 + (n * np.cosh(phi))**2
    u = 4 * m * n * (m * np.sin(psi) * np.sinh(phi) + n * np.cos(psi) * np.cosh(phi)) / below
    return y + 2 * m * n * (m * np.sin(2 * psi) - n * np.sinh(2 * phi)) / below - 4 * m, u


def distance_by_brute_force(x, u, curve, low, high):
    """From each point to the nearest of many straight pieces of the curve."""
    places = np.transpose(curve(np.linspace(low, high, 40001))[:2])
    start, chord = places[:-1], np.diff(places, axis=0)
    worst = 0
    for point in zip(x, u):
        offset = point - start
        share = np.clip(np.sum(offset * chord, 1) / np.sum(chord**2, 1), 0, 1)
        worst = max(worst, np.min(np.hypot(*(offset - share[:, None] * chord).T)))
    return worst


class Compare(CompareTest):
    def test_the_manuals_example_passes_and_fails_without_the_mean(self):
        found = dict(blocks(ROOT / "docs/verifying.md")[:4])
        words = found["sh"].split()[3:]
        for code, status, order in ((found["python"], 0, 2), (found["python"].replace(
                "(u[1:] + u[:-1]) / 2", "u[1:]"), 1, 1)):
            subprocess.run([sys.executable, "-c", code], cwd=self.folder, check=True)
            done = self.compare(found["toml"], *words, status=status, plots=True)
            self.assertAlmostEqual(self.last("order"), order, delta=0.1)
            self.assertEqual(self.rows("comparison.csv")[-1]["linf"], "")
            self.assertLess(30 * self.summary()["error_estimate"], self.last("distance"))
            if status == 0:
                self.assertEqual(done.stdout.split(), found["text"].split())
        self.assertEqual(self.summary()["status"], "failed")
        for name in ("profile", "error", "convergence"):
            self.assertGreater((self.out / f"{name}.png").stat().st_size, 5000)

    def test_errors_on_a_smooth_profile(self):
        x, u = breather(np.linspace(-70, 60, 700), 2)
        error = 1e-3 * np.exp(-x**2 / 20) * np.cos(2 * x)
        self.compare(BREATHER, self.write("a.csv", table("x,u", x, u + error)))
        near = abs(x) < 8
        known = distance_by_brute_force(x[near], (u + error)[near], lambda y: breather(y, 2), -9,
                                        12)
        for column, value in (("linf", max(abs(error))), ("distance", known), ("size", 1 / 700),
                              ("l2", 1e-3 * (10 * np.pi)**0.25 / 2**0.5), ("t", 2)):
            self.assertAlmostEqual(self.last(column) / value, 1, delta=2e-3, msg=column)
            self.assertEqual(self.summary()["files"][0][column], self.last(column))

    def test_distances_and_the_order_on_a_loop(self):
        y = np.linspace(-8, 8, 161)
        x, u, _ = loop(y, 1)
        files, known = [], []
        for size in (2, 0.1, 1e-3):
            moved = x + size * np.sin(3 * y) / np.cosh(y + 1), u + size * np.cos(y) * u
            files.append(self.write(f"{size}.csv", table("x,u", *moved)))
            known.append(distance_by_brute_force(*moved, lambda y: loop(y, 1), -20, 20))
        self.compare(SOLITON, *files, "--sizes", "1,1/2,0.05")
        self.assert_close(np.divide(self.column("comparison.csv", "distance"), known), [1] * 3,
                          1e-3)
        self.assertAlmostEqual(self.last("order"), np.log10(known[1] / known[2]), delta=1e-3)

    def test_each_scheme_shows_its_declared_order(self):
        listed = self.call("list").stdout
        declared = {name: 2 + int(excess) for name, keeps, excess
                    in re.findall(r"^  (\S+) +(\S+) +k\+(\d)", listed, re.MULTILINE)
                    if keeps != "E0"}  # which needs a periodic wave, and follows
        self.assertLessEqual({"h1": 3, "integration": 4}.items(), declared.items())
        for scheme, order in declared.items():
            with self.subTest(scheme):
                files = [
                    self.own_run(SOLITON, f"scheme={scheme}", "mesh.degree=2", "output.points=7",
                                 f"mesh.cells={cells}", to=f"n{cells}") for cells in (80, 160)
                ]
                self.compare(SOLITON, *files, "--order", order)
                self.assertAlmostEqual(self.last("order"), order, delta=0.2)
        wave = 'equation = "sp"\ntime.end = 0.5\nmesh.periods = 1\nscheme = "e0"\n' \
               'initial = { solution = "cn-wave", kappa = 0.3, a = 1.3 }\n'
        files = [self.own_run(wave, f"mesh.cells={cells}", "output.points=7", to=f"n{cells}")
                 for cells in (40, 80)]
        self.compare(wave, *files, "--order", 3, "--within", 1e-3)
        self.compare(wave, *files, "--order", 5, status=1)

    def test_our_own_files_pass_for_every_equation(self):
        bump = "0.4*x*exp(-x^2)"
        pair = f'{{ re = "{bump}", im = "0.2*(1-2*x^2)*exp(-x^2)" }}'
        for name in self.call("list").stdout.split():
            if not re.fullmatch(r"([a-z]+-)*sp", name):
                continue
            field = pair if "complex" in name or "defocusing" in name else f'"{bump}"'
            case = f'equation = "{name}"\ntime.end = 2\nmesh.domain = [-30, 7]\n'
            case += f"initial.u = {field}\n"
            case += f"initial.v = {field.replace('0.4', '0.3')}\n" * ("coupled" in name)
            with self.subTest(name):
                self.compare(case, self.own_run(case, "accuracy=1e-4"), "--within", 1e-4)
                self.assertEqual(self.column("comparison.csv", "t"), [0, 2])
                self.assertLess(30 * self.summary()["error_estimate"], self.last("distance"))

    def test_a_cusp_and_a_chosen_domain(self):
        cusp = SOLITON.replace('"sp"', '"modified-sp"')
        self.compare(cusp, self.own_run(cusp, "accuracy=1e-10", "output.points=300"), "--within",
                     1e-9)
        chosen = PULSE.replace("domain = [-10, 6]", "")
        self.compare(chosen, self.own_run(chosen), "--within", 1e-6)
        narrow = self.own_run(PULSE)
        self.assertIn("as mesh.domain",
                      self.compare(chosen, narrow, "--within", 1e-6, status=1).stderr)
        self.compare(chosen, narrow, "--within", 1e-6, *settings("mesh.domain=[-10,6]"))
        self.compare(PULSE, self.own_run(PULSE, "mesh.domain=[-30,20]"), "--within", 1e-6)

    def test_a_periodic_wave_may_start_anywhere_but_must_be_whole(self):
        own = np.loadtxt(self.folder / self.own_run(WAVE, "time.outputs=[1.5]"), delimiter=",",
                         skiprows=1)
        x, u = own[:-1, 2], own[:-1, 3]
        self.compare(WAVE, self.write("a.csv", table("x,u", x % 1 + 3, u)), "--within", 2e-6)
        part = self.write("a.csv", table("x,u", x[:len(x) // 2], u[:len(x) // 2]))
        self.assertIn("missing", self.compare(WAVE, part, "--within", 2e-6, status=1).stderr)

    def test_physical_units(self):
        own = self.own_run(GLASS, name="field.csv")
        self.compare(GLASS, "own/solution.csv", "--within", 1e-6)
        self.compare(GLASS, own, "--within", 2e-5)
        z, time, field = np.loadtxt(self.folder / own, delimiter=",", skiprows=1).T
        for unit, in_mm in (("nm", 1e6), ("μm", 1e3), ("microns", 1e3), ("cm", 0.1), ("m", 1e-3)):
            scaled = self.write("a.csv", table(f"z ({unit}),time_fs,field", z * in_mm, time, field))
            self.compare(GLASS, scaled, "--within", 2e-5)
        time, field = time[z > 0], field[z > 0]
        self.compare(GLASS, self.write("a.csv", table("Time (ps),field", time / 1e3, field + 100)))
        unit = float(
            re.search(r"u = 1 is (\S+)", (self.folder / "own/summary.json").read_text())[1])
        self.assertAlmostEqual(self.last("linf") * unit**0.5, 100, delta=1)
        late = self.write("a.csv", table("time_fs,field", time + 0.25, field))
        self.assertIn("by -0.25 fs", self.compare(GLASS, late, "--within", 1e-4, status=1).stderr)
        for header, advice in (("z,time_fs,field", "z_mm"), ("z_mm,time_fs,field (V/m)",
                                                             "head it")):
            wrong = self.write("a.csv", table(header, 0 * time + 0.5, time, field))
            self.assertIn(advice, self.compare(GLASS, wrong, status=2).stderr)
        self.assertIn("[medium]", self.compare(SOLITON, own, status=2).stderr)

    def test_a_folded_field_file_passes(self):
        steep = GLASS.replace("9e11", "1.2e13")
        self.compare(steep, self.own_run(steep, name="field.csv"), "--within", 1e-4)
        self.assertEqual(self.rows("comparison.csv")[-1]["l2"], "")

    def test_nothing_passes_by_omission(self):
        y = np.linspace(-8, 8, 401)
        self.compare(SOLITON, self.loop_file(y), "--within", 1e-10)
        self.compare(SOLITON, self.loop_file((y[1:] + y[:-1])[::-4] / 2), "--within", 1e-10)
        for kept, said in ((y[y > -3], "only a part"), (y[y < 4], "only a part"),
                           (y[9:10], "a part"), (y[abs(y + 1) > 0.9], "skips a loop"),
                           (y[abs(y - 2) > 0.4], "skips a part"), (y[::100], "skips"),
                           (y[[0, -1]], "skips a loop"), (y + 40, "outside")):
            done = self.compare(SOLITON, self.loop_file(kept), "--within", 1e-3, status=1)
            self.assertRegex(done.stderr, said)
        self.compare(SOLITON, self.loop_file(y[y < 4]), "--within", 0.05)
        start = self.write("a.csv", table("t,x,u", 0 * y, *loop(y, 0)[:2]))
        self.assertIn("stops at t = 0",
                      self.compare(SOLITON, start, "--within", 1, status=1).stderr)
        coupled = PULSE.replace('"sp"', '"coupled-sp"').replace("[mesh]", 'v = "exp(-x^2)"\n[mesh]')
        self.assertIn("no column is named v", self.compare(coupled, start, status=2).stderr)

    def test_few_rows_to_a_wave_are_no_omission(self):
        self.compare(BREATHER,
                     self.write("a.csv", table("x,u", *breather(np.arange(-70, 60, 0.7), 2))),
                     "--within", 1e-6)

    def test_what_cannot_be_told_does_not_pass(self):
        files = [self.loop_file(np.linspace(-8, 8, rows), name=f"{rows}.csv") for rows in (99, 200)]
        done = self.compare(SOLITON, *files, "--order", 2, status=1)
        self.assertIn("cannot be told", done.stderr)
        self.assertIn("cannot be told",
                      self.compare(SOLITON, files[0], "--within", 1e-16, status=1).stderr)
        case = (EXAMPLES / "measured-trace.toml").read_text().replace(
            '"synthetic-trace.txt"', f'"{EXAMPLES}/synthetic-trace.txt"')
        short = "medium.length_mm=0.1"
        own = self.own_run(case, short)
        done = self.compare(case, own, "--within", 1e-5, *settings(short), status=1)
        self.assertRegex(done.stderr, "initial data(.|\n)*cannot be told")

    def test_the_usual_slips_are_named_and_still_fail(self):
        for change, t, said in ((lambda x, u: (x, -u), 1, "u reversed"),
                                (lambda x, u: (-x, u), 1, "x reversed"),
                                (lambda x, u: (x + 4, u), 1, "in x by -4,"),
                                (lambda x, u: (x - 0.02, u), 1, r"in x by \+0.02,"),
                                (lambda x, u: (x, u), 1.01, "t = 1.01, .* 0.01 too many")):
            done = self.compare(SOLITON, self.loop_file(t=t, change=change), "--within", 1e-3,
                                status=1)
            self.assertRegex(done.stderr, "hint: .*" + said)
        own = np.loadtxt(self.folder / self.own_run(PULSE, "time.outputs=[0.48]"), delimiter=",",
                         skiprows=1)
        early = self.write("a.csv", table("x,u", *own[:, 2:4].T))
        self.assertRegex(
            self.compare(PULSE, early, "--within", 1e-3, status=1).stderr, "t = 0.48, .* too few")
        self.compare(PULSE, early, "--within", 1e-3, *settings("time.end=0.48"))
        wrong = self.loop_file(change=lambda x, u: (x, 1.1 * u))
        self.assertNotIn("hint", self.compare(SOLITON, wrong, "--within", 1e-3, status=1).stderr)

    def test_saved_forms_and_several_times(self):
        y = np.linspace(-8, 8, 101)
        x, u, _ = loop(y, 1)
        both = np.transpose([[t, *loop(one, t)[:2]] for one in y for t in (0.5, 1)])
        for text in (table("", x, u, separator=" "), table("U;X", u, x,
                                                           separator=";").replace(".", ","),
                     table("x\tu\tz", x, u, y, separator="\t").replace("\n",
                                                                       "\r\n").encode("utf-16"),
                     table("# Time,x,u", *both)):
            self.compare(SOLITON, self.write("a.txt", text), "--within", 1e-10)
        self.assertEqual(self.column("comparison.csv", "t"), [0.5, 1])

    def test_bad_input_is_refused_with_its_place_and_its_advice_works(self):
        good = self.loop_file(name="good.csv")
        rows = (self.folder / good).read_text().splitlines()
        for line, said in (("1,nan", "line 21: u is"), ("1", "line 21: this row"),
                           ("1,2+1j", "line 21: the field is complex"), ("1,1e200",
                                                                         "line 21: .* too large")):
            bad = self.write("bad.csv", "\n".join([*rows[:20], line, *rows[20:]]))
            self.assertRegex(self.compare(SOLITON, good, bad, status=2).stderr, "bad.csv, " + said)
        for words, said in ((["--order", 2], "two files"), (["--sizes", "1,2"], "for 1 file;"),
                            (["--within", "-1"], "positive"), (["--within", "nan"], "--within"),
                            ([good, "--order", 2], "--sizes"), (["none.csv"], "none.csv")):
            self.assertIn(said, self.compare(SOLITON, good, *words, status=2).stderr)
        columns = [np.ones(401), *loop(np.linspace(-8, 8, 401), 1)[:2]]
        self.assertIn("Head them",
                      self.compare(SOLITON, self.write("a", table("", *columns)), status=2).stderr)
        self.assertFalse(self.out.exists())
        self.compare(SOLITON,
                     self.write("=a,b.csv", table("t,x,u", *columns)).name, "--within", 1e-9)
        self.assertEqual(self.rows("comparison.csv")[0]["file"], "'=a,b.csv")

    def test_a_runs_folder_is_not_overwritten(self):
        self.run_case(SOLITON)
        before = (self.out / "summary.json").read_bytes()
        self.compare(SOLITON, self.out / "solution.csv", status=2)
        self.assertEqual((self.out / "summary.json").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
