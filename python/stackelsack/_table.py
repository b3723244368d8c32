"""A frame of exact numbers that spreadsheets can read. Importing this imports pandas.

Pickled frames name this module and its two classes, so those names must stay.
"""

from __future__ import annotations

import functools
from fractions import Fraction
from typing import Any

import pandas

from . import _notes


class Price(Fraction):
    """An exact price whose float is rounded the way that keeps the sale."""

    __slots__ = ("_float", "earns_as_float")

    def __new__(cls, exact: Any, as_float: Any = None, earns_as_float: bool = True) -> Any:
        # Fraction's own methods make new numbers from a numerator and a denominator.
        if not isinstance(as_float, float):
            return Fraction(exact, as_float)
        price = super().__new__(cls, exact)
        price._float, price.earns_as_float = as_float, earns_as_float
        return price

    _float: float
    earns_as_float: bool

    def __float__(self) -> float:
        return self._float

    def __reduce__(self) -> tuple[Any, ...]:
        return Price, (Fraction(self), self._float, self.earns_as_float)

    def __copy__(self) -> Price:
        return self

    def __deepcopy__(self, memo: object) -> Price:
        return self


class Frame(pandas.DataFrame):
    """pandas would put a `Fraction` into a workbook as the text `286/3`. This frame writes it as a number."""

    @property
    def _constructor(self) -> type[Frame]:
        return Frame

    @functools.wraps(pandas.DataFrame.to_excel)  # type: ignore[misc]
    def to_excel(self, *args: Any, **keywords: Any) -> Any:
        return with_floats(self).to_excel(*args, **keywords)


def with_floats(frame: pandas.DataFrame) -> pandas.DataFrame:
    """A plain frame with a float for each `Fraction`."""
    plain = pandas.DataFrame(frame).copy()
    for position, (_, column) in enumerate(frame.items()):
        if column.dtype == object and any(isinstance(cell, Fraction) for cell in column):
            if any(isinstance(cell, Price) and not cell.earns_as_float for cell in column):
                _notes.warn(
                    "these prices need more digits than a float has, and may not earn the payoff as floats; "
                    "the result's own to_csv() has all digits, and a larger tolerance needs fewer",
                    _notes.RoundingWarning,
                )
            floats = [float(cell) if isinstance(cell, Fraction) else cell for cell in column]
            plain.isetitem(position, pandas.Series(floats).to_numpy())
    return plain
