"""The cost page names the commit of each step, whatever was done to the repository."""

import html
import json
import re
import unittest

from repository import H1, InRepository


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


class Steps(InRepository):
    def track(self, subject=None, counts=None, *options, **accept):
        commit = subject and self.commit(subject, counts, *options, **accept)
        self.tool("track", "--counts-only")
        return commit and commit[:7]

    def page(self):
        return (self.root / "out/cost.html").read_text()

    def steps(self):
        tables = "".join(re.findall('<table class="steps">.*?</table>', self.page()))
        return [[text_of(cell) for cell in re.findall("<td>(.*?)</td>", row)]
                for row in re.findall("<tr>(<td>.*?)</tr>", tables)]

    def subjects(self):
        return re.findall(r"<li><code>[^/]*/code> \S+ ([^<]*)", self.page())

    def draw(self, records):
        file = self.folder / "history.jsonl"
        file.write_text("".join(json.dumps(record) + "\n" for record in records))
        self.call("ci/track", "--history", file, "--draw-only")

    def test_every_step_of_a_long_history_is_named_and_linked(self):
        self.git("remote", "add", "origin", "https://user:secret@example.org/team/pulse.git")
        counts = {H1: 1000, "instructions/h0/P2": 1000, "tiles/collocation/fibre": 50,
                  "evaluations/integration": 10}
        planted = {9: {"instructions/h0/P2": 1500}, 30: {H1: 1120},
                   40: {"tiles/collocation/fibre": 150, "evaluations/integration": 20}}
        self.commit("no part of that history", 1120, accept="another reason")
        records = []
        for n in range(60):
            counts = counts | planted.get(n, {})
            records.append({"commit": f"{n:02}" * 20, "date": f"2026-01-01T00:{n:02}:00+00:00",
                            "subject": f"<number {n}>", "compiler": "g++ 12.2", "counts": counts,
                            "milliseconds": {"fibre": 9 + n % 2}, "megabytes": {"fibre": 40}})
        records[-1] |= {"compiler": "g++ 12.3", "counts": counts | {H1: 1176}}
        self.draw(records)
        self.assertEqual(self.steps(), [
            ["collocation", "tiles fibre", "+200.0% 50 → 150", "4040404 <number 40>", ""],
            ["integration", "evaluations", "+100.0% 10 → 20", "4040404 <number 40>", ""],
            ["h1", "instructions P2", "+12.0% 1,000 → 1,120", "3030303 <number 30>", ""],
            ["h0", "instructions P2", "+50.0% 1,000 → 1,500", "0909090 <number 9>", ""]])
        page = self.page()
        self.assertIn(f'href="https://example.org/team/pulse/commit/{"30" * 20}"', page)
        self.assertNotIn("secret", page)
        self.assertRegex(text_of(page), r"before 5959595 had another compiler, g\+\+ 12.2.*\+5.0%")
        self.assertRegex(page, r'(?s)What changed.*today.*<td>1,176</td>.*alt="Wall time \(noisy\)"'
                               r'.*alt="Peak memory \(noisy\)"')
        self.assertFalse((self.root / "build").exists())

    def test_each_kind_of_remote_gives_its_links(self):
        self.git("remote", "add", "origin", "none")
        for remote, is_linked in (("git@example.org:a/b.git", True), ("/srv/a/b.git", False),
                                  ("ssh://git@example.org:22/a/b", True), ("file:///a/b", False)):
            self.git("remote", "set-url", "origin", remote)
            self.track()
            self.assertEqual(re.findall('href="(.*?)"', self.page()),
                             [f"https://example.org/a/b/commit/{self.start}"] * is_linked)

    def test_one_line_says_that_nothing_changed_until_small_changes_add_up(self):
        self.track()
        self.assertIn("Nothing can be compared yet", self.page())
        self.track("a little", 1009, accept="only this much")
        self.assertIn("No count changed by 1% or more in the 2 commits", self.page())
        last = self.track("a little more", 1011)
        self.assertEqual(self.steps()[0][2:4], ["+1.1% 1,000 → 1,011", f"{last} a little more with "
                                                f"the other commits since {self.start[:7]}"])
        self.assertEqual(self.steps()[0][4], "")

    def test_a_step_has_the_reason_that_accepted_it_and_no_other(self):
        self.track()
        self.track("a spike", 2000)
        self.track("mended", 1000)
        self.track("slower", 1200)
        self.track("accepted later", accept="a <better> flux")
        self.track("accepted at once", 1500, accept="a limiter")
        self.track("not accepted", 1800)
        self.assertEqual([row[4] for row in self.steps()],
                         ["", "Accepted: a limiter", "Accepted: a <better> flux", "", ""])

    def test_a_new_name_keeps_its_past(self):
        self.track()
        self.track("renamed", {"instructions/h1-upwind/P2": 1500}, accept="only a new name")
        [[scheme, _, size, _, reason]] = self.steps()
        self.assertEqual([scheme, size, reason],
                         ["h1 → h1-upwind", "+50.0% 1,000 → 1,500", "Accepted: only a new name"])
        self.track("another kind", {"evaluations/h0": 7})
        self.assertEqual([row[2] for row in self.steps()[:2]], ["new: 7", "gone: 1,500"])

    def test_a_commit_by_another_compiler_hides_no_step_across_it(self):
        self.track()
        self.environment["COMPILER"] = "g++ 14"
        self.track("elsewhere", 700)
        self.environment["COMPILER"] = "g++ 12"
        self.track("back, and slower", 1100)
        self.assertEqual([row[2] for row in self.steps()], ["+10.0% 1,000 → 1,100"])
        self.assertEqual(self.subjects(), ["back, and slower", "elsewhere", "start"])

    def test_the_order_is_gits_and_an_amended_commit_is_left_out(self):
        self.track()
        self.environment["GIT_COMMITTER_DATE"] = "2090-01-01T00:00:00Z"
        self.track("draft", 1500)
        self.commit("parent", 1000, "--amend")
        child = self.track("child", 1200)
        self.git("checkout", "HEAD^")
        self.track()
        self.assertEqual(self.subjects(), ["child", "parent", "start", "draft (left out)"])
        self.assertEqual([row[2:4] for row in self.steps()],
                         [["+20.0% 1,000 → 1,200", f"{child} child"]])

    def test_a_merged_branch_makes_no_step_of_its_own_age(self):
        self.track()
        self.track("slower", 1200)
        self.git("checkout", "-b", "side", self.start)
        self.track("aside")
        self.git("checkout", "main")
        self.git("merge", "--no-edit", "side")
        self.track()
        self.assertEqual([row[2] for row in self.steps()], ["+20.0% 1,000 → 1,200"])
        self.assertEqual(len(self.subjects()), 4)

    def test_a_shallow_clone_keeps_the_commits_that_it_lacks(self):
        self.track()
        self.track("slower", 1200)
        self.commit("faster", 600)
        file = self.root / "out/history.jsonl"
        self.move_to_shallow_clone()
        self.tool("track", "--counts-only", "--history", file)
        self.assertEqual([row[2][:6] for row in self.steps()], ["-50.0%", "+20.0%"])
        self.assertIn("lacks the commits of the oldest 2", self.page())

    def test_uncommitted_changes_are_marked_and_never_shared(self):
        self.git("init", "--bare", self.folder / "remote.git")
        self.git("remote", "add", "origin", self.folder / "remote.git")
        self.count(2000)
        self.track()
        self.assertIn("without changes", self.call("ci/history", "push", status=1))
        for count in (1000, 2000):
            self.count(count)
            self.track()
        self.assertIn("with changes", self.steps()[0][3])
        self.count(1000)
        self.call("ci/history", "push")
        shared = json.loads(self.git("-C", "../remote.git", "show", "cost-history:history.jsonl"))
        self.assertEqual((shared["counts"], shared["dirty"]), ({H1: 1000}, False))
        self.track("later")
        self.assertEqual(self.steps(), [])

    def test_there_must_be_a_history_to_draw(self):
        self.assertIn("is missing", self.call("ci/track", "--draw-only", status=2))
        self.track()
        self.call("ci/track", "--draw-only")


if __name__ == "__main__":
    unittest.main()
