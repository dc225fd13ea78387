"""Under default settings no number is wrong with exit 0, and no work is lost."""

import csv
import fcntl
import os
import re
import shutil
import subprocess
import time
import unittest

import numpy as np
from support import BUILD, PULSE, ROOT, SOLITON, ProgramTest, loop, settings

WITH_SCHEME, EDITED = (BUILD / f"bin/shortpulse-{name}" for name in ("with-schemes", "edited"))


class Defaults(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests/data/defaults", self.folder, dirs_exist_ok=True)

    def accept(self, name, *flags, reference="mine", reason="First", **options):
        return self.call("accept", name, "--reason", reason, "--reference", reference, *flags,
                         **options)

    def everything(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


class Numbers(Defaults):
    def test_a_study_with_no_printed_cells_shows_true_norms_in_every_file(self):
        self.accept("own-norm.toml")
        self.call("reproduce", "own-norm.toml", "--reference", "mine", "--no-plots")
        self.out /= "own-norm"
        for name in ("report.html", "report.tex", "tables/own-norm.md", "tables/own-norm.tex",
                     "tables/own-norm-true.tex"):
            text = (self.out / name).read_text()
            self.assertRegex(text, r"2\.6[01]\d*(e-04|.{1,12}10\^\{-4\})", name)
            self.assertNotRegex(text, r"2\.0[23]\d*(e-05|.{1,12}10\^\{-5\})", name)
        self.assert_close(self.column("tables/own-norm.csv", "L2", N=80), [2.61e-4], 1e-6)
        self.assertNotIn("paper", (self.folder / "mine/stored/own-norm.csv").read_text())

    def test_stored_rows_in_the_papers_norm_are_still_judged(self):
        old = shutil.copytree(ROOT / "tests/data/release-1.3.0/studies", self.folder / "old")
        self.call("reproduce", old / "my-errors.toml", "--no-plots")
        file = old / "reference/stored/my-errors.csv"
        file.write_text(file.read_text().replace("l2 paper,", "l2 paper,1"))
        self.call("reproduce", old / "my-errors.toml", "--no-plots", status=1)

    def test_table_6_as_described_has_the_printed_domain(self):
        self.call("reproduce", "table5", "table6", "figure13", "--no-plots")
        rows = [row for row in self.rows("results.csv") if row["table"] == "6"]
        self.assertEqual([row["verdict"] for row in rows], ["smaller"] * 32)
        self.assertIn("the domain [−5, 5]", (self.out / "report.html").read_text())
        for name in ("report.html", "report.tex"):
            self.assertEqual((self.out / name).read_text().count("Not as printed, since"), 2)

    def peak(self):
        return max(map(abs, self.column("solution.csv", "u", t=0.5)))

    def test_the_default_step_is_stable_on_a_long_domain(self):
        case = (self.folder / "default-step.toml").read_text()
        self.run_case(case, "time.integrator=adaptive")
        adaptive = self.peak()
        for integrator in ("rk4", "fehlberg", "conservative"):
            self.run_case(case, f"time.integrator={integrator}")
            self.assertAlmostEqual(self.peak(), adaptive, delta=1e-5)
        self.assertAlmostEqual(adaptive, 0.927, delta=1e-3)

    def test_a_run_that_has_blown_up_fails(self):
        case = (self.folder / "default-step.toml").read_text()
        for pairs in ([], ["scheme=h0"], ["scheme=sg"], ["plain=true", "scheme=h1"],
                      ["initial.u=1e-7 * exp(-x^2)"], ["equation=coupled-sp", "initial.v=0"]):
            with self.subTest(pairs):
                said = self.run_case(case, "time.step=0.1", *pairs, status=1).stderr
                self.assertRegex(said, "blown up|no longer finite")
                self.assertEqual(self.summary()["status"], "failed")

    def test_a_wave_that_really_grows_passes(self):
        self.run_case(SOLITON, "initial.d=[-18]", "time.end=18", "time.integrator=rk4")
        self.assertLess(self.summary()["errors"]["u"]["linf"], 1e-2)

    def test_a_pulse_beyond_the_right_end_is_warned_of_with_its_place(self):
        case = (self.folder / "second-pulse.toml").read_text()
        for place in (30, 800):
            said = self.run_case(case.replace("30", str(place))).stderr
            found = self.numbers("warning: the pulse is not negligible .* # near x = #", said)
            self.assert_close(found, [2, place], 0.03)
        self.assertNotIn("negligible", self.run_case(case, "mesh.domain=[-40, 37]").stderr)

    def test_converge_takes_the_ghost_closure_and_names_a_mesh_that_it_cannot(self):
        words = ("converge", "ghost-converge/case.toml", "--no-plots", "--out", "out", "--cells")
        self.call(*words, "40,80,160")
        last = {row["quantity"]: row for row in self.rows("convergence.csv")}
        self.assertGreater(float(last["rho"]["l2_order"]), 2.65)
        self.assertRegex(self.call(*words, "41,80", status=2).stderr, "flux.closure: .* 41 cells")

    def test_an_accuracy_is_met_with_the_quadrature_that_is_given(self):
        self.call("run", "quadrature/case.toml", "--no-plots", "--out", "out")
        self.assertLess(self.summary()["errors"]["u"]["linf"], 1e-6)
        self.call("run", "out/resolved.toml", "--no-plots", "--out", "again")

    def test_compare_names_a_column_of_times_as_its_file_does(self):
        x, u, _ = loop(np.linspace(-8, 8, 50), 1)
        rows = "".join(f"{'NaN' if i == 7 else 1},{x[i]},{u[i]}\n" for i in range(50))
        for name in ("t", "time"):
            self.write("answer.csv", f"{name},x,u\n{rows}")
            said = self.call("compare", self.write("c.toml", SOLITON), "answer.csv", status=2)
            self.assertIn(f"line 9: {name} is 'NaN'", said.stderr)


class Substitutions(Defaults):
    def setUp(self):
        super().setUp()
        data = self.use_own_installation()
        for file in (*data.glob("paper/*.toml"), *data.glob("paper/claims/*"),
                     *data.glob("reference/stored/*"), data / "reference/printed/tables.csv",
                     data / "reference/known_differences.toml"):
            if file.stem != "figure1":
                file.unlink()
        self.claims = data / "paper/claims/1.toml"
        whole = (ROOT / "reproductions/paper/claims/5-other-examples.toml").read_text()
        wanted = ("coupled-complex-solitons", "novel-solution-formula")
        self.claims.write_text('title = "Some"\n' + "".join(
            "[[claim]]" + one for one in whole.split("[[claim]]") if one.split('"')[1] in wanted))

    def reproduce(self, status):
        return self.call("reproduce", "paper", "--no-plots", status=status).stderr

    def test_a_wrong_sign_turns_a_claim_that_holds_and_one_that_fails(self):
        self.assertIn("2 of the 2 are checked", self.reproduce(0))
        shutil.copy(EDITED, self.program)
        said = self.reproduce(1)
        self.assertRegex(said, "claim coupled-complex-solitons .* from 'holds' to 'fails'")
        self.assertRegex(said, "claim novel-solution-formula .* a control fails")

    def test_a_claim_with_no_real_check_is_refused_and_an_open_one_is_not_counted(self):
        sound = self.claims.read_text() + '[[claim]]\nid = "x"\nplace = "p"\nstatement = "1 = 2"\n'
        for rest in ("", 'check = [{ tests = ["NoSuch.Test"], shows = "holds" }]',
                     'check = [{ value = "substitution: 1 = 2", at_most = 1 }]'):
            self.claims.write_text(sound + 'role = "theorem"\ndescribed = "holds"\n' + rest)
            self.assertRegex(self.reproduce(2), r"1\.toml:\d+")
        self.claims.write_text(sound + 'described = "open"\nnote = "Who knows."')
        self.assertRegex(self.reproduce(0), "2 of the 3 are checked.* not checked: 1 open")


class EditedScheme(Defaults):
    def sweep(self, program, values):
        self.program = program
        self.call("sweep", self.write("case.toml", SOLITON), "--vary", f"mesh.cells={values}",
                  "--set", "scheme=h1-theta", "--no-plots", "--out", self.out)
        return [(row["errors.u.l2"], row["seconds"]) for row in self.rows("sweep.csv")]

    def test_a_sweep_computes_its_runs_again_only_after_an_edit(self):
        first = self.sweep(WITH_SCHEME, "10,20")
        self.assertEqual(self.sweep(WITH_SCHEME, "10,20,30")[:2], first)
        edited = [error for error, _ in self.sweep(EDITED, "10,20,30")]
        shutil.rmtree(self.out)
        self.assertEqual([error for error, _ in self.sweep(EDITED, "10,20,30")], edited)
        self.assertNotEqual(edited[0], first[0][0])

    def test_a_checkpoint_is_refused_only_after_an_edit(self):
        words = ["run", self.write("case.toml", SOLITON), "--out", self.out, "--resume",
                 *settings("scheme=h1-theta")]
        self.program = WITH_SCHEME
        self.call(*words, env={"PATH": ""}, status=1)  # with no gnuplot, it leaves its checkpoint
        before = self.files()
        self.program = EDITED
        self.assertIn("h1-theta has changed", self.call(*words, status=2).stderr)
        self.assertEqual(self.files(), before)
        self.program = WITH_SCHEME
        self.call(*words, "--no-plots", env={"SHORTPULSE_VECTOR_TARGET": "portable"})
        self.assertIn("already finished", self.call(*words, "--no-plots").stderr)
        self.program = EDITED
        self.assertIn("starts from t = 0", self.call(*words, "--no-plots").stderr)


class Folders(Defaults):
    def test_an_edited_figure_outlives_other_studies_and_is_replaced_only_by_force(self):
        self.call("reproduce", "figure2", "--no-plots")
        script = self.out / "figures/figure2.gp"
        script.write_text(edited := script.read_text() + "# mine\n")
        before = self.files()
        self.accept("own-norm.toml")
        self.call("reproduce", "own-norm.toml", "--reference", "mine", "--no-plots")
        self.assertLessEqual(before.items(), self.files().items())
        self.assertIn("so it stays", self.call("reproduce", "figure1", "--no-plots").stderr)
        self.assertTrue(script.with_suffix(".dat").exists())
        before = self.files()
        said = self.call("reproduce", "figure2", "--no-plots", status=2).stderr
        self.assertIn("figure2.gp has been changed", said)
        self.assertEqual(self.files(), before)
        self.call("reproduce", "figure2", "--no-plots", "--force")
        self.assertEqual((self.out / "figures/figure2.gp.~1~").read_text(), edited)
        self.call("reproduce", "figure2", "--no-plots")

    def test_no_command_loses_a_file_that_was_edited(self):
        case = self.write("case.toml", PULSE)
        for name, *words in (("solution.csv", "run"), ("resolved.toml", "run"),
                             ("convergence.csv", "converge", "--cells", "20,40"),
                             ("sweep.csv", "sweep", "--vary", "parameters.a=1,2"),
                             ("solitons.csv", "solitons")):
            with self.subTest(name):
                words = [*words, case, "--no-plots", "--out", self.folder / f"of-{name}"]
                self.call(*words)
                file = self.write(f"of-{name}/{name}", "mine")
                self.assertIn(f"{name} has been changed", self.call(*words, status=2).stderr)
                self.assertEqual(file.read_text(), "mine")
                self.call(*words, "--force")
                self.assertEqual(file.with_name(f"{name}.~1~").read_text(), "mine")

    def test_an_edit_in_a_folder_of_release_1_3_is_kept(self):
        self.write("out/.shortpulse-reproduce.files", "report.html\nreport.tex\nold.gp\nold.csv\n")
        for name in ("report.html", "report.tex", "old.gp"):
            self.write(f"out/{name}", name)
        for name in ("report.tex", "old.gp"):
            os.utime(self.out / name, (time.time() + 60,) * 2)
        for _ in range(2):
            self.call("reproduce", "figure1", "--no-plots")
        self.assertEqual([path.name for path in self.out.glob("*~")], ["report.tex.~1~"])
        self.assertEqual((self.out / "old.gp").read_text(), "old.gp")

    def test_two_studies_of_one_name_run_side_by_side(self):
        files = [f"side-by-side/{side}/trial.toml" for side in "ab"]
        for file in files:
            self.call("accept", file, "--reason", "First")
        for _ in range(3):
            started = [subprocess.Popen([self.program, "reproduce", file, "--no-plots"],
                                        cwd=self.folder, stderr=subprocess.DEVNULL)
                       for file in files * 2]
            self.assertEqual([process.wait() for process in started], [0] * 4)
            titles = [re.search("Trial .", report.read_text())[0]
                      for report in self.out.glob("*/report.html")]
            self.assertEqual(sorted(titles), ["Trial a", "Trial b"])


class References(Defaults):
    def git(self, *words):
        done = subprocess.run(["git", "-c", "user.name=Test", "-c", "user.email=test@localhost",
                               *words], cwd=self.folder, text=True, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def commit(self):
        self.git("add", "-A")
        self.git("commit", "-m", "More")

    def log(self):
        with open(self.folder / "mine/acceptances.csv", newline="") as file:
            return {row["study"]: row for row in csv.DictReader(file)}

    def test_a_study_does_not_replace_the_values_of_another_file(self):
        shutil.copytree(ROOT / "reference", self.folder / "mine")
        self.accept("side-by-side/a/trial.toml")
        before = self.everything()
        for file, owner in (("side-by-side/b/trial.toml", "a/trial.toml"),
                            ("./drift.toml", "beyond/drift.toml")):
            said = self.accept(file, status=2).stderr
            self.assertRegex(said, f"{owner}, and {file} would .* only moved, add --replace")
        self.assertEqual(self.everything(), before)
        self.accept("./drift.toml", "--replace")
        self.assertIn("drift.toml", self.accept("drift", status=2).stderr)

    def test_a_file_may_be_edited_or_moved(self):
        self.accept("own-norm.toml")
        file = self.folder / "own-norm.toml"
        file.write_text(file.read_text().replace('"h1"', '"integration"'))
        self.accept("own-norm.toml")
        self.write("moved/own-norm.toml", file.read_text())
        self.accept("moved/own-norm.toml")

    def test_a_log_of_release_1_3_tells_a_study_by_its_values(self):
        self.accept("side-by-side/a/trial.toml")
        self.write("mine/acceptances.csv", "study,reason,study_file\ntrial,Old,trial.toml\n")
        self.accept("side-by-side/b/trial.toml", status=2)
        stored = self.folder / "mine/stored/trial.csv"
        own = stored.read_text()
        count = own.count("\n") - 1
        for strangers, status in ((count + 1, 2), (count, 0)):  # at least half must be its own
            stored.write_text(own + "".join(f"other {i},1\n" for i in range(strangers)))
            self.accept("side-by-side/a/trial.toml", status=status)

    def test_accepting_what_has_not_moved_changes_nothing(self):
        shutil.copytree(ROOT / "tests/data/release-1.3.0/reference", self.folder / "mine")
        before = self.everything()
        said = self.accept("table4", env={"SHORTPULSE_VECTOR_TARGET": "portable"}).stdout
        self.assertIn("nothing moved", said)
        self.assertEqual(self.everything(), before)

    def test_two_branches_merge_and_each_acceptance_has_the_users_commit(self):
        shutil.copytree(ROOT / "tests/data/release-1.3.0/reference", self.folder / "mine")
        self.git("init", "-b", "main")
        self.commit()
        start = self.git("rev-parse", "HEAD")[:12]
        for branch, name in (("one", "own-norm.toml"), ("two", "table6")):
            self.git("checkout", "-b", branch, "main")
            self.accept(name, reason=branch)
            self.commit()
        self.git("merge", "one")
        log = self.log()
        self.assertEqual((log["own-norm"]["reason"], log["table6"]["reason"]), ("one", "two"))
        self.assertEqual(log["own-norm"]["project_commit"], start)
        self.assertIn(log["own-norm"]["commit"], self.call("--version").stdout)
        self.call("reproduce", "own-norm.toml", "table6", "--reference", "mine", "--no-plots")
        self.assertIn(start, (self.out / "report.html").read_text())

    def test_the_lock_is_on_a_file_and_a_folder_that_cannot_have_one_still_reads(self):
        self.accept("own-norm.toml")
        words = ["reproduce", "own-norm.toml", "--reference", "mine", "--no-plots"]
        with open(self.folder / "mine/.shortpulse-lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            with self.assertRaises(subprocess.TimeoutExpired):
                self.call(*words, timeout=1)
        self.call(*words)
        (self.folder / "mine/.shortpulse-lock").mkdir()  # which stops root too
        self.call(*words)
        self.accept("./drift.toml", status=1)


if __name__ == "__main__":
    unittest.main()
