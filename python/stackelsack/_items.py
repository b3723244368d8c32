"""The forms in which a player's items can be written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from . import _frames
from ._types import Number

RULES = ("min_price", "max_price", "step", "prices")
LISTING = ("one_of", "today", "required")
FIELDS = ("weight", "profit", "name", *RULES, *LISTING)


@dataclass(frozen=True, repr=False)
class Item:
    """Something that the follower may pack. Without a profit, it is worth its weight.

    One of the leader's may have a floor and a cap on its price, a step of its own, or a list of the only
    prices that it may have, which outranks any step. `today` is the price that it has now, and if it is
    `required` it must have one. A follower packs at most one of the items that share a label `one_of`.
    """

    weight: Number
    profit: Number | None = None
    name: str | None = None
    _: KW_ONLY
    min_price: Number | None = None
    max_price: Number | None = None
    step: Number | None = None
    prices: Iterable[Number] | None = None
    one_of: str | None = None
    today: Number | None = None
    required: bool = False

    def __post_init__(self) -> None:
        if self.prices is not None:
            object.__setattr__(self, "prices", tuple(_frames.listed(self.prices, "prices")))

    def __repr__(self) -> str:
        rule = "".join(f", {key}={value!r}" for key, value in rule_of(self).items())
        return f"Item(weight={self.weight!r}, profit={self.profit!r}, name={self.name!r}{rule})"


Side: TypeAlias = "Iterable[Number | Item | Mapping[str, Any]] | Mapping[str, Iterable[Any]]"
Entry: TypeAlias = "tuple[bool, Any, Any, str | None, tuple[Any, ...] | None, tuple[Any, ...] | None]"


def rule_of(item: Item) -> dict[str, Any]:
    """Its keywords that are set."""
    stated = {key: getattr(item, key) for key in (*RULES, *LISTING)}
    return {key: value for key, value in stated.items() if value is not None and value is not False}


def from_entry(entry: Entry) -> Item:
    _, weight, profit, name, rule, listing = entry
    keywords = [*zip(RULES, rule or (), strict=False), *zip(LISTING, listing or (), strict=False)]
    return Item(weight, profit, name, **dict(keywords))


def entries(side: Side, owner: str, before: str = "") -> Iterator[Entry]:
    """Each item as the native game takes it. The numbers are checked there. Messages start with `before`."""
    is_leader, owner = owner == "leader", before + owner
    for position, item in enumerate(_rows(side, owner), 1):
        if isinstance(item, Mapping):
            _check_keys(item, f"{owner} item {position}")
            try:
                item = Item(**item)
            except TypeError as error:
                raise TypeError(f"{owner} item {position}, {error}") from None
        if isinstance(item, Item):
            check_name(item.name, f"{owner} item {position}")
            rule = item.min_price, item.max_price, item.step, item.prices
            yield (
                is_leader,
                item.weight,
                item.profit,
                item.name,
                rule,
                _listing(item, f"{owner} item {position}"),
            )
        elif isinstance(item, tuple | list) or getattr(item, "ndim", 0) > 0:
            raise TypeError(
                f"{owner} item {position}: a pair does not say which is the weight; write Item(weight, profit)"
            )
        else:
            yield is_leader, item, None, None, None, None


def _listing(item: Item, place: str) -> tuple[str | None, Any, bool] | None:
    if item.one_of is None and item.today is None and not item.required:
        return None
    if not isinstance(item.one_of, str | None):
        raise TypeError(f"{place}, one_of: {item.one_of!r} is not text; put it in quotes")
    if item.required not in (True, False, None):
        raise TypeError(f"{place}, required: write True or False")
    return item.one_of, item.today, bool(item.required)


def _rows(side: Any, place: str) -> list[Any]:
    if not (isinstance(side, Mapping) or _frames.is_frame(side)):
        return _frames.listed(side, place)
    _check_keys([key for key, _ in _frames.columns_of(side)], place)
    return _frames.records(side, place, optional=("name", *RULES, *LISTING))


def _check_keys(keys: Iterable[object], place: str) -> None:
    refuse_other_keys(keys, FIELDS, "an item", place)
    if "weight" not in keys:
        raise ValueError(f"{place}: there is no weight; add the key 'weight'")


def refuse_other_keys(keys: Iterable[object], known: Sequence[str], what: str, place: str) -> None:
    for key in keys:
        if key not in known:
            raise ValueError(f"{place}: {key!r} is not a key of {what}; write one of {', '.join(known)}")


def check_name(name: object, place: str) -> None:
    if not isinstance(name, str | None):
        raise TypeError(f"{place}, name: {name!r} is not text; put it in quotes")
