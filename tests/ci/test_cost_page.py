"""The cost gate's verdicts, and the cost page."""

import contextlib
import io
import json
import os
import re
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "ci/cost"))
import diagrams  # noqa: E402
import gate  # noqa: E402
import history  # noqa: E402
import page  # noqa: E402
from counts import Costs, commit_of  # noqa: E402
from ratios import ratios_in  # noqa: E402
from timings import Timings  # noqa: E402
from tools import CostError  # noqa: E402


def costs(instructions, platform="here", allocations=0):
    return Costs(platform, {"instructions/h1/P2": instructions, "allocations/h1": allocations})


class CostTest(unittest.TestCase):
    def file_of(self, content):
        file = Path(self.enterContext(tempfile.TemporaryDirectory())) / "file.json"
        file.write_text(json.dumps(content))
        return file


class Gate(CostTest):
    def check(self, now, baseline, commits=None, against=None, old_baseline=None, **environment):
        def git(command, *_):
            return "base" if command == "merge-base" else json.dumps(vars(old_baseline or baseline))

        with mock.patch.multiple(gate, measure=lambda _: now, git=git, has_changes=lambda: False,
                                 measure_commit=lambda revision, _: commits[revision]), \
                mock.patch.dict(os.environ, environment, clear=True), \
                contextlib.redirect_stdout(io.StringIO()):
            return gate.check(Path(), self.file_of(vars(baseline)), against)

    def test_more_than_three_percent_fails_and_names_the_scheme(self):
        self.assertEqual(self.check(costs(1029), costs(1000)), [])
        self.assertIn("h1/P2: 1031 against 1000", self.check(costs(1031), costs(1000))[0])

    def test_any_allocation_fails(self):
        self.assertIn("allocations/h1", self.check(costs(1, allocations=1), costs(1))[0])

    def test_a_count_on_one_side_only_fails(self):
        other = Costs("here", {"instructions/h0/P2": 5, "allocations/h1": 0})
        self.assertEqual(len(self.check(costs(5), other)), 2)

    def test_a_baseline_from_elsewhere_gives_way_to_the_parent(self):
        self.assertEqual(self.check(costs(1000), costs(1, "elsewhere"), {"HEAD^": costs(1000)}), [])
        self.assertTrue(self.check(costs(1000), costs(5000, "elsewhere"), {"HEAD^": costs(900)}))

    def test_against_a_commit_no_baseline_excuses_growth(self):
        self.assertTrue(self.check(costs(1100), costs(1100), {"v1": costs(1000)}, "v1"))
        self.assertEqual(self.check(costs(1100), costs(1), {"v1": costs(1100)}, "v1"), [])
        self.assertRaisesRegex(CostError, "names no commit", commit_of, "--no-such")

    def test_a_pull_request_is_compared_with_its_merge_base(self):
        def check(baseline):
            return self.check(costs(1100), baseline, {"HEAD^": costs(1100), "base": costs(1000)},
                              old_baseline=costs(50, "elsewhere"), GITHUB_BASE_REF="main")

        self.assertIn("1100 against 1000", check(costs(50, "elsewhere"))[0])
        self.assertEqual(check(costs(55, "elsewhere")), [], "that growth was accepted")
        self.assertTrue(check(costs(52, "elsewhere")), "less was accepted")

    def test_the_table_goes_into_the_step_summary(self):
        summary = self.file_of("")
        self.check(costs(1100), costs(1000), GITHUB_STEP_SUMMARY=str(summary))
        self.assertIn("Cost gate: failed", summary.read_text())
        self.assertIn("| instructions/h1/P2 | 1100 | +10.0% |", summary.read_text())

    def test_a_baseline_of_an_earlier_release_opens(self):
        old = gate.parse_baseline('{"platform": "p", "counts": {"tiles/weak": 4}, "format": 1}')
        self.assertEqual(old.counts, {"tiles/collocation/weak": 4})

    def test_a_damaged_baseline_and_an_empty_reason_are_refused(self):
        for text in ("", "[]", '{"platform": "p", "counts": {}}',
                     '{"platform": "p", "counts": {"a": NaN}}'):
            self.assertRaises(CostError, gate.parse_baseline, text)
        self.assertRaises(CostError, gate.accept, Path(), Path("unwritten"), " ")


class Page(CostTest):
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

    def test_text_from_the_history_stays_text(self):
        marker = self.file_of("").with_name("ran")
        hostile = f"<b>'`touch {marker}`"
        text = page.page([{"commit": hostile, "date": "2026-01-01", "subject": hostile,
                           "compiler": hostile, "counts": {"instructions/'`id`/P2": 5}}])
        self.assertNotIn("<b>'", text)
        self.assertFalse(marker.exists())


if __name__ == "__main__":
    unittest.main()
