"""A study from anywhere: its members, its names, and what is refused."""

import re
import shutil
import unittest

from studies import KINDS, StudyTest, study
from support import ROOT

DISSIPATIVE = {"scheme": '"h0-dissipative"'}
AS_RUN = '[{ inferred = "so", %s }]'


class OwnStudies(StudyTest):
    def passes(self, text, **options):
        self.stored_file.unlink(missing_ok=True)
        self.accept(text)
        self.reproduce(**options)
        return self.stored()

    def test_the_folder_needs_only_the_studys_values(self):
        for kind in KINDS:
            with self.subTest(kind):
                self.passes(study(kind))
                (self.reference / "acceptances.csv").unlink()
                self.reproduce(plots=True)
                shutil.rmtree(self.reference)

    def test_the_usual_folder_is_beside_the_file(self):
        self.write("work/trial.toml", study("degrees"))
        self.assertIn("accept", self.call("reproduce", "work/trial.toml", status=2).stderr)
        self.call("accept", "work/trial.toml", "--reason", "First", "--jobs", 1)
        self.assertTrue((self.folder / "work/reference/stored/trial.csv").exists())
        self.call("reproduce", "work/trial.toml", "--no-plots")
        for words, advice in ((("work/trial.toml", "table7"), "--reference"),
                              (("work/trial",), "cannot read")):
            self.assertIn(advice, self.call("reproduce", *words, status=2).stderr)
        both = ("work/trial.toml", "table7", "--reference", "both")
        self.call("accept", *both, "--reason", "Both")
        self.assertIn("6 of 6 printed", self.call("reproduce", *both, "--no-plots").stderr)

    def test_a_file_is_run_once_under_two_paths_but_two_of_one_name_are_refused(self):
        self.passes(study("degrees"))
        self.write("other/trial.toml", study("degrees"))
        for names, status, words in (
                (("trial.toml", "trial.toml", self.folder / "trial.toml"), 0, "^starting trial\nt"),
                (("trial.toml", "other/trial.toml"), 2, "other/trial.toml have one name"),
                (("trial",), 2, "to name the file, write trial.toml")):
            self.assertRegex(self.call("reproduce", *names, "--reference", self.reference,
                                       "--no-plots", status=status).stderr, words)

    def test_each_member_has_its_own_rows_and_the_values_that_it_has_alone(self):
        for kind, key, values, case in (
                ("errors", "flux.mu", ("0.5", "0.25"), DISSIPATIVE),
                ("errors", "mesh.degree", ("1", "2"), {}),
                ("errors", "equation", ('"sp"', '"modified-sp"'), {}),
                ("changes", "time.end", ("1", "2"), {}),
                ("orders", "initial.alpha", ("[4]", "[2]"), {}),
                ("drift", "mesh.cells", ("80", "40"), {}),
                ("degrees", "scheme", ('"h1"', '"h0"'), {}),
                ("long-run", "time.step", ("0.02", "0.01"), {}),
                ("accuracy", "time.end", ("1", "2"), {})):
            with self.subTest(kind=kind, key=key):
                keys = {"rows": '["scheme", "cells"]'} if kind == "errors" else {}
                alone = [self.passes(study(kind, keys, {**case, key: value})) for value in values]
                both = self.passes(study(kind, {**keys, f"vary.{key}": f"[{', '.join(values)}]"},
                                         case))
                self.assertEqual(list(both.values()), [*alone[0].values(), *alone[1].values()])
                table = (self.out / "tables/trial.csv").read_text()
                for value in values:
                    shown = f"P{value}" if key == "mesh.degree" else value.strip('"')
                    self.assertRegex(table, rf"(?m)(^|,|= ){re.escape(shown)}[,)\n]")
                if kind == "errors":
                    self.assert_close(self.column("tables/trial.csv", "L2"),
                                      [value for name, value in both.items() if "l2 true" in name],
                                      1e-12)

    def test_a_varied_key_may_head_the_columns_and_need_not_apply_to_every_scheme(self):
        self.passes(study("errors", {"vary.scheme": '["h1", "h0-dissipative"]',
                                     "vary.flux.mu": "[0.5, 0.25]", "columns": '["flux.mu"]'}))
        rows = self.rows("tables/trial.csv")
        self.assertEqual([row["scheme"] for row in rows], 3 * ["h1"] + 3 * ["h0-dissipative"])
        self.assertEqual([bool(row["flux.mu = 0.25 L2"]) for row in rows], 3 * [False] + 3 * [True])

    def test_any_label_passes_once_it_is_accepted(self):
        for label in ("", "+ flux", "-1", "=A1", "'+x", " a ", "#1", "% b; c", 'a \\"b\\", c #d',
                      "a\\nb\\tc", "κ|"):
            with self.subTest(label):
                self.assertEqual(len(self.passes(study("degrees", {"label": f'"{label}"'}))), 1)

    def test_any_file_name_is_drawn(self):
        for self.name in ("MyStudy", "o'neil", "a b", "-x", "<touch x", "`touch x`", "#1",
                          "table5"):
            with self.subTest(self.name):
                self.passes(study("degrees"), plots=True)
                self.assertTrue((self.out / f"figures/{self.name}.png").exists())
        self.assertEqual(list(self.folder.rglob("x*")), [])

    def test_the_programs_own_folders_take_any_name_and_hide_an_editors_files(self):
        data = self.use_own_installation()
        self.write(data / "beyond/MyStudy.toml", study("degrees"))
        (data / "paper/.#table5.toml").symlink_to("user@host.1")
        self.assertIn("MyStudy", self.call("list").stdout)
        self.call("accept", "MyStudy", "--reason", "A trial")
        self.call("reproduce", "mystudy", "--no-plots")

    def test_forty_panels_have_letters_and_pages(self):
        self.assertIn("(an) u at t = 1 error", self.passes(
            study("profiles", case={"time.outputs": '"linspace(0, 1, 40)"'}), plots=True))
        self.assertIn("(an) t = 1", (self.out / "figures/trial-5.svg").read_text())

    def test_what_earlier_releases_stored_for_users_studies_passes(self):
        for release, count in (("1.2.0", 3), ("1.3.0", 13)):
            files = ROOT.glob(f"tests/data/release-{release}/studies/*.toml")
            said = self.call("reproduce", *files, "--no-plots").stderr
            self.assertEqual(said.count(" pass"), count, said)

    def test_a_study_is_read_as_it_was_saved(self):
        text = study("degrees", {"title": '"Café – µ"'})
        for saved in (text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16"),
                      text.encode("cp1252"), text.replace("kind", "KIND").encode()):
            self.passes(saved)
            self.assertIn("Café – µ", (self.out / "tables/trial.md").read_text())

    def test_a_name_has_the_same_verdict_in_any_letter_case(self):
        for name in ("H1", "h1"):
            done = self.accept(study("drift", {"dissipates": f'"{name}"'},
                                     {**DISSIPATIVE, "time.end": "1"}), status=1)
            self.assertIn("only loses H1", done.stderr)

    def test_a_run_may_have_its_own_quantities(self):
        stored = self.passes(study("errors", {"runs": '[{ quantities = ["rho"] }]'}))
        self.assertEqual({name.split()[3] for name in stored}, {"rho"})

    def test_a_slip_is_refused_with_its_key_and_line_and_nothing_is_touched(self):
        self.passes(study("degrees"))
        many = str(list(range(1, 101)))
        mistakes = [
            ("errors", "quantities", "[]", "is empty"), ("errors", "cells", "[]", "is empty"),
            ("orders", "cells", "[]", "is empty"), ("errors", "cells", "[40]", "two meshes"),
            ("errors", "cells", "[40, 80, 40]", "twice"), ("errors", "cels", "3", "'cells'"),
            ("errors", "quantities", '["v"]', "unknown"), ("errors", "rows", '["mu"]', "unknown"),
            ("errors", "runs", '[{ quantities = ["rho", "nonsense"] }]', "unknown"),
            ("errors", "runs", '[{ rows = ["cells"] }]', "whole study"),
            ("errors", "runs", "[]", "is empty"), ("errors", "runs", "[{}, {}]", "has already"),
            ("errors", "vary.mesh.cells", "[20, 30]", "sets that key"),
            ("errors", "case.accuracy", "1e-6", "ignored"),
            ("errors", "repeats", '"h0"', "no member"),
            ("errors", "paper_l2_factor", "0", "positive"),
            ("errors", "as_run", AS_RUN % 'where.scheme = "h0"', "no member meets"),
            ("errors", "as_run", AS_RUN % "case.flux.mu = 1", "does not take it"),
            ("errors", "as_run", AS_RUN % "step_power = 2", "fixed step"),
            ("errors", "as_run", AS_RUN % 'initial_h0 = "projected"', "unknown key"),
            ("orders", "seed", "1", "at random"), ("orders", "jitter", "0.5", "under 0.5"),
            ("invariants", "densities", "[]", "is empty"), ("profiles", "fields", "[]", "is empty"),
            ("profiles", "case.time.outputs", "[]", "is empty"),
            ("profiles", "within", "0", "positive"),
            ("profiles", "case.time.outputs", '"linspace(0, 1, 1001)"',
             "limit for a study is 1000"),
            ("drift", "dissipates", '"H2"', "unknown"),
            ("drift", "case.time.outputs", "[1]", "ignored"),
            ("degrees", "vary.scheme", "[]", "is empty"),
            ("degrees", "vary.scheme", '["h1", "h1"]', "twice"),
            ("degrees", "vary.flux.mu", "[0, 1]", "does not take it"),
            ("degrees", "case.flux.mu", "1", "does not take it"),
            ("degrees", "case.time.step", "0.1", "adaptive"),
            ("degrees", "vary.parameters.a", "[1, 2]", "no formula"),
            ("degrees", "case.output.probes", "[0]", "ignored"), ("degrees", "title", "3", "text"),
            ("degrees", "vary", f"{{ mesh.cells = {many}, time.end = {many}, initial.d = [0, 1] }}",
             "20000 members, and the limit for a study is 10000"),
            ("accuracy", "runs", "[{ seed = 1, draw.a = [0, 1] }]", "no formula"),
            ("solitons", "case.time.outputs", "[40]", "two times"),
            *((kind, "case.time.end", "0", "positive")
              for kind in ("changes", "invariants", "drift", "long-run")),
            *((kind, "case.mesh.domain", "[1000, 1020]", "is zero") for kind in KINDS
              if kind != "solitons")]
        for kind, key, value, cause in mistakes:
            with self.subTest(kind=kind, key=key, value=value[:40]):
                own = key.removeprefix("case.")
                text = study(kind, *([{key: value}] if own == key else [{}, {own: value}]))
                line = 1 + text.splitlines().index(f"{own} = {value}")
                self.write("trial.toml", text)
                before = self.everything()
                for said in (self.accept(status=2).stderr, self.reproduce(status=2)):
                    self.assertRegex(said, rf"trial.toml:{line}:.*{re.escape(cause)}")
                self.assertEqual(self.everything(), before)

    def test_a_scheme_that_no_member_can_have_is_refused(self):
        complex_case = {"equation": '"complex-sp"'}
        for keys, case in (({"vary.scheme": '["h1", "sg"]'}, {}), ({}, {"scheme": '"sg"'})):
            done = self.accept(study("degrees", keys, {**complex_case, **case}), status=2)
            self.assertRegex(done.stderr, r"trial.toml:\d+:.*scheme")


if __name__ == "__main__":
    unittest.main()
