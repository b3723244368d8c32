"""To and from pandas, which is only imported when a frame is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


def listed(values: Any, what: str) -> list[Any]:
    """The elements of a list, an array or a series."""
    if (
        isinstance(values, str | bytes | Mapping | set | frozenset)
        or is_frame(values)
        or not isinstance(values, Iterable)
    ):
        raise TypeError(f"{what}: a {type(values).__name__} is not a list; write it as [9, 8, 5]")
    # A series would widen its float32 0.1 to 0.10000000149; its array keeps each number as it prints.
    return list(getattr(values, "array", values))


def records(table: Any, what: str, optional: Sequence[str]) -> list[dict[str, Any]]:
    """The rows of a frame or a dict of columns. What a series lacks in an `optional` column becomes `None`."""
    columns = {key: listed(table[key], f"{what}, {key}") for key in table}
    if len({len(column) for column in columns.values()}) > 1:
        raise ValueError(f"{what}: the columns differ in length; give one value for each row in each")
    for key in optional:
        if key in columns and hasattr(table[key], "isna"):
            pairs = zip(columns[key], table[key].isna(), strict=True)
            columns[key] = [None if missing else cell for cell, missing in pairs]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def is_frame(table: object) -> bool:
    return hasattr(table, "iloc") and hasattr(table, "columns")


def cells(frame: pandas.DataFrame) -> tuple[list[str], list[Sequence[object]]]:
    """The header and the rows, with `None` for what is missing. A named index counts as a column."""
    if not is_frame(frame):
        raise TypeError(f"a {type(frame).__name__} is not a table; give a pandas DataFrame")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [
        [None if missing else cell for cell, missing in zip(column.array, column.isna(), strict=True)]
        for _, column in frame.items()
    ]
    return [str(heading) for heading in frame.columns], list(zip(*columns, strict=True))


def tables() -> ModuleType:
    """The module `_table`, or an error that says what it needs."""
    try:
        from . import _table
    except ImportError as error:
        raise ImportError("to_frame needs pandas; install it with `pip install pandas`") from error
    return _table


def to_frame(columns: Sequence[str], rows: Iterable[Mapping[str, object]], floats: bool) -> pandas.DataFrame:
    table = tables()
    frame: pandas.DataFrame = table.Frame(
        [[row.get(name) for name in columns] for row in rows], columns=columns
    )
    return table.with_floats(frame) if floats else frame
