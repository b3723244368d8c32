"""Games with segments: crowds with views of their own, a bank's clients, and tiny games with many ties."""

from __future__ import annotations

import itertools
import json
import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import clients
import crowd
import harness
from suites import Case, Suite

FOLLOWERS = ["greedy", "fractional", "optimal"]


def crowds(seed: int, sizes: list[str]) -> Iterator[Case]:
    for index, size in enumerate(sizes):
        yield Case(crowd.draw(crowd.Size.parse(size), seed + index), crowd.FLAGS)


def banks(seed: int, follower: str) -> Iterator[Case]:
    """In each model, and every other game in cents."""
    sizes = [(6, 5), (8, 8), (10, 12)]
    for index, (size, model) in enumerate(itertools.product(sizes, harness.MODELS)):
        step = ["--step", "0.01"] if index % 2 else []
        yield Case(clients.draw(*size, seed + index), ["--follower", follower, "--model", model, *step])


def tiny(seed: int, is_subset_sum: bool) -> Iterator[Case]:
    """Three or four items of the leader's, with small numbers, proved without a gap."""
    followers = ["greedy"] * 4 if is_subset_sum else FOLLOWERS * 2
    for index, (follower, model) in enumerate(itertools.product(followers, harness.MODELS)):
        # There the best price may have no end, and a search without a gap with it.
        gap = "0.0001" if (follower, model) == ("fractional", "constraint") else "0"
        flags = ["--follower", follower, "--model", model, "--gap", gap]
        yield Case(draw_tiny(seed + index, is_subset_sum), flags)


def draw_tiny(seed: int, is_subset_sum: bool) -> Path:
    stream = random.Random(f"tiny segments/{seed}")

    def item() -> dict[str, int]:
        weight = stream.randint(1, 12)
        return {"weight": weight, "profit": weight if is_subset_sum else stream.randint(1, 12)}

    game = {
        "leader": [item() for _ in range(stream.randint(3, 4))],
        "follower": [item() for _ in range(4)],
        "segments": [
            {"count": stream.randint(1, 5), "capacity": room} for room in stream.sample(range(5, 36), 3)
        ],
    }
    return written(f"tiny-segments-{seed}-{is_subset_sum}", game)


def shops(seed: int) -> Iterator[Case]:
    """A dozen items with three listed prices each, and budgets for a few of them."""
    for index, model in enumerate(harness.MODELS * 2):
        stream = random.Random(f"shop with segments/{seed + index}")
        items = [{"weight": stream.randint(20, 99), "profit": stream.randint(20, 99)} for _ in range(18)]
        game = {
            "leader": [item | {"prices": stream.sample(range(10, 120), 3)} for item in items[:12]],
            "follower": items[12:],
            "segments": [{"capacity": room} for room in stream.sample(range(60, 250), 5)],
        }
        yield Case(written(f"shop-segments-{seed + index}", game), ["--model", model])


def markets(seed: int) -> Iterator[Case]:
    """Two labels with a ladder of two packs each, and shoppers who keep their money. Every other game limits changes."""
    for index, follower in enumerate(FOLLOWERS * 4):
        stream = random.Random(f"market with rules/{seed + index}")
        costs = [stream.randint(10, 20) * size for _ in range(2) for size in (1, 2)]
        labels = ["tea", "tea", "honey", "honey"]
        game = {
            "min_rate": 1,
            "leader": [
                {"weight": cost, "one_of": label, "today": 2 * cost, "required": True}
                for cost, label in zip(costs, labels, strict=True)
            ],
            "follower": [{"weight": 40, "profit": 45, "one_of": label} for label in labels[::2]],
            "links": [{"item": f"L{rank + 1}", "is": ">=", "of": f"L{rank}"} for rank in (1, 3)],
            "segments": [
                {
                    "capacity": stream.randint(40, 160),
                    "leader": [{"weight": cost, "profit": stream.randint(cost, 4 * cost)} for cost in costs],
                }
                for _ in range(5)
            ],
        }
        flags = ["--model", "constraint", "--follower", follower, "--step", "1"]
        changes = ["--max-changes", "3"] if index % 2 else []
        yield Case(written(f"market-rules-{seed + index}", game), flags + changes)


def written(name: str, game: object) -> Path:
    path = harness.OUTPUT / "games" / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(game))
    return path


def suites(seed: int, data: Path | None) -> Iterator[Suite]:
    yield Suite("segments-crowd", 1, partial(crowds, seed, ["8x8", "10x10"] * 3))
    # No proof is in reach here, so these are judged by the gap and the value.
    yield Suite("segments-large-crowd", 1, partial(crowds, seed, ["20x20", "56x56"]))
    for follower in FOLLOWERS:
        yield Suite(f"segments-clients-{follower}", 0.5, partial(banks, seed, follower))
    yield Suite("segments-shops", 1, partial(shops, seed))
    yield Suite("segments-markets", 2, partial(markets, seed))
    yield Suite("segments-tiny", 0.3, partial(tiny, seed, False))
    yield Suite("segments-subset-sum", 2, partial(tiny, seed, True))
