"""Why each price is what it is."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from . import _rows
from ._types import Hold, Status
from ._writing import Written

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, kw_only=True)
class Reason:
    """Why one of the leader's items has its price.

    The follower keeps its choice from `low` to `high`, with all other prices fixed; `range` says so as
    text. `high` is `None` if no price is too high. `low` is `None` only for an item that is not offered
    and would sell at any price. `rivals` are the items at the end towards which the leader would like to
    move. With segments, `held_in` names the one that sets that end.
    """

    name: str
    rate: Fraction | None
    held_by: Hold
    rivals: list[str]
    range: str
    low: Fraction | None
    low_closed: bool | None
    high: Fraction | None
    high_closed: bool | None
    held_in: str | None
    low_segment: str | None
    high_segment: str | None


class Explanation(Written):
    """A result with the reason for each price. It is written as `--explain` writes it."""

    __slots__ = ()

    @property
    def reasons(self) -> list[Reason | None]:
        """One for each of the leader's items, in their order; `None` where a limit came first."""
        return [None if reason is None else Reason(**reason) for reason in self._played.reasons() or []]

    @property
    def stopped(self) -> Status | None:
        """The limit that left some prices without a reason, if one did."""
        return self._played.stopped()

    def to_frame(self, *, floats: bool = False, by_segment: bool = False) -> pandas.DataFrame:
        """The result's frame, with the fields of each `Reason` and the `room_left` after each item."""
        return _rows.to_frame(self._played, floats, by_segment)

    def __repr__(self) -> str:
        reasons = self._played.reasons() or []
        return f"Explanation({len(reasons) - reasons.count(None):,} of {len(reasons):,} prices)"
