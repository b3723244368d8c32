"""The game against the greedy follower, for another solver."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal

from . import _native, _notes
from ._files import Target, deliver
from ._game import Game, native_game
from ._types import Rules

if TYPE_CHECKING:
    from typing_extensions import Unpack


def export(
    game: Game,
    path: Target | None = None,
    *,
    format: Literal["lp", "mps"] | None = None,
    **rules: Unpack[Rules],
) -> str:
    """The game as an integer program whose optimum is its value. It is also written to `path`, if given.

    The format is the one that the file's name ends in, and otherwise LP. The rules are those of `solve`, but only
    the greedy follower is covered. An MPS file minimises minus the payoff. The header has the units, and says where
    a strict inequality is approximated. Numbers that are too much for a solver's floats give a `RoundingWarning`.

    >>> "Maximize" in export(Game(20, [9, 8, 5, 3], [12, 11, 10, 4]))
    True
    """
    options = _native.Options(**rules)
    named = path if isinstance(path, str | os.PathLike) else None
    text, warnings = _native.export(native_game(game), options, named, format)
    for warning in warnings:
        _notes.warn(warning, _notes.RoundingWarning)
    return deliver(text, path)
