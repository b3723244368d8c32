"""The Python package: what a call costs beside Rust's, and what a second Dask worker gains."""

from __future__ import annotations

import subprocess
import time
import timeit

from distributed import Client

import harness
import stackelsack as ss

CALLS = 2000
ROUNDS = 5


def call_cost() -> None:
    """Both sides make the game, solve it and fetch the value, in turns."""

    def call() -> object:
        return ss.solve(ss.Game(20, [9, 8, 5, 3], [12, 11, 10, 4])).value

    game = ss.Game(20, [9, 8, 5, 3], [12, 11, 10, 4])
    command = ["cargo", "bench", "--quiet", "-p", "stackelsack", "--bench", "call"]
    rounds = []
    for _ in range(ROUNDS):
        rust = map(float, subprocess.check_output(command, cwd=harness.ROOT).split())
        python = (
            min(timeit.repeat(work, number=CALLS)) / CALLS * 1e6 for work in (lambda: ss.solve(game), call)
        )
        rounds.append([*rust, *python])
    best = [min(column) for column in zip(*rounds, strict=True)]
    rows = zip(["solve", "make the game, solve, read the value"], best[:2], best[2:], strict=True)
    cells = (
        [what, f"{rust:.1f} µs", f"{python:.1f} µs", f"{python - rust:.1f} µs"] for what, rust, python in rows
    )
    harness.publish("call", ["the paper's example", "Rust", "Python", "more"], cells)


def on_dask(workers: int, games: list[ss.Game]) -> float:
    with Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:  # type: ignore[no-untyped-call]
        start = time.perf_counter()
        results = ss.solve_many(games, executor=client.get_executor(), progress=False, model="constraint")
        seconds = time.perf_counter() - start
    if any(result.status != "optimal" for result in results):
        raise SystemExit("a game was not proved")
    return seconds


def main() -> None:
    call_cost()
    games = [ss.generate("coarse", items=50, range=10**17, seed=seed) for seed in range(24)]
    turns = [(on_dask(1, games), on_dask(2, games)) for _ in range(3)]
    one, two = map(min, zip(*turns, strict=True))
    row = [len(games), f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}×"]
    harness.publish("dask", ["games", "one worker", "two", "gain"], [row])


if __name__ == "__main__":
    main()
