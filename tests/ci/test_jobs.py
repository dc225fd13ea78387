"""ci/jobs, on made-up cgroups."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

JOBS = Path(__file__).resolve().parents[2] / "ci/jobs"
CORES = len(os.sched_getaffinity(0))


class Jobs(unittest.TestCase):
    def jobs_with(self, groups, files, **options):
        root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        named = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        for name, text in {"proc/self/cgroup": groups, **named}.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text + "\n")
        return int(subprocess.check_output([JOBS, root], **options,
                                           env={"PATH": os.environ["PATH"],
                                                "OMP_NUM_THREADS": "1"}))

    def test_the_least_quota_of_version_2(self):
        for outer, inner, jobs in (("max", "max", CORES), ("50000", "max", 1),
                                   ("max", "150000", min(CORES, 2))):
            files = {"a/cpu.max": f"{outer} 100000", "a/b/cpu.max": f"{inner} 100000"}
            self.assertEqual(self.jobs_with("0::/a/b", files), jobs)

    def test_the_quota_of_version_1(self):
        for quota, jobs in (("-1", CORES), ("100000", 1)):
            files = {"cpu/cpu.cfs_quota_us": quota, "cpu/cpu.cfs_period_us": "100000"}
            self.assertEqual(self.jobs_with("4:cpu:/unseen", files), jobs)

    def test_the_affinity(self):
        one = {min(os.sched_getaffinity(0))}
        self.assertEqual(
            self.jobs_with("0::/", {}, preexec_fn=lambda: os.sched_setaffinity(0, one)), 1)


if __name__ == "__main__":
    unittest.main()
