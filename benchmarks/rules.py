"""Games with price rules: each game by size and menu, and the greedy follower beside CP-SAT."""

from __future__ import annotations

import argparse
import itertools
import json
import random
import statistics
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import harness

FOLLOWERS = ["greedy", "fractional", "optimal"]
MENUS = {
    "cents": ["--step", "0.01"],
    "whole": ["--step", "1"],
    "ending": ["--step", "1", "--ending", "0.99"],
    "bands": [],
    "bands in cents": ["--step", "0.01"],
    "lists": [],
}


def with_menus(game: Path, menu: str, model: str) -> Path:
    """The game with a band or a list for each item, around the prices that sell in this model."""
    if menu in ("cents", "whole", "ending"):
        return game
    document, draw = json.loads(game.read_text()), random.Random(game.name)
    scale = 1 if model == "objective" else 2
    for at, entry in enumerate(document["leader"]):
        item: dict[str, Any] = entry if isinstance(entry, dict) else {"weight": entry}
        profit = item.get("profit", item["weight"]) * scale
        if menu == "lists":
            item["prices"] = [round(profit * draw.uniform(0.1, 0.8), 2) for _ in range(5)]
        else:
            item["min_price"] = round(profit * draw.uniform(0.25, 0.45), 2)
            item["max_price"] = round(profit * draw.uniform(0.5, 0.7), 2)
        document["leader"][at] = item
    path = game.with_name(f"{game.stem}-{menu.split()[0]}-{scale}.json")
    path.write_text(json.dumps(document))
    return path


def by_game(args: argparse.Namespace) -> Iterator[list[object]]:
    for family, follower, model, items, menu in itertools.product(
        args.families, args.followers, args.models, args.items, args.menus
    ):
        games = [
            with_menus(harness.generate(family, items, args.range, seed), menu, model) for seed in args.seeds
        ]
        flags = ["--follower", follower, "--model", model, "--time-limit", args.time_limit, *MENUS[menu]]
        runs = [harness.solve(game, *flags) for game in games]
        proved = f"{sum(run.proved for run in runs)} of {len(runs)}"
        yield [
            family,
            follower,
            model,
            items,
            menu,
            proved,
            max(runs, key=lambda run: (run.gap, run.seconds)),
        ]


def race(args: argparse.Namespace) -> None:
    import cpsat_menus  # Only the race needs OR-Tools.

    rows, ratios, proofs = [], [], 0
    for family, items, menu, seed in itertools.product(
        args.families, args.items, ["cents", "whole", "bands in cents"], args.seeds
    ):
        game = with_menus(harness.generate(family, items, args.range, seed), menu, "objective")
        ours = harness.solve(game, "--time-limit", args.time_limit, *MENUS[menu], repeats=3)
        theirs = cpsat_menus.solve(game, Fraction(MENUS[menu][1]), float(args.time_limit))
        if theirs.payoff > ours.bound:
            raise SystemExit(
                f"{game.name}, {menu}: CP-SAT earns {theirs.payoff}, above our bound {ours.bound}"
            )
        refuted = theirs.proved and theirs.payoff < ours.value
        proofs += theirs.proved and not refuted
        ratios.append(theirs.seconds / ours.seconds)
        remark = ", proof refuted" if refuted else "" if theirs.proved else ", no proof"
        rows.append([game.stem, menu, ours, f"{theirs.seconds:.3g} s{remark}", f"{ratios[-1]:,.1f}×"])
    summary = (
        f"Geometric mean {statistics.geometric_mean(ratios):,.0f}×, least {min(ratios):,.1f}×. "
        f"CP-SAT proved {proofs} of {len(ratios)} within {args.time_limit} s each."
    )
    harness.publish("rules-race", ["game", "menu", "stackelsack", "CP-SAT", "ratio"], rows, summary)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--race", action="store_true", help="beside CP-SAT: objective model, greedy follower")
    parser.add_argument("--families", nargs="+", default=["market"])
    parser.add_argument("--followers", nargs="+", choices=FOLLOWERS, default=FOLLOWERS)
    parser.add_argument("--models", nargs="+", choices=harness.MODELS, default=harness.MODELS)
    parser.add_argument("--menus", nargs="+", choices=MENUS, default=list(MENUS))
    parser.add_argument("--items", nargs="+", type=int, default=[20, 60])
    parser.add_argument("--range", type=int, default=100, help="the largest weight (default 100)")
    parser.add_argument("--seeds", nargs="+", type=int, default=[1, 2, 3])
    parser.add_argument("--time-limit", default="10", help="seconds for each game (default 10)")
    args = parser.parse_args()
    if args.race:
        race(args)
    else:
        header = ["family", "follower", "model", "items", "menu", "proved", "worst"]
        harness.publish("rules", header, by_game(args))


if __name__ == "__main__":
    main()
