"""Sound studies of every kind, drawn at random, each of which can be written in several ways."""

import json
import math
import random
from dataclasses import dataclass

KINDS = ("errors", "orders", "degrees", "profiles", "changes", "drift", "long-run", "invariants",
         "accuracy", "solitons")
# They take the negative seeds, so that every other seed draws what it always did.
OF_METHODS = ("time-orders", "cost", "manufactured")
CD = ("h0", "h0-dissipative", "h0-integration", "h1", "h1-central", "integration")
SG = ("sg", "sg-integration", "sg-projected", "sg-h2")
KEEPING = ("h0", "h1", "h1-central", "integration", "sg-integration", "e0")
EQUATIONS = ("sp", "sp", "sp", "coupled-sp", "complex-sp", "coupled-complex-sp", "modified-sp",
             "coupled-modified-sp", "complex-modified-sp", "defocusing-modified-sp",
             "novel-coupled-sp")
H1 = {"sp": "rho^2 + u_y^2", "complex-sp": "rho^2 + u_y^2", "coupled-sp": "rho^2 + u_y*v_y",
      "coupled-complex-sp": "rho^2 + u_y^2 + v_y^2", "modified-sp": "rho^2 - rho + u_y^2",
      "complex-modified-sp": "rho^2 - rho + u_y^2", "coupled-modified-sp": "rho^2 - rho + u_y*v_y",
      "defocusing-modified-sp": "rho^2 - rho - u_y^2"}


@dataclass(frozen=True)
class Form:
    """How a study is written. Lengths and heights are multiplied by `scale`, and times divided."""

    scale: float = 1
    swapped: bool = False
    shuffled: bool = False
    buggy: bool = False


def toml(value):
    if isinstance(value, complex):
        return toml({"re": value.real, "im": value.imag})
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(one)}" for key, one in value.items()) + " }"
    return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)


class Drawn:
    """The same seed draws the same study in every form."""

    def __init__(self, seed, form=Form()):
        self.random, self.form = random.Random(seed), form
        kinds = KINDS if seed >= 0 else OF_METHODS
        self.kind = kinds[seed % len(kinds)]
        self.keys, self.case = {"kind": self.kind, "title": f"Draw {seed}"}, {}
        self.can_scale, self.takes_usual_step = True, False
        getattr(self, self.kind.replace("-", "_"))()
        if form.buggy:
            has_angles = self.scheme in SG or "novel" in self.case["equation"]
            route = "sg" if has_angles else "direct" if self.scheme == "e0" else "cd"
            self.scheme = f"leaky-{route}"
        self.case["scheme"] = self.scheme
        if self.scheme == "h0-dissipative":  # whose alpha is a speed
            self.case["flux.alpha"] = 0.1 * form.scale**2

    def text(self):
        case = {f"case.{key}": value for key, value in self.case.items()}
        return "".join(f"{key} = {toml(value)}\n" for key, value in {**self.keys, **case}.items())

    def chance(self, share):
        return self.random.random() < share

    def between(self, low, high):
        return low * (high / low) ** self.random.random()

    def listed(self, values):
        return random.Random(1).sample(values[::-1], len(values)) if self.form.shuffled else values

    def pair(self, first, second):
        return (second, first) if self.form.swapped else (first, second)

    def choose_wave(self, schemes=CD + SG + ("e0",), equations=EQUATIONS):
        """Sets the width of its features, its half length, its height and its period in time."""
        offered = []
        while not offered:
            self.case["equation"] = name = self.random.choice(equations)
            routes = SG if "novel" in name else CD + SG * (name in ("sp", "modified-sp"))
            offered = [one for one in routes + ("e0",) * (name == "sp") if one in schemes]
        self.scheme = self.random.choice(offered)
        can_repeat = name == "sp" and self.scheme in ("h1", "integration")
        self.is_periodic = self.scheme == "e0" or (can_repeat and self.chance(0.4))
        self.width = self.between(0.7, 1.4) * self.form.scale
        self.reach, self.turn = 6 * self.width, 1 / self.width
        return name

    def exact(self, **choices):
        name = self.choose_wave(**choices)
        p = 1 / self.width
        self.least_height = self.height = self.width
        if self.is_periodic or (name == "sp" and self.chance(0.25)):
            kappa = self.between(1e-3, 0.45 if self.scheme == "e0" else 0.85)
            self.case["initial"] = {"solution": "cn-wave", "kappa": kappa, "a": p}
            self.least_height = self.height = 2 * kappa * self.width
            self.reach = 3.3 * self.width
        elif "defocusing" in name:
            gamma = self.between(1.5, 2)
            self.case["initial"] = {"solution": "dark-soliton", "gamma": gamma, "phi": 2.1,
                                    "kappa": -1 / math.sqrt(gamma * gamma - 1)}
            self.width, self.reach, self.turn, self.can_scale = 1, 6, 0.6, False
            self.least_height = self.height = 0.5
        elif "novel" in name:
            other = self.between(0.2, 0.6)
            self.case["initial"] = {"solution": "sg-soliton", "p": [p], "c": [1],
                                    "c_tilde": [-other if self.form.swapped else other]}
        else:
            self.soliton(name, p)
        self.case.update({"mesh.periods": 1} if self.is_periodic
                         else {"mesh.domain": [-self.reach, self.reach]})

    def soliton(self, name, p, widest_angle=1.5):
        if "complex" in name:
            angle = self.random.uniform(0.1, widest_angle)
            p *= complex(math.cos(angle), math.sin(angle))
            self.least_height = self.height = self.width * math.cos(angle)
        size = (2 if "modified" in name else 4) * p.real / abs(p)**2
        self.case["initial"] = {"solution": "soliton", "p": [p], "alpha": [size]}
        if "coupled" in name:
            ratio = self.between(1, 10)
            sizes = (size / ratio**2, size) if "complex" in name else (size / ratio, size * ratio)
            alpha, beta = self.pair(*sizes)
            self.case["initial"].update(alpha=[alpha], beta=[beta])
            self.height *= sizes[1] / size
            self.least_height *= sizes[0] / size

    def pulse(self, **choices):
        """A formula, from far too weak to feel the nonlinear terms to steep enough to fold."""
        name = self.choose_wave(**choices)
        is_plain = name in ("sp", "complex-sp") and self.scheme != "e0"
        self.height = self.between(1e-4, 1.2 if is_plain else 0.12) * self.width
        w, lower = self.width, self.height / self.between(1, 30)
        shapes = [f"{self.height} * (1 - 2*(x/{w})^2) * exp(-(x/{w})^2)",
                  f"{lower} * (x/{w} + 2*(x/{w})^2 - 1) * exp(-(x/{w})^2)"]
        if self.is_periodic:
            shapes[0] = f"{min(self.height, 0.2 * w)} * sin(pi * x / {self.reach / 2})"
            self.case["mesh.periodic"] = True
        if "coupled" in name:
            self.case["initial.u"], self.case["initial.v"] = self.pair(*shapes)
        else:
            parts = dict(zip(("re", "im"), shapes))
            self.case["initial.u"] = parts if "complex" in name else shapes[0]
        self.reach /= 2 if self.is_periodic else 1
        self.case["mesh.domain"] = [-self.reach, self.reach]

    def wave(self, **choices):
        (self.exact if self.chance(0.6) else self.pulse)(**choices)

    def mesh(self, degree, cells_in_a_width):
        self.case["mesh.degree"] = degree
        self.case["mesh.cells"] = round(2 * self.reach / self.width * cells_in_a_width)

    def stepping(self, turns, integrators=("adaptive", "adaptive", "rk4", "conservative")):
        self.case["time.end"] = turns * self.turn
        integrator = self.random.choice(integrators)
        if self.scheme == "sg-h2":
            self.case.update({"time.integrator": "rk4", "time.step": 0.02 * self.turn})
        elif integrator != "adaptive":
            self.case["time.integrator"] = integrator
            self.takes_usual_step = True

    def give_step(self, low, high):
        """Only a scheme with a CFL limit needs a shorter one."""
        step = self.between(low, high) * self.turn
        self.case["time.step"] = step / (8 if self.scheme in ("e0", "h0-dissipative") else 1)
        self.takes_usual_step = False

    def errors(self):
        # The flux of sg-h2 is not smooth, so no mesh is fine enough for its order to settle.
        self.exact(schemes=CD + SG[:3] + ("e0",))
        degree = self.random.choice((0, 1, 2, 2, 3, 3, 4, 5, 6, 8))
        coarsest = 10 * max(1, round(self.reach / self.width * self.between(0.8, 1.3)
                                     * (0.6 if degree < 3 else 0.3)))
        self.keys["cells"] = self.listed([coarsest * 2**i for i in range(4)])
        self.case["mesh.degree"] = degree
        self.stepping(self.between(0.3, 1))
        if self.chance(0.2):
            self.keys.update(jitter=self.between(0.1, 0.3), seed=self.random.randrange(100))
        if self.chance(0.15):
            self.case["mesh.grading"] = self.random.choice(("sinh(x)", "x + x^3/2", "exp(x/2)"))

    orders = errors

    def time_orders(self):
        self.wave(schemes=CD + SG[:3] + ("e0",))
        self.mesh(self.random.choice((1, 2, 3, 5)), 2.5)
        self.stepping(self.between(0.5, 2), ("rk4", "ssp-rk3", "fehlberg", "conservative"))
        self.give_step(0.02, 0.1)
        longest = self.case.pop("time.step")
        self.keys["steps"] = self.listed([longest / 2**i for i in range(4)])
        if self.chance(0.25):  # any method of two stages and second order
            del self.case["time.integrator"]
            c = self.between(0.3, 1)
            self.case["time.tableau"] = {"a": [[], [c]], "b": [1 - 0.5 / c, 0.5 / c], "order": 2}
        if self.form.buggy:  # a leak in space has its order in time
            self.case.pop("time.integrator", None)
            self.case["time.tableau"] = {"a": [[], [1]], "b": [0.5, 0.5], "order": 3}

    def cost(self):
        (self.errors if self.chance(0.6) else self.time_orders)()
        for key in ("jitter", "seed"):
            self.keys.pop(key, None)

    def manufactured(self):
        name = self.choose_wave(schemes=CD + SG[:3])
        self.can_scale, self.width = False, 1
        low, high = -self.between(0.5, 2), self.between(1, 3)

        def formula(mean=0):
            k, speed, height = self.between(0.5, 2), self.between(0.3, 2), self.between(0.2, 1)
            shape = self.random.choice(("sin(#)", "cos(#)", "tanh(#)", "exp(-(#)^2)", "atan(#)"))
            return f"{mean} + {height} * " + shape.replace("#", f"{k}*y - {speed}*s")

        def field():
            return {"re": formula(), "im": formula()} if "complex" in name or "def" in name else (
                formula())

        both = "coupled" in name
        given = ({"z": formula(), **({"z_tilde": formula()} if both else {})} if self.scheme in SG
                 else {"rho": formula(1.5), "u": field(), **({"v": field()} if both else {})})
        self.keys.update(kind=self.random.choice(("errors", "orders")),
                         cells=self.listed([20, 40, 80]),
                         norms=["l2", *self.random.sample(("linf", "l1", "means", "radau"), 2)])
        self.case.update({"initial": {"solution": "manufactured", **given},
                          "mesh.domain": [low, high], "mesh.degree": self.random.choice((1, 2, 3)),
                          "time.end": self.between(0.2, 0.6)})

    def degrees(self):
        self.exact(schemes=CD + SG[:3] + ("e0",))
        self.mesh(0, 4)
        del self.case["mesh.degree"]
        self.keys["vary.mesh.degree"] = self.listed([2, 5, 10])
        self.keys["reaches"] = 1e-9 * self.height
        self.stepping(self.between(0.3, 1))

    def profiles(self):
        self.exact()
        if self.chance(0.3) and self.scheme != "sg-h2":
            if not self.is_periodic and self.chance(0.7):
                self.scheme = "collocation"
            self.case.update({"accuracy": self.between(1e-8, 1e-5) * self.least_height,
                              "time.end": self.between(0.5, 2) * self.turn})
        else:
            self.mesh(self.random.choice((3, 4, 6)), 4)
            self.stepping(self.between(0.5, 2))
        end = self.case["time.end"]
        self.case["time.outputs"] = self.listed([0, end / 2, end])

    def changes(self):
        self.wave()
        self.mesh(self.random.choice((1, 2, 3, 5)), 3)
        self.stepping(self.between(0.5, 6), ("adaptive", "rk4", "fehlberg"))
        self.takes_usual_step = True
        if "time.integrator" in self.case and self.chance(0.5):
            self.give_step(0.01, 0.1)

    def drift(self):
        self.wave()
        self.mesh(self.random.choice((1, 2, 3, 5)), 2.5)
        self.stepping(self.between(0.5, 6), ("rk4", "rk4", "fehlberg", "conservative"))
        if self.chance(0.8):
            self.give_step(0.002, 0.15)

    def long_run(self):
        self.exact(schemes=KEEPING)
        self.mesh(self.random.choice((4, 6)), 2)
        self.stepping(self.between(5, 30))
        if "time.integrator" in self.case:
            self.give_step(0.03, 0.1)

    def invariants(self):
        self.wave(schemes=CD, equations=list(H1))
        self.keys["densities"] = self.listed([
            {"name": "H1", "source": "drawn", "density": H1[self.case["equation"]],
             "conserved": True}] + [
            {"name": "control", "source": "drawn", "density": "u^4", "conserved": False}
        ] * ("initial.u" in self.case and not self.is_periodic))
        if self.scheme in ("h0", "h0-dissipative", "h0-integration") or self.chance(0.6):
            self.mesh(self.random.choice((3, 5, 8)), 4)
        else:
            self.scheme = "integration" if self.is_periodic else "collocation"
        self.case["time.end"] = self.between(0.5, 2) * self.turn

    def accuracy(self):
        self.wave(schemes=("integration", "h1", "sg-integration"))
        if not self.is_periodic and self.chance(0.7):
            self.scheme = "collocation"
        self.keys["vary.accuracy"] = self.listed([share * self.height for share in (1e-3, 1e-6)])
        self.case["time.end"] = self.between(0.5, 2) * self.turn

    def solitons(self):
        self.scheme, w = "collocation", self.between(0.7, 1.4) * self.form.scale
        self.case["equation"] = name = self.random.choice(("sp", "complex-sp", "modified-sp"))
        height = self.between(0.9, 1.3) * w / (2 if "modified" in name else 1)
        if self.chance(0.3):
            self.width = w
            self.soliton(name, 1 / w, widest_angle=1)
            self.case["mesh.domain"] = [-110 * w, 40 * w]
        else:
            envelope = f"{height} * exp(-(x/{w})^2)"
            self.case["initial.u"] = ({part: f"{envelope} * {wave}(2.5*x/{w})"
                                       for part, wave in (("re", "cos"), ("im", "sin"))}
                                      if "complex" in name else f"{envelope} * (1 - 2*(x/{w})^2)")
        self.keys.update(zeros_within=1e-3, norming_within=0.1)
        self.case.update({"accuracy": 1e-5 * w, "time.end": 60 / w,
                          "time.outputs": self.listed([7 / w, 20 / w, 60 / w])})
        if self.form.buggy:  # whose plain form would take minutes to find its own cells
            del self.case["accuracy"]
            self.case.update({"mesh.domain": [-110 * w, 30 * w], "mesh.cells": 70})
