"""Physical cases: what goes in and comes out in the user's units."""

import unittest

import numpy as np
from support import ProgramTest, integral, table

MEDIUM = """[medium]
wavelength_um = 2
gvd_fs2_per_mm = -100
n2_m2_per_w = 2.7e-20
length_mm = 10
"""
LASER = MEDIUM + '[laser]\nshape = "sech"\nfwhm_fs = 35\npeak_w_per_cm2 = 3e11\n'
MEASURED = MEDIUM + '[laser]\npeak_w_per_cm2 = 3e11\ntime_unit = "ps"\n' \
                    '[initial]\nfile = "trace.txt"\n'
CARRIER = 2 * np.pi * 0.299792458 / 2
AMPLITUDE = 3e11**0.5
DELAYS = [-20, -7, -2, 0, 1.5, 4, 11, 30]
# By the py-fmas package, in physical units.
KNOWN = [0.53418, 0.75272, -0.45050, 0.95959, 0.31952, -0.89244, -0.66268, -0.50115]


def sech_pulse(delay):
    return np.cos(CARRIER * delay) / np.cosh(2 * np.arcsinh(1) * delay / 35)


class Laboratory(ProgramTest):
    def field(self, distance=10):
        return np.array(self.column("field_probes.csv", "field", z_mm=distance)) / AMPLITUDE

    def arrays(self, name, distance):
        rows = np.genfromtxt(self.out / name, delimiter=",", names=True)
        return rows[rows["z_mm"] == distance]

    def test_a_case_of_ten_lines_gives_the_known_field_and_its_scales(self):
        words = self.run_case(LASER, f"output.probes_fs={DELAYS}").stderr
        self.assert_close(self.field(), KNOWN, 1e-4)
        scales = self.summary()["laboratory"]
        for key, known in (("length_scale_mm", 2 / (100 * CARRIER**2)), ("carrier_thz", 149.896229),
                           ("intensity_scale_w_per_cm2", 299792458e-14 * CARRIER / (16 * 2.7e-20)),
                           ("third_order_fs3_per_mm", 300 / CARRIER)):
            self.assertAlmostEqual(scales[key] / known, 1, delta=1e-9)
        self.assertRegex(words, r"0\.022547 mm.* 1\.06177 fs.*6\.53593e\+12 W.*\n.*318\.5 fs\^3")

        start, envelope = self.arrays("field.csv", 0), self.arrays("envelope.csv", 0)
        self.assertTrue(np.all(np.diff(start["time_fs"]) > 0))
        self.assert_close(start["field"] / AMPLITUDE, sech_pulse(start["time_fs"]), 1e-5)
        self.assert_close(envelope["intensity_w_per_cm2"] / 3e11,
                          np.cosh(2 * np.arcsinh(1) * envelope["time_fs"] / 35)**-2, 1e-4)
        self.assert_close(envelope["envelope"]**2, envelope["intensity_w_per_cm2"], 1)
        end = self.arrays("field.csv", 10)
        self.assert_close(np.interp(DELAYS, end["time_fs"], end["field"]) / AMPLITUDE, KNOWN, 2e-3)
        for distance in (0, 10):
            spectrum = self.arrays("spectrum.csv", distance)
            fluence = integral(spectrum["fluence_j_per_cm2_thz"], spectrum["frequency_thz"])
            self.assertAlmostEqual(fluence / (3e11 * 35e-15 / np.arcsinh(1)), 1, delta=1e-4)
            self.assert_close(spectrum["wavelength_um"] * spectrum["frequency_thz"],
                              [299.792458] * len(spectrum), 1e-9)

    def test_a_weak_chirped_gaussian_shortens_as_its_dispersion_is_undone(self):
        self.run_case(LASER, "laser={shape='gaussian', fwhm_fs=120, peak_w_per_cm2=1e3, "
                      "gdd_fs2=4000, cep=1}", "medium.length_mm=60", "output.probes_fs=[0]",
                      "output.distances_mm=[0,40]", flags=())
        z, duration, peak = np.loadtxt(self.out / "propagation.csv", delimiter=",", skiprows=1).T
        stretch = np.hypot(1, (4000 - 100 * z) * 4 * np.log(2) / 120**2)
        self.assert_close(z, np.linspace(0, 60, 121), 1e-9)
        self.assert_close(duration / 120, stretch, 1e-3)
        self.assert_close(peak / 1e3, 1 / stretch, 1e-3)
        found = self.summary()["laboratory"]
        self.assert_close(found["shortest"].values(), [40, 120, 1e3], 0.6)
        self.assert_close(found["final"].values(), [60, duration[-1], peak[-1]], 1e-3)
        self.assert_close(self.column("field_probes.csv", "field", z_mm=0),
                          [(1e3 / stretch[0])**0.5 * np.cos(1 - np.arccos(1 / stretch[0]) / 2)],
                          1e-3)
        z, time, intensity, frequency, level = np.loadtxt(self.out / "propagation.dat").T
        at = z == 40
        self.assert_close(intensity[at] * 1e6, 2**(-4 * (time[at] / 120)**2), 0.03)
        detuning = 2e-3 * np.pi * frequency[at] - CARRIER
        self.assert_close(level[at], -10 / np.log(10) * (detuning * 120)**2 / (4 * np.log(2)), 8)

    def test_a_chirped_lopsided_trace_follows_its_formula_and_not_its_mirror_image(self):
        shape = "exp(-(T/25)^2) * (1 + 0.5*tanh(T/15)) * cos({}*T + 0.002*T^2)".format(CARRIER)
        delay = np.linspace(-150, 150, 2401)
        envelope = np.exp(-(delay / 25)**2) * (1 + 0.5 * np.tanh(delay / 15))
        probes = (f"output.probes_fs={DELAYS}", "medium.length_mm=3")
        scale = (3e11 / 6.535928e12)**0.5 / envelope.max()
        by_formula = []
        for sign in "-+":
            in_x = shape.replace("T", f"({sign}x/{CARRIER})")
            self.run_case(MEDIUM + f'[initial]\nu = "{scale} * {in_x}"', *probes)
            by_formula.append(self.field(3))
        self.assertGreater(np.abs(by_formula[0] - by_formula[1]).max(), 0.3)
        for text in (table("time,signal", delay / 1e3,
                           envelope * np.cos(CARRIER * delay + 0.002 * delay**2)),
                     table("time,intensity,phase", delay / 1e3, 7 * envelope**2, 0.002 * delay**2)):
            self.write("trace.txt", text)
            self.run_case(MEASURED, *probes)
            self.assert_close(self.field(3), by_formula[0], 1e-4)

    def test_an_instruments_trace_runs_unedited_and_ends_near_the_clean_result(self):
        random = np.random.default_rng(5)
        delay = 0.25 * np.arange(4000) - 430
        others = random.normal(size=(7, 4000))
        self.write("trace.txt", ("Model,7,Trace\nPoints,4000\n" + table(
            "Time_abs/ps,Time_rel/ps,AVG[arb.u.],a,b,c,d,e,f", 2400.43 + delay / 1e3, delay / 1e3,
            40 * sech_pulse(delay) + 3 + 0.4 * others[0], *others[1:])).replace("\n", "\r\r\n"))
        self.assertRegex(self.run_case(MEASURED, status=2).stderr,
                         r"(?s)3 'AVG\[arb.u.\]'.*columns = { x = 1, u = 2 }")
        chosen = ("initial.columns={x='Time_abs/ps', u=3}",
                  f"output.probes_fs={[2400430 + delay for delay in DELAYS]}")
        self.run_case(MEASURED, *chosen, "initial.clean=true")
        self.assert_close(self.field(), KNOWN, 0.03)
        self.assertAlmostEqual(self.summary()["noise"] / (3e11 / 6.535928e12)**0.5, 0.01,
                               delta=1e-3)
        self.call("run", self.out / "resolved.toml", "--out", "again", "--no-plots")
        self.assertEqual((self.folder / "again/field.csv").read_bytes(),
                         (self.out / "field.csv").read_bytes())

    def test_a_fold_is_warned_of_at_its_distance_and_every_key_can_be_swept(self):
        strong = LASER.replace("= 35", "= 8").replace("= 10\n", "= 0.1\n")
        self.call("sweep", self.write("case.toml", strong), "--out", self.out,
                  "--vary", "laser.peak_w_per_cm2=1e11,6e13")
        weak, folded = self.rows("sweep.csv")
        self.assertEqual((weak["laboratory.fold_mm"], folded["laboratory.final.duration_fs"] != ""),
                         ("", False))
        self.assertAlmostEqual(float(folded["laboratory.fold_mm"]),
                               float(folded["fold_time"]) * 2 / (100 * CARRIER**2), delta=1e-12)
        self.assertRegex(self.run_case(strong, "laser.peak_w_per_cm2=6e13", flags=("--force",))
                         .stderr, f"warning: the pulse folds at z = "
                                  f"{float(folded['laboratory.fold_mm']):.6g} mm")

    def test_what_the_model_does_not_cover_or_is_absurd_is_refused(self):
        self.write("trace.txt", table("", np.arange(-300, 300), sech_pulse(np.arange(-300, 300))))
        for text, pair, cause in (
                (LASER, "medium.gvd_fs2_per_mm=36", "anomalous"),
                (LASER, "medium.wavelength_um=2e-6", "if it is in metres, write 2"),
                (LASER, "medium.wavelength_um=2000", "nanometres, write 2"),
                (LASER, "medium.gvd_fs2_per_mm=-1e-25", r"s\^2/m, write -100"),
                (LASER, "medium.n2_m2_per_w=2.7", "write 2.7e-20"),
                (LASER, "laser.fwhm_fs=35e-15", "seconds, write 35"),
                (LASER, "laser.peak_w_per_cm2=3e15", r"W/m\^2, write 3e\+11"),
                (LASER, "equation=modified-sp", "must be sp"),
                (MEASURED, "title=in fs", "check laser.time_unit")):
            self.assertRegex(self.run_case(text, pair, status=2).stderr, cause)


if __name__ == "__main__":
    unittest.main()
