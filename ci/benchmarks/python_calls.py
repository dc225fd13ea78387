"""Times the Python package once, and prints the microseconds as JSON."""

import json
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import shortpulse


def solve(end: float) -> None:
    shortpulse.solve("sp", lambda x: 2 * (1 - 2 * x**2) * np.exp(-x**2), end, domain=(-40, 7))


def in_threads(count: int) -> None:
    with ThreadPoolExecutor(count) as pool:
        list(pool.map(solve, [100] * 4))


def seconds_for(call: Callable[[], None], count: int) -> float:
    call()  # as Google Benchmark too leaves out its first calls
    return timeit.timeit(call, number=count) / count


times = {"python": seconds_for(lambda: solve(3), 40)}
shortpulse.set_threads(1)
for threads in (1, 2):
    times[f"python-threads-{threads}"] = seconds_for(lambda: in_threads(threads), 1)
print(json.dumps({name: 1e6 * seconds for name, seconds in times.items()}))
