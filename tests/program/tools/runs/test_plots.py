"""The data behind each picture, against what is known of the pulse."""

import re
import unittest

import numpy as np
from support import SOLITON, ProgramTest, loop, table
from test_laboratory import CARRIER, LASER, MEASURED, sech_pulse

PACKET = 'equation = "sp"\ninitial.u = "0.2*exp(-(x/3)^2)*sin(3*x)"\ntime.end = 5\n'


class Plots(ProgramTest):
    def ranges(self, name):
        found = re.findall(r"set (\w+)range \[(\S+):(\S+)\]", (self.out / name).read_text())
        return {axis: [float(low), float(high)] for axis, low, high in found}

    def test_the_space_time_picture_has_the_tallest_branch_and_marks_the_fold(self):
        self.run_case(SOLITON, "mesh.degree=8", flags=())
        x, t, u, multivalued = np.loadtxt(self.out / "spacetime.dat").T
        self.assertEqual(len(set(t)), 121)
        for time in (0, 0.5, 1):
            from_centre = np.abs(x[t == time] + 2 + time)
            y = np.linspace(-8, 0, 8000)
            curve, height, _ = loop(y, 0)
            tallest = [height[np.abs(np.abs(curve + 2) - d) < 0.012].max(initial=0)
                       for d in from_centre]
            clear = np.abs(from_centre - 0.533) > 0.04  # of the vertical tangents
            self.assert_close(u[t == time][clear], np.array(tallest)[clear], 0.06)
            self.assertEqual(list(multivalued[t == time][clear]), list(from_centre[clear] < 0.533))
        self.assertIn("multivalued between", (self.out / "spacetime.gp").read_text())

    def test_plots_frame_the_pulse_and_hold_its_profile_and_spectrum(self):
        self.run_case(PACKET, "mesh.domain=[-2000,500]", "time.outputs=0:0.5:5", flags=())
        profiles = self.curves("profiles.dat")
        self.assertEqual(len(profiles), 6)
        x, u = profiles[0]
        self.assertTrue(-16 < x[0] < -6 and 6 < x[-1] < 16, (x[0], x[-1]))
        self.assert_close(u, 0.2 * np.exp(-(x / 3)**2) * np.sin(3 * x), 1e-6)
        k, size = self.curves("spectrum.dat")[0]
        gaussian = 0.3 * np.pi**0.5 * (np.exp(-2.25 * (k - 3)**2) - np.exp(-2.25 * (k + 3)**2))
        self.assert_close(size, gaussian, 2e-3)
        self.assertTrue(k[0] < 1.2 and 4.8 < k[-1] < 6)
        self.run_case(PACKET, "equation=complex-sp", "time.end=0.1", flags=("--force",),
                      *["initial.u={re='0.2*exp(-x^2)*cos(2*x)', im='-0.2*exp(-x^2)*sin(2*x)'}"])
        k, size = self.curves("spectrum.dat")[0]
        self.assert_close(size, 0.2 * np.pi**0.5 * np.exp(-(k + 2)**2 / 4), 2e-3)

    def test_the_film_and_the_drift_hold_the_run_and_their_ranges_hold_them(self):
        self.run_case(SOLITON, "mesh.degree=8", "output.animation=true", flags=())
        frames = (self.out / "animation.dat").read_text().strip().split("\n\n")
        x, t, u = np.loadtxt(frames[60].splitlines()).T
        self.assertEqual((len(frames), set(t)), (121, {0.5}))
        height = np.maximum(u, 1e-9)
        self.assert_close(np.abs(x + 2.5),
                          np.abs(np.arccosh(np.maximum(2 / height, 1))
                                 - np.sqrt(np.maximum(4 - height**2, 0))), 5e-3)
        self.assert_close(self.ranges("animation.gp")["y"], [-2.2, 2.2], 1e-3)
        self.assert_close(self.ranges("spacetime.gp")["cb"], [-2, 2], 1e-3)
        for name in ("animation", "spacetime"):
            self.assertRegex((self.out / f"{name}.gp").read_text(), r"using 1:(3|2:\(\(\$3\)\)) ")
        script = (self.out / "spacetime.gp").read_text()
        x, t = np.loadtxt(script.split("END")[1].splitlines()).T
        self.assert_close(np.abs(x + 2 + t), [0.533] * 242, 0.02)
        for name, (t, drift) in zip(("H0", "H1"), self.curves("invariants.dat"), strict=True):
            self.assertEqual(list(t), self.column("invariants.csv", "t"))
            self.assert_close(drift, np.abs(self.column("invariants.csv", f"{name}_drift")), 2e-17)

    def test_each_field_is_drawn_from_its_own_column(self):
        self.run_case(PACKET, "equation=coupled-sp", "initial.v=0.1*exp(-x^2)*sin(2*x)",
                      "time.end=0.1", "output.animation=true", flags=())
        known = {"u": lambda x: 0.2 * np.exp(-(x / 3)**2) * np.sin(3 * x),
                 "v": lambda x: 0.1 * np.exp(-x**2) * np.sin(2 * x)}
        for name, plot in (("spacetime", r"cblabel '(?P<field>\w)'\n.*?\$(?P<column>\d+)"),
                           ("animation", r"::0 using 1:(?P<column>\d+) [^']*'(?P<field>\w)'")):
            data = np.loadtxt(self.out / f"{name}.dat")
            start = data[data[:, 1] == 0].T
            drawn = {found["field"]: start[int(found["column"]) - 1]
                     for found in re.finditer(plot, (self.out / f"{name}.gp").read_text())}
            for field, formula in known.items():
                self.assert_close(drawn[field], formula(start[0]), 0.02)

    def test_a_carrier_that_is_too_fine_to_see_is_shown_by_its_modulus(self):
        for wavenumber, label in ((3, "'u'"), (150, "'|u|'")):
            self.run_case(PACKET, f"initial.u=1e-3*exp(-(x/3)^2)*sin({wavenumber}*x)",
                          "time.end=0.1", flags=("--force",))
            self.assertIn(f"set cblabel {label}", (self.out / "spacetime.gp").read_text())

    def test_a_measured_pulse_is_drawn_in_its_units_from_the_origin_of_its_clock(self):
        delay = np.linspace(-400, 400, 3201)
        self.write("trace.txt", table("time,signal", 7 + delay / 1e3, 5 * sech_pulse(delay) + 1))
        self.run_case(MEASURED, "initial.clean=true", "medium.length_mm=0.3", flags=())
        self.assertIn('"fs after 7000 fs"', (self.out / "field.gp").read_text())
        for time, signal in self.curves("samples.dat"):
            self.assert_close(signal, 5 * sech_pulse(time), 1e-4)
        (time, field), (later, envelope), *_ = self.curves("field.dat")
        self.assert_close(field / 3e5**0.5, sech_pulse(time), 1e-4)
        self.assert_close(envelope / 3e5**0.5, 1 / np.cosh(1.762747 * later / 35), 0.01)
        self.assertTrue(later[0] < -100 and later[-1] > 100)
        (frequency, level), _, (wavelength, same), _ = self.curves("spectrum.dat")
        detuning = 2e-3 * np.pi * frequency - CARRIER
        self.assert_close(level, -20 * np.log10(np.cosh(np.pi / 2 * detuning * 35 / 1.762747)), 0.5)
        self.assertLess(max(level[0], level[-1]), -45)
        self.assert_close([*wavelength * frequency, *same], [299.792458] * len(level) + [*level],
                          1e-9)
        (z, duration), (_, peak) = self.curves("duration.dat")
        self.assert_close([z[-1], duration[0], peak[0]], [0.3, 35, 300], 0.01)
        z, time, intensity, *_ = np.loadtxt(self.out / "propagation.dat").T
        self.assert_close(intensity[z == 0], 300 / np.cosh(1.762747 * time[z == 0] / 35)**2, 6)
        self.assertTrue(60 < time.max() < 90 and 60 < -time.min() < 90)

    def test_an_intensity_is_drawn_beside_the_square_of_the_pulse_that_was_used(self):
        delay = np.linspace(-400, 400, 801)
        known = 5 / np.cosh(1.762747 * delay / 35)**2
        self.write("trace.txt", table("time,intensity,phase", delay / 1e3, known, 1e-4 * delay**2))
        self.run_case(MEASURED, "initial.clean=true", "medium.length_mm=0.1", flags=())
        self.assertIn("the intensity of u, in the file", (self.out / "samples.gp").read_text())
        for time, intensity in self.curves("samples.dat"):
            self.assert_close(intensity, np.interp(time, delay, known), 0.01)
        self.assertIn('"time, fs"', (self.out / "samples.gp").read_text())

    def test_the_axes_of_a_physical_case_hold_the_pulse_with_room_for_their_tics(self):
        for duration in (20, 35, 60):
            self.run_case(LASER, f"laser.fwhm_fs={duration}", "laser.peak_w_per_cm2=1e9",
                          "medium.length_mm=0.1", "output.distances_mm=[0,0.05,0.1]",
                          flags=("--force",))
            script = (self.out / "propagation.gp").read_text()
            _, time, intensity, frequency, level = np.loadtxt(self.out / "propagation.dat").T
            self.assert_close([*intensity[[0, 479]], intensity.max()], [3e-3, 3e-3, 1], 1e-3)
            self.assert_close([level[0], level[479], level.max()], [-40, -40, 0], 2)
            for values, step in zip((time, frequency), re.findall(r"set xtics (\S+);", script)):
                self.assertTrue(2.4 < np.ptp(values) / float(step) < 6.1, (np.ptp(values), step))
            tics = np.array(re.search(r"x2tics \((.*)\)", script)[1].split(","), float)
            self.assert_close((299.792458 / tics - frequency.min()) / np.ptp(frequency),
                              [0.1, 0.3, 0.5, 0.7, 0.9], 0.1)  # rounded, but not into another
            self.assert_close(self.ranges("duration.gp")["y"], [0, 1.15], 0.01)
        self.assertEqual(self.grid_of("field.gp"), (2, 2))
        self.assertNotIn("beyond", (self.out / "field.gp").read_text()
                         + (self.out / "spectrum.gp").read_text())

    def test_what_lies_beyond_a_fold_is_blank_or_is_marked(self):
        self.pitfall("plot-fold", plots=True)
        fold = self.summary()["laboratory"]["fold_mm"]
        z, _, intensity, _, level = np.loadtxt(self.out / "propagation.dat").T
        for values in (intensity, level):
            self.assertEqual(list(np.isnan(values)), list(z >= fold))
        self.assertEqual(np.nanmin(level), -51)
        titles = set(re.findall(r'label "z = ([\d.]+) mm(, beyond)?',
                                (self.out / "field.gp").read_text()))
        self.assertEqual({(float(z) > fold, bool(beyond)) for z, beyond in titles},
                         {(False, False), (True, True)})

    def test_each_field_has_its_own_spectrum_and_a_long_run_has_6_profiles(self):
        for outputs, times in (("0:0.1:0.5", range(6)), ("0:0.1:0.6", (0, 2, 4, 6)),
                               ("0:0.1:1.1", (0, 3, 6, 9, 11))):
            self.run_case(PACKET, "equation=coupled-sp", "initial.v=0.1*exp(-x^2)*sin(2*x)",
                          f"time.end={outputs[-3:]}", f"time.outputs={outputs}", flags=("--force",))
            drawn = re.findall(r'title "t = (.*?)"', (self.out / "profiles.gp").read_text())
            self.assertEqual(drawn, [f"{time / 10:g}" for time in times])
        k, size = self.curves("spectrum.dat")[len(times)]
        self.assert_close(size, 0.1 * np.pi**0.5 * np.exp(-1 - k**2 / 4) * np.sinh(k), 1e-3)
        for name in ("profiles", "spectrum"):
            self.assertEqual(self.grid_of(f"{name}.gp"), (1, 2))
        self.assertIn('"|Fourier transform of v|"', (self.out / "spectrum.gp").read_text())
        self.assertIn("size 1260,1520", (self.out / "spacetime.gp").read_text())

    def test_a_profile_of_many_cycles_keeps_each_crest_and_trough(self):
        self.run_case(PACKET, "initial.u=1e-3*exp(-(x/30)^2)*sin(30*x)", "time.end=0.1", flags=())
        x, u = self.curves("profiles.dat")[0]
        self.assertTrue(4000 < len(x) <= 12000 and np.all(np.diff(x) > 0), len(x))
        self.assert_close(u, 1e-3 * np.exp(-(x / 30)**2) * np.sin(30 * x), 1e-6)
        self.assertLess(np.diff(x[abs(x) < 50]).max(), np.pi / 30)


if __name__ == "__main__":
    unittest.main()
