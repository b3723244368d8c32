"""Subset-sum games: the whole process against CP-SAT, as a table and a plot."""

from __future__ import annotations

import argparse
import itertools
import statistics
from dataclasses import dataclass

from matplotlib.figure import Figure

import cpsat_subset_sum
import harness

SIZES = [(36, 10**12), (50, 10**3), (200, 10**4), (1000, 10**4)]


@dataclass(frozen=True)
class Race:
    family: str
    items: int
    model: str
    ours: harness.Run
    theirs: cpsat_subset_sum.Attempt

    @property
    def ratio(self) -> float:
        return self.theirs.seconds / self.ours.seconds


def race(family: str, items: int, weights_to: int, model: str, seed: int, cut_off: float) -> Race:
    game = harness.generate(family, items, weights_to, seed)
    ours = harness.solve(game, "--model", model, repeats=3)
    theirs = cpsat_subset_sum.solve(game, model, cut_off)
    if not ours.proved or theirs.value > ours.value or (theirs.proved and theirs.value != ours.value):
        raise SystemExit(f"{game.name}, {model}: the values disagree: {ours.value} and {theirs.value}")
    print(f"{game.stem}, {model}: {theirs.seconds / ours.seconds:.0f}x", flush=True)
    return Race(family, items, model, ours, theirs)


def plot(races: list[Race], cut_off: float) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    places = {key: place for place, key in enumerate(dict.fromkeys((r.family, r.items) for r in races))}
    series = [
        ("CP-SAT", "s", "#b35806", "#b35806", [(r, r.theirs.seconds) for r in races if r.theirs.proved]),
        (
            f"CP-SAT, no proof in {cut_off:g} s",
            "^",
            "#b35806",
            "none",
            [(r, r.theirs.seconds) for r in races if not r.theirs.proved],
        ),
        ("stackelsack, whole process", "o", "#2166ac", "#2166ac", [(r, r.ours.seconds) for r in races]),
    ]
    for label, marker, edge, face, points in series:
        across = [places[r.family, r.items] + (-0.15 if r.model == "objective" else 0.15) for r, _ in points]
        seconds = [seconds for _, seconds in points]
        axes.scatter(across, seconds, label=label, marker=marker, edgecolors=edge, facecolors=face, s=24)
    axes.set_xticks(list(places.values()), [f"{family} {items}" for family, items in places], rotation=90)
    axes.set(
        yscale="log", ylabel="seconds", xlabel="family and items a side (left: objective, right: constraint)"
    )
    axes.grid(axis="y", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(harness.OUTPUT / "subset-sum.svg", metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cut-off", type=float, default=10, help="seconds that CP-SAT gets for a game")
    options = parser.parse_args()
    games = itertools.product(harness.SUBSET_SUM_FAMILIES, SIZES, ["objective", "constraint"])
    races = [race(family, *size, model, options.seed, options.cut_off) for family, size, model in games]
    ratios = [r.ratio for r in races]
    harness.publish(
        "subset-sum",
        ["family", "items a side", "model", "stackelsack", "CP-SAT", "ratio"],
        (
            [
                r.family,
                r.items,
                r.model,
                f"{r.ours.seconds * 1000:.1f} ms",
                f"{r.theirs.seconds:.2f} s" + ("" if r.theirs.proved else ", no proof"),
                f"{r.ratio:,.0f}×",
            ]
            for r in races
        ),
        f"Geometric mean {statistics.geometric_mean(ratios):,.0f}×, least {min(ratios):,.0f}×. "
        f"CP-SAT proved {sum(r.theirs.proved for r in races)} of {len(races)}.",
    )
    plot(races, options.cut_off)
    print(f"The table and the plot are in {harness.OUTPUT}.")


if __name__ == "__main__":
    main()
