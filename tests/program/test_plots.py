"""The data behind each picture, against what is known of the pulse."""

import re
import unittest

import numpy as np
from support import SOLITON, ProgramTest, loop, table
from test_laboratory import CARRIER, MEASURED, sech_pulse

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


if __name__ == "__main__":
    unittest.main()
