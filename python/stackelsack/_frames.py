"""From frames of pandas, polars and Arrow, and to pandas, which is only imported when a frame is asked for."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Iterable, Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas

AnyFrame: TypeAlias = Any
"""A `pandas.DataFrame`, a `polars.DataFrame` or a `pyarrow.Table`."""
_NARROW_FLOATS = {"e": re.compile(r"float16|halffloat"), "f": re.compile(r"float32|\bfloat\b")}


def listed(values: Any, what: str) -> list[Any]:
    """The elements of a list, an array or a series."""
    if (
        isinstance(values, str | bytes | Mapping | set | frozenset)
        or is_frame(values)
        or not isinstance(values, Iterable)
    ):
        raise TypeError(f"{what}: a {type(values).__name__} is not a list; write it as [9, 8, 5]")
    # A series of pandas would widen its float32 0.1 to 0.10000000149; its array keeps NumPy's own numbers.
    for method in "to_pylist", "to_list":
        if hasattr(values, method) and not hasattr(values, "iloc"):
            elements: list[Any] = getattr(values, method)()
            break
    else:
        elements = list(getattr(values, "array", values))
    kind = str(getattr(values, "dtype", getattr(values, "type", ""))).lower()
    code = next((code for code, name in _NARROW_FLOATS.items() if name.search(kind)), None)
    return elements if code is None else [_as_it_prints(element, code) for element in elements]


def _as_it_prints(element: Any, code: str) -> Any:
    """The shortest decimal that is the same narrow float. Arrow and polars hand such floats over widened."""
    if isinstance(element, list):
        return [_as_it_prints(part, code) for part in element]
    if not (isinstance(element, float) and math.isfinite(element)):
        return element
    # Rounding the largest floats up would overflow, which only the native format lets pass.
    decimals = (float(f"{element:.{digits}g}") for digits in range(1, 10))
    narrow = (decimal for decimal in decimals if code == "f" or abs(decimal) <= 65504)
    return next((it for it in narrow if struct.unpack(code, struct.pack(code, it))[0] == element), element)


def _with_none(column: Any, what: str) -> list[Any]:
    """The elements, with `None` for those that a frame's column lacks."""
    elements = listed(column, what)
    if hasattr(column, "isna"):
        return [None if missing else cell for cell, missing in zip(elements, column.isna(), strict=True)]
    is_column = hasattr(column, "to_list") or hasattr(column, "to_pylist")
    return [None if is_column and isinstance(cell, float) and math.isnan(cell) else cell for cell in elements]


def columns_of(table: Any) -> list[tuple[Any, Any]]:
    """The heading and the column, for each of a frame or a dict."""
    if hasattr(table, "items"):
        return list(table.items())
    names = table.column_names if hasattr(table, "column_names") else table.columns
    return [(name, table[name]) for name in names]


def records(table: Any, what: str, optional: Sequence[str]) -> list[dict[str, Any]]:
    """The rows of a frame or a dict of columns. What a series lacks in an `optional` column becomes `None`."""
    columns = {
        key: (_with_none if key in optional else listed)(column, f"{what}, {key}")
        for key, column in columns_of(table)
    }
    if len({len(column) for column in columns.values()}) > 1:
        raise ValueError(f"{what}: the columns differ in length; give one value for each row in each")
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def is_pandas(table: object) -> bool:
    return hasattr(table, "iloc") and hasattr(table, "columns")


def is_frame(table: object) -> bool:
    return is_pandas(table) or hasattr(table, "get_column") or hasattr(table, "column_names")


def cells(frame: AnyFrame, has_labels: bool = False) -> tuple[list[str], list[Sequence[object]]]:
    """The header and the rows, with `None` for what is missing.

    A named index counts as a column, and if the frame `has_labels`, so does any index of text.
    """
    if not is_frame(frame):
        raise TypeError(f"a {type(frame).__name__} is not a table; give a frame of pandas, polars or Arrow")
    if is_pandas(frame):
        is_named = any(name is not None and name not in frame.columns for name in frame.index.names)
        if is_named or (has_labels and frame.index.dtype.kind not in "iu"):
            frame = frame.reset_index(allow_duplicates=True)
    header = [str(heading) for heading, _ in columns_of(frame)]
    columns = [_with_none(column, str(heading)) for heading, column in columns_of(frame)]
    return header, list(zip(*columns, strict=True))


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
