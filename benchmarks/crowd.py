"""The games with many greedy followers of Gasparin, Camerota Verdù and Castelli, drawn from their seeds.

They are from "Learning to Initialise Genetic Algorithms in Bilevel Optimisation" (manuscript, 2026;
github.com/andygaspar/NPP_RL). --published names a CSV file of their results, with the columns items,
followers, seed, best_heuristic, gurobi and gurobi_seconds (empty where there is none).
"""

from __future__ import annotations

import argparse
import csv
import json
import random
import statistics
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import harness

FLAGS = ("--model", "revenue", "--follower", "greedy")
ROUNDING = Fraction(1, 10_000)
"""The share by which a published value may be off: the games here have three decimals, theirs all."""


class Size(NamedTuple):
    items: int
    followers: int

    @staticmethod
    def parse(text: str) -> Size:
        items, followers = map(int, text.split("x"))
        if items < 2 or followers < 1:
            raise ValueError(text)
        return Size(items, followers)

    def __str__(self) -> str:
        return f"{self.items}x{self.followers}"


@dataclass(frozen=True)
class Group:
    sizes: str
    seeds: int
    seconds: int


GROUPS = {
    "one": Group("20x1 56x1 90x1 180x1 360x1 450x1 720x1 900x1", 30, 10),
    "small": Group("10x10", 30, 5),
    "medium": Group("15x15", 30, 120),
    "large": Group(
        "20x20 56x56 90x90 180x180 360x360 450x450 10x360 360x10 20x450 450x20 30x720 720x30", 6, 10
    ),
}


@dataclass(frozen=True)
class Published:
    value: Fraction
    seconds: float | None


def legacy_stream(seed: int) -> random.Random:
    """What `numpy.random.seed` starts. Python has the same Mersenne Twister, but fills it otherwise."""
    words = [seed]
    while len(words) < 624:
        last = words[-1]
        words.append((1_812_433_253 * (last ^ (last >> 30)) + len(words)) & 0xFFFF_FFFF)
    stream = random.Random()
    stream.setstate((3, (*words, len(words)), None))
    return stream


def draw(size: Size, seed: int) -> Path:
    """Writes the game, and returns its file. The first half of the items is the leader's."""
    stream, half = legacy_stream(seed), size.items // 2
    weights = [[stream.uniform(1, 100) for _ in range(size.items)] for _ in range(size.followers)]
    capacities = [stream.uniform(0.1 * sum(own), 0.9 * sum(own)) for own in weights]
    segments: list[dict[str, object]] = []
    for own, capacity in zip(weights, capacities, strict=True):
        items = [{"weight": round(weight, 3), "profit": round(stream.uniform(1, 100), 3)} for weight in own]
        segments.append({"capacity": round(capacity, 3), "leader": items[:half], "follower": items[half:]})
    game = {"leader": segments[0]["leader"], "segments": segments} if size.followers > 1 else segments[0]
    path = harness.OUTPUT / "games" / f"crowd-{size}-{seed}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(game))
    return path


def read_published(path: Path) -> dict[tuple[Size, int], Published]:
    try:
        with path.open(newline="", encoding="utf-8-sig") as file:
            return {
                (Size(int(row["items"]), int(row["followers"])), int(row["seed"])): Published(
                    max(Fraction(row[column]) for column in ("best_heuristic", "gurobi") if row[column]),
                    float(row["gurobi_seconds"]) if row["gurobi_seconds"] else None,
                )
                for row in csv.DictReader(file)
            }
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise SystemExit(f"{path}: cannot read {error}; --help lists the columns") from None


def row(
    size: Size, seeds: list[int], limit: float, published: dict[tuple[Size, int], Published]
) -> list[object]:
    runs = {seed: harness.solve(draw(size, seed), *FLAGS, "--time-limit", str(limit)) for seed in seeds}
    seconds = [run.seconds for run in runs.values()]
    slowest = max(runs, key=lambda seed: runs[seed].seconds)
    cells: list[object] = [
        size,
        f"{sum(run.gap <= 1e-4 for run in runs.values())} of {len(runs)}",
        f"{max(run.gap for run in runs.values()):.2%}",
        *(f"{figure:.3g} s" for figure in (sum(seconds), statistics.median(seconds))),
        f"{max(seconds):.3g} s (seed {slowest})",
    ]
    both = [(run, published[size, seed]) for seed, run in runs.items() if (size, seed) in published]
    if not both:
        return [*cells, "", "", ""]
    gains = [float(run.value / theirs.value - 1) for run, theirs in both]
    times = [theirs.seconds for _, theirs in both if theirs.seconds is not None]
    return [
        *cells,
        f"{sum(gain >= -ROUNDING for gain in gains)} of {len(both)}",
        f"{min(gains):+.2%} to {max(gains):+.2%}",
        f"{sum(times):.0f} s" if times else "",
    ]


def replay_seconds(size: Size, flags: Sequence[str] = FLAGS) -> float:
    """The whole of `respond` at one price for all items, the quickest of three runs."""
    prices = ",".join(["55.125"] * (size.items // 2))
    command = [str(harness.BINARY), "respond", str(draw(size, 0)), *flags, "--prices", prices, "--json"]
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def scaling() -> None:
    few, many = replay_seconds(Size(450, 45)), replay_seconds(Size(450, 450))
    memory = harness.peak_megabytes(draw(Size(450, 450), 0), *FLAGS, "--time-limit", "10")
    header = ["replay of 450x45", "of 450x450", "ratio", "memory to solve 450x450"]
    harness.publish(
        "crowd-scaling", header, [[f"{few:.3g} s", f"{many:.3g} s", f"{many / few:.1f}", f"{memory:.0f} MB"]]
    )
    # A fractional follower brings a denominator of its own, so the exact totals grow with the crowd.
    rows = []
    for follower in ("greedy", "fractional", "optimal"):
        few, many = (replay_seconds(Size(6, count), ["--follower", follower]) for count in (3000, 30_000))
        rows.append([follower, f"{few:.3g} s", f"{many:.3g} s", f"{many / few:.1f}"])
    harness.publish("crowd-followers", ["follower", "replay of 6x3000", "of 6x30000", "ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = [*GROUPS, "scaling"]
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; one and small by default"
    )
    parser.add_argument("--published", type=Path, metavar="FILE")
    parser.add_argument(
        "--sizes", nargs="+", type=Size.parse, metavar="ITEMSxFOLLOWERS", help="in place of the parts"
    )
    parser.add_argument("--seeds", nargs="+", type=int, help="by default the first 30, or 6 for large games")
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="by default that of the part, or 10"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}; choose from {', '.join(parts)}")
    published = read_published(arguments.published) if arguments.published else {}
    chosen = arguments.parts or ([] if arguments.sizes else ["one", "small"])
    groups = {name: GROUPS[name] for name in chosen if name in GROUPS}
    if arguments.sizes:
        groups = {"chosen": Group(" ".join(map(str, arguments.sizes)), 3, 10)}
    header = ["items x followers", "closed to 0.01%", "widest gap", "total", "median", "slowest"]
    header += ["no worse than published", "against published", "Gurobi's total"]
    credit = (
        "Published results: Gasparin, Camerota Verdù and Castelli. Their times come from another machine."
    )
    for name, group in groups.items():
        seeds, limit = arguments.seeds or list(range(group.seeds)), arguments.time_limit or group.seconds
        rows = (row(Size.parse(size), seeds, limit, published) for size in group.sizes.split())
        harness.publish(f"crowd-{name}", header, rows, credit if published else "")
    if "scaling" in chosen:
        scaling()


if __name__ == "__main__":
    main()
