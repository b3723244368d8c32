"""The kinds of argument that several functions take."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, SupportsFloat, TypeAlias, TypedDict

Number: TypeAlias = SupportsFloat
"""An int, a float (as it prints), a Decimal, a Fraction, or a NumPy scalar."""
File: TypeAlias = "str | os.PathLike[str]"
Model: TypeAlias = Literal["objective", "constraint", "revenue"]
Follower: TypeAlias = Literal["greedy", "fractional", "optimal"]
Ties: TypeAlias = Literal["leader", "against"]
Algorithm: TypeAlias = Literal["auto", "paper"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Layout: TypeAlias = Literal["profit-weight", "weight-profit"]
Hold: TypeAlias = Literal[
    "rivals",
    "capacity",
    "floor",
    "cap",
    "step",
    "nothing",
    "alternative",
    "min_rate",
    "link",
    "within",
    "max_changes",
]
Status: TypeAlias = Literal[
    "optimal", "within_gap", "time_limit", "memory_limit", "precision_limit", "interrupted"
]


class Limits(TypedDict, total=False):
    time_limit: float | None
    memory_limit: int | str | None
    threads: int | None


class _Rules(TypedDict, total=False):
    model: Model | None
    no_subsidy: bool | None
    step: Number | None
    ending: Number | Iterable[Number] | None
    ties: Ties | None
    min_rate: Number | None
    offer_all: bool | None
    within: Number | str | None
    max_changes: int | None


class Rules(_Rules, total=False):
    """The rules among the keywords of `solve`. What is left out comes from the game, or else is the default."""

    follower: Follower | None


class Settings(_Rules, total=False):
    """The same as a game carries them, where `follower` is its list of rivals."""

    follower_kind: Follower | None


class SolveOptions(Rules, Limits, total=False):
    """The keywords of `solve`."""

    algorithm: Algorithm
    tolerance: Number | None
    gap: Number | None


class ReadOptions(TypedDict, total=False):
    """The keywords of `read`."""

    capacity: Number | None
    leader: str | None
    sheet: str | int | None
    columns: Mapping[str, str] | None
    decimal: DecimalMark | None
    encoding: str | None
    layout: Layout | None
    instance: str | int | None
    tables: Sequence[File] | None


class ManyOptions(SolveOptions, ReadOptions, total=False):
    """The keywords of both."""
