"""Looks for cliffs: every kind of weights with every kind of profits, in each model and at several sizes.

The seed draws each game's range, capacity and leader's share, and its items. Against the greedy follower,
CP-SAT then races us on our slowest games and on a random sample.
"""

from __future__ import annotations

import argparse
import itertools
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import harness

WEIGHTS = [
    "uniform",
    "log-uniform",
    "log-normal",
    "clusters",
    "few-distinct",
    "few-heavy",
    "near-powers",
    "cents",
]
PROFITS = ["equal", "margins", "uncorrelated", "weakly", "strongly", "inversely", "few-efficiencies"]
RANGES = [10**3, 10**4, 10**6]
LEADER_SHARES = [25, 50, 75]
CAPACITY_SHARES = [10, 25, 50, 75, 90]
SIZES = {"greedy": [20, 60, 100, 200], "fractional": [20, 60, 100, 200], "optimal": [20, 40, 60]}


@dataclass(frozen=True)
class Trial:
    game: Path
    items: int
    model: str
    run: harness.Run


def games(seed: int, sizes: list[int], sample: float = 1) -> Iterator[tuple[Path, int, str]]:
    """Each game with its number of items and its model."""
    draw = random.Random(seed)
    for items, weights, profits, model in itertools.product(sizes, WEIGHTS, PROFITS, harness.MODELS):
        weights_to, leader, capacity = map(draw.choice, [RANGES, LEADER_SHARES, CAPACITY_SHARES])
        own_seed = draw.randrange(10**6)
        if draw.random() < sample:
            kinds = {
                "weights": weights,
                "profits": profits,
                "leader_share": leader,
                "capacity_share": capacity,
            }
            yield harness.generate("mixed", items, weights_to, own_seed, **kinds), items, model


def trials(options: argparse.Namespace) -> Iterator[Trial]:
    for game, items, model in games(options.seed, options.items, options.sample):
        flags = ["--model", model, "--follower", options.follower, "--time-limit", str(options.time_limit)]
        yield Trial(game, items, model, harness.solve(game, *flags, *options.flags))


def shares_proved(label: object, group: list[Trial], limits: list[float]) -> list[object]:
    proved = [sum(trial.run.proved and trial.run.seconds <= limit for trial in group) for limit in limits]
    return [label, len(group), *(f"{count / max(len(group), 1):.1%}" for count in proved)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--follower", choices=SIZES, default="greedy")
    parser.add_argument(
        "--items", type=int, nargs="+", help="the sizes [default: 20 to 200; optimal: 20 to 60]"
    )
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--sample", type=float, default=1, help="the share of the games to run")
    parser.add_argument(
        "--worst", type=int, default=10, help="how many of the slowest games to list and race"
    )
    parser.add_argument(
        "--race", type=int, default=40, help="how many random games to race; 0 for no race at all"
    )
    parser.add_argument("flags", nargs="*", help="for `stackelsack solve`, after --")
    options = parser.parse_args()
    options.items = options.items or SIZES[options.follower]

    done = list(trials(options))
    name = f"mix-{options.follower}"
    limits = [limit for limit in [0.1, 1] if limit < options.time_limit] + [options.time_limit]
    groups = {items: [trial for trial in done if trial.items == items] for items in options.items} | {
        "all": done
    }
    rows = [shares_proved(label, group, limits) for label, group in groups.items()]
    harness.publish(name, ["items", "games", *(f"proved in {limit:g} s" for limit in limits)], rows)

    worst = sorted(done, key=lambda trial: (trial.run.gap, trial.run.seconds), reverse=True)[: options.worst]
    header = ["family, items, range, seed, weights, profits, leader's share, capacity", "model", "result"]
    harness.publish(f"{name}-worst", header, [[trial.game.stem, trial.model, trial.run] for trial in worst])

    if options.follower == "greedy" and options.race:
        import cpsat_profits  # Only the race needs OR-Tools.

        sample = random.Random(options.seed).sample(done, min(options.race, len(done)))
        for title, group in {"sample": sample, "worst": worst}.items():
            cases = [(trial.game, trial.model) for trial in group]
            cpsat_profits.race(f"{name}-{title}-cpsat", cases, options.time_limit)


if __name__ == "__main__":
    main()
