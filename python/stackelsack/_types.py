"""The kinds of argument that several functions take."""

from __future__ import annotations

import os
from typing import Literal, SupportsFloat, TypeAlias, TypedDict

Number: TypeAlias = SupportsFloat
"""An int, a float (as it prints), a Decimal, a Fraction, or a NumPy scalar."""
File: TypeAlias = "str | os.PathLike[str]"
Model: TypeAlias = Literal["objective", "constraint", "revenue"]
Follower: TypeAlias = Literal["greedy", "fractional", "optimal"]
Algorithm: TypeAlias = Literal["auto", "paper"]
Status: TypeAlias = Literal["optimal", "time_limit", "memory_limit", "interrupted"]


class Limits(TypedDict, total=False):
    time_limit: float | None
    memory_limit: int | str | None
    threads: int | None


class SolveOptions(Limits, total=False):
    """The keywords of `solve`."""

    model: Model
    follower: Follower
    no_subsidy: bool
    algorithm: Algorithm
    tolerance: Number | None
