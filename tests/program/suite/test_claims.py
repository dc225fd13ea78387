"""The paper's claims: all are decided, each names what exists, and a turn is caught."""

import collections
import re
import tomllib
import unittest

from support import ROOT, ProgramTest

CLAIMS = [claim for file in sorted(ROOT.glob("reproductions/paper/claims/[0-9]*.toml"))
          for claim in tomllib.loads(file.read_text())["claim"]]


class Claims(ProgramTest):
    def test_all_are_decided_and_the_report_links_each_to_its_evidence(self):
        self.read_the_paper()
        rows = self.rows("claims.csv")
        self.assertEqual(list(rows[0]), "id place statement described as_run evidence".split())
        self.assertEqual([(row["id"], row["described"], row["as_run"]) for row in rows],
                         [(one["id"], one["described"], one.get("as_run", "")) for one in CLAIMS])
        self.assertEqual(len(rows), 95)
        self.assertEqual(sum(row["described"] != "open" for row in rows), 93)
        self.assertTrue(all(row["evidence"] for row in rows))
        self.assertLessEqual(sum("open" in (row["described"], row["as_run"]) for row in rows), 4)
        count = collections.Counter(row["described"] for row in rows)
        counts = ("{holds} hold as described, {partly} hold in part, {fails} fail, "
                  "and {open} are open")
        report = (self.out / "report.html").read_text()
        for text in (report, (self.out / "report.tex").read_text(),
                     *((ROOT / page).read_text() for page in ("README.md", "docs/claims.md"))):
            self.assertIn(counts.format(**count), " ".join(text.split()))
        opening = report[:report.index('id="claims"')]
        for words in ("Theorem 2.5", "Conclusions that do not hold", "130 of 148", "32 within 10%"):
            self.assertIn(words, opening)
        wrong = opening[opening.index('id="faults"'):opening.index("What holds")]
        self.assertCountEqual(re.findall('"#claim-([^"]*)"', wrong),
                              [row["id"] for row in rows
                               if row["described"] in ("fails", "partly")])
        self.assertEqual(re.findall(r'role="cell" href="#(\w+)"', opening),
                         [f"table{i}" for i in range(1, 9)] + [f"figure{i}" for i in range(1, 15)])
        targets = re.findall(r' id="([^"]*)"', report)
        self.assertEqual(len(targets), len(set(targets)))
        self.assertLessEqual(set(re.findall(r'href="#([^"]*)"', report)), set(targets))
        self.assertRegex(report, r'Table 3. Errors[^<]*</a>\s*.*class="known">12 known differences')

    def test_each_failure_has_an_erratum(self):
        errata = (ROOT / "docs/errata.md").read_text()
        for claim in CLAIMS:
            with self.subTest(claim["id"]):
                if {claim["described"], claim.get("as_run")} & {"partly", "fails"}:
                    self.assertTrue(claim["errata"])
                for number in claim.get("errata", []):
                    self.assertIn(f"\n**{number}. ", errata)

    def test_swapping_two_schemes_fluxes_turns_a_claim_and_is_not_accepted(self):
        data = self.use_own_installation()
        file = data / "paper/table4.toml"
        first, second = "alpha = 0.1, beta = 0.5, mu = 0 ", "alpha = 0.1, beta = 0, mu = 0 "
        file.write_text(file.read_text().replace(first, "@").replace(second, first).replace("@",
                                                                                            second))
        turned = "claim dissipative-least-accurate .*as run, has turned from 'holds' to 'fails'"
        self.assertRegex(self.call("reproduce", "table4", "--no-plots", status=1).stderr, turned)
        self.assertRegex((self.out / "report.html").read_text().replace("&apos;", "'"), turned)

    def test_a_wrong_record_or_a_lost_value_fails_by_itself(self):
        data = self.use_own_installation()
        file = data / "paper/claims/4-short-pulse-examples.toml"
        sound = file.read_text()
        for old, new, cause in (('described = "fails"', 'described = "holds"', "has turned"),
                                ("least rho", "least mass", "gives no value named")):
            file.write_text(sound.replace(old, new))
            for command in (("reproduce", "--no-plots"), ("accept", "--reason", "So")):
                self.assertRegex(self.call(*command, "figure4", status=1).stderr,
                                 f"claim figure4-smooth .*{cause}")

    def test_a_paper_without_its_claims_fails(self):
        data = self.use_own_installation()
        for file in [*data.glob("paper/claims/*.toml"), *data.glob("paper/*.toml")]:
            if file.stem != "figure2":
                file.unlink()
        self.assertIn(f"the claims are missing from {data}/paper/claims",
                      self.call("reproduce", "paper", "--no-plots", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
