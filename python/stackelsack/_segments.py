"""The forms in which segments can be written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from . import _frames
from ._items import Entry, Side, check_name, entries, from_entry, refuse_other_keys
from ._notes import warn
from ._types import Number

FIELDS = ("name", "count", "capacity", "leader", "follower", "min_rate")


@dataclass(frozen=True, kw_only=True)
class Segment:
    """`count` followers who are alike. What a segment leaves out comes from the game.

    `leader` lists the game's items in the game's order, with the weights and profits that they have here.
    `follower` takes the place of the game's rivals. The count may be a probability, and `min_rate` is what a unit
    of unused capacity is worth here.
    """

    name: str | None = None
    count: Number = 1
    capacity: Number | None = None
    leader: Side | None = None
    follower: Side | None = None
    min_rate: Number | None = None


Segments: TypeAlias = "Iterable[Segment | Mapping[str, Any]] | Mapping[str, Any]"
SegmentEntry: TypeAlias = "tuple[str | None, Any, Any, list[Entry] | None, list[Entry] | None, Any]"


def as_count(count: Fraction) -> int | Fraction:
    return int(count) if count.denominator == 1 else count


def from_segment_entry(entry: SegmentEntry) -> Segment:
    name, count, capacity, *sides, min_rate = entry
    leader, follower = (None if side is None else tuple(map(from_entry, side)) for side in sides)
    return Segment(
        name=name,
        count=as_count(count),
        capacity=capacity,
        leader=leader,
        follower=follower,
        min_rate=min_rate,
    )


def segment_entries(segments: Segments) -> Iterator[SegmentEntry]:
    """Each segment as the native game takes it. The numbers are checked there."""
    for position, segment in enumerate(_rows(segments), 1):
        place = f"segment {position}"
        if isinstance(segment, Mapping):
            refuse_other_keys(segment, FIELDS, "a segment", place)
            segment = Segment(**{key: value for key, value in segment.items() if value is not None})
        if not isinstance(segment, Segment):
            kind = type(segment).__name__
            raise TypeError(f"{place}: a {kind} is not a segment; write Segment(count=120, capacity=60)")
        check_name(segment.name, place)
        leader, follower = (
            None if side is None else list(entries(side, owner, f"{place}: "))
            for side, owner in [(segment.leader, "leader"), (segment.follower, "follower")]
        )
        yield segment.name, segment.count, segment.capacity, leader, follower, segment.min_rate


def _rows(segments: Any) -> list[Any]:
    if _frames.is_frame(segments):
        # Labels of the rows are names, and a table calls its names `segment`.
        is_named = any(key in ("name", "segment") for key, _ in _frames.columns_of(segments))
        if _frames.is_pandas(segments) and not is_named and segments.index.dtype.kind not in "iu":
            segments = segments.rename_axis("name").reset_index()
        segments = dict(_frames.columns_of(segments))
        if "segment" in segments and "name" not in segments:
            segments["name"] = segments.pop("segment")
    elif not isinstance(segments, Mapping):
        return _frames.listed(segments, "segments")
    elif all(isinstance(terms, Mapping | Segment) for terms in segments.values()):
        return [
            {**(terms if isinstance(terms, Mapping) else vars(terms)), "name": name}
            for name, terms in segments.items()
        ]
    refuse_other_keys(segments, FIELDS, "a segment", "segments")
    rows = _frames.records(segments, "segments", optional=FIELDS)
    for position, row in enumerate(rows, 1):
        if row.get("count", 1) is None:
            warn(f"segment {position}: no count, so it was taken to be 1; give each segment a count")
    return rows
