"""Where the text of a result goes."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Protocol, TypeAlias

from . import _native
from ._types import File


class Writable(Protocol):
    @property
    def write(self) -> Callable[[str], object]: ...


Target: TypeAlias = "File | Writable"


def try_out(target: Target) -> None:
    """Finds out before a long search whether `deliver` can write there."""
    if isinstance(target, str | os.PathLike):
        _native.try_out(target)
    elif not callable(getattr(target, "write", None)):
        raise TypeError(f"a {type(target).__name__} is no file; give a path, or a file that is open for text")
    else:
        target.write("")


def deliver(text: str, target: Target | None) -> str:
    """Writes a file whole or not at all, in UTF-8. An open file is written to as it is."""
    if isinstance(target, str | os.PathLike):
        _native.save(target, text.encode())
    elif target is not None:
        target.write(text)
    return text
