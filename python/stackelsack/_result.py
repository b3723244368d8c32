"""What the follower does at given prices, and what a search finds."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _frames, _native, _rows
from ._explanation import Explanation
from ._game import Game, shown
from ._rows import Row
from ._segments import as_count
from ._types import File, Follower, Model, Status, Ties
from ._writing import Written

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """What the leader could earn with more freedom: at least `value`, and at most `bound`."""

    value: Fraction
    bound: Fraction


@dataclass(frozen=True, kw_only=True)
class SegmentResult:
    """What one segment does. `response` and `payoff` are those of one follower, and `earns` is for all.

    `packs` names the items that each takes, whole or in part.
    """

    name: str
    count: int | Fraction
    capacity: Fraction
    payoff: Fraction
    earns: Fraction
    packs: list[str]
    response: Response = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Baseline:
    """What today's prices do in the same game, and the first rule that they break, if any."""

    response: Response
    broken_rule: str | None


class Response(Written):
    """The follower's answer to a list of prices. It prints as the command does."""

    __slots__ = ()

    @property
    def game(self) -> Game:
        """The game that was played."""
        return Game._wrap(self._played.game())

    @property
    def model(self) -> Model:
        """What the prices changed."""
        return self._played.facts()["model"]

    @property
    def follower(self) -> Follower:
        """How the follower packed."""
        return self._played.facts()["follower"]

    @property
    def no_subsidy(self) -> bool:
        """Whether prices above the profits were ruled out."""
        return self._played.facts()["no_subsidy"]

    @property
    def ties(self) -> Ties:
        """Whom the follower favoured when it was indifferent."""
        return self._played.facts()["ties"]

    @property
    def step(self) -> Fraction | None:
        """The step of all prices, if there was one."""
        return self._played.facts()["step"]

    @property
    def ending(self) -> Fraction:
        """The lowest price of every step."""
        return self._played.facts()["ending"]

    @property
    def rules(self) -> dict[str, Any]:
        """All the rules that it was played under, as keywords of `solve` and `respond`."""
        return self._played.settings()

    @property
    def baseline(self) -> Baseline | None:
        """What today's prices do, if the game has them."""
        found = self._played.baseline()
        return None if found is None else Baseline(response=Response(found[0]), broken_rule=found[1])

    @property
    def prices(self) -> list[Fraction | None]:
        """One price for each of the leader's items, in their order; `None` for one that is not offered."""
        return self._played.prices()

    @property
    def payoff(self) -> Fraction:
        """What the leader earns when the follower is run on the prices."""
        return self._played.payoff()

    @property
    def rests_on_tie(self) -> bool:
        """Whether the optimal follower has an equally profitable set that would earn the leader less."""
        return self._played.facts()["rests_on_tie"]

    @property
    def replayed(self) -> bool:
        """False if the optimal follower's knapsack was too hard within the limits.

        Nothing is then known of what it packs, and `payoff` is the 0 that the prices are certain to earn.
        """
        return self._played.facts()["replayed"]

    @property
    def version(self) -> str | None:
        """The version of stackelsack that made the result. The first saved results do not record it."""
        return self._played.facts()["version"]

    @property
    def items(self) -> list[Row]:
        """Every item, in the game's order. With segments, only the leader's, with their totals."""
        return [Row(**row) for row in self._played.rows()]

    @property
    def segments(self) -> list[SegmentResult]:
        """What each segment packs and earns. Empty for a game without segments."""
        results = []
        for segment in self._played.segments():
            one, name, count = Response(segment["played"]), segment["name"], as_count(segment["count"])
            result = SegmentResult(
                name=name,
                count=count,
                capacity=one._played.game().capacity(),
                payoff=one.payoff,
                earns=one.payoff * count,
                packs=one._played.packs(),
                response=one,
            )
            results.append(result)
        return results

    def explain(
        self, *, time_limit: float | None = None, memory_limit: int | str | None = None
    ) -> Explanation:
        """What holds each price, and how far it can move before the follower chooses otherwise.

        The optimal follower has knapsacks to solve for that. At a limit, some prices have no reason.
        """
        return Explanation(
            self._played.explain(_native.Options(time_limit=time_limit, memory_limit=memory_limit))
        )

    def to_frame(
        self, *, floats: bool = False, explain: bool = False, by_segment: bool = False
    ) -> pandas.DataFrame:
        """The items as a pandas frame, of `Fraction`s or of floats. Excel gets numbers from either.

        A price's float is rounded the way that keeps the payoff, and so is not always the nearest one.
        `explain` adds the columns of an `Explanation`. `by_segment` gives every item of every segment.
        """
        return _rows.to_frame((self.explain() if explain else self)._played, floats, by_segment)

    def segments_frame(self, *, floats: bool = False) -> pandas.DataFrame:
        """The `segments` as a pandas frame, one a row."""
        rows = (vars(segment) | {"packs": "; ".join(segment.packs)} for segment in self.segments)
        return _frames.to_frame(["name", "count", "capacity", "payoff", "earns", "packs"], rows, floats)

    def __repr__(self) -> str:
        return f"Response(payoff={shown(self.payoff)}, model={self.model!r}, follower={self.follower!r})"

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Response) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.game, repr(self.rules), tuple(self.prices)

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
        return self._played.search()["status"]

    @property
    def value(self) -> Fraction:
        """The supremum of the payoff for the best strategy found. `payoff` is within the tolerance of it."""
        return self._played.search()["value"]

    @property
    def bound(self) -> Fraction:
        """No prices earn more than this."""
        return self._played.search()["bound"]

    @property
    def gap(self) -> Fraction:
        """How far the value lies below the bound, as a share of the bound."""
        return self._played.search()["gap"]

    @property
    def free_prices(self) -> Comparison | None:
        """The same game without its price rules, if it has any."""
        found = self._played.search()["free_prices"]
        return None if found is None else Comparison(**found)

    @property
    def separate_lists(self) -> Comparison | None:
        """The same game with a list of prices for each segment, if it has several."""
        found = self._played.search()["separate_lists"]
        return None if found is None else Comparison(**found)

    @property
    def nodes(self) -> int:
        """How many nodes were searched."""
        return self._played.search()["nodes"]

    @property
    def seconds(self) -> float:
        """How long the search and the replay took."""
        return self._played.search()["seconds"]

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
