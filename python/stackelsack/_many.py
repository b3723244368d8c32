"""Many games at once, on threads, processes or a cluster."""

from __future__ import annotations

import os
import queue
from collections.abc import Iterable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal

from . import _frames, _native
from ._game import Game, read
from ._result import Solution
from ._solve import search
from ._types import File, SolveOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Failure:
    """Stands in for the solution of the game at `index`, which ended in this `error`."""

    index: int
    error: BaseException
    status: Literal["error"] = "error"


def solve_many(
    games: Iterable[Game | File],
    *,
    executor: Executor | None = None,
    progress: bool = True,
    **options: Unpack[SolveOptions],
) -> list[Solution | Failure]:
    """Solves each game, and returns the results in the same order.

    A game that fails gives a `Failure`, and the others go on. Ctrl-C cancels what is left and raises
    `KeyboardInterrupt`, whose `results` has those that are done and `None` for the rest.

    Args:
        games: Games, or files for the workers to read.
        executor: Any `concurrent.futures` executor, such as Dask's `client.get_executor()`. It is left
            open. By default each core gets a thread.
        progress: Show a bar on standard error once the work has taken a second.
        options: The keywords of `solve`. Limits hold for each game, and `threads` is 1 by default.
    """
    options = {**options, "threads": 1 if options.get("threads") is None else options["threads"]}
    _native.Options(**options)  # A bad option is the caller's fault, not every game's.
    listed = _frames.listed(games, "games")
    if executor is not None:
        return _gather(listed, executor, progress, options)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return _gather(listed, pool, progress, options)


def _solve_one(options: SolveOptions, flag: _native.StopFlag, game: Game | File) -> Solution:
    return search(
        read(game) if isinstance(game, str | os.PathLike) else game, _native.Options(**options), flag
    )


def _gather(
    games: list[Game | File], executor: Executor, progress: bool, options: SolveOptions
) -> list[Solution | Failure]:
    from tqdm import tqdm  # Only here, as it would double the time that the command takes to start.

    flag = _native.StopFlag()
    task = partial(_solve_one, options, flag)
    futures: list[Future[Solution]] = []
    # Unlike `as_completed`, callbacks also tell of futures that a closing executor has cancelled.
    ended: queue.SimpleQueue[tuple[int, Future[Solution]]] = queue.SimpleQueue()
    results: dict[int, Solution | Failure] = {}
    try:
        for index, game in enumerate(games):
            futures.append(_submit(executor, task, game))
            futures[-1].add_done_callback(partial(lambda index, future: ended.put((index, future)), index))
        failed = 0
        with tqdm(total=len(games), unit="game", delay=1, disable=not progress) as bar:
            while len(results) < len(games):
                index, future = ended.get()
                error = CancelledError() if future.cancelled() else future.exception()
                results[index] = future.result() if error is None else Failure(index, error)
                if error is not None:
                    failed += 1
                    bar.set_postfix(failed=failed, refresh=False)
                bar.update()
    except BaseException as interruption:
        for future in futures:
            future.cancel()
        flag.set()
        vars(interruption)["results"] = [results.get(index) for index in range(len(games))]
        raise
    return [results[index] for index in range(len(games))]


def _submit(executor: Executor, task: partial[Solution], game: Game | File) -> Future[Solution]:
    """An executor that has broken refuses further games, which must not cost the results so far."""
    try:
        return executor.submit(task, game)
    except Exception as error:  # noqa: BLE001 (each kind of executor has its own)
        refused: Future[Solution] = Future()
        refused.set_exception(error)
        return refused
