"""The value of a game as its capacity grows."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple, dataclass, field, fields
from fractions import Fraction
from typing import TYPE_CHECKING

from . import _frames, _native
from ._game import Game, native_game
from ._types import Number, SolveOptions, Status

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack


@dataclass(frozen=True)
class SweepPoint:
    """The result at one capacity, as in a `Solution`."""

    capacity: Fraction
    status: Status
    value: Fraction
    bound: Fraction


@dataclass(frozen=True, repr=False)
class Sweep:
    """The `points` in the order of the capacities. `status` is `"optimal"` if all are proved."""

    status: Status
    points: list[SweepPoint]
    _csv: str = field(compare=False)
    _svg: str = field(compare=False)

    def to_frame(self, *, floats: bool = False) -> pandas.DataFrame:
        """The points as a pandas frame, of `Fraction`s or, for plotting, of floats."""
        return _frames.to_frame(
            [column.name for column in fields(SweepPoint)], map(astuple, self.points), floats
        )

    def to_csv(self) -> str:
        """What the command prints."""
        return self._csv

    def to_svg(self) -> str:
        """A plot of the value over the capacity."""
        return self._svg

    def _repr_html_(self) -> str:
        return self._svg

    def __repr__(self) -> str:
        return f"Sweep(status={self.status!r}, {len(self.points):,} points)"


def sweep(game: Game, capacities: Iterable[Number] | str, **options: Unpack[SolveOptions]) -> Sweep:
    """Solves the game at each capacity: numbers, or text such as `"10..40:5"`.

    The keywords are those of `solve`, and its limits hold for each search.
    """
    listed = capacities if isinstance(capacities, str) else _frames.listed(capacities, "capacities")
    status, points, csv, svg = _native.sweep(native_game(game), listed, _native.Options(**options))
    return Sweep(status, [SweepPoint(*point) for point in points], csv, svg)
