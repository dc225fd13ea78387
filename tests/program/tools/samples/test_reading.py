"""Files and keys that can be misread: each gives the right answer, or advice that leads to it.

The known values are from codes that share nothing with this one; see tests/data/pitfalls.
"""

import re
import subprocess
import sys
import textwrap
import unittest

import numpy as np
from pitfalls import CARRIER, TABLES
from support import PITFALLS, ProgramTest, table

PLAIN, CHIRPED = (37.35, 7.894e10), (27.52, 1.076e11)


class Reading(ProgramTest):
    def assert_ends_as(self, known, within=5e-4):
        final = self.summary()["laboratory"]["final"]
        self.assert_close([final["duration_fs"] / known[0], final["peak_w_per_cm2"] / known[1]],
                          [1, 1], within)

    def with_heading(self, name, heading, change=lambda *columns: columns):
        columns = TABLES[name][1:]
        return f"initial.file={self.write('own.csv', table(heading, *change(*columns)))}"

    def follow_recipe(self, message, **names):
        recipe = textwrap.dedent("\n".join(re.findall(r"(?m)^    .*", message)))
        names = "".join(f"{name} = {value!r}\n" for name, value in names.items())
        subprocess.run([sys.executable, "-c", names + recipe], cwd=self.folder, check=True)
        return f"initial.file={self.folder / 'pulse.csv'}"

    def test_what_the_headings_and_the_samples_say_is_honoured(self):
        for name, known, note in (
                ("control", PLAIN, ""), ("analytic-signal", PLAIN, "carrier already"),
                ("analytic-signal-minus", PLAIN, "carrier already"),
                ("intensity-db-negative", PLAIN, "converted from"),
                ("phase-in-pi", CHIRPED, "multiplied by 3.14159"),
                ("phase-dropped", CHIRPED, "u_arg is column 3"),
                ("phase-nan", CHIRPED, "filled in"),
                ("second-stage", (54.60, 5.384e10), "the last is taken")):
            with self.subTest(name):
                self.assertIn(note, self.pitfall(name).stderr)
                self.assert_ends_as(known)

    def test_a_phase_is_read_in_any_known_unit_and_refused_in_another(self):
        for heading, unit in (("Phase/π", np.pi), ("phase_deg", np.pi / 180), ("φ [mrad]", 1e-3),
                              ("Phase (cycles)", 2 * np.pi)):
            with self.subTest(heading):
                self.pitfall("phase-dropped", self.with_heading(
                    "phase-dropped", f"time_fs,intensity,{heading}",
                    lambda time, intensity, phase: (time, intensity, phase / unit)))
                self.assert_ends_as(CHIRPED)
        for heading, cause in (("time_fs,intensity,phase (gon)", "not known for a phase"),
                               ("time_fs,intensity (Np),phase", "not known for an intensity"),
                               ("time (jiffies),intensity,phase", "no unit of time")):
            self.assertIn(cause, self.pitfall(
                "phase-dropped", self.with_heading("phase-dropped", heading), status=2).stderr)

    def test_a_unit_that_contradicts_the_key_is_refused_and_stands_alone(self):
        self.assertRegex(self.pitfall("heading-unit", status=2).stderr, "is fs, but .* says ps")
        self.pitfall("heading-unit", "laser={peak_w_per_cm2=1e11}")
        self.assert_ends_as((298.4, 1.004e11))

    def test_an_unknown_unit_of_time_is_given_as_a_scale(self):
        own = self.with_heading("phase-dropped", "time (jiffies),intensity,phase",
                                lambda time, *others: (time / 4, *others))
        self.pitfall("phase-dropped", own, "initial.x_scale=4")
        self.assert_ends_as(CHIRPED)

    def test_the_chirp_is_reported_and_its_sign_can_be_chosen(self):
        words = self.pitfall("phase-sign").stderr
        self.assertAlmostEqual(self.summary()["laboratory"]["input_gdd_fs2"], -300, delta=0.1)
        self.pitfall("phase-sign", re.search(r"set (initial.phase_convention = \S+)", words)[1])
        self.assertAlmostEqual(self.summary()["laboratory"]["input_gdd_fs2"], 300, delta=0.1)
        self.assert_ends_as(CHIRPED)

    def test_a_floor_or_an_offset_gets_advice_to_clean(self):
        for name, status in (("intensity-db", 1), ("baseline-trace", 2)):
            words = self.pitfall(name, status=status).stderr
            self.assertIn("set initial.clean = true", words)
            self.assertNotIn("u_abs", words)
            self.pitfall(name, "initial.clean=true")
            self.assert_ends_as(PLAIN)

    def test_a_column_of_the_wrong_kind_gets_the_line_that_names_it(self):
        for name, heading, change in (
                ("analytic-signal", "time_fs,u_abs", lambda time, real, _: (time, real)),
                ("intensity-db-negative", "time_fs,signal (dB)",
                 lambda time, level, _: (time, level))):
            own = self.with_heading(name, heading, change)
            words = self.pitfall(name, own, status=2).stderr
            self.pitfall(name, own, re.search(r"initial.columns = {.*}", words)[0])
            self.assert_ends_as(PLAIN)

    def test_samples_that_may_be_a_field_or_an_envelope_get_the_carrier_that_settles_it(self):
        own = self.with_heading("analytic-signal", "time_fs,signal",
                                lambda time, real, imaginary: (time, np.hypot(real, imaginary)))
        words = self.pitfall("analytic-signal", own, status=2).stderr
        self.pitfall("analytic-signal", own, re.search(r"initial.carrier = [\d.]+\d", words)[0])
        self.assert_ends_as(PLAIN)
        self.assertIn("write 0", self.pitfall("analytic-signal", f"initial.carrier={CARRIER}",
                                              status=2).stderr)
        self.pitfall("analytic-signal", "initial.carrier=0")
        self.assert_ends_as(PLAIN)

    def test_the_recipes_for_a_spectrum_and_for_numpy_files_work(self):
        words = self.pitfall("spectrum-as-time", status=2).stderr
        self.assertIn("this is a spectrum", words)
        own = self.follow_recipe(words, FILE="spectrum-as-time.csv", CARRIER=2)
        self.pitfall("control", "laser={peak_w_per_cm2=1e11}", own)
        self.assert_ends_as(PLAIN)
        self.assertIn("this is a spectrum", self.pitfall("phase-dropped", self.with_heading(
            "spectrum-as-time", "frequency_thz,intensity,phase"), status=2).stderr)

        x, u = np.load(PITFALLS / "binary.npy").T
        np.savez(self.folder / "own.npz", x=x, u=u)
        for file in (PITFALLS / "binary.npy", self.folder / "own.npz"):
            words = self.pitfall("binary", f"initial.file={file}", status=2).stderr
            self.assertIn("a NumPy", words)
            self.pitfall("binary", self.follow_recipe(words, FILE=str(file)))
            self.assert_ends_as(PLAIN)

        self.assertRegex(self.pitfall("binary-mat", status=2).stderr, "a MATLAB file.*\n.*writem")
        self.pitfall("binary-mat", f"initial.file={self.write('pulse.csv', table('', x, u))}")
        self.assert_ends_as(PLAIN)

    def test_a_runs_field_starts_the_next_stage_at_its_own_size(self):
        self.pitfall("control")
        field = self.write("field.csv", (self.out / "field.csv").read_bytes())
        self.pitfall("second-stage", "laser={}", f"initial.file={field}")
        self.assert_ends_as((54.60, 5.384e10))

    def test_a_fibre_users_keys_are_converted(self):
        for name, table_name, key, known in (
                ("key-d", "medium", "gvd_fs2_per_mm", -21.6826),
                ("key-gamma", "medium", "n2_m2_per_w", 2.56558e-20),
                ("key-power", "laser", "peak_w_per_cm2", 6.47826e7),
                ("key-energy", "laser", "peak_w_per_cm2", 6.47826e7)):
            words = self.pitfall(name, status=2).stderr
            self.assertIn(table_name + ".", words)
            advised = float(re.search(rf"rite {key} = (\S+)", words)[1])
            self.assertAlmostEqual(advised / known, 1, delta=1e-5)

    def test_a_phase_for_a_field_that_has_its_own_is_refused(self):
        self.assertIn("laser.cep: is for an envelope", self.pitfall("cep-ignored", status=2).stderr)
        self.pitfall("cep-ignored", "laser={peak_w_per_cm2=1e11, time_unit='fs'}")
        self.assert_close(self.column("field_probes.csv", "field", z_mm=0), [1e11**0.5], 300)

    def test_a_chain_of_comparisons_gets_the_form_that_works(self):
        self.assertIn("(a < x && x < b)", self.pitfall("chained-comparison", status=2).stderr)
        self.pitfall("chained-comparison",
                     "initial.u=0.3 * sin(pi*x)^5 * exp(-x^2/4) * (-1 < x && x < 1)")
        self.assert_close(self.column("probes.csv", "u", t=0), [0, 0.3 * np.exp(-1 / 16)], 1e-6)

    def test_a_pulse_far_from_the_origin_is_found(self):
        self.pitfall("shift-1e6")
        self.assertAlmostEqual(self.summary()["fold_time"], 0.2196694, delta=1e-7)

    def test_a_shape_that_misses_the_accuracy_blames_no_samples(self):
        words = self.pitfall("shape-blames-samples", status=1).stderr
        self.assertIn("ask for less accuracy", words)
        self.assertNotRegex(words, "sample|clean")
        self.pitfall("shape-blames-samples", "accuracy=1e-9")


if __name__ == "__main__":
    unittest.main()
