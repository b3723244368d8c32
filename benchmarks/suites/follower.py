"""Games whose time is the optimal follower's replay."""

from __future__ import annotations

import itertools
import json
import random
from collections.abc import Callable, Iterator
from pathlib import Path

import harness
from suites import Case, Suite

OPTIMAL = ["--follower", "optimal"]
Draw = Callable[[random.Random, int], tuple[int, int]]


def correlated(profit: Callable[[random.Random, int, int], int], step: int = 1) -> Draw:
    """Draws a weight up to the range, and the profit for that weight."""

    def draw(rng: random.Random, top: int) -> tuple[int, int]:
        weight = step * rng.randint(1, top // step) + (step > 1 and rng.random() < 0.02)
        return weight, max(1, profit(rng, weight, top))

    return draw


CLASSES = {
    "uncorrelated": correlated(lambda rng, _, top: rng.randint(1, top)),
    "weakly": correlated(lambda rng, weight, top: weight + rng.randint(-top // 10, top // 10)),
    "strongly": correlated(lambda _, weight, top: weight + top // 10),
    "almost-strongly": correlated(lambda rng, weight, top: weight + top // 10 + rng.randint(0, top // 500)),
    "inversely": correlated(lambda _, weight, top: weight - top // 10),
    "subset-sum": correlated(lambda _, weight, __: weight),
    "lattice": correlated(lambda _, weight, __: weight, step=100),
    "few-efficiencies": correlated(lambda rng, weight, _: weight * rng.randint(2, 4)),
}


def saved(name: str, game: object) -> Path:
    path = harness.OUTPUT / "games" / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(game))
    return path


def knapsacks(seed: int, names: list[str]) -> Iterator[Case]:
    """The leader has no items, so all that is left is one knapsack."""
    for name, count, top in itertools.product(names, [50, 300, 3000], [10**3, 10**4, 10**5, 10**6]):
        rng = random.Random(f"{seed} {name} {count} {top}")
        items = [CLASSES[name](rng, top) for _ in range(count)]
        game = {
            "capacity": sum(weight for weight, _ in items) * rng.randint(20, 70) // 100,
            "leader": [],
            "follower": [{"weight": weight, "profit": profit} for weight, profit in items],
        }
        yield Case(saved(f"knapsack-{name}-{count}-{top}-{seed}", game), OPTIMAL)


def priced(seed: int, profits: list[str]) -> Iterator[Case]:
    """Any gap will do, so the search ends at its first prices, and those leave the follower many ties."""
    for kind, count, top, model in itertools.product(profits, [100, 1000], [10**3, 10**5], harness.MODELS):
        game = harness.generate("mixed", count, top, seed, profits=kind)
        yield Case(game, [*OPTIMAL, "--model", model, "--gap", "0.9"])


def suites(seed: int, data: Path | None) -> Iterator[Suite]:
    varied = ["uncorrelated", "weakly", "strongly", "almost-strongly", "inversely"]
    yield Suite("replay-correlated", 0.5, lambda: knapsacks(seed, varied))
    yield Suite(
        "replay-subset-sum", 0.5, lambda: knapsacks(seed, ["subset-sum", "lattice", "few-efficiencies"])
    )
    yield Suite(
        "replay-priced", 0.5, lambda: priced(seed, ["equal", "margins", "strongly", "few-efficiencies"])
    )
