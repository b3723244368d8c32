"""The suites of the ablation, one module for each family of solvers.

A module has a function `suites(seed, data)`, which yields each `Suite`. `data` is a folder of public files, or None.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    game: Path
    flags: Sequence[str]


@dataclass(frozen=True)
class Suite:
    name: str
    seconds: float
    """The limit for one game, in billions of steps."""
    cases: Callable[[], Iterable[Case]]
    """Called only if the suite is run, as it writes the games."""
