"""Bad input gets exit 2 and its cause, and no output is touched."""

import unittest

from support import PULSE, SOLITON, ProgramTest


class BadInput(ProgramTest):
    def refused(self, text, pairs, cause):
        with self.subTest(pairs or text[:80]):
            self.assertRegex(self.run_case(text, *pairs, status=2).stderr, cause)
            self.assertFalse(self.out.exists())

    def test_faults_in_the_file_have_their_place(self):
        for old, new, cause in (
                ("cells =", "cels =", r"case.toml:8:\d+: .*'mesh.cels'; did you mean 'cells'"),
                ("41", "true", r"case.toml:8:\d+: mesh.cells: must be a number"),
                ("end = 1", "end = nan", r"case.toml:11:\d+: time.end: must be a finite"),
                ("end = 1", "end = .5", "case.toml:11:"),
                ("end = 1", "", "'time.end' is missing"),
                ("end = 1", "end = 1\nEND = 2", "given twice")):
            self.refused(SOLITON.replace(old, new), (), cause)

    def test_wrong_values(self):
        for *pairs, cause in (
                ("equation=sb", "did you mean 'sp'"),
                ("equation=complex-sp", "scheme=sg", "has no scheme sg; it has h0"),
                ("initial.p=[1,1]", "initial.alpha=[1,2]", "singular"),
                ("initial.alpha=[1,2]", "one entry for each p"),
                ("time.outputs=[0,2]", "not between 0 and time.end"),
                ("time.end=1/0", "finite"),
                ("mesh.domain=[1,0]", "left < right"),
                ("mesh.cells=1.5", "whole number"),
                ("mesh.cells=-1", "whole number"),
                ("mesh=3", "must be a table"),
                ("mesh.edges=[0,1]", "one or the other"),
                ("scheme=e0", "multivalued"),
                ("flux.closure=ghost", "flux.closure: .*needs the central flux"),
                ("flux.closure=ghost", "scheme=h0-dissipative", "with mu = 0"),
                ("flux.closure=ghost", "scheme=h0", "mesh.degree=2", "singular.* 41 cells"),
                ("flux.gamma=quotient", "flux.gamma: .*integration has no flux of gamma"),
                ("flux.gamma=quotient", "scheme=h0-dissipative", "has a flux of its own"),
                ("flux.gamma=upwind", "scheme=h0", "central, quotient"),
                ("format=2", "reads format 1"),
                ("nonsense", "KEY=VALUE")):
            self.refused(SOLITON, pairs, cause)

    def test_wrong_pulses(self):
        for *pairs, cause in (
                ("initial.u=sqrt(x)", "not finite at x"),
                ("initial.u=exp(-y^2)", "cannot read the formula"),
                ("initial.u=0,5*x", "comma"),
                ("flux.closure=ghost", "scheme=h0", "data at both ends"),
                ("initial.u=0.3*Exp[-x^2]", "(?s)round brackets.*functions are abs.*sech"),
                ("initial.u=exp(3j*x)", "in parts, as in { re ="),
                ("parameters={a='b', b='2*a'}", "circle: a uses b uses a"),
                ("initial.u=0*x", "no pulse was found.*units"),
                ("initial.u=exp(-(x/1e-14)^2)*cos(2e15*x)", "no pulse was found.*units"),
                ("initial.clean=true", "is for the samples"),
                ("time.outputs=0:1", "FIRST:STEP:LAST"),
                ("initial.v=x", "unknown key"),
                ("initial.u={re='x'}", "sp is real; give one formula"),
                ("equation=defocusing-modified-sp", "too steep"),
                ("scheme=e0", "initial.u=0.5", "mean is 0.5")):
            self.refused(PULSE, pairs, cause)
        from_file = 'equation = "sp"\ninitial.file = "pulse.csv"\ntime.end = 1\n'
        self.refused(from_file, (), "cannot read .*pulse.csv")
        self.write("pulse.csv", "x,u\n0,1\n1,nan\n")
        self.refused(from_file, (), "pulse.csv, line 3")

    def test_limits(self):
        for *pairs, cause in (
                ("mesh.cells=1e12", "limit of 10000000"),
                ("mesh.degree=13", "limit of 12"),
                ("mesh.cells=1e7", "mesh.degree=12", "unknowns"),
                ("time.integrator=rk4", "time.step=1e-12", "steps"),
                ("mesh.cells=1e6", "output.points=1000", "rows of output"),
                ("time.end=1e300", "limit")):
            self.refused(SOLITON, pairs, cause)
        self.refused(SOLITON + "#" * 5_000_000, (), "limit")
        self.refused("a." * 100_000 + "a = 1", (), "limit")

    def test_wrong_usage(self):
        case = self.write("case.toml", SOLITON)
        for words in ((), ("frobnicate",), ("run",), ("run", "absent.toml"), ("run", "."),
                      ("reproduce", "table9"), ("run", case, "--jobs", "0"),
                      ("converge", case, "--cells", "-1,10"), ("sweep", case, "--vary", "x"),
                      ("sweep", case, "--vary", "mesh.cels=1,2"),
                      ("sweep", case, "--vary", "mesh.cells=1,2", "--shard", "3/2")):
            self.assertTrue(self.call(*words, status=2).stderr, words)
            self.assertFalse(self.out.exists(), words)


if __name__ == "__main__":
    unittest.main()
