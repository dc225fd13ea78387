"""What `run` and `converge` compute and write."""

import math
import os
import resource
import unittest

import numpy as np

from support import EXAMPLES, PULSE, SOLITON, ProgramTest, settings, table


def samples(count, noise=0.0):
    xs = [-8 + 16 * i / count for i in range(count + 1)]
    return "x,u\n" + "".join(
        f"{x!r},{0.3 * x * math.exp(-x * x) + noise * math.sin(1e4 * x * x)!r}\n" for x in xs)


FROM_FILE = 'equation = "sp"\naccuracy = 1e-8\ninitial.file = "pulse.csv"\ntime.end = 1\n'


class Run(ProgramTest):
    def test_every_example_runs_and_draws(self):
        for example in sorted(EXAMPLES.glob("*.toml")):
            self.call("run", example)
            for name in ("profiles.png", "spacetime.png", "invariants.png", "profiles.gp"):
                self.assertTrue((self.out / example.stem / name).exists(), f"{example}: {name}")
        self.assertTrue((self.out / "wave-packet/spectrum.png").exists())
        self.assertFalse((self.out / "wave-train/spectrum.png").exists())
        self.assertEqual((self.out / "wave-train/animation.gif").read_bytes()[:3], b"GIF")

    def test_the_wave_packet_has_its_known_values(self):
        self.run_case((EXAMPLES / "wave-packet.toml").read_text())
        found = [float(row["u"]) for row in self.rows("probes.csv") if row["t"] == "5"]
        known = [-0.0462165601, -0.1578434524, 0.1944074402, -0.1867993595, -0.0885598747]
        for ours, theirs in zip(found, known, strict=True):
            self.assertAlmostEqual(ours, theirs, delta=1e-8)
        self.assertLessEqual(self.summary()["error_estimate"], 1e-8)
        self.assertIsNone(self.summary()["fold_time"])

    def test_a_breaking_pulse_reports_its_fold_and_every_branch(self):
        probes = [round(-1 + 0.01 * i, 2) for i in range(200)]
        self.run_case(PULSE, f"output.probes={probes}", "time.outputs=[0.5]")
        self.assertAlmostEqual(self.summary()["fold_time"], 0.2196694, delta=1e-7)
        self.assertLessEqual(self.summary()["error_estimate"], 1e-6)
        xs = [row["x"] for row in self.rows("probes.csv")]
        self.assertEqual({xs.count(x) for x in xs}, {1, 3})

    def test_the_resolved_case_runs_again_to_the_same_bits(self):
        self.write("pulse.csv", samples(400))
        for text in (SOLITON, PULSE, FROM_FILE):
            self.run_case(text)
            self.call("run", self.out / "resolved.toml", "--out", "again", "--no-plots", "--force")
            self.assertEqual((self.folder / "again/solution.csv").read_bytes(),
                             (self.out / "solution.csv").read_bytes())

    def test_a_case_file_may_be_saved_in_any_usual_way(self):
        self.run_case(SOLITON)
        clean = (self.out / "solution.csv").read_bytes()
        for form in (SOLITON.replace("\n", "\r\n").encode("utf-8-sig"), SOLITON.encode("utf-16"),
                     SOLITON.upper().encode()):
            self.run_case(form, env={"LC_ALL": "de_DE.UTF-8"})
            self.assertEqual((self.out / "solution.csv").read_bytes(), clean)

    def test_complex_fields_have_two_columns(self):
        self.run_case(SOLITON, "equation=complex-sp", "initial.p=[{re=1,im=0.5}]")
        self.assertEqual(list(self.rows("solution.csv")[0])[:5], ["t", "y", "x", "u_re", "u_im"])
        self.assertLess(self.summary()["errors"]["u"]["linf"], 1e-3)

    def test_samples_beyond_the_right_end_are_named_with_their_size_and_place(self):
        x = np.linspace(-7, 21, 561)
        u = 0.3 * x * np.exp(-x**2) + 0.02 * (1 - 2 * (x - 14)**2) * np.exp(-(x - 14)**2)
        self.write("pulse.csv", table("x,u", x, u))
        said = self.run_case(FROM_FILE, "mesh.domain=[-10,7]", status=1).stderr
        size, place = self.numbers("as large as # lie beyond the right end, near x = #", said)
        self.assert_close([size / 0.02, place / 14], [1, 1], 0.02)

    def test_a_title_may_start_like_a_list(self):
        self.run_case(SOLITON, "title=[draft")
        self.assertEqual(self.summary()["title"], "[draft")
        self.assertIn("cannot read the list",
                      self.run_case(SOLITON, "mesh.domain=[1,", status=2).stderr)

    def test_an_accuracy_that_cannot_be_met_fails_and_says_what_was_reached(self):
        self.assertRegex(self.run_case(SOLITON, "accuracy=1e-17", status=1).stderr,
                         r"\de-1\d was reached")
        self.assertIn("not negligible at the right end",
                      self.run_case(PULSE, "mesh.domain=[-10,2]", status=1).stderr)
        for text in (samples(40), samples(400, noise=1e-6)):
            self.write("pulse.csv", text)
            self.assertIn("too coarse or noisy", self.run_case(FROM_FILE, status=1).stderr)
            self.assertEqual(self.summary()["status"], "inaccurate")

    def test_radiation_that_leaves_is_reported(self):
        self.assertIn("has left the domain", self.run_case(PULSE, "time.end=3").stderr)
        self.assertGreater(self.summary()["fraction_left"], 1e-4)
        self.run_case(PULSE, "time.end=3", "equation=coupled-sp", "initial.v=x*exp(-x^2)")
        self.assertTrue(0 < self.summary()["fraction_left"] < 1, "H0 starts at zero here")

    def test_e0_stops_where_the_wave_breaks(self):
        done = self.run_case(PULSE, "scheme=e0", "mesh.cells=100", "mesh.domain=[-8,8]", status=1)
        self.assertIn("hodograph", done.stderr)
        self.assertEqual({row["t"] for row in self.rows("solution.csv")}, {"0"})

    def test_a_run_that_blows_up_names_the_time_and_keeps_its_output(self):
        done = self.run_case(SOLITON, "scheme=h0-dissipative", "time.integrator=rk4", "time.step=2",
                             "time.end=1000", status=1)
        self.assertRegex(done.stderr, r"broke down at t = \d")
        self.assertEqual({row["t"] for row in self.rows("solution.csv")}, {"0"})

    def test_a_title_stays_text(self):
        title = "`touch ran` @x \"; system 'touch ran' \\"
        self.run_case(SOLITON, f"title={title}", "output.animation=true", flags=())
        self.assertEqual(self.summary()["title"], title)
        self.assertIn("`touch ran` @x", (self.out / "profiles.svg").read_text())
        self.assertEqual(list(self.folder.rglob("ran")), [])

    def test_converge_finds_the_order_with_an_exact_solution_and_without(self):
        for text in (SOLITON, PULSE):
            self.call("converge", self.write("case.toml", text), "--cells", "80,160,320",
                      "--out", self.out, "--force", *settings("mesh.degree=2"))
            finest = [row for row in self.rows("convergence.csv") if row["quantity"] == "u"][-1]
            self.assertAlmostEqual(float(finest["l2_order"]), 4, delta=0.15)

    def test_converge_marks_its_cells_on_the_axis(self):
        self.call("converge", self.write("case.toml", SOLITON), "--cells", "100,128", "--out",
                  self.out)
        for cells in (100, 128):
            self.assertIn(f">{cells}<", (self.out / "convergence.svg").read_text())

    def test_a_blow_up_ends_clearly_under_a_memory_cap(self):
        text = 'equation = "coupled-sp"\ntime.end = 10\n' \
               'initial = { u = "3*exp(-x^2)", v = "-3*exp(-x^2)" }\n'
        sanitised = "sanitize" in os.environ.get("CXXFLAGS", "")
        done = self.run_case(text, status=1, preexec_fn=None if sanitised else lambda: (
            resource.setrlimit(resource.RLIMIT_AS, (500 << 20, 500 << 20))))
        self.assertRegex(done.stderr, r"broke down at t = 1\.418\d+.*blows up")

    def test_a_domain_that_is_left_out_keeps_the_pulse(self):
        text = 'equation = "sp"\ninitial.u = "0.2*exp(-((x-50)/3)^2)*sin(3*x)"\ntime.end = 200\n' \
               'output.probes = [-300, 20, 28, 45, 500]\n'
        self.run_case(text, "mesh.domain=[-400,600]")
        known = self.column("probes.csv", "u")
        for pairs in ((), ('mesh.domain=["auto",70]',)):
            self.run_case(text, *pairs)
            self.assert_close(self.column("probes.csv", "u"), known, 1e-6)
            self.assertLess(self.summary()["fraction_left"], 1e-6)
        self.run_case(text, "output.probes=[]", "initial.u=0.1*x*exp(-x^2)", "time.end=5")
        self.assertTrue(1e-7 < self.summary()["fraction_left"] < 1e-3)
        words = self.run_case(text, "output.probes=[]", "initial.u=0.1*exp(-x^2)",
                              "time.end=1").stderr
        self.assertIn(f"warning: {100 * self.summary()['fraction_left']:.2g}% of the pulse", words)
        self.assertIn("does not die away", self.run_case(text, "initial.u=sin(x)", status=2).stderr)

    def test_converge_puts_a_plateau_in_words(self):
        done = self.call("converge", self.write("case.toml", SOLITON), "--cells", "100,200",
                         "--out", self.out, "--no-plots",
                         *settings("mesh.degree=8", "time.integrator=rk4", "time.step=0.1"))
        self.assertIn("levelled off", done.stderr)
        self.assertEqual({row["l2_order"] for row in self.rows("convergence.csv")}, {""})


if __name__ == "__main__":
    unittest.main()
