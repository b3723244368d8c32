"""The family `market` against the optimal follower: each model by size, and what a second thread gains."""

from __future__ import annotations

import argparse
import statistics
from collections.abc import Iterator

import harness

RULES = {
    "no subsidy": ["--no-subsidy"],
    "objective": ["--model", "objective"],
    "constraint": ["--model", "constraint"],
    "revenue": ["--model", "revenue"],
}
BY_SIZE = [
    *(("no subsidy", items, 100) for items in (80, 100, 150, 200)),
    *((model, items, 100) for model in harness.MODELS for items in (40, 60, 100)),
    *((model, 60, 10**7) for model in harness.MODELS),
]
BY_THREADS = [("no subsidy", 60, 100), ("no subsidy", 150, 100), ("constraint", 100, 100)]


def solve_seeds(row: tuple[str, int, int], seeds: int, *flags: str) -> list[harness.Run]:
    rules, items, weights_to = row
    games = (harness.generate("market", items, weights_to, seed) for seed in range(1, seeds + 1))
    return [harness.solve(game, "--follower", "optimal", *RULES[rules], *flags) for game in games]


def by_size(seeds: int, limit: str) -> Iterator[list[object]]:
    for row in BY_SIZE:
        runs = solve_seeds(row, seeds, "--time-limit", limit)
        worst = max(runs, key=lambda run: (run.gap, run.seconds))
        median = statistics.median(run.seconds for run in runs)
        yield [*row, f"{sum(run.proved for run in runs)} of {seeds}", f"{median:.3g} s", worst]


def by_threads(seeds: int, limit: str) -> Iterator[list[object]]:
    for row in BY_THREADS:
        sides = [solve_seeds(row, seeds, "--time-limit", limit, "--threads", threads) for threads in "12"]
        one, two = (sum(run.seconds for run in runs) for runs in sides)
        proved = all(run.proved for runs in sides for run in runs)
        yield [*row, f"{one:.3g} s", f"{two:.3g} s", f"{one / two:.2f}" if proved else "stopped"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=8, help="games in each row (default 8)")
    parser.add_argument("--time-limit", default="60", help="seconds for each game (default 60)")
    args = parser.parse_args()
    if args.seeds < 1:
        parser.error("--seeds must be 1 or more")
    game = ["rules", "items", "weights to"]
    harness.publish("markets", [*game, "proved", "median", "worst"], by_size(args.seeds, args.time_limit))
    header = [*game, "one thread", "two threads", "ratio"]
    harness.publish("markets-threads", header, by_threads(args.seeds, args.time_limit))


if __name__ == "__main__":
    main()
