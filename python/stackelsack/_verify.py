"""Holding a result against its game."""

from __future__ import annotations

from dataclasses import dataclass

from . import _native
from ._game import Game, native_game
from ._result import Response
from ._types import File


@dataclass(frozen=True)
class Verification:
    """What a replay found: the `differences`, what it `proved`, and what stays `unproved`.

    Only a certificate proves the bound. It prints as the command does.
    """

    differences: list[str]
    proved: list[str]
    unproved: list[str]
    _report = ""  # Without an annotation it is no field.

    @property
    def holds(self) -> bool:
        """Whether there is no difference. This is also the truth value."""
        return not self.differences

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self._report or repr(self)


def verify(
    game: Game,
    result: Response | File,
    *,
    certificate: File | bytes | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
) -> Verification:
    """Replays a result, or the JSON file of one, against its game, under the result's own rules.

    With a `certificate` from `solve`, as a file or its bytes, that must also prove the result's bound for this
    game and these rules, and the prices must miss the value by a millionth of the bound at most. A file that is no
    certificate at all raises `ValueError`.
    """
    saved = result.to_json().encode() if isinstance(result, Response) else result
    limits = _native.Options(time_limit=time_limit, memory_limit=memory_limit)
    found = _native.verify(native_game(game), saved, limits, certificate)
    verification = Verification(found["differences"], found["proved"], found["unproved"])
    vars(verification)["_report"] = found["report"]
    return verification
