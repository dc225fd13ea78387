"""No sequence of commits slips past the cost gate."""

import unittest

from repository import H1, InRepository


class Gate(InRepository):
    def open_pull_request(self):
        self.git("update-ref", "refs/remotes/origin/main", "HEAD")
        self.environment["GITHUB_BASE_REF"] = "main"

    def test_more_than_three_percent_fails_and_names_the_scheme(self):
        self.count(1029)
        self.assertIn("+2.9%", self.gate())
        self.count(1031)
        self.assertIn("h1/P2: 1031 against 1000", self.gate(status=1))

    def test_any_allocation_fails_and_cannot_be_accepted(self):
        self.commit("none", {H1: 1000, "allocations/h1": 0}, accept="they are counted")
        self.count({H1: 1000, "allocations/h1": 1})
        for words in ((), ("--accept", "it allocates")):
            self.assertIn("allocations/h1: 1 in the time loop", self.gate(*words, status=1))
        self.assertEqual(self.git("diff", "reference"), "")

    def test_a_count_on_one_side_only_fails_under_any_compiler(self):
        self.commit("renamed", {"instructions/h0/P2": 1000})
        for self.environment["COMPILER"] in ("g++ 12", "g++ 14"):
            said = self.gate(status=1)
            self.assertIn("h1/P2: it is no longer measured", said)
            self.assertIn("h0/P2: the baseline lacks it", said)

    def test_a_new_compiler_sees_behind_the_last_commit(self):
        self.commit("slower", 1500)
        self.commit("only the manual")
        self.environment["COMPILER"] = "g++ 14"
        self.assertIn("+50.0%", self.gate(status=1))
        self.assertIn("+50.0%", self.gate("--accept", "only a new compiler"))

    def test_small_steps_add_up_under_any_compiler_and_through_pull_requests(self):
        for count, status in ((1025, 0), (1050, 1)):
            self.open_pull_request()
            self.commit("a little slower", count)
            for self.environment["COMPILER"] in ("g++ 12", "g++ 14"):
                self.gate(status=status)
            del self.environment["GITHUB_BASE_REF"]
            self.gate(status=status)

    def test_the_commit_that_moves_the_baseline_is_held_to_what_it_accepts(self):
        self.count(1100)
        self.gate("--accept", "a tenth")
        self.environment["COMPILER"] = "g++ 14"
        self.gate()
        self.commit("accepted", 1130)
        self.gate()
        self.commit("more than was accepted", 1140, "--amend")
        self.assertIn("1140 against 1100", self.gate(status=1))

    def test_a_pull_request_cannot_spend_a_gain_unless_it_accepts_that(self):
        self.commit("faster", 500)
        self.open_pull_request()
        self.commit("as before", 1000)
        self.assertIn("1000 against 500 for the merge base", self.gate(status=1))
        self.commit("with a reason", accept="the gain was wrong")
        self.gate()

    def test_against_a_commit_no_baseline_excuses_growth(self):
        self.commit("slower", 1100, accept="it must be")
        self.gate("--against", "HEAD^", status=1)
        self.gate("--against", "HEAD")
        self.assertIn("names no commit", self.gate("--against=--no-such", status=2))

    def test_a_new_name_stands_beside_the_old(self):
        self.open_pull_request()
        self.count({"instructions/h1-upwind/P2": 1500})
        row = r"h1/P2 -> instructions/h1-upwind/P2 +1000 +1500 +\+50.0%"
        self.assertRegex(self.gate("--accept", "only a new name"), row)
        self.commit("renamed")
        self.assertRegex(self.gate(), row)
        self.commit("another kind", {"tiles/collocation/weak": 7}, accept="all is new")
        self.assertRegex(self.gate(), r"weak +7 +new\n.*h1/P2 +1000 +gone")

    def test_a_gain_is_named_and_its_advice_keeps_it(self):
        self.count(951)
        self.assertNotIn("fallen", self.gate())
        self.commit("faster", 949)
        for self.environment["COMPILER"] in ("g++ 14", "g++ 12"):
            self.assertRegex(self.gate(), "(?s)fallen well below.*949 against 1000.*--accept")
        self.commit("kept", accept="why it fell")
        self.count(1000)
        self.gate(status=1)

    def test_a_shallow_clone_is_refused_until_it_is_fetched(self):
        self.git("checkout", "-b", "change")
        self.commit("one", 1500)
        self.commit("two")
        self.move_to_shallow_clone()
        self.git("fetch", "--depth", "1", "origin", "main:refs/remotes/origin/main")
        settings = ({"GITHUB_BASE_REF": "main"}, {"COMPILER": "g++ 14"})
        usual = self.environment
        for self.environment in (usual | setting for setting in settings):
            self.assertRegex(self.gate(status=2), "shallow.*git fetch --unshallow")
        self.git("fetch", "--unshallow")
        for self.environment in (usual | setting for setting in settings):
            self.assertIn("+50.0%", self.gate(status=1))

    def test_the_table_goes_into_the_step_summary(self):
        summary = self.environment["GITHUB_STEP_SUMMARY"] = self.folder / "summary"
        self.count(1100)
        self.gate(status=1)
        self.assertIn("Cost gate: failed", summary.read_text())
        self.assertIn("| instructions/h1/P2 | 1000 | 1100 | +10.0% |", summary.read_text())

    def test_a_baseline_of_an_earlier_release_opens(self):
        (self.root / "reference/cost_baseline.json").write_text(
            '{"platform": "g++ 12", "counts": {"tiles/weak": 4}, "format": 1}')
        self.count({"tiles/collocation/weak": 4})
        self.assertIn("+0.0%", self.gate())

    def test_a_damaged_baseline_and_an_empty_reason_are_refused(self):
        self.assertIn("needs the reason", self.gate("--accept", " ", status=2))
        for text in ("", "[]", '{"platform": "p", "counts": {}}',
                     '{"platform": "p", "counts": {"a": NaN}}'):
            (self.root / "reference/cost_baseline.json").write_text(text)
            self.assertIn("the baseline", self.gate(status=2))


if __name__ == "__main__":
    unittest.main()
