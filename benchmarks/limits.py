"""Subset-sum games: the paper's table, growth with the items, huge weights, and threads."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterator

import harness

GAMES = list(itertools.product(harness.SUBSET_SUM_FAMILIES, ["objective", "constraint"]))


def against_the_paper() -> None:
    rows, ratios = [], []
    for family in harness.SUBSET_SUM_FAMILIES:
        game = harness.generate(family, 50, 1000, 1)
        ours, paper = (harness.solve(game, "--algorithm", name, repeats=3) for name in ("auto", "paper"))
        if ours.value != paper.value:
            raise SystemExit(f"{game.name}: the values disagree: {ours.value} and {paper.value}")
        ratios.append(paper.search_seconds / ours.search_seconds)
        times = [f"{ours.search_seconds * 1e6:.0f} µs", f"{paper.search_seconds * 1e3:.0f} ms"]
        rows.append([family, *times, f"{ratios[-1]:,.0f}×"])
    summary = f"Geometric mean {statistics.geometric_mean(ratios):,.0f}×."
    harness.publish("paper", ["family", "auto", "paper", "ratio"], rows, summary)


def growth() -> Iterator[list[str]]:
    for family, model in GAMES:
        games = [harness.generate(family, items, 10**4, 1) for items in (1000, 10_000, 100_000)]
        times = [harness.solve(game, "--model", model, repeats=5).seconds * 1000 for game in games]
        peaks = [harness.peak_megabytes(game, "--model", model) for game in games]
        cells = [family, model]
        for figures in (times, peaks):
            steepest = max(after / before for before, after in itertools.pairwise(figures))
            cells += [" / ".join(f"{figure:.3g}" for figure in figures), f"{steepest:.1f}×"]
        yield cells


def huge_weights() -> Iterator[list[object]]:
    for family, model in GAMES:
        games = (harness.generate(family, 100, 10**12, seed) for seed in (1, 2, 3))
        yield [family, model, *(harness.solve(game, "--model", model, "--time-limit", "3") for game in games)]


def threads() -> Iterator[list[object]]:
    for items in (36, 44, 52, 58):
        game = harness.generate("coarse", items, 10**17, 1)
        one, two = (
            harness.solve(game, "--model", "constraint", "--threads", count, repeats=2) for count in "12"
        )
        yield [items, one, two, f"{one.seconds / two.seconds:.2f}×"]


def main() -> None:
    against_the_paper()
    header = ["family", "model", "ms at 1,000 / 10,000 / 100,000 a side", "steepest", "MB", "steepest"]
    harness.publish("growth", header, growth())
    harness.publish("huge-weights", ["family", "model", "seed 1", "seed 2", "seed 3"], huge_weights())
    harness.publish("threads", ["items a side", "one thread", "two", "gain"], threads())


if __name__ == "__main__":
    main()
