"""Times the Python package, and prints the microseconds as JSON."""

import json
import timeit
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import shortpulse


def solve(end: float) -> None:
    shortpulse.solve("sp", lambda x: 2 * (1 - 2 * x**2) * np.exp(-x**2), end, domain=(-40, 7))


def in_threads(count: int) -> None:
    with ThreadPoolExecutor(count) as pool:
        list(pool.map(solve, [100] * 4))


times = {"python": min(timeit.repeat(lambda: solve(3), number=20, repeat=15)) / 20}
shortpulse.set_threads(1)
for threads in (1, 2):
    times[f"python-threads-{threads}"] = min(
        timeit.repeat(lambda: in_threads(threads), number=1, repeat=15))
print(json.dumps({name: 1e6 * seconds for name, seconds in times.items()}))
