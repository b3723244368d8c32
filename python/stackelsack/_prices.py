"""The forms in which prices can be given."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from . import _frames, _native
from ._game import Game, native_game
from ._notes import warn_of
from ._result import Response
from ._types import DecimalMark, File, Number

Prices: TypeAlias = "Iterable[Number | None] | Mapping[str, Number | None] | Response | File"
_NOT_OFFERED = "-"


def read_prices(
    game: Game,
    path: File,
    *,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> list[Fraction | None]:
    """A file's prices in the order of the leader's items, with `None` for one that is not offered.

    The keywords are those of `read`.
    """
    reading = _native.ReadOptions(sheet=sheet, columns=columns, decimal=decimal, encoding=encoding)
    prices, notes = _native.read_prices(native_game(game), path, reading, None)
    warn_of(notes, path)
    return prices


def in_order(game: Game, prices: Any, rules: _native.Options) -> Sequence[object]:
    """One price for each of the leader's items: by name wherever there are names."""
    if isinstance(prices, Response | str | os.PathLike):
        saved = prices.to_json().encode() if isinstance(prices, Response) else prices
        found, notes = _native.read_prices(native_game(game), saved, _native.ReadOptions(), rules)
    elif (table := _table(game, prices)) is not None:
        found, notes = _native.table_prices(native_game(game), *table)
    else:
        return _frames.listed(prices, "prices")
    warn_of(notes, prices)
    return found


def _table(game: Game, prices: Any) -> tuple[list[str], Sequence[Sequence[object]]] | None:
    """The header and the rows, unless the prices are a bare list."""
    if _frames.is_frame(prices):
        if _frames.is_pandas(prices) and prices.index.names == [None] and _names_items(prices.index, game):
            prices = prices.rename_axis("label")
        return _frames.cells(prices)
    if isinstance(prices, Mapping):
        return ["name", "price"], [
            (str(name), _NOT_OFFERED if price is None else price) for name, price in prices.items()
        ]
    if not (hasattr(prices, "iloc") and _names_items(prices.index, game)):
        return None
    # If one label is a name, all must be. If none is, the reader goes by the order, and says so.
    names = {_key(item.name) for item in game.leader if item.name is not None}
    is_named = prices.index.dtype.kind not in "iu" and any(_key(label) in names for label in prices.index)
    # NaN comes from a failed look-up too, so only `None` says that an item is not offered.
    pairs = zip(_frames.listed(prices, "prices"), prices.isna(), strict=True)
    cells = [_NOT_OFFERED if cell is None else None if missing else cell for cell, missing in pairs]
    labels = prices.index.to_frame(index=False).astype(object).itertuples(index=False)
    heading = "name" if is_named and prices.index.nlevels == 1 else "label"
    return [heading] * prices.index.nlevels + ["price"], [
        (*label, cell) for label, cell in zip(labels, cells, strict=True)
    ]


def _key(name: object) -> str:
    return "".join(str(name).lower().split())


def _names_items(index: Any, game: Game) -> bool:
    """False for the rising row numbers that pandas gives by itself."""
    if not all(isinstance(label, numbers.Integral) for label in index) or not index.is_monotonic_increasing:
        return True
    return len(index) > 0 and {str(label) for label in index} == {item.name for item in game.leader}
