"""The items of a result, one by one and as a frame."""

from __future__ import annotations

from dataclasses import dataclass, fields
from fractions import Fraction
from math import isfinite
from typing import TYPE_CHECKING, Any, Literal

from . import _frames, _native
from ._segments import as_count

if TYPE_CHECKING:
    import pandas

_REASON_COLUMNS = [
    "rate",
    "room_left",
    "held_by",
    "rivals",
    "range",
    "low",
    "low_closed",
    "high",
    "high_closed",
]
_SEGMENT_REASON_COLUMNS = ["held_in", "low_segment", "high_segment"]


@dataclass(frozen=True)
class Row:
    """One item of a result. A follower's item has no `price`, and nor has one that is not offered.

    `packed` is a share from 0 to 1, or `None` in a result that was not `replayed`. With segments it is the
    mean over all followers, and `earns` is the total.
    """

    name: str
    owner: Literal["leader", "follower"]
    weight: Fraction
    profit: Fraction
    price: Fraction | None
    packed: Fraction | None
    earns: Fraction


def to_frame(played: _native.Played, floats: bool, by_segment: bool) -> pandas.DataFrame:
    """The rows of the result, or those of each segment; with the reasons if it is an explanation."""
    segments, reasons, prices = played.segments(), played.reasons(), _prices(played)
    if by_segment and not segments:
        raise ValueError("the game has no segments; leave by_segment out")

    def rows_of(one: _native.Played, has_steps: bool) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = [dict(row) for row in one.rows()]
        for rank, row in enumerate(row for row in rows if row["owner"] == "leader"):
            row["price"] = prices[rank]
            if reasons and (reason := reasons[rank]):
                row.update(reason, rivals="; ".join(reason["rivals"]))
        if has_steps and reasons is not None:
            for row, step in zip(rows, one.steps(), strict=True):
                row.update(step)
        return rows

    columns = [field.name for field in fields(Row)]
    if by_segment:
        columns = ["segment", "count", *columns]
        rows = [
            row
            | {
                "segment": segment["name"],
                "count": as_count(segment["count"]),
                "earns": row["earns"] * segment["count"],
            }
            for segment in segments
            for row in rows_of(segment["played"], True)
        ]
    else:
        rows = rows_of(played, not segments)
        if (baseline := played.baseline()) is not None:
            columns += ["today", "today_packed", "today_earns"]
            for row, today in zip(rows, baseline[0].rows(), strict=True):
                row.update(today=today["price"], today_packed=today["packed"], today_earns=today["earns"])
    if reasons is not None:
        columns += _REASON_COLUMNS + (_SEGMENT_REASON_COLUMNS if segments else [])
    return _frames.to_frame(columns, rows, floats)


def _prices(played: _native.Played) -> list[Fraction | None]:
    """Each price with the float that keeps the payoff."""
    prices, rounded, price = played.prices(), played.float_prices(), _frames.tables().Price
    offered = [rank for rank, exact in enumerate(prices) if exact is not None]
    for rank, as_float in zip(offered, rounded["prices"], strict=True):
        if not isfinite(as_float) or Fraction(repr(as_float)) != prices[rank]:
            prices[rank] = price(prices[rank], as_float, rounded["earn_the_payoff"])
    return prices
