"""A bank's market: half of the products are the leader's, and segments of clients differ in their budgets."""

from __future__ import annotations

import argparse
import json
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import harness


@dataclass(frozen=True)
class Case:
    products: int
    segments: int
    follower: str
    seconds: int


CASES = [
    Case(16, 20, "greedy", 30),
    Case(16, 20, "fractional", 30),
    Case(10, 5, "optimal", 30),
    Case(20, 10, "optimal", 10),
    Case(60, 50, "greedy", 10),
]


def draw(products: int, segments: int, seed: int) -> Path:
    """Writes the game, and returns its file. The bank's products yield 6% to 10%, and the others 2% to 6%."""
    stream = random.Random(f"clients/{products}/{segments}/{seed}")
    sides: dict[str, list[dict[str, float]]] = {"leader": [], "follower": []}
    for index in range(products):
        side, least, most = ("leader", 0.06, 0.1) if index < products // 2 else ("follower", 0.02, 0.06)
        weight = 100 * stream.randint(5, 100)
        sides[side].append({"weight": weight, "profit": round(weight * stream.uniform(least, most), 2)})
    total = sum(item["weight"] for items in sides.values() for item in items)
    clients = [
        {"count": stream.randint(1, 200), "capacity": 100 * round(total * stream.uniform(0.001, 0.007))}
        for _ in range(segments)
    ]
    path = harness.OUTPUT / "games" / f"clients-{products}-{segments}-{seed}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({**sides, "segments": clients}))
    return path


def rows(cases: list[Case], seeds: list[int], flags: list[str]) -> Iterator[list[object]]:
    for case in cases:
        for seed in seeds:
            game = draw(case.products, case.segments, seed)
            run = harness.solve(game, "--follower", case.follower, "--time-limit", str(case.seconds), *flags)
            figures = [f"{float(run.value):.2f}", f"{run.gap:.2%}", f"{run.seconds:.3g} s"]
            yield [case.products, case.segments, case.follower, seed, *figures]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2])
    parser.add_argument("--products", nargs="+", type=int, choices=sorted({case.products for case in CASES}))
    parser.add_argument("--model", choices=harness.MODELS, default="objective")
    parser.add_argument("--step", help="of the prices, such as 0.01")
    arguments = parser.parse_args()
    cases = [case for case in CASES if not arguments.products or case.products in arguments.products]
    flags = ["--model", arguments.model, *(["--step", arguments.step] if arguments.step else [])]
    header = ["products", "segments", "follower", "seed", "value", "gap", "time"]
    harness.publish("clients", header, rows(cases, arguments.seeds, flags))


if __name__ == "__main__":
    main()
