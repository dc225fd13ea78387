"""The cost page's pictures, as SVG."""

import math
import re

from history import Record
from timings import Points
from tools import CostError, output_of

# A family of schemes shares a colour, and its members differ in their marks.
STYLES = {
    "collocation": "lc '#000000' pt 7 lw 3", "fourier": "lc '#777777' pt 2 lw 2 dt 2",
    "integration": "lc '#0072B2' pt 7", "h1": "lc '#0072B2' pt 4",
    "h1-central": "lc '#0072B2' pt 8", "h0-integration": "lc '#D55E00' pt 7",
    "h0": "lc '#D55E00' pt 8", "h0-dissipative": "lc '#D55E00' pt 4",
    "h0-quotient": "lc '#D55E00' pt 12", "sg-integration": "lc '#009E73' pt 7",
    "sg": "lc '#009E73' pt 4", "sg-projected": "lc '#009E73' pt 12",
    "sg-h2": "lc '#009E73' pt 8", "e0": "lc '#CC79A7' pt 8",
}
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9")


def plain(text: str) -> str:
    """Text from the history, without anything that gnuplot could take for a command."""
    return re.sub(r"[^\w .,/:()+-]", " ", text, flags=re.ASCII)


def drawn(size: str, settings: str, curves: dict[str, tuple[str, Points]]) -> str:
    script = [f"set terminal svg size {size} noenhanced font 'sans-serif,15' background 'white'",
              "set grid lc '#dddddd'; set tics nomirror; set key below Left reverse samplen 2",
              settings,
              "plot " + ", ".join(f"'-' with {style} title '{plain(label)}'"
                                  for label, (style, _) in curves.items())]
    for _, points in curves.values():
        script += [" ".join(map(str, point)) for point in points] + ["e"]
    picture = output_of("env", "-u", "GNUTERM", "gnuplot", "-d", given="\n".join(script))
    if "</svg>" not in picture:
        raise CostError("gnuplot drew nothing")
    return picture


def front(points: Points) -> Points:
    """The points that no other beats in both error and time, from the quickest on."""
    best: Points = []
    for point in sorted(points, key=lambda point: point[::-1]):
        if not best or point[0] < best[-1][0]:
            best.append(point)
    return best


def seconds_for(points: Points, error: float) -> float | None:
    """The time at which the front reaches an error, read along its straight lines."""
    best = front(points)
    for index, (reached, seconds) in enumerate(best):
        if reached <= error:
            if index == 0:
                return seconds
            missed, sooner = best[index - 1]
            share = math.log(missed / error) / math.log(missed / reached)
            return float(sooner * (seconds / sooner) ** share)
    return None


def own_style(name: str, names: list[str]) -> str:
    """The schemes that a user has added are the last of `names`."""
    return f"lc '#7B2CBF' lw 2 pt {5 + 2 * (names[::-1].index(name) % 6)}"


def work_precision(title: str, curves: dict[str, Points]) -> str:
    names = [name for name in [*STYLES, *sorted(curves.keys() - STYLES.keys())] if name in curves]
    return drawn("540,600", f"set title '{plain(title)}'; set logscale; set format '%.0e'\n"
                 "set xrange [1e-12:0.1]; set xtics 1e-12, 1e3; unset mxtics\n"
                 "set xlabel 'error' offset 0,0.5; set ylabel 'seconds'\n"
                 "set bmargin at screen 0.34; set key font ',13'",
                 {name: ("linespoints ps 0.7 "
                         + (STYLES.get(name.removeprefix("plain:")) or own_style(name, names)),
                         front(curves[name])) for name in names})


def commit_axis(records: list[Record], weights: dict[int, float]) -> str:
    """It names the weightiest commits and the two ends, as far as their labels have room."""
    named: list[int] = []
    last = len(records) - 1
    for index in [*sorted(weights, key=lambda index: -weights[index]), last, 0]:
        if all(abs(index - other) > last / 12 for other in named):
            named.append(index)
    tics = ", ".join(f"'{plain(records[index]['commit'][:7])}' {index}" for index in named)
    margin = 0.03 * max(last, 10)
    return "\n".join([
        f"set xrange [{-margin}:{last + margin}]; set key font ',13'",
        f"set xtics ({tics}) rotate by 45 right font ',12'",
        *(f"set arrow from {index}, graph 0 to {index}, graph 1 nohead dt 3"
          for index in range(1, last + 1)
          if records[index].get("compiler") != records[index - 1].get("compiler"))])


def styled(curves: dict[str, Points], line: str) -> dict[str, tuple[str, Points]]:
    return {name: (f"{line if points[1:] else 'points pt 7 ps 0.7'} dt {1 + n // len(COLOURS)} "
                   f"lc '{COLOURS[n % len(COLOURS)]}'", points)
            for n, (name, points) in enumerate(curves.items())}


def trend(title: str, curves: dict[str, Points], records: list[Record],
          steps: dict[int, float]) -> str:
    """The points are the place of a record and a change in per cent."""
    changes = [change for points in curves.values() for _, change in points]
    margin = 3 + 0.05 * (max(changes) - min(changes))
    return drawn(f"400,{340 + 20 * len(curves) // 2}",
                 f"set title '{plain(title)}' offset 0,-0.5; set format y '%+g%%'\n"
                 f"set yrange [{min(changes) - margin}:{max(changes) + margin}]\n"
                 + commit_axis(records, steps), styled(curves, "steps lw 2"))


def noisy_trend(title: str, unit: str, curves: dict[str, Points], records: list[Record]) -> str:
    values = [value for points in curves.values() for _, value in points]
    return drawn("540,520", f"set title '{plain(title)}'; set logscale y; set ylabel '{unit}'\n"
                 f"set yrange [{10 ** math.floor(math.log10(min(values)))}:"
                 f"{10 ** math.floor(math.log10(max(values)) + 1)}]\n"
                 + commit_axis(records, {}), styled(curves, "lines lw 1.5"))
