"""The greedy and the fractional follower: subset sum, general profits, and prices on menus."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import harness
import mix
import rules
from suites import Case, Suite

SUBSET_SUM_SIZES = [(24, 10**12), (36, 10**12), (50, 10**3), (200, 10**4), (200, 10**9), (1000, 10**12)]
SEARCHED_MODELS = ["objective", "constraint"]
"""Subset sum has a closed form in the revenue model."""


def subset_sum(seed: int) -> Iterator[Case]:
    for family, size, model in itertools.product(
        harness.SUBSET_SUM_FAMILIES, SUBSET_SUM_SIZES, SEARCHED_MODELS
    ):
        yield Case(harness.generate(family, *size, seed), ["--model", model])


def uneven_sums(seed: int) -> Iterator[Case]:
    draw = random.Random(seed)
    sizes = itertools.product([30, 60, 120], [10**3, 10**6, 10**9])
    for (items, weights_to), weights, share in itertools.product(sizes, mix.WEIGHTS, [25, 50]):
        kinds = {"weights": weights, "profits": "equal", "leader_share": 50, "capacity_share": share}
        yield Case(harness.generate("mixed", items, weights_to, draw.randrange(10**6), **kinds), [])


def mixed(seed: int) -> Iterator[Case]:
    for game, _, model in mix.games(seed, [60, 100, 200]):
        yield Case(game, ["--model", model])


def crowded(seed: int) -> Iterator[Case]:
    """The corner of the mix in which most of its open games lie: many ties or many slots, and a small capacity."""
    draw = random.Random(seed)
    for weights, profits, model, share in itertools.product(
        mix.WEIGHTS, ["few-efficiencies", "inversely"], harness.MODELS, [10, 25]
    ):
        kinds = {"weights": weights, "profits": profits, "leader_share": 75, "capacity_share": share}
        game = harness.generate("mixed", 200, draw.choice(mix.RANGES), draw.randrange(10**6), **kinds)
        yield Case(game, ["--model", model])


def uneven(seed: int) -> Iterator[Case]:
    families = {"spread": 10**6, "lumpy": 10**4, "rising": 10**4}
    for family, items, more, model in itertools.product(families, [60, 150], range(3), harness.MODELS):
        yield Case(harness.generate(family, items, families[family], seed + more), ["--model", model])


def markets(seed: int) -> Iterator[Case]:
    sizes = itertools.product([60, 200, 1000, 10_000], [100, 10**7])
    for size, more, model in itertools.product(sizes, range(2), harness.MODELS):
        yield Case(harness.generate("market", *size, seed + more), ["--model", model])


def menus(seed: int) -> Iterator[Case]:
    families = {"market": 100, "lumpy": 10**3}
    followers = ["greedy", "fractional"]
    for family, follower, model, menu in itertools.product(families, followers, harness.MODELS, rules.MENUS):
        game = rules.with_menus(harness.generate(family, 60, families[family], seed), menu, model)
        yield Case(game, ["--follower", follower, "--model", model, *rules.MENUS[menu]])


def suites(seed: int, data: Path | None) -> Iterator[Suite]:
    for cases in (subset_sum, uneven_sums, mixed, crowded, uneven, markets, menus):
        yield Suite(f"greedy-{cases.__name__.replace('_', '-')}", 0.2, partial(cases, seed))
