import json
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "ci/cost"))
import gate  # noqa: E402
import page  # noqa: E402
from timings import Timings  # noqa: E402


def costs(instructions, platform="here", allocations=0):
    return gate.Costs(platform, {"instructions/h1/P2": instructions, "allocations/h1": allocations})


class Cost(unittest.TestCase):
    def file_of(self, content):
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "file.json"
        file.write_text(json.dumps(content))
        return file

    def check(self, now, baseline, parent=None):
        with mock.patch.multiple(gate, measure=lambda _: now, measure_parent=lambda _: parent):
            return gate.check(Path(), self.file_of(vars(baseline)))

    def test_more_than_three_percent_fails_and_names_the_scheme(self):
        self.assertEqual(self.check(costs(1029), costs(1000)), [])
        self.assertIn("h1/P2: 1031 against 1000", self.check(costs(1031), costs(1000))[0])

    def test_any_allocation_fails(self):
        self.assertIn("allocations/h1", self.check(costs(1, allocations=1), costs(1))[0])

    def test_a_count_on_one_side_only_fails(self):
        other = gate.Costs("here", {"instructions/h0/P2": 5, "allocations/h1": 0})
        self.assertEqual(len(self.check(costs(5), other)), 2)

    def test_a_baseline_from_elsewhere_gives_way_to_the_parent(self):
        self.assertEqual(self.check(costs(1000), costs(1, "elsewhere"), costs(1000)), [])
        self.assertTrue(self.check(costs(1000), costs(5000, "elsewhere"), costs(900)))

    def test_a_damaged_baseline_and_an_empty_reason_are_refused(self):
        for text in ("", "[]", '{"platform": "p", "counts": {}}',
                     '{"platform": "p", "counts": {"a": NaN}}'):
            self.assertRaises(gate.GateError, gate.parse_baseline, text)
        self.assertRaises(gate.GateError, gate.accept, Path(), Path("unwritten"), " ")

    def test_the_page_uses_the_fastest_repetition_and_marks_a_miss(self):
        runs = [{"run_name": f"rhs/h1/P2/real/{who}", "run_type": "iteration", "cpu_time": time,
                 "cells": 320} for who, time in (("A", 90), ("B", 6), ("avx512", 2), ("avx512", 9))]
        text = page.page(Timings(self.file_of({"benchmarks": runs})))
        self.assertIn("45.0x (≥ 40)", text)
        self.assertIn("3.0x (MISSED: ≥ 7)", text)


if __name__ == "__main__":
    unittest.main()
