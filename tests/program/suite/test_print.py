"""Tables and figures as an article prints them. ci/thorough runs them through LaTeX."""

import re
import unittest
import zlib

from support import ProgramTest

# Rows and columns of panels, as in the paper.
ARRANGED = {**dict.fromkeys((1, 12), (1, 2)), **dict.fromkeys((2, 3, 4, 8, 9, 10), (2, 2)),
            **dict.fromkeys((5, 6, 7, 11, 13, 14), (1, 3))}


def unpacked(pdf):
    """With its compressed streams inflated."""
    return re.sub(rb"(?s)\nstream\n(x.*?)endstream", lambda stream: zlib.decompress(stream[1]),
                  pdf.read_bytes())


def width_mm(pdf):
    return float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", unpacked(pdf))[1]) * 25.4 / 72


def letter_sizes(pdf):
    """In points, from the matrices with which the page sets its text."""
    return {round(abs(complex(float(a), float(b))), 1)
            for a, b in re.findall(rb"([-\d.]+) ([-\d.]+)(?: [-\d.]+){4} Tm", unpacked(pdf))}


class Print(ProgramTest):
    def test_each_figure_has_the_papers_panels_one_key_and_letters_of_8_points(self):
        self.read_the_paper()
        figures = self.out / "figures"
        for number, (rows, columns) in ARRANGED.items():
            with self.subTest(number):
                script = (figures / f"figure{number}.gp").read_text()
                frames = [re.findall(r"[\d.]+", line)
                          for line in re.findall("set margins.*", script)]
                self.assertEqual((len({frame[3] for frame in frames}),
                                  len({frame[0] for frame in frames}), len(frames)),
                                 (rows, columns, rows * columns))
                self.assertEqual(script.count('title "exact"'), 1)
                self.assertEqual(len(set(re.findall("set xrange.*", script))) == 1,
                                 number not in (6, 12))
                self.assertAlmostEqual(width_mm(figures / f"figure{number}.pdf"), 140, delta=0.2)
                self.assertEqual(letter_sizes(figures / f"figure{number}.pdf"), {8})
        self.assertEqual(letter_sizes(figures / "overview.pdf"), {8, 6.4})
        report = (self.out / "report.tex").read_text()
        self.assertEqual(set(re.findall(r"includegraphics\{figures/(.*)\}", report)),
                         {file.name for file in figures.glob("*.pdf")})
        self.assertIn("figure10-v.pdf", report)
        self.assertIn("figure12-valid.pdf", report)

    def test_a_rerun_keeps_the_width_and_the_style(self):
        def expect(width, styled):
            self.assertAlmostEqual(width_mm(self.out / "figures/figure1.pdf"), width, delta=0.2)
            self.assertEqual(letter_sizes(self.out / "figures/figure1.pdf"), {8})
            self.assertEqual("rgb( 18,  52,  86)" in (self.out / "figures/figure1.svg").read_text(),
                             styled)

        style = self.write("mine.gp", "set style line 2 lc rgb '#123456'\n")
        self.call("reproduce", "figure1", "--figure-width", 90, "--figure-style", style)
        expect(90, True)
        self.call("reproduce", "figure1")
        expect(90, True)
        before = self.files()
        for words, cause in ((("--figure-width", 79.9), "from 80 to 400"),
                             (("--figure-width", 400.1), "from 80 to 400"),
                             (("--figure-width", "nan"), "from 80 to 400"),
                             (("--figure-style", "none.gp"), "cannot read"),
                             (("--figure-style", self.write("bad.gp", "\nset nonsense")),
                              "line 2")):
            self.assertIn(cause, self.call("reproduce", "figure1", *words, status=2).stderr)
        self.assertEqual(self.files(), before)
        (self.out / "figures/style.gnuplot").unlink()
        for width in (80, 400):
            self.call("reproduce", "figure1", "--figure-width", width)
            expect(width, False)

    def test_each_table_is_one_labelled_float_in_the_papers_layout(self):
        self.read_the_paper()
        report = (self.out / "report.tex").read_text()
        for file in self.out.glob("tables/*.tex"):
            text = file.read_text()
            self.assertEqual((text.count(r"\begin{table}"),
                              text.count(f"\\label{{tab:{file.stem}}}")), (1, 1))
            self.assertNotRegex(text, "resizebox|scalebox|scriptsize|tiny")
            self.assertIn(text, report)
        for number, rows, columns in ((3, 4, 8), (4, 16, 8), (5, 2, 6), (6, 8, 8), (7, 3, 2),
                                      (8, 3, 6)):
            text = (self.out / f"tables/table{number}.tex").read_text()
            cells = [re.findall(r"& (\d\.\d\d(?:e.\d\d)?|--)(?= [&\\])", line)
                     for line in text.splitlines()]
            self.assertEqual([len(row) for row in cells if row], rows * [columns], number)
            ours = {f"{float(row['value']):.2e}" for row in self.rows("as_run.csv")
                    if row["table"] == str(number)}
            self.assertEqual({cell for row in cells for cell in row if "e" in cell}, ours)
        table4 = (self.out / "tables/table4.tex").read_text()
        self.assertRegex(table4, r"caption.*domain .*10, 10.*degree 2; the end t = 10")
        mark = re.search(r"_1\$ conserved(\\textsuperscript\{.\})", table4)[1]
        self.assertIn(f"{mark} Computed by h1-central", table4)
        self.assertIn("t = 9.375;", (self.out / "tables/table7.tex").read_text())
        self.assertIn(r"5.48e-02 & 9.17e-02 & \textbf{0.598}",
                      (self.out / "tables/table3-printed.tex").read_text())


if __name__ == "__main__":
    unittest.main()
