"""Games, and the ways to get one."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _frames, _native
from ._files import Target, deliver
from ._items import Item, Side, entries, from_entry, rule_of
from ._links import Link, Links, from_link_entry, link_entries
from ._notes import warn_of
from ._segments import Segment, Segments, from_segment_entry, segment_entries
from ._types import DecimalMark, File, Layout, Model, Number, ReadOptions, Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ITEMS_SHOWN = 8


class Game:
    """A capacity, and the items of both players. A game is valid and never changes.

    An item is its weight, an `Item`, or a dict whose keys are those of `Item`. A player's
    items are a list, an array or a series of those, or a dict or a frame with those keys as columns.
    Numbers are exact: a float counts as it prints, so 0.1 is one tenth. What is plainly left over from
    rounding is taken off, so 4.09 - 0.1 is 3.99.

    >>> Game(10, leader=[Item(4, profit=7, name="bond")], follower=[8, 0.1])
    Game(capacity=10, leader=[Item(4, 7, 'bond')], follower=[8, 0.1])

    With `segments`, several kinds of follower face one list of prices, and `capacity` and `follower` serve those
    that have none of their own. They are a list of `Segment`s or dicts, a dict of those by name, or a dict or a
    frame with their keys as columns.

    >>> Game(leader=[Item(4, 7, max_price=5)], segments={"firms": {"count": 8, "capacity": 10}})
    Game(leader=[Item(4, 7, max_price=5)], follower=[], segments=[Segment(name='firms', count=8, capacity=10)])

    `links` tie prices together: a list of `Link`s or dicts, or a frame. The further keywords are rules of `solve`
    that the game carries, such as `model`, `step` and `min_rate`; its `follower` is `follower_kind` here.
    """

    __slots__ = ("_native",)

    def __init__(
        self,
        capacity: Number | None = None,
        leader: Side = (),
        follower: Side = (),
        *,
        segments: Segments | None = None,
        links: Links = (),
        **settings: Unpack[Settings],
    ) -> None:
        if capacity is None and segments is None:
            raise TypeError("capacity: there is none; give a number, or segments that have their own")
        items = [*entries(leader, "leader"), *entries(follower, "follower")]
        self._native = _native.Game(
            capacity, items, None if segments is None else list(segment_entries(segments))
        )
        rules = {"follower" if key == "follower_kind" else key: value for key, value in settings.items()}
        if (tied := list(link_entries(links))) or rules:
            self._native = self._native.with_terms(tied, rules)

    @classmethod
    def _wrap(cls, native: _native.Game) -> Game:
        game = cls.__new__(cls)
        game._native = native
        return game

    @classmethod
    def from_frame(
        cls,
        frame: _frames.AnyFrame,
        capacity: Number | None = None,
        *,
        leader: str | None = None,
        columns: Mapping[str, str] | None = None,
        decimal: DecimalMark | None = None,
    ) -> Game:
        """A game from the columns `owner`, `weight`, and optionally `name`, `profit`, `quantity` and `capacity`.

        Price rules have the columns `min_price`, `max_price`, `step` and `prices`, whose cells may be lists.
        Segments have the columns `segment` and `count`.

        The frame may be of pandas, polars or Arrow. The rules and the keywords
        are those of `read` for a table. A missing value is an empty cell: an
        error for a weight, and for a profit it stands for the weight.
        """
        options = _native.ReadOptions(capacity=capacity, leader=leader, columns=columns, decimal=decimal)
        native, notes = _native.Game.from_table(*_frames.cells(frame), options)
        warn_of(notes)
        return cls._wrap(native)

    @classmethod
    def from_frames(
        cls,
        frames: Mapping[str, _frames.AnyFrame] | Iterable[_frames.AnyFrame],
        capacity: Number | None = None,
        *,
        leader: str | None = None,
        columns: Mapping[str, str] | None = None,
        decimal: DecimalMark | None = None,
    ) -> Game:
        """As `from_frame`, from the sheets of a workbook: products, customers, values, links and settings."""
        named = (
            frames.items() if isinstance(frames, Mapping) else enumerate(_frames.listed(frames, "frames"), 1)
        )
        options = _native.ReadOptions(capacity=capacity, leader=leader, columns=columns, decimal=decimal)
        tables = [(str(name), *_frames.cells(frame, has_labels=True)) for name, frame in named]
        native, notes = _native.Game.from_tables(tables, options)
        warn_of(notes)
        return cls._wrap(native)

    @property
    def links(self) -> list[Link]:
        """The rules that tie one price to another."""
        return [from_link_entry(entry) for entry in self._native.links()]

    @property
    def settings(self) -> dict[str, Any]:
        """The rules that the game carries, as keywords of `Game`."""
        stated = self._native.settings().items()
        return {"follower_kind" if key == "follower" else key: value for key, value in stated}

    @property
    def capacity(self) -> Fraction:
        """The size of the knapsack. With segments it is the shared one, or else the first segment's."""
        return self._native.capacity()

    @property
    def shared_capacity(self) -> Fraction | None:
        """The capacity that the game itself states. Only a game with segments can do without."""
        return self._native.shared_capacity()

    @property
    def segments(self) -> list[Segment]:
        """The segments as they were stated; none in a game of one follower."""
        return [from_segment_entry(entry) for entry in self._native.segments()]

    @property
    def segment_games(self) -> list[Game]:
        """For each segment, the game that one of its followers plays."""
        return [self._wrap(game) for game in self._native.segment_games()]

    @property
    def leader(self) -> list[Item]:
        """The items that get a price, in the order of the prices. Their numbers are `Fraction`s."""
        return self._items(True)

    @property
    def follower(self) -> list[Item]:
        """The fixed items, but for those that only a segment has."""
        return self._items(False)

    def _items(self, of_leader: bool) -> list[Item]:
        return [from_entry(entry) for entry in self._native.entries() if entry[0] == of_leader]

    def with_capacity(self, capacity: Number) -> Game:
        """The same items with another capacity. Segments with one of their own keep it."""
        return self._wrap(self._native.with_capacity(capacity))

    def show(self) -> str:
        """The items, rules and segments as text, with the place that each column of a table came from."""
        return self._native.show()

    def to_json(self, path: Target | None = None) -> str:
        """The game as a file that `read` and the command take. It is also written to `path`, if given."""
        return deliver(self._native.to_json(), path)

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Game) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.capacity, *(entry[:4] for entry in self._native.entries())))

    def __getstate__(self) -> tuple[Any, ...]:
        native = self._native
        return (
            self.shared_capacity,
            native.entries(),
            native.segments() or None,
            native.links(),
            native.settings(),
        )

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # Earlier pickles lack the last parts of the state, of each item and of each segment.
        def filled(parts: Sequence[Any], length: int) -> Any:
            return (*parts, *[None] * (length - len(parts)))

        def side(items: Any) -> Any:
            return items and [filled(item, 6) for item in items]

        capacity, items, segments, links, rules = filled(state, 5)
        segments = segments and [filled((*one[:3], *map(side, one[3:5]), *one[5:]), 6) for one in segments]
        self._native = _native.Game(capacity, side(items), segments)
        if links or rules:
            self._native = self._native.with_terms(links, rules)

    def __repr__(self) -> str:
        capacity = "" if self.shared_capacity is None else f"capacity={shown(self.capacity)}, "
        segments = f", segments={_some(self.segments, _segment)}" if self.segments else ""
        terms = f", links={_some(self.links, repr)}" if self.links else ""
        terms += "".join(f", {key}={shown(value)}" for key, value in self.settings.items())
        return f"Game({capacity}leader={_some(self.leader, _item)}, follower={_some(self.follower, _item)}{segments}{terms})"


def shown(number: Number | None) -> str:
    """As one would type it: a whole number or a float where that is exact, and a `Fraction` otherwise."""
    if not isinstance(number, Fraction):
        return repr(number)
    if number.denominator == 1:
        return str(number)
    return repr(float(number) if abs(number) < 1e300 and Fraction(repr(float(number))) == number else number)


def _item(item: Item) -> str:
    rule = rule_of(item)
    if item.name is None and item.profit == item.weight and not rule:
        return shown(item.weight)
    parts = [shown(item.weight), shown(item.profit), *([] if item.name is None else [repr(item.name)])]
    parts += [
        f"{key}={_some(value, shown) if key == 'prices' else shown(value)}" for key, value in rule.items()
    ]
    return f"Item({', '.join(parts)})"


def _segment(segment: Segment) -> str:
    stated = ((key, value) for key, value in vars(segment).items() if value is not None)
    parts = (
        f"{key}={_some(value, _item) if isinstance(value, tuple) else shown(value)}" for key, value in stated
    )
    return f"Segment({', '.join(parts)})"


def _some(things: Sequence[Any], show: Callable[[Any], str]) -> str:
    rest = f", … {len(things) - _ITEMS_SHOWN:,} more" if len(things) > _ITEMS_SHOWN else ""
    return f"[{', '.join(map(show, things[:_ITEMS_SHOWN]))}{rest}]"


def native_game(game: Game) -> _native.Game:
    if not isinstance(game, Game):
        raise TypeError(f"a {type(game).__name__} is not a game; make one with Game(…) or read(path)")
    return game._native


def read(
    path: File,
    *,
    capacity: Number | None = None,
    leader: str | None = None,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    layout: Layout | None = None,
    instance: str | int | None = None,
    tables: Sequence[File] | None = None,
    model: Model | None = None,
) -> Game:
    """Reads JSON, CSV, TSV, XLSX or a public benchmark file, as the command does.

    What it has to assume comes as an `InputWarning`.

    Args:
        capacity: Gives the capacity, or overrides the file's. Segments with one of their own keep it.
        leader: The leader's items in a file that names no owners: `"1-25,30"` or `"50%"`. Or the leader's
            name among a table's owners.
        sheet: The sheet of a workbook, by name or by position from 1.
        columns: Other headings of a table, such as `{"weight": "Cost"}`.
        decimal: A table's decimal mark, where a number such as 1,234 leaves it open.
        encoding: For text that is neither Unicode nor Windows-1252.
        layout: The order of an item's numbers in a benchmark file, if it is not the usual one.
        instance: One game of a benchmark file that holds several, by name or by position from 1.
        tables: Further files with the game's other tables: customers, values, links and settings.
        model: The model that the game will carry. Where prices are weights, a rival's weight is its current price.
    """
    options = _native.ReadOptions(
        capacity=capacity,
        leader=leader,
        sheet=sheet,
        columns=columns,
        decimal=decimal,
        encoding=encoding,
        layout=layout,
        instance=instance,
        tables=tables,
        model=model,
    )
    native, notes = _native.Game.read(path, options)
    warn_of(notes, path)
    if model is not None:
        native = native.with_terms(native.links(), native.settings() | {"model": model})
    return Game._wrap(native)


def template(path: File) -> None:
    """Writes a small filled workbook of a shop, to put your own numbers in. The file must not exist yet."""
    if os.path.exists(path):
        raise FileExistsError(f"{os.fspath(path)}: it exists, and may hold your own shop; give another name")
    _native.save(path, _native.template())


def read_all(path: File, **options: Unpack[ReadOptions]) -> list[Game]:
    """Every game of a file that may hold several, as Pisinger's do. The keywords are those of `read`."""
    count = len(_native.instances(path, _native.ReadOptions(**options)))
    if count == 0 or options.get("instance") is not None:
        return [read(path, **options)]
    each: list[ReadOptions] = [{**options, "instance": position} for position in range(1, count + 1)]
    return [read(path, **own) for own in each]


def generate(
    family: str,
    *,
    items: int = 20,
    range: int = 1000,
    seed: int = 0,
    planted: bool = False,
    numbers: Iterable[int] | None = None,
    weights: str | None = None,
    profits: str | None = None,
    leader_share: int | None = None,
    capacity_share: int | None = None,
) -> Game:
    """A seeded game, the same on every machine and in every release.

    Args:
        family: `uniform`, `coarse`, `lattice`, `ladder`, `narrow`, `market`, `partition-objective`,
            `partition-constraint`, `spread`, `lumpy`, `rising`, `copies` or `mixed`.
        items: The leader's items in subset sum; all items where there are profits; for Partition, the numbers.
        range: The largest weight that is drawn for the leader.
        planted: For Partition, draw numbers that do split into equal halves.
        numbers: For Partition, use these numbers.
        weights: For `mixed`, how the weights are drawn, such as `log-normal`.
        profits: For `mixed`, how the profits follow from them, such as `weakly`.
        leader_share: From `spread` on, the percentage of the items that are the leader's.
        capacity_share: From `spread` on, the capacity as a percentage of all weight.
    """
    given = None if numbers is None else [_whole(number, "numbers") for number in numbers]
    sizes = _whole(items, "items"), _whole(range, "range"), _whole(seed, "seed")
    shares = _percent(leader_share, "leader_share"), _percent(capacity_share, "capacity_share")
    return Game._wrap(_native.Game.generate(family, sizes, planted, given, (weights, profits), shares))


def _percent(number: int | None, place: str) -> int | None:
    if number is not None and not 0 <= operator.index(number) <= 100:
        raise ValueError(f"{place}: write a whole number from 0 to 100")
    return number


def _whole(number: int, place: str) -> int:
    if not 0 <= operator.index(number) < 2**64:
        raise ValueError(f"{place}: write a whole number from 0 to 10^19, such as 1000")
    return number
