"""The value of a game as one of its numbers changes, and what today's prices would earn."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from . import _frames, _native
from ._files import Target, deliver
from ._game import Game, native_game
from ._prices import Prices, in_order
from ._progress import Progress
from ._types import Number, SolveOptions, Status

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

_Numbers: TypeAlias = "Iterable[Number] | str"


@dataclass(frozen=True)
class SweepPoint:
    """The result at one point, as in a `Solution`. It has the `weight` or the `profit` if that is varied.

    `today` is what today's prices earn here.
    """

    capacity: Fraction
    status: Status
    value: Fraction
    bound: Fraction
    _: KW_ONLY
    nodes: int = field(default=0, compare=False)
    weight: Fraction | None = None
    profit: Fraction | None = None
    today: Fraction | None = None

    @property
    def gap(self) -> Fraction:
        """How far the value lies below the bound, as a share of the bound."""
        return (self.bound - self.value) / (abs(self.bound or self.value) or Fraction(1))


@dataclass(frozen=True, repr=False)
class Sweep:
    """The `points` in the order of the numbers. `status` is `"optimal"` if all are proved.

    `broken_rule` is the first rule that today's prices break. The points then have no payoff for them.
    """

    status: Status
    points: list[SweepPoint]
    _csv: str = field(compare=False)
    _svg: str = field(compare=False)
    _: KW_ONLY
    _json: str = field(default="", compare=False)
    varies: str = "capacity"
    today_prices: list[Fraction | None] | None = None
    broken_rule: str | None = None

    def to_frame(self, *, floats: bool = False) -> pandas.DataFrame:
        """The columns of `to_csv` as a pandas frame, of `Fraction`s or of floats."""
        today = [] if self.today_prices is None else ["today"]
        return _frames.to_frame(
            [self.varies, "status", "value", "bound", *today], map(vars, self.points), floats
        )

    def to_csv(self, path: Target | None = None) -> str:
        """What the command prints. It is also written to `path`, if given."""
        return deliver(self._csv, path)

    def to_json(self, path: Target | None = None) -> str:
        """What the command prints with `--json`. It is also written to `path`, if given."""
        if not self._json:
            raise ValueError("this sweep was pickled by a release without JSON for sweeps; use to_csv")
        return deliver(self._json, path)

    def to_svg(self, path: Target | None = None) -> str:
        """A plot of the value, and of what today's prices earn. It is also written to `path`, if given."""
        return deliver(self._svg, path)

    def _repr_html_(self) -> str:
        return self._svg

    def __repr__(self) -> str:
        return f"Sweep(status={self.status!r}, {len(self.points):,} points)"


def sweep(
    game: Game,
    capacities: _Numbers | None = None,
    *,
    item: str | None = None,
    weights: _Numbers | None = None,
    profits: _Numbers | None = None,
    segment: str | None = None,
    today: Prices | bool | None = None,
    progress: bool = True,
    **options: Unpack[SolveOptions],
) -> Sweep:
    """Solves the game at each capacity, or at each weight or profit of one item.

    The other keywords are those of `solve`, and its limits hold for each search. An error at one point, or
    Ctrl-C, raises an exception whose `result` is the sweep so far.

    Args:
        capacities: Numbers, or text such as `"10..40:5"`. So are `weights` and `profits`.
        item: The name of the item, the leader's or a rival, whose weight or profit is varied.
        segment: Vary the number for this segment alone.
        today: Prices to replay at each point, as `respond` takes them. `True` takes the game's own, or else
            the best ones of the game as given, and is the default with an `item`.
    """
    ranges = {"capacity": capacities, "weight": weights, "profit": profits}
    given = [(varies, numbers) for varies, numbers in ranges.items() if numbers is not None]
    if len(given) != 1 or (item is None) == (capacities is None):
        raise TypeError("give capacities, or an item with either weights or profits")
    varies, numbers = given[0]
    listed = (
        _native.number_range(numbers, item is None)
        if isinstance(numbers, str)
        else _frames.listed(numbers, "capacities" if item is None else f"{varies}s")
    )
    rules = _native.Options(**options)
    has_today = item is not None if today is None else today is not False
    prices: Sequence[object] | None = None
    if today is not None and not isinstance(today, bool):
        prices = in_order(game, today, rules)
        game = Game._wrap(native_game(game).with_today(prices))
    elif has_today and any(own.today is not None for own in game.leader):
        prices = [own.today for own in game.leader]
    plan: _native._Plan = {
        "varies": varies,
        "numbers": listed,
        "item": item,
        "segment": segment,
        "today": has_today,
        "prices": prices,
    }
    watcher = Progress(len(listed))
    try:
        swept, error = _native.sweep(native_game(game), plan, rules, watcher if progress else None)
    finally:
        watcher.close()
    points = [SweepPoint(**point) for point in swept["points"]]
    result = Sweep(
        swept["status"],
        points,
        swept["csv"],
        swept["svg"],
        _json=swept["json"],
        varies=varies,
        today_prices=swept["today_prices"],
        broken_rule=swept["broken_rule"],
    )
    if error is not None:
        vars(error)["result"] = result
        raise error
    return result
