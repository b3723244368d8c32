"""General profits, mostly on `market`: against CP-SAT, at larger sizes, and on one thread against two."""

from __future__ import annotations

import argparse
import itertools
import json
import random
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

import cpsat_profits
import harness

WEIGHT_RANGES = [100, 10**7]


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms"


def race(options: argparse.Namespace) -> None:
    """The whole process against CP-SAT's solving alone. Where CP-SAT is cut off, the ratio is a floor."""
    rows, ratios, proofs = [], [], 0
    for items, model, seed in itertools.product([12, 20, 40, 60], harness.MODELS, options.seeds):
        game = harness.generate("market", items, 100, seed)
        ours = harness.solve(game, "--model", model, repeats=3)
        theirs = cpsat_profits.solve(game, model, options.cut_off, workers=2)
        lead = ours.value - theirs.payoff
        if not ours.proved or lead < 0:
            raise SystemExit(f"{game.name}, {model}: the values disagree: {ours.value} and {theirs.payoff}")
        ratios.append(theirs.seconds / ours.seconds)
        # Our value comes with replayed prices, so it refutes a lower optimum. CP-SAT 9.15 has claimed one.
        refuted = theirs.proved and lead > theirs.rounding
        proofs += theirs.proved and not refuted
        remark = f", proof refuted by {float(lead):.3g}" if refuted else "" if theirs.proved else ", no proof"
        time = f"{theirs.seconds:.2f} s{remark}"
        rows.append([items, model, seed, milliseconds(ours.seconds), time, f"{ratios[-1]:,.0f}×"])
        print(f"{game.stem}, {model}: {ratios[-1]:.0f}x", flush=True)
    harness.publish(
        "profits-cpsat",
        ["items", "model", "seed", "stackelsack", "CP-SAT", "ratio"],
        rows,
        f"Geometric mean {statistics.geometric_mean(ratios):,.0f}×, least {min(ratios):,.0f}×. "
        f"CP-SAT proved {proofs} of {len(ratios)} within {options.cut_off:g} s each.",
    )


def sizes(options: argparse.Namespace) -> None:
    """The worst of all models and seeds."""

    def row(items: int, weights_to: int) -> list[object]:
        games = [harness.generate("market", items, weights_to, seed) for seed in options.seeds]
        cases = [
            (game, ("--model", model, "--time-limit", "10")) for game in games for model in harness.MODELS
        ]
        runs = [harness.solve(game, *flags) for game, flags in cases]
        peak = max(harness.peak_megabytes(game, *flags) for game, flags in cases)
        return [
            f"{items:,}",
            f"{weights_to:,}",
            f"{sum(run.proved for run in runs)} of {len(runs)}",
            milliseconds(max(run.seconds for run in runs)),
            f"{max(run.gap for run in runs):.1g}",
            f"{peak:.0f} MB",
        ]

    harness.publish(
        "profits-greedy",
        ["items", "weights to", "proved in 10 s", "slowest", "widest gap", "peak memory"],
        itertools.starmap(row, itertools.product([60, 200, 1000, 10_000], WEIGHT_RANGES)),
    )


def fractional(options: argparse.Namespace) -> None:
    def rows() -> Iterator[list[object]]:
        for weights_to, model in itertools.product(WEIGHT_RANGES, harness.MODELS):
            games = [harness.generate("market", n, weights_to, options.seeds[0]) for n in (10_000, 100_000)]
            flags = ("--model", model, "--follower", "fractional")
            # In turns, since the machine's speed drifts.
            turns = [[harness.solve(game, *flags) for game in games] for _ in range(15)]
            few, many = (min(runs, key=lambda run: run.seconds) for runs in zip(*turns, strict=True))
            times = [milliseconds(few.seconds), milliseconds(many.seconds)]
            ratios = [many.seconds / few.seconds, many.search_seconds / few.search_seconds]
            yield [f"{weights_to:,}", model, *times, *(f"{ratio:.1f}×" for ratio in ratios)]

    header = ["weights to", "model", "10,000 items", "100,000 items", "ratio", "without reading and printing"]
    harness.publish("profits-fractional", header, rows())


def inverse_correlated(items: int, seed: int) -> Path:
    """Each weight is its profit plus 100. The heavier is then the more efficient, which makes many pieces."""
    draw = random.Random(seed)
    profits = [draw.randint(1, 1000) for _ in range(items)]
    entries = [{"weight": profit + 100, "profit": profit} for profit in profits]
    capacity = sum(entry["weight"] for entry in entries) // 2
    path = harness.OUTPUT / "games" / f"inverse-{items}-1000-{seed}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    game = {"capacity": capacity, "leader": entries[: items // 2], "follower": entries[items // 2 :]}
    path.write_text(json.dumps(game))
    return path


def threads(options: argparse.Namespace) -> None:
    """Threads share out pieces. A hard market has one or two that are hard, and the other game has many."""

    def rows() -> Iterator[list[object]]:
        games = [harness.generate("market", 1000, 10**7, seed) for seed in options.seeds]
        games += [inverse_correlated(80, seed) for seed in options.seeds]
        for game, model in itertools.product(games, harness.MODELS[:2]):
            flags = ("--model", model, "--time-limit", "5", "--threads")
            one, two = (harness.solve(game, *flags, count, repeats=2) for count in "12")
            ratio = f"{one.seconds / two.seconds:.2f}×" if one.proved and two.proved else ""
            yield [game.stem, model, one, two, ratio]

    harness.publish("profits-threads", ["game", "model", "one thread", "two", "speed-up"], rows())


PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    part.__name__: part for part in (race, sizes, fractional, threads)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="run this part alone")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--cut-off", type=float, default=10, help="seconds that CP-SAT gets for a game")
    options = parser.parse_args()
    for part in [PARTS[options.only]] if options.only else PARTS.values():
        part(options)


if __name__ == "__main__":
    main()
