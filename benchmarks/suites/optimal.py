"""The suites for the solver against the optimal follower."""

from __future__ import annotations

import itertools
import json
import math
import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import harness
import mix
import rules
from suites import Case, Suite

OPTIMAL = ["--follower", "optimal"]
CLASSES = [
    "uncorrelated",
    "weakly",
    "strongly",
    "inverse-strongly",
    "almost-strongly",
    "subset-sum",
    "similar-weights",
    "spanner-uncorrelated",
    "spanner-weakly",
    "spanner-strongly",
    "multiple-strongly",
    "profit-ceiling",
    "circle",
]
Pair = tuple[int, int]
"""A weight and a profit."""


def class_item(name: str, most: int, draw: random.Random) -> Pair:
    """One item of Pisinger's knapsack classes, with weights up to `most`."""
    weight, tenth = draw.randint(1, most), most // 10
    if name == "inverse-strongly":
        return weight + tenth, weight
    if name == "similar-weights":
        return draw.randint(100 * most, 100 * most + tenth), weight
    profits = {
        "uncorrelated": draw.randint(1, most),
        "weakly": draw.randint(max(1, weight - tenth), weight + tenth),
        "strongly": weight + tenth,
        "almost-strongly": weight + tenth + draw.randint(-most // 500, most // 500),
        "subset-sum": weight,
        "multiple-strongly": weight + (3 if weight % 6 == 0 else 2) * tenth,
        "profit-ceiling": 3 * math.ceil(weight / 3),
        "circle": int(2 / 3 * math.sqrt(4 * most**2 - (weight - 2 * most) ** 2)),
    }
    return weight, profits[name]


def class_items(name: str, count: int, most: int, draw: random.Random) -> list[Pair]:
    """The items of a spanner class are multiples of two."""
    if not name.startswith("spanner-"):
        return [class_item(name, most, draw) for _ in range(count)]
    spanners = [class_item(name.removeprefix("spanner-"), most, draw) for _ in range(2)]
    multiples = [(draw.choice(spanners), draw.randint(1, 10)) for _ in range(count)]
    return [
        (math.ceil(weight / 5) * times, math.ceil(profit / 5) * times)
        for (weight, profit), times in multiples
    ]


def write(name: str, leader: list[Pair], follower: list[Pair], share: float) -> Path:
    """The capacity is this share of all weight."""
    game = {
        "capacity": int(share * sum(weight for weight, _ in leader + follower)),
        "leader": [{"weight": weight, "profit": profit} for weight, profit in leader],
        "follower": [{"weight": weight, "profit": profit} for weight, profit in follower],
    }
    path = harness.OUTPUT / "games" / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(game))
    return path


def classes(seed: int, count: int, most: int) -> Iterator[Case]:
    """Each class in the objective model, and in one of the other two."""
    for name in CLASSES:
        label = f"{name}-{count}-{most}-{seed}"
        draw = random.Random(label)
        items = class_items(name, count, most, draw)
        game = write(label, items[: count // 2], items[count // 2 :], draw.uniform(0.1, 0.6))
        for model in ["objective", draw.choice(["constraint", "constraint", "revenue"])]:
            yield Case(game, [*OPTIMAL, "--model", model])


def pricing(seed: int) -> Iterator[Case]:
    """As in the pricing benchmark: weights to 100, and the leader's items twice as efficient as the rivals."""
    for count, percent in itertools.product(range(40, 61, 2), [50, 55, 60]):
        label = f"pricing-{count}-{percent}-{seed}"
        draw, own = random.Random(label), count * percent // 100
        weights = [draw.randint(1, 100) for _ in range(count)]
        items = [(weight, round(weight * draw.uniform(0.75, 1.25))) for weight in weights]
        leader = [(weight, 2 * profit) for weight, profit in items[:own]]
        yield Case(write(label, leader, items[own:], percent / 100), [*OPTIMAL, "--no-subsidy"])


def mixed(seed: int) -> Iterator[Case]:
    """Every kind of weights with every kind of profits."""
    draw = random.Random(seed)
    for weights, profits in itertools.product(mix.WEIGHTS, mix.PROFITS):
        choices = [[40, 60], mix.RANGES, mix.LEADER_SHARES, mix.CAPACITY_SHARES]
        items, most, leader, capacity = map(draw.choice, choices)
        shares = {"leader_share": leader, "capacity_share": capacity}
        game = harness.generate("mixed", items, most, seed, weights=weights, profits=profits, **shares)
        yield Case(game, [*OPTIMAL, "--model", draw.choice(harness.MODELS)])


def uneven(seed: int) -> Iterator[Case]:
    """Weights of all magnitudes, and few efficiencies."""
    kinds = ["log-uniform", "log-normal", "few-heavy"]
    for weights, model, share in itertools.product(kinds, ["objective", "constraint"], [25, 50, 75]):
        more = {"weights": weights, "profits": "few-efficiencies", "capacity_share": share}
        yield Case(harness.generate("mixed", 60, 10**6, seed + share, **more), [*OPTIMAL, "--model", model])


def large_markets(seed: int) -> Iterator[Case]:
    for items, number in itertools.product([120, 150], range(4)):
        yield Case(harness.generate("market", items, 100, seed + number), [*OPTIMAL, "--no-subsidy"])


def close_weights(seed: int) -> Iterator[Case]:
    """The one class for which the number of sold items matters most."""
    for count, number in itertools.product([150, 200], range(3)):
        label = f"similar-weights-{count}-{seed + number}"
        items = class_items("similar-weights", count, 1000, random.Random(label))
        yield Case(write(label, items[: count // 2], items[count // 2 :], 0.1 * (number + 1)), OPTIMAL)


def within(gap: str, cases: Callable[[], Iterator[Case]]) -> Iterator[Case]:
    """Games too large to prove count as settled at this gap."""
    return (Case(case.game, [*case.flags, "--gap", gap]) for case in cases())


def generated(seed: int, families: list[tuple[str, int, int]]) -> Iterator[Case]:
    """A family is its name, its items and its largest weight."""
    for family, model in itertools.product(families, harness.MODELS):
        yield Case(harness.generate(*family, seed), [*OPTIMAL, "--model", model])


def with_rules(seed: int, sizes: list[int], most: int) -> Iterator[Case]:
    for items, model, menu in itertools.product(sizes, harness.MODELS, rules.MENUS):
        game = rules.with_menus(harness.generate("market", items, most, seed + items), menu, model)
        yield Case(game, [*OPTIMAL, "--model", model, *rules.MENUS[menu]])


def unequal_steps(seed: int) -> Iterator[Case]:
    """A few items with large prices, each on a step of its own."""
    for count, model, number in itertools.product([4, 6, 8], harness.MODELS, range(4)):
        draw = random.Random(f"{count}-{model}-{seed + number}")
        document = json.loads(harness.generate("market", 2 * count, 10**6, seed + number).read_text())
        for at, entry in enumerate(document["leader"]):
            item = entry if isinstance(entry, dict) else {"weight": entry}
            document["leader"][at] = item | {"step": draw.choice([0.02, 0.05, 0.1, 0.25, 1])}
        game = harness.OUTPUT / "games" / f"steps-{count}-{model}-{seed + number}.json"
        game.write_text(json.dumps(document))
        yield Case(game, [*OPTIMAL, "--model", model, "--ending", draw.choice(["0", "0.01"])])


def public(folder: Path) -> Iterator[Case]:
    for game, model in itertools.product(sorted(folder.rglob("*.kp")), harness.MODELS):
        yield Case(game, [*OPTIMAL, "--leader", "50%", "--model", model])


def suites(seed: int, data: Path | None) -> Iterator[Suite]:
    markets = [("market", 60, 100), ("market", 100, 100), ("market", 60, 10**7), ("spread", 40, 10**6)]
    few = [("uniform", 12, 10**6), ("uniform", 16, 10**6), ("lumpy", 30, 10**4)]
    many = [("copies", 4000, 50), ("copies", 20_000, 50), ("market", 4000, 100)]
    yield Suite("optimal-pricing", 0.3, partial(pricing, seed))
    yield Suite("optimal-mix", 0.3, partial(mixed, seed))
    yield Suite("optimal-markets", 0.3, partial(generated, seed, markets))
    yield Suite("optimal-few-items", 0.3, partial(generated, seed, few))
    yield Suite("optimal-many-items", 0.5, partial(within, "1%", partial(generated, seed, many)))
    yield Suite("optimal-uneven", 0.5, partial(uneven, seed))
    yield Suite("optimal-large-markets", 0.5, partial(large_markets, seed))
    yield Suite("optimal-close-weights", 0.5, partial(close_weights, seed))
    yield Suite("optimal-rules", 0.3, partial(with_rules, seed, [50, 60, 70], 100))
    yield Suite("optimal-large-rules", 0.2, partial(with_rules, seed, [1000], 1000))
    yield Suite("optimal-steps", 0.1, partial(unequal_steps, seed))
    for count, most in [(70, 1000), (70, 10_000), (300, 1000)]:
        yield Suite(f"optimal-classes-{count}-{most}", 0.3, partial(classes, seed, count, most))
    yield Suite("optimal-close-gaps", 0.5, partial(within, "2%", partial(classes, seed, 300, 1000)))
    if data is not None:
        yield Suite("optimal-public", 2, partial(public, data))
