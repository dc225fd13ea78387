"""The plain forms in the program, and the manual's scheme in it, with and without mistakes."""

import re
import subprocess
import time
import unittest

from studies import study
from support import BUILD, EXAMPLES, PULSE, ROOT, SOLITON, ProgramTest

ORDERS = """kind = "orders"
title = "One soliton"
cells = [80, 160]
vary.mesh.degree = [1, 2]
[case]
equation = "sp"
scheme = "h1"
initial = { solution = "soliton", p = [1], alpha = [4] }
mesh.domain = [-8, 8]
time = { end = 0.5, tolerance = 1e-13 }
"""


class PlainForms(ProgramTest):
    def test_a_plain_case_has_the_kernels_answer_in_other_bits(self):
        for case, keys in ((SOLITON, ["scheme=h0"]), (PULSE, ["scheme=sg-integration"])):
            runs = []
            for plain in ("false", "true"):
                self.run_case(case, *keys, f"plain={plain}", "output.probes=[-3,-1,0.5,2]")
                runs.append(self.column("probes.csv", "u"))
            self.assert_close(*runs, 1e-10)
            self.assertNotEqual(*runs)

    def test_a_scheme_without_one_is_refused_and_the_default_has_one(self):
        for scheme in ("sg-h2", "collocation"):
            said = self.run_case(PULSE, "plain=true", f"scheme={scheme}", status=2).stderr
            self.assertRegex(said, "no plain form.*name one of h0, ")
        self.run_case(PULSE, "plain=true")
        self.assertEqual(self.summary()["scheme"], "integration")

    def test_reproduce_runs_them_under_both_readings_against_the_same_references(self):
        values = []
        for flags in ((), ("--plain",)):
            self.call("reproduce", "table6", "--no-plots", *flags)
            values.append([self.column(name, "value") for name in ("results.csv", "as_run.csv")])
        for kernels, plain in zip(*values):
            self.assert_close(kernels, plain, 1e-12)
            self.assertGreater(sum(a != b for a, b in zip(kernels, plain)), 24)
        self.assertIn("reproduce table6 --plain", (self.out / "report.html").read_text())
        stored = self.use_own_installation() / "reference/stored/table6.csv"
        stored.write_text(re.sub(r",\d\.", ",11.", stored.read_text(), count=1))
        self.call("reproduce", "table6", "--no-plots", "--plain", status=1)

    def test_each_file_is_short_opens_with_its_section_and_needs_no_private_header(self):
        manual = (ROOT / "docs/schemes.md").read_text()
        files = sorted((ROOT / "solver/plain").glob("*.cpp"))
        self.assertEqual(len(files), 10)
        for file in files:
            self.assertRegex(file.read_text(), r"^// Section 2\.\d\.\d")
            self.assertEqual(re.findall('#include "(.*)"', file.read_text()), ["plain/schemes.hpp"])
            self.assertIn(file.name, manual)
        example = (EXAMPLES / "h1_theta.cpp").read_text()
        self.assertIn(example, manual)
        self.assertLess(example.count("\n"), 40)


class OwnScheme(ProgramTest):
    def setUp(self):
        super().setUp()
        self.program = BUILD / "bin/shortpulse-with-schemes"

    def trial(self, scheme, *studies, status=0):
        return self.call("reproduce", *studies, "--scheme", scheme, "--no-plots",
                         status=status).stderr

    def test_the_example_keeps_its_promises_and_stands_beside_the_paper(self):
        said = self.trial("H1-Theta", "orders", "drift", "table4", "table6")
        for line in ("h1-theta promises order k+1 in u, order k+1 in rho, and to keep H1.",
                     "orders    pass  (theory: 145 hold)", "drift     pass  (theory: 2 hold)",
                     "table4    pass",
                     "Not run, because h1-theta is on the CD route, and the cases are not: table6"):
            self.assertIn(line, said)
        self.assertIn("h1-theta, complex-modified-sp", (self.out / "tables/drift.md").read_text())
        self.assertRegex((self.out / "tables/table4.tex").read_text(),
                         "(?s)Integration.*h1-theta")
        for words in ("cases, solved by h1-theta.",
                      "reproduce orders drift table4 table6 --scheme h1-theta<"):
            self.assertIn(words, (self.out / "report.html").read_text())

    def test_a_trial_says_what_the_scheme_promises_and_why_it_cannot_take_a_case(self):
        stepped = self.write("stepped.toml", study("time-orders"))
        wave = self.write("wave.toml", study("drift", case={
            "initial.solution": '"cn-wave"', "initial.p": None, "initial.alpha": None,
            "initial.kappa": 0.3, "initial.a": 1.3, "mesh.domain": None, "mesh.periods": 1}))
        self.assertIn("h0 takes no periodic problems", self.trial("h0", wave, status=2))
        self.assertIn("h0-dissipative limits its step",
                      self.trial("h0-dissipative", stepped, status=2))
        self.assertIn("h0 promises order k+1 (k+0 for odd k) in u, order k+1 (k+0 for odd k) in "
                      "rho, and to keep H0.", self.trial("h0", stepped))

    def test_each_slip_fails_and_the_promise_is_named(self):
        orders = self.write("mine.toml", ORDERS)
        self.trial("h1-theta", orders)
        for scheme, name, promise in (
                ("wrong-rate", orders, r"has order 2 in u: -?0\."),
                ("wrong-rate", "drift", "wrong-rate runs to the end of sp at P2"),
                ("wrong-flux", orders, "has order 3 in rho"),
                ("wrong-order", orders, "has order 4 in u: [23]"),
                ("wrong-invariant", "drift", "lets H0 drift only")):
            self.assertRegex(self.trial(scheme, name, status=1), "breaks a promise: .*" + promise)

    def test_a_trial_that_checks_nothing_does_not_pass(self):
        self.assertIn("about the equations", self.trial("h1-theta", "table1", status=2))
        self.assertIn("h1-theta", self.trial("h1-thet", "drift", status=2))
        self.trial("", "drift", status=2)
        self.assertRegex(self.trial("h0-integration", "drift", status=1),
                         "(?s)not judged.*the study orders checks one")
        self.assertIn("not judged", self.trial("h0-integration", "drift", "table4"))

    def test_it_is_a_scheme_like_the_others(self):
        self.assertRegex(self.call("list").stdout,
                         r"(?s)complex-sp .* h1-theta.*h1-theta +H1 +k\+1")
        case = self.write("case.toml", SOLITON)
        table = self.call("converge", case, "--set", "scheme=h1-theta", "--cells", "80,160",
                          "--no-plots").stdout
        self.assertRegex(table, r"160 +u +\S+ +(3\.[89]|4\.0)")
        mine = self.write("mine.toml", ORDERS.replace('"h1"', '"h1-theta"'))
        self.call("accept", mine, "--reason", "First results")
        self.call("reproduce", mine, "--no-plots", "--out", "study")

    def test_its_run_goes_on_from_a_checkpoint(self):
        case = 'scheme = "h1-theta"\noutput.checkpoint_seconds = 0.01\n' + SOLITON.replace(
            "end = 1", 'end = 1\nintegrator = "rk4"\nstep = 2e-4')
        words = [self.program, "run", self.write("case.toml", case), "--out", self.out,
                 "--no-plots"]
        with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
            while not (self.out / "checkpoint.bin").exists() and process.poll() is None:
                time.sleep(0.001)
            process.kill()
        self.assertFalse((self.out / "summary.json").exists())
        said = self.run_case(case, flags=("--no-plots", "--resume")).stderr
        self.assertNotIn("no checkpoint", said)
        resumed = self.summary()["errors"]
        self.run_case(case)
        self.assertEqual(self.summary()["errors"], resumed)

    def test_a_name_that_is_taken_is_refused(self):
        done = subprocess.run([BUILD / "bin/shortpulse-with-a-namesake", "list"], text=True,
                              capture_output=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("there is a scheme h1 already", done.stderr)


if __name__ == "__main__":
    unittest.main()
