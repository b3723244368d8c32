"""General profits on the family `market`: against CP-SAT, at larger sizes, and on one thread against two."""

from __future__ import annotations

import argparse
import itertools
import statistics
from collections.abc import Callable, Iterator

import cpsat_profits
import harness

MODELS = ["objective", "constraint", "revenue"]
WEIGHT_RANGES = [100, 10**7]


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms"


def race(options: argparse.Namespace) -> None:
    """The whole process against CP-SAT's solving alone. Where CP-SAT is cut off, the ratio is a floor."""
    rows, ratios, proofs = [], [], 0
    for items, model, seed in itertools.product([12, 20, 40, 60], MODELS, options.seeds):
        game = harness.generate("market", items, 100, seed)
        ours = harness.solve(game, "--model", model, repeats=3)
        theirs = cpsat_profits.solve(game, model, options.cut_off, workers=2)
        lead = ours.value - theirs.payoff
        if not ours.proved or lead < 0 or (theirs.proved and lead > theirs.rounding):
            raise SystemExit(f"{game.name}, {model}: the values disagree: {ours.value} and {theirs.payoff}")
        ratios.append(theirs.seconds / ours.seconds)
        proofs += theirs.proved
        time = f"{theirs.seconds:.2f} s" + ("" if theirs.proved else ", no proof")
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
        cases = [(game, ("--model", model, "--time-limit", "10")) for game in games for model in MODELS]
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
        for weights_to, model in itertools.product(WEIGHT_RANGES, MODELS):
            games = (harness.generate("market", n, weights_to, options.seeds[0]) for n in (10_000, 100_000))
            flags = ("--model", model, "--follower", "fractional")
            few, many = (harness.solve(game, *flags, repeats=5) for game in games)
            times = [milliseconds(few.seconds), milliseconds(many.seconds)]
            ratios = [many.seconds / few.seconds, many.search_seconds / few.search_seconds]
            yield [f"{weights_to:,}", model, *times, *(f"{ratio:.1f}×" for ratio in ratios)]

    header = ["weights to", "model", "10,000 items", "100,000 items", "ratio", "without reading and printing"]
    harness.publish("profits-fractional", header, rows())


def threads(options: argparse.Namespace) -> None:
    """Only a search that outlasts its first few rounds starts threads, so the games are large."""

    def rows() -> Iterator[list[object]]:
        for items, model, seed in itertools.product([1000, 10_000], MODELS[:2], options.seeds):
            game = harness.generate("market", items, 10**7, seed)
            flags = ("--model", model, "--time-limit", "5", "--threads")
            one, two = (harness.solve(game, *flags, count) for count in "12")
            ratio = f"{one.seconds / two.seconds:.2f}×" if one.proved and two.proved else ""
            yield [f"{items:,}", model, seed, one, two, ratio]

    harness.publish("profits-threads", ["items", "model", "seed", "one thread", "two", "speed-up"], rows())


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
