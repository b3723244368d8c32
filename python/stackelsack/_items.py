"""The forms in which a player's items can be written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _frames
from ._types import Number

FIELDS = ("weight", "profit", "name")


@dataclass(frozen=True)
class Item:
    """Something that the follower may pack. Without a profit, it is worth its weight."""

    weight: Number
    profit: Number | None = None
    name: str | None = None


Side: TypeAlias = "Iterable[Number | Item | Mapping[str, Any]] | Mapping[str, Iterable[Any]]"
Entry: TypeAlias = "tuple[bool, object, object, str | None]"


def entries(side: Side, owner: str) -> Iterator[Entry]:
    """Each item as the native game takes it. The numbers are checked there."""
    for position, item in enumerate(_rows(side, owner), 1):
        if isinstance(item, Mapping):
            _check_keys(item, f"{owner} item {position}")
            item = Item(**item)
        if isinstance(item, Item):
            if not isinstance(item.name, str | None):
                raise TypeError(f"{owner} item {position}, name: {item.name!r} is not text; put it in quotes")
            yield owner == "leader", item.weight, item.profit, item.name
        elif isinstance(item, tuple | list) or getattr(item, "ndim", 0) > 0:
            raise TypeError(
                f"{owner} item {position}: a pair does not say which is the weight; write Item(weight, profit)"
            )
        else:
            yield owner == "leader", item, None, None


def _rows(side: Any, owner: str) -> list[Any]:
    if not (isinstance(side, Mapping) or _frames.is_frame(side)):
        return _frames.listed(side, owner)
    _check_keys(side, owner)
    columns = {key: _frames.listed(side[key], f"{owner}, {key}") for key in side}
    if len({len(column) for column in columns.values()}) > 1:
        raise ValueError(f"{owner}: the columns differ in length; give one value for each item in each")
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _check_keys(keys: Iterable[object], place: str) -> None:
    for key in keys:
        if key not in FIELDS:
            raise ValueError(f"{place}: {key!r} is not a key of an item; write one of {', '.join(FIELDS)}")
    if "weight" not in keys:
        raise ValueError(f"{place}: there is no weight; add the key 'weight'")
