"""The wall times of the cost page."""

import json
import re
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "ci/cost"))
import diagrams  # noqa: E402
import history  # noqa: E402
import page  # noqa: E402
from ratios import ratios_in  # noqa: E402
from timings import Timings  # noqa: E402


class Page(unittest.TestCase):
    def file_of(self, content):
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "file.json"
        file.write_text(json.dumps(content))
        return file

    def timings(self, *runs):
        return Timings(self.file_of({"benchmarks": [
            {"run_name": name, "run_type": "iteration", "cpu_time": time, "cells": 320,
             "like_h1": "rough" not in name,
             "error": error} for name, time, error in runs]}))

    def test_a_ratio_takes_the_fastest_repetition_and_a_miss_is_marked(self):
        timings = self.timings(*((f"rhs/h1/P2/real/{who}", time, 0) for who, time in (
            ("sparse-lu", 90), ("plain-loops", 6), ("avx512", 2), ("avx512", 9))))
        text = page.page([{"commit": "abc", "counts": {}, "ratios": ratios_in(timings),
                           "nanoseconds": timings.right_hand_sides()}])
        self.assertIn("<td>45x (≥ 40)</td>", text)
        self.assertIn("<td>3x (missed: ≥ 7)</td>", text)
        self.assertIn("<td>h1</td><td>6.25</td>", text)
        self.assertEqual(len(re.findall("<tr>", text)), 5, "only what was measured has a row")

    def test_a_new_scheme_is_compared_with_h1_unasked(self):
        timings = self.timings(*((f"rhs/{scheme}/P2/real/avx2", time, 0)
                                 for scheme, time in (("h1", 2), ("new", 7), ("rough", 99))))
        text = page.page([{"commit": "abc", "counts": {}, "ratios": ratios_in(timings)}])
        self.assertRegex(text, r"new over h1[^<]*</td><td>3.5x \(missed: ≤ 3\)")
        self.assertNotIn("rough", text)

    def test_the_time_to_an_error_is_read_along_the_front(self):
        points = [[1e-2, 1], [1e-3, 50], [1e-6, 100], [1e-4, 4]]
        self.assertEqual(diagrams.front(points), [[1e-2, 1], [1e-4, 4], [1e-6, 100]])
        for error, seconds in ((0.1, 1), (1e-3, 2), (1e-5, 20), (1e-7, None)):
            self.assertAlmostEqual(diagrams.seconds_for(points, error), seconds)
        precision = self.timings(("precision/loop/h1/P2/40", 1000, 1e-2),
                                 ("precision/loop/h1/P4/40", 4000, 1e-4)).precision()
        text = page.page([{"commit": "abc", "counts": {}, "precision": precision}])
        self.assertIn("<td>h1</td><td>2</td><td>–</td>", text)
        self.assertEqual(text.count("<img"), 3)

    def test_a_history_of_release_1_2_opens_whole(self):
        file = Path(__file__).resolve().parents[1] / "data/release-1.2.0/history.jsonl"
        [record] = history.records(file)
        self.assertEqual(record["counts"]["instructions/e0/P2"], 64410)
        text = page.page([record])
        for shown in ("de43317", "Let the test of Ctrl-C end", "<td>2.17x (≤ 3)</td>"):
            self.assertIn(shown, text)

    def test_a_history_of_release_1_3_opens_whole(self):
        file = Path(__file__).resolve().parents[1] / "data/release-1.3.0/history.jsonl"
        [record] = history.records(file)
        self.assertEqual(record["counts"]["instructions/e0/P2"], 64410)
        self.assertIn("da7773b", page.page([record]))

    def test_text_from_the_history_stays_text(self):
        marker = self.file_of("").with_name("ran")
        hostile = f"<b>'`touch {marker}`"
        text = page.page([{"commit": hostile, "date": "2026-01-01", "subject": hostile,
                           "compiler": hostile, "counts": {"instructions/'`id`/P2": 5}}])
        self.assertNotIn("<b>'", text)
        self.assertFalse(marker.exists())


if __name__ == "__main__":
    unittest.main()
