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


def plain(text: str) -> str:
    """Text from the history, without anything that gnuplot could take for a command."""
    return re.sub(r"[^\w .,/+-]", " ", text, flags=re.ASCII)


def drawn(size: str, settings: str, curves: dict[str, tuple[str, Points]]) -> str:
    script = [f"set terminal svg size {size} noenhanced font 'sans-serif,15' background 'white'",
              "set grid lc '#dddddd'; set tics nomirror; set key below Left reverse samplen 2",
              settings,
              "plot " + ", ".join(f"'-' with linespoints ps 0.7 {style} title '{plain(label)}'"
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


def work_precision(title: str, curves: dict[str, Points]) -> str:
    names = [name for name in [*STYLES, *sorted(curves.keys() - STYLES.keys())] if name in curves]
    return drawn("540,600", f"set title '{plain(title)}'; set logscale; set format '%.0e'\n"
                 "set xrange [1e-12:0.1]; set xtics 1e-12, 1e3; unset mxtics\n"
                 "set xlabel 'error' offset 0,0.5; set ylabel 'seconds'\n"
                 "set bmargin at screen 0.34; set key font ',13'",
                 {name: (STYLES.get(name, "pt 1"), front(curves[name])) for name in names})


def trend(scheme: str, records: list[Record]) -> str:
    """The scheme's instructions, as a change from the first of the records that counts them."""
    curves: dict[str, tuple[str, Points]] = {}
    changes = [0.0]
    for name in records[-1]["counts"]:
        if name.startswith(f"instructions/{scheme}/"):
            counted = [(index, record["counts"][name]) for index, record in enumerate(records)
                       if record["counts"].get(name)]
            points = [[index, 100 * (count / counted[0][1] - 1)] for index, count in counted]
            colour = ("#0072B2", "#D55E00", "#009E73")[len(curves) % 3]
            curves[name.split("/")[2]] = (f"lc '{colour}' pt {5 + 2 * len(curves)}", points)
            changes += [change for _, change in points]
    step = 1 + len(records) // 10
    tics = ", ".join(f"'{plain(records[index]['commit'][:7])}' {index}"
                     for index in range((len(records) - 1) % step, len(records), step))
    return drawn("380,300", f"set title '{plain(scheme)}'; set format y '%+g%%'\n"
                 f"set xrange [-0.3:{len(records) - 0.7}]; set key font ',13'\n"
                 f"set yrange [{min(changes) - 3}:{max(changes) + 3}]\n"
                 f"set xtics ({tics}) rotate by 45 right font ',12'", curves)
