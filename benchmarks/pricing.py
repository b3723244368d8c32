"""The knapsack pricing instances of Bui, Carvalho and Neto, from a folder that you name.

They are `expset-4` of github.com/INFORMSJoC/2024.0686. A `published.csv` in the folder, with the columns
instance, best_value, best_bound and fastest_proof_seconds (empty if none), is compared with our results.
"""

from __future__ import annotations

import argparse
import csv
import statistics
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import harness

FLAGS = ("--follower", "optimal", "--no-subsidy")
ACCURACY = Fraction(1, 100)
"""The published figures come from floating point."""


@dataclass(frozen=True)
class Published:
    value: Fraction
    bound: Fraction
    seconds: float | None


def read_published(path: Path) -> dict[str, Published]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        try:
            return {
                row["instance"]: Published(
                    Fraction(row["best_value"]),
                    Fraction(row["best_bound"]),
                    float(row["fastest_proof_seconds"]) if row["fastest_proof_seconds"] else None,
                )
                for row in csv.DictReader(file)
            }
        except (KeyError, TypeError, ValueError) as error:
            raise SystemExit(f"{path}: cannot read {error}; --help lists the columns") from None


def summarise(runs: dict[Path, harness.Run]) -> None:
    slowest = sorted(runs, key=lambda path: runs[path].seconds)[-5:]
    seconds = [run.seconds for run in runs.values()]
    row = [
        f"{sum(run.proved for run in runs.values())} of {len(runs)}",
        *(f"{figure:.3g} s" for figure in (sum(seconds), statistics.median(seconds), max(seconds))),
        f"{max(harness.peak_megabytes(path, *FLAGS) for path in slowest):.1f} MB",
    ]
    harness.publish("pricing", ["proved", "total", "median", "slowest", "memory of the five slowest"], [row])


def compare(runs: dict[Path, harness.Run], published: dict[str, Published]) -> None:
    both = [(path.stem, run, published[path.stem]) for path, run in runs.items() if path.stem in published]
    improved = [
        [name, f"{float(theirs.value):.3f}", f"{float(theirs.bound):.3f}", f"{float(run.value):.3f}"]
        for name, run, theirs in both
        if run.value > theirs.value + ACCURACY
    ]
    proofs = [theirs.seconds for _, _, theirs in both if theirs.seconds is not None]
    closed = sum(run.proved and theirs.seconds is None for _, run, theirs in both)
    summary = (
        f"Of {len(both)} instances, {len(both) - len(proofs)} had no published proof; {closed} of those are "
        f"proved here, and {len(improved)} best values are improved. The published proofs took "
        f"{sum(proofs):.0f} s in all, on another machine."
    )
    header = ["instance", "published value", "published bound", "our value"]
    harness.publish("pricing-improved", header, improved, summary)
    conflicts = [
        name
        for name, run, theirs in both
        if run.value > theirs.bound + ACCURACY or run.bound < theirs.value - ACCURACY
    ]
    if conflicts:
        raise SystemExit(f"outside the published bounds: {', '.join(conflicts)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the instances, as JSON files")
    folder: Path = parser.parse_args().folder
    files = sorted(folder.glob("*.json"))
    if not files:
        parser.error(f"{folder} holds no JSON file; name the folder with the instances")
    table = folder / "published.csv"
    published = read_published(table) if table.is_file() else None
    runs = {path: harness.solve(path, *FLAGS, "--time-limit", "60") for path in files}
    summarise(runs)
    if published is not None:
        compare(runs, published)


if __name__ == "__main__":
    main()
