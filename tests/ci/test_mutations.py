"""A draw of faults is fair: its seed fixes it, and half of it is in the code that judges."""

import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "ci"))

from mutations import in_turns  # noqa: E402


def draw(seed):
    words = [sys.executable, "-B", ROOT / "ci/plant-faults", "--list", "--random=30"]
    return subprocess.check_output([*words, f"--seed={seed}"], text=True).splitlines()


class Draws(unittest.TestCase):
    def test_half_of_the_faults_are_in_the_code_that_judges(self):
        faults = draw(7)
        self.assertEqual(len(set(faults)), 30)
        self.assertEqual([bool(re.search("/(suite|upgrade|convergence|verification)/", name))
                          for name in faults], [True, False] * 15)
        self.assertEqual(draw(7), faults)
        self.assertNotEqual(draw(8), faults)

    def test_a_pool_keeps_its_turn_and_is_asked_for_no_more_than_is_taken(self):
        numbers = iter(range(9))
        odd = (number for number in numbers if number % 2)
        self.assertEqual(in_turns([odd, [False], [], "abc"], 6), [1, False, "a", 3, "b", 5])
        self.assertEqual(next(numbers), 6)
        self.assertEqual(in_turns(["ab", "c"], 9), ["a", "c", "b"])


if __name__ == "__main__":
    unittest.main()
