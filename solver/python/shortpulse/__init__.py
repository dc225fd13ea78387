"""A checked solver for nine short pulse type equations, which follows a pulse through its folds.

>>> run = solve("sp", lambda x: 2 * (1 - 2 * x**2) * np.exp(-x**2), 3, domain=(-40, 7))
>>> round(run.fold_time, 6)
0.219669
"""

from . import _core
from ._arguments import EQUATIONS, AccuracyWarning
from ._core import Breakdown
from ._exact import Solution, cn_wave, dark_soliton, sg_soliton, soliton
from ._profile import Envelope, Points, Profile, Spectrum
from ._scales import Scales
from ._solitons import Solitons, solitons
from ._solve import Invariant, Norms, Run, set_threads, solve

__version__ = _core.version
__all__ = ["EQUATIONS", "AccuracyWarning", "Breakdown", "Envelope", "Invariant", "Norms", "Points",
           "Profile", "Run", "Scales", "Solitons", "Solution", "Spectrum", "cn_wave",
           "dark_soliton", "set_threads", "sg_soliton", "soliton", "solitons", "solve"]
