import fcntl
import unittest

from support import PULSE, ProgramTest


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


if __name__ == "__main__":
    unittest.main()
