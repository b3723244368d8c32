"""Many games at once, on threads, processes or a cluster."""

from __future__ import annotations

import os
import queue
from collections.abc import Iterable, Sequence
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, cast

from . import _frames, _native
from ._game import Game
from ._notes import warn
from ._result import Solution
from ._solve import search
from ._stopping import Stop
from ._types import File, ManyOptions, ReadOptions

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

_FIGURES = ("status", "value", "bound", "gap", "payoff", "seconds", "nodes")


@dataclass(frozen=True)
class Failure:
    """Stands in for the solution of the game at `index`, which ended in this `error`."""

    index: int
    error: BaseException
    status: Literal["error"] = "error"


class Results(list["Solution | Failure"]):
    """The list that `solve_many` returns."""

    _files: Sequence[str | None] = ()

    def to_frame(self, *, floats: bool = False) -> pandas.DataFrame:
        """A row for each game, much as in the file of `stackelsack batch`."""
        files = self._files if len(self._files) == len(self) else [None] * len(self)
        rows = (
            {"game": index if file is None else file}
            | {name: getattr(result, name, None) for name in _FIGURES}
            | {"error": str(result.error) if isinstance(result, Failure) else None}
            for index, (file, result) in enumerate(zip(files, self, strict=True))
        )
        return _frames.to_frame(["game", *_FIGURES, "error"], rows, floats)


@dataclass(frozen=True)
class _Answer:
    """A warning on a worker would reach nobody, so the reader's notes travel with the solution."""

    solution: Solution
    notes: list[str]


def solve_many(
    games: Iterable[Game | File],
    *,
    executor: Executor | None = None,
    progress: bool = True,
    **options: Unpack[ManyOptions],
) -> Results:
    """Solves each game, and returns the results in the same order.

    A game that fails gives a `Failure`, and the others go on. Ctrl-C stops the work, on other processes and
    Dask's workers too, and raises `KeyboardInterrupt`. Its `results` has those that are done, and `None` for
    the rest.

    Args:
        games: Games, or files for the workers to read.
        executor: Any `concurrent.futures` executor, such as Dask's `client.get_executor()`. It is left
            open. By default each core gets a thread.
        progress: Show a bar on standard error once the work has taken a second.
        options: The keywords of `solve` and of `read`. Limits hold for each game, and `threads` is 1 by
            default. A file passes over a reading option that it has no use for; `capacity` holds for games too.
    """
    solving: dict[str, Any] = dict(options)
    reading = {key: solving.pop(key) for key in ReadOptions.__annotations__ if key in solving}
    if solving.get("threads") is None:
        solving["threads"] = 1
    # A bad option is the caller's fault, not every game's.
    _native.Options(**solving)
    _native.ReadOptions(**reading)
    listed, stop = _frames.listed(games, "games"), Stop()
    task = partial(_solve_one, solving, reading, stop)
    if executor is not None:
        return _gather(listed, executor, progress, task, stop)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return _gather(listed, pool, progress, task, stop)


def _solve_one(solving: dict[str, Any], reading: dict[str, Any], stop: Stop, game: Game | File) -> _Answer:
    notes: list[str] = []
    if isinstance(game, str | os.PathLike):
        native, notes = _native.Game.read(
            game, _native.ReadOptions(**reading, model=solving.get("model"), ignore_unused=True)
        )
        game = Game._wrap(native)
    elif isinstance(game, Game) and reading.get("capacity") is not None:
        game = game.with_capacity(reading["capacity"])
        if any(segment.capacity is not None for segment in game.segments):
            notes = ["segments keep their own capacity in place of the given one"]
    return _Answer(search(game, _native.Options(**solving), stop), notes)


def _gather(
    games: list[Game | File], executor: Executor, progress: bool, task: partial[_Answer], stop: Stop
) -> Results:
    from tqdm import tqdm  # Only here, as it would double the time that the command takes to start.

    futures: list[Future[_Answer]] = []
    # Unlike `as_completed`, callbacks also tell of futures that a closing executor has cancelled.
    ended: queue.SimpleQueue[int] = queue.SimpleQueue()
    results = Results(cast("list[Failure]", [None] * len(games)))
    results._files = [os.fspath(game) if isinstance(game, str | os.PathLike) else None for game in games]
    noted: dict[str, list[int]] = {}
    try:
        for index, game in enumerate(games):
            futures.append(_submit(executor, task, game))
            futures[-1].add_done_callback(partial(lambda index, _: ended.put(index), index))
        failed = 0
        with tqdm(total=len(games), unit="game", delay=1, disable=not progress) as bar:
            for _ in games:
                index = ended.get()
                future = futures[index]
                error = CancelledError() if future.cancelled() else future.exception()
                if error is None:
                    results[index] = future.result().solution
                    for note in future.result().notes:
                        noted.setdefault(note, []).append(index)
                else:
                    results[index] = Failure(index, error)
                    failed += 1
                    bar.set_postfix(failed=failed, refresh=False)
                bar.update()
        for note, indices in noted.items():
            more = f" and {len(indices) - 1} more" if len(indices) > 1 else ""
            first = min(indices)
            warn(f"{results._files[first] or f'game {first + 1}'}{more}: {note}")
    except BaseException as interruption:
        stop.set(futures)
        vars(interruption)["results"] = results
        raise
    return results


def _submit(executor: Executor, task: partial[_Answer], game: Game | File) -> Future[_Answer]:
    """An executor that has broken refuses further games, which must not cost the results so far."""
    try:
        return executor.submit(task, game)
    except Exception as error:  # noqa: BLE001 (each kind of executor has its own)
        refused: Future[_Answer] = Future()
        refused.set_exception(error)
        return refused
