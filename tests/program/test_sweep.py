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


if __name__ == "__main__":
    unittest.main()
