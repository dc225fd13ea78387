"""`compare` on seeded answers whose errors and order are known, and on each after one mistake."""

import unittest

import numpy as np

from support import PULSE, ProgramTest, loop, table

SMOOTH, FOLDED = 0.25 + 1.1j, 1.0 + 0.3j
# By equation: the amplitudes alpha and beta, where it has a v.
FAMILIES = {"sp": None, "complex-sp": (1.0,), "coupled-sp": (2.0, 3.0),
            "coupled-complex-sp": (1.0, 0.6 - 0.5j)}


def in_toml(values):
    return ", ".join(f"{{ re = {complex(z).real}, im = {complex(z).imag} }}" for z in values)


class Soliton:
    """One soliton at t = 1 by its closed form, which owes nothing to the library."""

    def __init__(self, equation, folds):
        self.equation, self.amplitudes = equation, FAMILIES[equation] or (4.0,)
        self.is_complex = "complex" in equation
        self.p = (FOLDED if folds else SMOOTH) if self.is_complex else 1.0
        self.reach = 30 / self.p.real
        keys = "".join(f"{key} = [{in_toml([value])}]\n" for key, value
                       in zip(("p", "alpha", "beta"), (self.p, *self.amplitudes)))
        self.case = (f'equation = "{equation}"\ntime.end = 1\n'
                     f'mesh.domain = [{-self.reach}, {self.reach}]\n'
                     f'[initial]\nsolution = "soliton"\n{keys}')

    def at(self, y):
        phase, rate = self.p * y + 1 / self.p, (1 / self.p).real
        alpha, beta = self.amplitudes[0], self.amplitudes[-1]
        strength = np.sum(np.abs(self.amplitudes)**2) if self.is_complex else alpha * beta
        product = np.exp(2 * phase.real) * strength / (4 * rate)**2
        fields = {name: size * np.exp(phase) / (1 + product)
                  for name, size in zip("uv", self.amplitudes)}
        return {"x": y - 4 * rate * product / (1 + product), **fields,
                "rho": 1 - 8 * rate * self.p.real * product / (1 + product)**2}


class Breather(Soliton):
    """The smooth solution of the real equation, by the formula of Sakovich and Sakovich."""

    def __init__(self, equation):
        super().__init__(equation, False)
        self.reach = 100
        m, n = self.m, self.n = 0.28, 0.96
        p = in_toml([m + n * 1j, m - n * 1j])
        self.case = (f'equation = "{equation}"\ntime.end = 1\nmesh.domain = [-100, 100]\n'
                     f'[initial]\nsolution = "sg-soliton"\np = [{p}]\n'
                     f'c = [{in_toml([m / n * 1j, -m / n * 1j])}]\n')

    def at(self, y):
        m, n = self.m, self.n
        phi, psi = m * (y + 1), n * (y - 1)
        below = (m * np.sin(psi))**2 + (n * np.cosh(phi))**2
        u = 4 * m * n * (m * np.sin(psi) * np.sinh(phi) + n * np.cos(psi) * np.cosh(phi)) / below
        x = y + 2 * m * n * (m * np.sin(2 * psi) - n * np.sinh(2 * phi)) / below - 4 * m
        return {"x": x, "u": u}


SOLUTIONS = [(Breather("sp"), False), (Soliton("sp", True), True),
             (Soliton("coupled-sp", True), True),
             *((Soliton(name, folds), folds) for name in ("complex-sp", "coupled-complex-sp")
               for folds in (False, True))]


class Known(ProgramTest):
    def compare(self, case, *words, status=0, plots=False):
        return self.call("compare", self.write("case.toml", case), *words, "--out", self.out,
                         *([] if plots else ["--no-plots"]), status=status).stderr

    def file_of(self, name, columns):
        parts = {}
        for key, values in columns.items():
            is_complex = np.iscomplexobj(values) and key in "uv"
            parts |= ({f"{key}_re": values.real, f"{key}_im": values.imag} if is_complex
                      else {key: np.real(values)})
        return self.write(name, table(",".join(parts), *parts.values()))

    def answers(self, solution, random, order, at_y):
        """Two files' columns, with a bump of error in each quantity. Also the finer one's norms."""
        names = [name for name in solution.at(np.zeros(1)) if at_y or name in "uv"]
        bumps = {name: (random.uniform(0.3, 1) * 1e-4, random.uniform(-3, 1), random.uniform(1, 2),
                        np.exp(2j * random.uniform(0, 3)) if solution.is_complex and name in "uv"
                        else random.choice([-1, 1])) for name in names}
        files = []
        for rows in (1000, 2000):
            y = np.linspace(-solution.reach, solution.reach, rows + 1)
            columns = solution.at(y)
            place = y if at_y else columns["x"].copy()
            for name, (size, centre, width, turn) in bumps.items():
                columns[name] = columns[name] + turn * size * (2000 / rows)**order * np.exp(
                    -((place - centre) / width)**2)
            files.append({"y": y, **columns} if at_y else
                         {key: columns[key] for key in ("x", *names)})
        return files, {name: (size * (np.pi / 2 * width**2)**0.25, size)
                       for name, (size, _, width, _) in bumps.items()}

    def judge(self, solution, files, order, at_y, status):
        paths = [self.file_of(f"{i}.csv", columns) for i, columns in enumerate(files)]
        return self.compare(solution.case, *paths[::-1], "--order", order, "--within", 2e-4,
                            *(["--at", "y"] if at_y else []), status=status)

    def test_right_answers_pass_with_their_known_errors(self):
        random = np.random.default_rng(1)
        for solution, folds in SOLUTIONS:
            for at_y in (False, True):
                with self.subTest(solution.equation, folds=folds, at_y=at_y):
                    order = int(random.integers(1, 6))
                    # On a fold, an error that is a function of x would tear the curve apart.
                    files, known = self.answers(solution, random, order, at_y or folds)
                    self.judge(solution, files, order, at_y, 0)
                    self.assertAlmostEqual(float(self.rows("comparison.csv")[-1]["order"]), order,
                                           delta=0.05)
                    if at_y or not folds:
                        self.assert_errors(known, order)

    def assert_errors(self, known, order):
        found = {row["quantity"]: row for row in self.rows("errors.csv")}
        self.assertEqual(found.keys(), known.keys())
        for name, norms in known.items():
            for key, norm in zip(("l2", "linf"), norms):
                self.assertAlmostEqual(float(found[name][key]) / norm, 1, delta=0.01, msg=name)
                self.assertAlmostEqual(float(found[name][key + "_order"]), order, delta=0.03)
        fields = np.array([norms for name, norms in known.items() if name in "uv"])
        whole = self.rows("comparison.csv")[-1]
        self.assert_close([float(whole["l2"]) / np.linalg.norm(fields[:, 0]),
                           float(whole["linf"]) / max(fields[:, 1])], [1, 1], 0.01)

    def test_each_fails_after_one_slip(self):
        random = np.random.default_rng(2)

        def changed(columns, name, change):
            return columns | {name: change(columns[name])}

        def both(name, change):
            return lambda files, last: [changed(one, name or last, change) for one in files]

        def blown_up(files, last):
            noise = 1e3 * random.standard_normal(1001)
            return [changed(files[0], last, lambda values: values + noise), files[1]]

        mistakes = {
            "a wrong sign": both(None, np.negative),
            "few digits": both(None, lambda values: values.round(3)),
            "a stretched grid": both("x", lambda x: x[0] + (x - x[0]) * len(x) / (len(x) - 1)),
            "a blown-up coarse run": blown_up,
            "an early stop": lambda files, _: [{"t": 0.1 + 0 * one["x"], **one} for one in files],
            "half of the rows": lambda files, _: [
                {key: values[:len(values) // 2] for key, values in one.items()} for one in files],
            "a wrong finest file": lambda files, last: [
                files[0], changed(files[1], last, lambda values: 1.01 * values)]}
        for solution, folds in SOLUTIONS:
            at_y = bool(random.integers(2))
            files, known = self.answers(solution, random, 2, at_y or folds)
            self.judge(solution, files, 2, at_y, 0)
            last = "v" if "v" in known else "u"
            swap = {"swapped parts": both(last, lambda values: 1j * values.conj())}
            for name, mistake in (mistakes | swap if solution.is_complex else mistakes).items():
                with self.subTest(name, equation=solution.equation, folds=folds, at_y=at_y):
                    self.judge(solution, mistake(files, last), 2, at_y, 1)

    def test_each_limit_from_both_sides(self):
        solution, y = SOLUTIONS[1][0], np.linspace(-30, 30, 601)
        rho = loop(y, 1)[2]

        def judge(coarse, fine, *words, status=0):
            files = [self.file_of(f"{step}.csv", {"y": y[::step], "rho": rho[::step] + by})
                     for step, by in ((2, coarse), (1, fine))]
            return self.compare(solution.case, *files, "--at", "y", "--sizes", "2,1", *words,
                                status=status)

        judge(1, 0.99e-3, "--within", 1e-3)
        judge(1, 1.01e-3, "--within", 1e-3, status=1)
        judge(2**1.66 * 1e-3, 1e-3, "--order", 2)
        judge(2**1.64 * 1e-3, 1e-3, "--order", 2, status=1)
        self.assertNotIn("far above", judge(2**3.49 * 1e-3, 1e-3, "--order", 2))
        self.assertIn("far above", judge(2**3.51 * 1e-3, 1e-3, "--order", 2))
        judge(0.99, 0.2, "--order", 2)  # the pulse is 2 high
        self.assertIn("too far", judge(1.01, 0.2, "--order", 2, status=1))
        self.assertIn("stalled", judge(2**0.49 * 1e-3, 1e-3))
        self.assertNotIn("stalled", judge(2**0.51 * 1e-3, 1e-3))

    def test_the_table_of_a_dg_scheme(self):
        case = SOLUTIONS[1][0].case.replace("30.0", "10.0")
        for cells in (80, 160):
            self.call("run", self.write("h1.toml", 'scheme = "h1"\n' + case), "--no-plots", "--set",
                      f"mesh.cells={cells}", "--set", "output.points=400", "--out", cells)
        self.compare(case, "80/solution.csv", "160/solution.csv", "--at", "y", "--order", 3,
                     plots=True)
        self.out, out = self.folder / "160", self.out
        known = self.summary()["errors"]
        self.out = out
        for row in self.rows("errors.csv")[-3:]:
            self.assertAlmostEqual(float(row["l2"]) / known[row["quantity"]]["l2"], 1, delta=0.01)
        self.assertRegex((self.out / "errors.md").read_text(), "u L² .*ρ L∞ order")
        self.assertIn(r"\label{tab:errors}", (self.out / "errors.tex").read_text())

    def test_angles_count_modulo_a_turn_for_a_solution_and_for_a_pulse(self):
        y = np.linspace(-30, 30, 601)
        z = 4 * np.arctan(np.exp(y + 1))
        case = SOLUTIONS[1][0].case
        for change, status in ((-2 * np.pi, 0), (np.pi, 1)):
            self.compare(case, self.file_of("z.csv", {"y": y, "z": z + change}), "--at", "y",
                         "--within", 1e-9, status=status)
        y = np.linspace(-10, 6, 401)
        start = self.file_of("z.csv", {"y": y, "rho": 1 + 0 * y, "z": np.arctan(
            2 * (4 * y**3 - 6 * y) * np.exp(-y**2))})
        self.compare(PULSE, start, "--at", "y", "--within", 1e-7, "--set", "time.end=0")

    def test_our_own_pulses_pass_at_y_with_each_kind_of_label(self):
        wave = ('equation = "sp"\ninitial.u = "0.3 * sin(x)"\ntime.end = 1\n'
                'mesh = { domain = [0, "2*pi"], periodic = true }\n')
        for case in (PULSE, PULSE.replace('"sp"', '"modified-sp"').replace("a = 2", "a = 0.5"),
                     'scheme = "sg"\n' + PULSE.replace("a = 2", "a = 0.5"), wave):
            self.call("run", self.write("own.toml", case), "--no-plots", "--force", "--set",
                      "accuracy=1e-8", "--out", "own")
            self.compare(case, "own/solution.csv", "--at", "y", "--within", 1e-5)
            self.assertLess(self.summary()["error_estimate"], 1e-6)

    def test_averages_over_unequal_cells_and_over_a_fold(self):
        case = SOLUTIONS[1][0].case
        edges = 30 * np.sinh(np.linspace(-2, 2, 301)) / np.sinh(2)
        centres = (edges[1:] + edges[:-1]) / 2
        means = {"u": np.diff(4 * np.arctan(np.exp(edges + 1))) / np.diff(edges),
                 "rho": np.diff(loop(edges, 1)[0]) / np.diff(edges)}
        file = self.file_of("a.csv", {"y": centres, **means})
        self.compare(case, file, "--at", "y", "--averages", "--within", 1e-11)
        self.assertIn("as cell averages",
                      self.compare(case, file, "--at", "y", "--within", 1e-11, status=1))
        wide = ("--at", "y", "--averages", "--set", "mesh.domain=[-31,30]")
        self.assertIn("as mesh.domain", self.compare(case, file, *wide, status=2))
        in_x = self.file_of("b.csv", {"x": centres, "u": means["u"]})
        self.assertIn("add --at y", self.compare(case, in_x, "--averages", status=2))
        self.assertIn("t,y,u,rho,x,z", self.compare(case, in_x, "--at", "y", status=2))


if __name__ == "__main__":
    unittest.main()
