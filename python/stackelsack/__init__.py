"""An exact solver for Stackelberg subset-sum and knapsack pricing games.

A leader prices its items, and a follower then fills a knapsack from those and from fixed items.

>>> import stackelsack as ss
>>> game = ss.Game(capacity=20, leader=[9, 8, 5, 3], follower=[12, 11, 10, 4])
>>> result = ss.solve(game)
>>> result.status, result.value
('optimal', Fraction(5, 1))
"""

from . import _native
from ._explanation import Explanation, Reason
from ._export import export
from ._game import Game, generate, read, read_all, template
from ._items import Item
from ._links import Link
from ._many import Failure, Results, solve_many
from ._notes import InputWarning, RoundingWarning
from ._prices import read_prices
from ._result import Baseline, Comparison, Response, SegmentResult, Solution, read_result
from ._rows import Row
from ._segments import Segment
from ._solve import respond, solve
from ._sweep import Sweep, SweepPoint, sweep
from ._verify import Verification, verify

__version__: str = _native.VERSION
__all__ = [
    "Baseline",
    "Comparison",
    "Explanation",
    "Failure",
    "Game",
    "InputWarning",
    "Item",
    "Link",
    "Reason",
    "Response",
    "Results",
    "RoundingWarning",
    "Row",
    "Segment",
    "SegmentResult",
    "Solution",
    "Sweep",
    "SweepPoint",
    "Verification",
    "export",
    "generate",
    "read",
    "read_all",
    "read_prices",
    "read_result",
    "respond",
    "solve",
    "solve_many",
    "sweep",
    "template",
    "verify",
]

# Pickles name a class by its module, and must outlive any change to the private ones.
for _name in __all__:
    globals()[_name].__module__ = __name__
