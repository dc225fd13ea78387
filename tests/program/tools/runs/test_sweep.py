import fcntl
import json
import re
import unittest

from support import EXAMPLES, PULSE, SOLITON, ProgramTest, settings


class Sweep(ProgramTest):
    def sweep(self, amplitudes, *words, status=0):
        self.call("sweep", self.write("case.toml", PULSE), "--vary", f"parameters.a={amplitudes}",
                  "--vary", "mesh.domain=[-10,6],[-9,7]", "--out", self.out, *words, status=status)

    def finished(self):
        return {path: path.stat().st_mtime_ns for path in self.out.glob("runs/*/summary.json")}

    def test_shards_share_the_runs_and_a_last_call_gathers_them(self):
        self.sweep("2,3,4", "--shard", "1/2")
        self.assertEqual(len(self.finished()), 3)
        self.sweep("2,3,4", "--shard", "2/2")
        before = self.finished()
        self.assertFalse((self.out / "sweep.csv").exists())
        self.sweep("2,3,4")
        self.assertEqual(self.finished(), before)
        rows = self.rows("sweep.csv")
        self.assertEqual([row["parameters.a"] for row in rows], list("223344"))
        self.assertAlmostEqual(float(rows[1]["fold_time"]), 0.2196694, delta=1e-7)
        self.assertTrue((self.out / "sweep.png").exists())

    def test_a_failed_run_has_its_row_and_the_others_finish(self):
        self.sweep("2,1/0", "--no-plots", status=1)
        rows = self.rows("sweep.csv")
        self.assertEqual([row["status"] for row in rows], ["ok", "ok", "failed", "failed"])
        self.assertIn("finite", rows[2]["message"])

    def test_an_empty_summary_is_run_again_and_a_busy_run_is_not_called_failed(self):
        self.sweep("2:0.5:3", "--no-plots")
        self.assertEqual(self.column("sweep.csv", "parameters.a"), [2, 2, 2.5, 2.5, 3, 3])
        emptied, busy = (self.out / row["folder"] for row in self.rows("sweep.csv")[:2])
        (emptied / "summary.json").write_text("")
        (busy / "summary.json").unlink()
        with open(busy / ".shortpulse-run.files") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            self.sweep("2:0.5:3", "--no-plots", status=1)
        self.assertEqual([row["status"] for row in self.rows("sweep.csv")],
                         ["ok", "running", "ok", "ok", "ok", "ok"])

    def test_the_plot_has_a_curve_for_each_other_setting(self):
        self.sweep("linspace(2, 4, 3)")
        blocks = (self.out / "sweep.dat").read_text().strip().split("\n\n\n")
        folds = self.column("sweep.csv", "fold_time")
        for curve, block in enumerate(blocks):
            points = [tuple(map(float, line.split())) for line in block.splitlines()[2:]]
            self.assertEqual(points, list(zip((2, 3, 4), folds[curve::2])))
        self.assertEqual(len(blocks), 2)

    def test_errors_are_drawn_and_a_missing_plot_is_explained(self):
        case = self.write("case.toml", SOLITON)
        self.call("sweep", case, "--vary", "time.step=0.2,0.1,0.05", "--out", self.out,
                  *settings("time.integrator=rk4"))
        errors = [json.loads((self.out / row["folder"] / "summary.json").read_text())["errors"]
                  for row in self.rows("sweep.csv")]
        self.assertCountEqual(self.curves("sweep.dat")[-1].T.tolist(),
                              [[step, one["u"]["l2"]] for step,
                               one in zip((0.2, 0.1, 0.05), errors)])
        said = self.call("sweep", case, "--vary", "scheme=h0,h1", "--out", self.folder / "names")
        self.assertIn("there is no plot, since scheme is no number", said.stderr)

    def test_the_plot_says_if_it_leaves_curves_out(self):
        for count in (12, 13):
            said = self.call("sweep", self.write("case.toml", PULSE), "--vary", "parameters.a=2,3",
                             "--vary", f"time.end=linspace(0.4, 0.5, {count})", "--out", self.out)
            for text in (said.stderr, (self.out / "sweep.svg").read_text()):
                self.assertEqual(f"first 12 of {count} curves" in text, count > 12)

    def test_force_runs_again_what_is_stale_or_damaged(self):
        self.sweep("2", "--no-plots")
        sound = self.column("sweep.csv", "fold_time")
        stale, damaged = (self.out / row["folder"] for row in self.rows("sweep.csv"))
        summary = json.loads((stale / "summary.json").read_text())
        summary["fold_time"], summary["build"]["version"] = 9.9, "1.0.0"
        (stale / "summary.json").write_text(json.dumps(summary))
        (damaged / "summary.json").unlink()
        (damaged / "checkpoint.bin").write_text("")
        self.sweep("2", "--no-plots", status=1)
        rows = self.rows("sweep.csv")
        self.assertRegex(rows[0]["warnings"], "1.0.0 computed are reused; --force")
        self.assertRegex(rows[1]["message"], "damaged; --force runs it again$")
        self.sweep("2", "--no-plots", "--force")
        self.assertEqual(self.column("sweep.csv", "fold_time"), sound)

    def test_sweep_and_converge_say_all_that_run_says(self):
        def remarks(command, *words):
            said = self.call(command, case, *settings(*pairs), *words, "--out", command, "--force",
                             "--no-plots").stderr
            return re.findall(r"(?m)^(?:note|warning): .*", said)

        pulse = self.write("case.toml", PULSE)
        for case, pairs in ((pulse, ["mesh.domain=[-15,1.5]"]),
                            (pulse, ["mesh.domain=[-100,6]", "mesh.degree=0"]),
                            (pulse, ["scheme=h1", "flux.mu=1", "time.step=0.1"]),
                            (pulse, ["time.integrator=rk4", "time.tolerance=1e-9"]),
                            (pulse, ["output.probes=[-50]"]),
                            (EXAMPLES / "from-samples.toml", ["scheme=h1", "flux.mu=1"])):
            with self.subTest(pairs):
                of_run = remarks("run", "--set", "mesh.cells=160")
                self.assertTrue(of_run)
                self.assertEqual(remarks("sweep", "--vary", "mesh.cells=160"), of_run)
                self.assertLessEqual(set(of_run), set(remarks("converge", "--cells", "160")))
        case, pairs = pulse, ["time.integrator=rk4"]
        self.assertEqual(remarks("converge", "--cells", "160,320"), [])

    def test_a_remark_names_its_runs_and_is_repeated_for_those_that_have_finished(self):
        for _ in range(2):
            said = self.call("sweep", self.write("case.toml", PULSE), "--set", "mesh.cells=160",
                             "--vary", "mesh.domain=[-15,6],[-15,1.5]", "--out", self.out,
                             "--no-plots").stderr
            self.assertRegex(said, r"warning: .* \(for \[-15,1.5\]\)")
            self.assertEqual([bool(row["warnings"]) for row in self.rows("sweep.csv")],
                             [False, True])

    def test_a_remark_names_four_runs_and_counts_the_rest(self):
        for count, rest in ((4, ")"), (6, "; and 2 more)")):
            probes = ",".join(f"[{-50 - i}]" for i in range(count))
            said = self.call("sweep", self.write("case.toml", PULSE), "--set", "time.end=0",
                             "--vary", f"output.probes=[0],{probes}", "--out", self.out, "--force",
                             "--no-plots").stderr
            self.assertIn("(for [-50]; [-51]; [-52]; [-53]" + rest, said)


if __name__ == "__main__":
    unittest.main()
