"""The forms in which a result is written."""

from __future__ import annotations

import os
from typing import BinaryIO

from . import _native, _notes
from ._files import Target, deliver
from ._types import File


class Written:
    """What a result and its explanation share. Each prints as the command does."""

    __slots__ = ("_played",)

    def __init__(self, played: _native.Played) -> None:
        self._played = played

    def to_text(self, path: Target | None = None, *, exact: bool = False, all: bool = False) -> str:
        """What the command prints, with `--exact` and `--all`. Each `to_…` also writes to `path`, if given."""
        return deliver(self._played.render("text", exact, all), path)

    def to_json(self, path: Target | None = None) -> str:
        """What `--json` prints, and `verify` takes."""
        return deliver(self._played.render("json"), path)

    def to_csv(self, path: Target | None = None) -> str:
        """What `--csv` prints: the items with their prices, for a spreadsheet."""
        return deliver(self._played.render("csv"), path)

    def to_svg(self, path: Target | None = None, *, exact: bool = False, all: bool = False) -> str:
        """What `--svg` draws: the knapsack and the items, or what each segment buys."""
        return deliver(self._played.render("svg", exact, all), path)

    def to_xlsx(self, path: File | BinaryIO) -> None:
        """Writes the workbook of `--xlsx`, whole or not at all. It needs no other package.

        A price with more digits than a spreadsheet keeps is saved as text, with a `RoundingWarning`.
        """
        workbook, warnings = self._played.workbook()
        for warning in warnings:
            _notes.warn(warning, _notes.RoundingWarning)
        if isinstance(path, str | os.PathLike):
            _native.save(path, workbook)
        else:
            path.write(workbook)

    def _repr_html_(self) -> str:
        return self._played.render("html")

    def __str__(self) -> str:
        return self._played.render("text").rstrip("\n")
