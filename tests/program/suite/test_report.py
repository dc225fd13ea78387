"""What the two reports and the console count and show, against the files that they come from."""

import base64
import csv
import html
import re
import unittest

import numpy as np

from studies import StudyTest, study
from support import ROOT
from test_claims import CLAIMS


def words_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def stored_count(name):
    return len((ROOT / f"reference/stored/{name}.csv").read_text().splitlines()) - 1


class Report(StudyTest):
    def page(self, start="", end="</html>"):
        page = (self.out / "report.html").read_text()
        return page[page.index(start):].split(end)[0]

    def tex(self):
        return (self.out / "report.tex").read_text()

    def verdicts(self):
        """The cards of the whole run, and then those of each study."""
        return [words_of(one) for one in
                re.findall(r'<(?:p><b|/i><span) class="\w+">.*', self.page('id="studies"'))]

    def test_each_verdict_counts_what_it_checked(self):
        said = self.call("reproduce", "table3", "table7", "figure2", "--no-plots").stderr
        self.assertIn("and 4 within 10%; known differences: 12; theory: 2 hold)", said)
        self.assertIn("and 6 within 10%; theory: 3 hold, 3 not judged)", said)
        tallies = [f"{close} of {cells} printed cells within 1.5%, and {near} within 10%"
                   for close, cells, near in ((6, 22, 10), (0, 16, 4), (6, 6, 6))]
        values = [stored_count(name) for name in ("table3", "table7", "figure2")]
        claims = [self.page(f'<section id="{name}"', "</section>").count("Holds</span>")
                  for name in ("table3", "table7", "figure2")]
        self.assertEqual(claims, [2, 3, 8])
        self.assertEqual([one.removeprefix("/i> ") for one in self.verdicts()], [
            f"12 known differences {tallies[0]}", f"Pass {sum(values)} values",
            "Pass 13 promises",
            f"12 known differences {tallies[1]}", f"Pass {values[0]} values", "Pass 2 promises",
            f"Pass {tallies[2]}", f"Pass {values[1]} values", "Pass 3 promises",
            "– no printed numbers", f"Pass {values[2]} values", "Pass 8 promises"])
        self.assertIn('"none">This run found all as it is recorded, in 3 studies.', self.page())
        self.assertIn("<code>shortpulse reproduce table7</code>", self.page())
        for words in (f"As run, {tallies[2]}.".replace("%", r"\%"),
                      r"\textbf{Known difference:} In 8 of the cells",
                      "The figure figure2 is not shown"):
            self.assertIn(words, self.tex())
        self.assertRegex(self.tex(), r"(?s)section{The answer}.*section{The claims}.*section{The "
                                     r"studies}.*section{Errata.*\\end{document}\n$")

    def test_failures_are_counted_and_the_console_shows_20(self):
        self.accept(study("degrees"))
        self.assertIn("trial: nothing moved", self.accept().stdout)
        self.reproduce()
        self.assertIn("in 1 study.", self.page())
        self.assertEqual(self.verdicts()[:2], ["Pass 1 value", "Pass 1 promise"])
        self.assertIn(f"reproduce ./trial.toml --reference {self.reference}<", self.page())
        self.assertIn("trial: the reference is new",
                      self.call("accept", "./trial.toml", "--reason", "So").stdout)
        self.accept(study("profiles"))
        values = self.stored()
        for wrong, last in ((20, "computed"), (23, "and 3 more")):
            self.store({name: values[name] + (i < wrong) for i, name in enumerate(values)})
            lines = self.reproduce(status=1).splitlines()
            listed = [line for line in lines if "against the stored reference" in line]
            self.assertEqual(len(listed), min(wrong, 21))
            self.assertIn(last, listed[-1])
            self.assertEqual(lines[-1], "shortpulse: 1 of 1 study failed")
            self.assertEqual(self.verdicts()[0], f"{wrong} failed {len(values)} values")
            self.assertEqual(self.tex().count(r"\textbf{Failed:}"), wrong)
        self.assertIn('"fail">This run is not as recorded: 1 of 1 study failed, and 0 other checks',
                      self.page())

    def test_the_promises_that_were_checked_include_those_that_fail(self):
        self.accept(study("profiles"))
        self.write("trial.toml", study("profiles", {"within": 1e-9}))
        self.assertIn("(theory: 4 fail)", self.reproduce(status=1))
        self.assertEqual(self.verdicts()[1], "4 failed 4 promises")

    def test_claims_are_grouped_by_how_they_fare(self):
        def group_of(claim):
            role, as_run = claim.get("role"), claim.get("as_run")
            if claim["described"] in ("fails", "partly"):
                if role == "conclusion" and as_run == "holds":
                    return "Conclusions that hold for the runs"
                return {"formula": "Formulas", "table": "Tables",
                        "conclusion": "Conclusions that do not"}.get(role, "Other")
            if claim["described"] == "open" or role not in ("theorem", "conclusion"):
                return None
            if as_run not in (None, "holds"):
                return "Theorems and conclusions"
            return role.title() + "s that hold<"

        said = self.call("reproduce", "table4", "table5", "figure3", "--no-plots").stderr
        taken = {row["id"] for row in self.rows("claims.csv")}
        self.assertIn(f"claims    pass  ({len(taken)} of the 95 are checked", said)
        self.assertIn(f"These studies decide {len(taken)} of the 95 statements", self.page())
        leading = [claim for claim in CLAIMS if claim["id"] in taken and group_of(claim)]
        self.assertGreater(len({group_of(claim) for claim in leading}), 1)
        for claim in leading:
            self.assertIn(f'"#claim-{claim["id"]}"', self.page("<h3>" + group_of(claim), "</div>"))
        self.assertEqual(self.page().count('"#claim-'), len(leading))
        topics = re.findall(r"<h3>(.*)</h3>", self.page('id="claims"', 'id="studies"'))
        self.assertEqual(len(topics), len(set(topics)))
        self.assertEqual(len(topics), self.tex().split("{The studies}")[0].count(r"\subsection{"))
        evidence = {row["id"]: row["evidence"] for row in self.rows("claims.csv")}
        for claim in (one for one in CLAIMS if one["id"] in taken and "errata" in one):
            *first, last = map(str, claim["errata"])
            see = f"See errata {', '.join(first)} and {last}." if first else f"See erratum {last}."
            self.assertTrue(evidence[claim["id"]].endswith(see), see)
            self.assertIn(see, self.tex())
            self.assertIn(f'href="#erratum-{last}"', self.page(f'id="claim-{claim["id"]}"', "</p>"))

    def test_the_opening_says_how_well_each_table_and_figure_is_reproduced(self):
        self.call("reproduce", "table3", "table7", "figure2", "--no-plots")
        item = r'href="#(\w+)">([^<]*)</a><span role="cell" class="(\w+)">([^<]*)'
        self.assertEqual(re.findall(item, self.page('class="items"', "</p>")),
                         [("table3", "Table 3", "fails", "4 of 16 cells as run; 4 as described"),
                          ("table7", "Table 7", "partly", "6 of 6 cells as run; 5 as described"),
                          ("figure2", "Figure 2", "holds", "redrawn; matches the exact solution")])
        self.assertIn("<pre>shortpulse reproduce table3 table7 figure2</pre>", self.page())
        version = re.search(r"(?m)^version: (.*)", (ROOT / "CITATION.cff").read_text())[1]
        self.assertIn(f"shortpulse, version {version}, commit", self.page())

    def test_a_theorem_that_fails_opens_the_report(self):
        data = self.use_own_installation()
        for file in data.glob("paper/claims/[0-9]*.toml"):
            file.unlink()
        self.write(data / "paper/claims/1.toml", 'title = "Trials"\n' + "".join(
            f'[[claim]]\nid = "{place}"\nplace = "{place}"\nstatement = "So."\nrole = "theorem"\n'
            f'described = "holds"\ncheck = {{ value = "figure2: u at t = 0 loops", {bound} }}\n'
            for place, bound in (("First", "at_least = 0"), ("Second", "at_most = -1"))))
        self.call("reproduce", "figure2", "--no-plots", status=1)
        self.assertIn("do not hold in our tests: Second. These do: First.", self.page())
        self.assertIn("0 of 1 study failed, and 1 other check.", self.page())
        self.assertIn("#claim-Second", self.page("Theorems that do not hold", "</div>"))

    def test_the_pictures_are_embedded_whole_and_the_page_grows_with_them(self):
        self.call("reproduce", "figure1", "figure10", "figure12", "table6", "--figure-width", 280)
        embedded = re.findall(r'base64,([^"]*)"', self.page())
        self.assertCountEqual([html.unescape(one).encode() for one in embedded],
                              [base64.b64encode(file.read_bytes())
                               for file in self.out.glob("figures/*.png")])
        self.assertIn("paperwidth=350mm, paperheight=594mm, textwidth=284mm", self.tex())
        self.call("reproduce", "figure1", "--no-plots", "--figure-width", 140)
        self.assertIn("paperwidth=210mm, paperheight=297mm, textwidth=144mm", self.tex())

    def test_the_overview_has_ours_over_the_printed_value_for_each_cell(self):
        self.call("reproduce", "table3", "table5", "--no-plots")
        curves = iter(self.curves("figures/overview.dat"))
        for table in "35":
            ratios = [sorted(float(row["value"]) / float(row["printed"]) for row in self.rows(name)
                             if row["table"] == table and row["scheme"] != "h1-central")
                      for name in ("results.csv", "as_run.csv")]
            self.assertEqual(next(curves).tolist(), [[0, len(ratios[0]) + 1], [1, 1]])
            for known in ratios:
                cells, drawn = next(curves)
                self.assertEqual(list(cells), list(np.arange(len(known)) + 1))
                self.assert_close(sorted(drawn), known, 1e-12)
        self.assertEqual(set(re.findall(r"yrange \[(.*)\]", (self.out / "figures/overview.gp")
                                        .read_text())), {"1.000000000e-02:1.000000000e+02"})

    def test_a_table_is_open_if_it_is_the_main_one_and_has_up_to_40_rows(self):
        self.call("reproduce", "table3", "--no-plots")
        first, further = self.page('<section id="table3"', "</section>").split("More tables")
        self.assertIn("beside the printed values", first)
        self.assertEqual(("true norms" in first, "true norms" in further), (False, True))
        for count in (40, 41):
            self.accept(study("accuracy", {"vary.time.end": [i / 1e3 for i in range(count)]}))
            self.reproduce()
            self.assertEqual("More tables" in self.page(), count > 40)

    def test_the_log_gains_a_row_for_each_acceptance(self):
        for self.name in "bca":
            self.accept(study("degrees"))
        with open(self.reference / "acceptances.csv") as file:
            self.assertEqual([(row["study"], row["study_file"]) for row in csv.DictReader(file)],
                             [(name, f"../{name}.toml") for name in "bca"])
        self.reference = self.folder
        self.accept()
        self.assertIn(",./a.toml,", (self.folder / "acceptances.csv").read_text())


if __name__ == "__main__":
    unittest.main()
