"""What the command says on standard error, as warnings."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable


class InputWarning(UserWarning):
    """Reading had to assume something: a column's meaning, a layout, or which item a price is for."""


class RoundingWarning(UserWarning):
    """Numbers need more digits than floats have: prices may not earn the payoff, or a solver may miss the value."""


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Points at the caller's own line, however deep in the package this is."""
    level, frame = 1, sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def warn_of(notes: Iterable[str], source: object = None) -> None:
    place = f"{os.fspath(source)}: " if isinstance(source, str | os.PathLike) else ""
    for note in notes:
        warn(place + note)
