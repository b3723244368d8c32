"""What the follower does at given prices, and what a search finds."""

from __future__ import annotations

from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from . import _frames, _native
from ._game import Game, shown
from ._types import File, Follower, Model, Status

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Row:
    """One item of a result. `packed` is a share from 0 to 1, and a follower's item has no `price`."""

    name: str
    owner: Literal["leader", "follower"]
    weight: Fraction
    profit: Fraction
    price: Fraction | None
    packed: Fraction
    earns: Fraction


class Response:
    """The follower's answer to a list of prices. It prints as the command does."""

    __slots__ = ("_played",)

    def __init__(self, played: _native.Played) -> None:
        self._played = played

    @property
    def game(self) -> Game:
        """The game that was played."""
        return Game._wrap(self._played.game())

    @property
    def model(self) -> Model:
        """What the prices changed."""
        return self._played.rules()[0]

    @property
    def follower(self) -> Follower:
        """How the follower packed."""
        return self._played.rules()[1]

    @property
    def no_subsidy(self) -> bool:
        """Whether prices above the profits were ruled out."""
        return self._played.rules()[2]

    @property
    def prices(self) -> list[Fraction]:
        """One price for each of the leader's items, in their order."""
        return self._played.prices()

    @property
    def payoff(self) -> Fraction:
        """What the leader earns when the follower is run on the prices."""
        return self._played.payoff()

    @property
    def rests_on_tie(self) -> bool:
        """Whether the optimal follower has an equally profitable set that would earn the leader less."""
        return self._played.rests_on_tie()

    @property
    def items(self) -> list[Row]:
        """Every item, in the game's order."""
        return [Row(*row) for row in self._played.rows()]

    def to_frame(self, *, floats: bool = False) -> pandas.DataFrame:
        """The items as a pandas frame, of `Fraction`s or, for plotting, of floats."""
        return _frames.to_frame([field.name for field in fields(Row)], self._played.rows(), floats)

    def to_json(self) -> str:
        """What `--json` prints, and `verify` takes."""
        return self._played.render("json")

    def to_csv(self) -> str:
        """What `--csv` prints: the items with their prices, for a spreadsheet."""
        return self._played.render("csv")

    def to_svg(self) -> str:
        """What `--svg` draws: the knapsack in the follower's order."""
        return self._played.render("svg")

    def _repr_html_(self) -> str:
        return self._played.render("html")

    def __str__(self) -> str:
        return self._played.render("text").rstrip("\n")

    def __repr__(self) -> str:
        return f"Response(payoff={shown(self.payoff)}, model={self.model!r}, follower={self.follower!r})"

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Response) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.game, self._played.rules(), tuple(self.prices)

    # The result's JSON is a format that every later release reads.
    def __getstate__(self) -> bytes:
        return self.to_json().encode()

    def __setstate__(self, state: bytes) -> None:
        self._played = _native.Played.load(state, isinstance(self, Solution))


class Solution(Response):
    """The best prices found, the follower's answer to them, and how good they are."""

    __slots__ = ()

    @property
    def status(self) -> Status:
        """`"optimal"` if the value is proved, and otherwise what stopped the search."""
        return self._played.search()[0]

    @property
    def value(self) -> Fraction:
        """The supremum of the payoff for the best strategy found. `payoff` is within the tolerance of it."""
        return self._played.search()[1]

    @property
    def bound(self) -> Fraction:
        """No prices earn more than this."""
        return self._played.search()[2]

    @property
    def seconds(self) -> float:
        """How long the search and the replay took."""
        return self._played.search()[3]

    def _identity(self) -> tuple[object, ...]:
        return *super()._identity(), self.status, self.value, self.bound

    def __repr__(self) -> str:
        bound = "" if self.status == "optimal" else f", bound={shown(self.bound)}"
        return (
            f"Solution(status={self.status!r}, value={shown(self.value)}{bound}, payoff={shown(self.payoff)}, "
            f"model={self.model!r}, follower={self.follower!r})"
        )


def read_result(path: File) -> Solution:
    """Reads what `solve --json` or `batch --results` saved. The prices are replayed; the bound is trusted."""
    return Solution(_native.Played.load(path, True))
