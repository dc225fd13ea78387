"""What an author takes from a study into an article. ci/thorough runs it through LaTeX."""

import re
import subprocess
import unittest

from studies import StudyTest, study
from test_print import unpacked

WIDE = {"quantities": '["u", "rho", "u_y"]', "rows": '["cells"]',
        "columns": '["scheme", "quantity"]', "vary.scheme": '["h1", "integration"]'}


class Article(StudyTest):
    def table(self, *options, status=0):
        self.said = self.call("reproduce", f"./{self.name}.toml", "--reference", self.reference,
                              "--out", self.out, "--no-plots", *options, status=status).stderr
        return (self.out / f"tables/{self.name}.tex").read_text()

    def test_the_label_is_the_files_name_and_stays_text(self):
        for self.name, label in (("my_study", "my_study"), ("p2.5+h-1", "p2.5+h-1"),
                                 ("a}%#b", "a.7d.25.23b")):
            self.accept(study("errors"))
            self.assertIn(f"\\label{{tab:{label}}}\n", self.table())

    def test_the_caption_has_the_authors_words_as_text_and_the_settings(self):
        self.accept(study("errors", {"caption": r"'For 50% of \input{x}, with θ = 1'"}))
        caption = re.search(r"\\caption\{(.*)\}", self.table())[1]
        self.assertIn(r"A trial. For 50\% of \textbackslash{}input\{x\}, with $\theta$ = 1. ",
                      caption)
        self.assertIn("p = [1]", caption)
        self.accept(study("orders", {"jitter": 0.3, "seed": 7}))
        text = self.table()
        for words in ("N = [40, 80, 160]", "at random by up to 0.3 of a cell", "the seed 7", "P2"):
            self.assertIn(words, text)
        self.assertNotRegex(text, "P[0134]")
        self.accept(study("errors", case={"parameters.height": 4, "initial.alpha": '["height"]'}))
        self.assertIn("alpha = [height]; the scheme h1; height = 4;", self.table())

    def test_a_table_that_cannot_fit_its_width_spans_both_columns(self):
        def kind(*options):
            text = self.table(*options)
            return re.search(r"\\begin\{(table.?)\}", text)[1], "columnwidth" in text

        self.accept(study("errors"))
        self.assertEqual(kind(), ("table", True))
        self.assertEqual(kind("--table-width", 86), ("table", False))
        self.accept(study("errors", WIDE, {"scheme": None}))
        self.assertEqual(kind(), ("table*", False))  # the folder has kept the width
        self.assertEqual(kind("--table-width", 400), ("table", False))
        self.assertFalse((self.out / "tables/trial-2.tex").exists())
        self.assertEqual(kind("--table-width", 40), ("table*", False))
        for width in (39.9, 400.1, "nan"):
            self.table("--table-width", width, status=2)
            self.assertIn("--table-width must be from 40 to 400", self.said)

    def test_a_bare_table_is_the_same_tabular_with_no_float(self):
        self.accept(study("errors", {"caption": '"One line.\\nAnother."'}))
        tabular = re.search(r"(?s)\\begin\{tabular\}.*\\end\{tabular\}", self.table())[0]
        bare = re.sub(r"(?m)^%.*\n", "", self.table("--bare-tables"))
        self.assertIn(tabular, bare)
        self.assertNotRegex(bare, r"begin\{table|caption|label|Another")
        self.assertIn(r"\caption{A trial", (self.out / "report.tex").read_text())

    def test_the_index_names_each_file_of_tables(self):
        self.call("reproduce", "table4", "table7", "--no-plots")
        index = (self.out / "tables/index.txt").read_text()
        self.assertCountEqual(re.findall(r"table[\w-]+\.\w+", index),
                              [file.name for file in self.out.glob("tables/table*")])
        self.assertRegex(index, r"table4-printed.tex.*\n.*beside the printed values")
        self.assertRegex(index, r"table7.md\n +Table 7. Change of H2 .* All its tables, together")
        self.assertRegex(index, r"table7-conservative.md\n +Under the conservative integrator")
        self.assertEqual([set(re.findall(r"table\d", part)) for part in index.split("\n\n")[1:]],
                         [{"table4"}, {"table7"}])

    def test_a_users_report_has_their_title_and_commit_and_nothing_of_the_paper(self):
        self.accept(study("errors"))
        git = ("git", "-C", self.folder, "-c", "user.name=A", "-c", "user.email=a@example.org")
        for words in (("init", "-q"), ("add", "."), ("commit", "-qm", "First")):
            subprocess.run([*git, *words], check=True)
        commit = subprocess.check_output([*git, "rev-parse", "--short", "HEAD"], text=True).strip()
        self.table()
        self.assertIn("<h1>A trial</h1>", (self.out / "report.html").read_text())
        self.table("--title", "<b>50%")
        for name, title in (("report.html", "<h1>&lt;b&gt;50%"),
                            ("report.tex", r"\textless{}b\textgreater{}50\%")):
            text = (self.out / name).read_text()
            self.assertIn(title, text)
            self.assertIn(f"those of commit {commit}", text)
            self.assertNotRegex(text, "Zhang|[Ee]rrat")

    def test_a_rerun_gives_the_same_bytes(self):
        self.call("reproduce", "figure5")
        first = self.files()
        self.assertNotIn(b"CreationDate", unpacked(self.out / "figures/figure5.pdf"))
        self.call("reproduce", "figure5")
        self.assertEqual(self.files(), first)


if __name__ == "__main__":
    unittest.main()
