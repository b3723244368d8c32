"""The forms in which links between prices can be written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

from . import _frames
from ._items import check_name, refuse_other_keys
from ._types import Number

KEYS = ("item", "is", "of", "times", "plus")


@dataclass(frozen=True)
class Link:
    """The price of `item` is at most, at least or exactly `times` × the price of `of`, `plus` an amount.

    It holds only where both are offered. As a key of a dict or a column of a frame, `relation` is called `is`.

    >>> Link("kilo", "<=", "half kilo", times=2, plus=-0.1)
    Link(item='kilo', relation='<=', of='half kilo', times=2, plus=-0.1)
    """

    item: str
    relation: Literal["<=", ">=", "="]
    of: str
    _: KW_ONLY
    times: Number = 1
    plus: Number = 0


Links: TypeAlias = "Iterable[Link | Mapping[str, Any]]"
LinkEntry: TypeAlias = "tuple[str, Any, str, Any, Any]"


def from_link_entry(entry: LinkEntry) -> Link:
    item, relation, of, times, plus = entry
    return Link(item, relation, of, times=times, plus=plus)


def link_entries(links: Links) -> Iterator[LinkEntry]:
    """Each link as the native game takes it. The names and numbers are checked there."""
    is_frame = _frames.is_frame(links)
    rows = _frames.records(links, "links", optional=KEYS) if is_frame else _frames.listed(links, "links")
    for position, link in enumerate(rows, 1):
        place = f"link {position}"
        if isinstance(link, Mapping):
            refuse_other_keys(link, KEYS, "a link", place)
            stated = {key: value for key, value in link.items() if value is not None}
            if not {"item", "is", "of"} <= stated.keys():
                raise ValueError(f"{place}: a link needs the keys 'item', 'is' and 'of'")
            link = Link(relation=stated.pop("is"), **stated)
        if not isinstance(link, Link):
            raise TypeError(f"{place}: a {type(link).__name__} is not a link; write Link('a', '<=', 'b')")
        check_name(link.item, place)
        check_name(link.of, place)
        yield link.item, link.relation, link.of, link.times, link.plus
