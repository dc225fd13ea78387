"""A script ends quietly while its daemon threads are at work in the package."""

import os
import subprocess
import sys
import unittest

START = """
import pickle, threading, time
import numpy as np
from shortpulse import solitons, solve

def u(x):
    return x * np.exp(-x**2)

def repeat(work):
    def loop():
        while True:
            work()
    threading.Thread(target=loop, daemon=True).start()

x = np.linspace(-7, 7, 2000)
profile = solve("sp", u, 0.1).profile()
"""

# Each holds one stage of the exit open, so that the threads run into it.
SLOW_PYTHON = """
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
time.slow = Slow()
"""
SLOW_C = """
import ctypes
c = ctypes.CDLL(None)
c["__cxa_atexit"](c.usleep, ctypes.c_void_p(200_000), None)
"""


class Exit(unittest.TestCase):
    def expect_quiet(self, works, before="", after=""):
        threads = "".join(f"repeat(lambda: {work})\n" for work in works)
        script = before + START + after + threads + "time.sleep(0.2)"
        # The debug allocator aborts if it is used without the lock, and glibc spoils freed memory.
        strict = {**os.environ, "PYTHONMALLOC": "debug", "MALLOC_PERTURB_": "85"}
        for _ in range(2):
            done = subprocess.run([sys.executable, "-W", "ignore", "-c", script], env=strict,
                                  text=True, capture_output=True)
            self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_while_they_solve(self):
        self.expect_quiet(["solve('sp', u, 0.1)", "solve('sp', u, 1e4)",
                           "solve('sp', u, 1e4, progress=bool)"], after=SLOW_PYTHON)

    def test_while_arrays_are_returned(self):
        self.expect_quiet(8 * ["pickle.dumps(fine)"],
                          after="fine = solve('sp', u, 0, cells=2000).profile()" + SLOW_PYTHON)

    def test_while_an_argument_is_made_contiguous(self):
        self.expect_quiet(8 * ["profile._snapshot.at(x[::-1])"], after=SLOW_PYTHON)

    def test_while_they_read_the_librarys_tables(self):
        self.expect_quiet(["solve('sp', u, 100, scheme='h1')", "solve('sp', (x, u(x)), 1)",
                           "solitons('sp', u)", "solve('sp', u, 1, scheme='h1', cells=4000)"],
                          before=SLOW_C)


if __name__ == "__main__":
    unittest.main()
