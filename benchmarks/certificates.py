"""Certifies and checks the knapsack pricing instances in a folder, and `market` games in each model.

The instances are those of `benchmarks/pricing.py`. Each time is that of whole processes, the quickest of
some repeats. Checking is `stackelsack verify --certificate`, which also replays the prices.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import harness

CHECKER = harness.BINARY.with_name("stackelsack-check")
MARKET_SEEDS = range(1, 9)


@dataclass(frozen=True)
class Trial:
    holds: bool
    """The certified value is optimal and that of the plain run, and both checkers accept it."""
    solving: float
    certifying: float
    checking: float
    check_megabytes: float
    megabytes: float


def timed(command: Sequence[str | Path], repeats: int) -> tuple[float, subprocess.CompletedProcess[bytes]]:
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, check=False)
        seconds.append(time.perf_counter() - start)
    return min(seconds), done


def trial(game: Path, rules: Sequence[str], repeats: int, folder: Path) -> Trial:
    proof, result, peak = folder / "proof", folder / "result.json", folder / "peak"
    solve: list[str | Path] = [harness.BINARY, "solve", game, "--json", "--follower", "optimal", *rules]
    solving, plain = timed(solve, repeats)
    certifying, certified = timed([*solve, "--certificate", proof], repeats)
    if plain.returncode or certified.returncode:
        raise SystemExit(f"{game.name}: {(plain.stderr + certified.stderr).decode() or 'not proved'}")
    result.write_bytes(certified.stdout)
    verify: list[str | Path] = [harness.BINARY, "verify", game, result, "--certificate", proof]
    checking, verified = timed(verify, repeats)
    # GNU time, as a child of Python would inherit Python's peak.
    timed(["time", "-q", "-f", "%M", "-o", peak, *verify], 1)
    _, checked = timed([CHECKER, proof], 1)
    is_same = json.loads(plain.stdout)["value_exact"] == json.loads(certified.stdout)["bound_exact"]
    holds = is_same and verified.returncode == checked.returncode == 0
    check_megabytes = int(peak.read_text()) * 1024 / 1e6
    return Trial(holds, solving, certifying, checking, check_megabytes, proof.stat().st_size / 1e6)


def count(trials: Sequence[Trial]) -> str:
    return f"{sum(one.holds for one in trials)} of {len(trials)} certified and checked"


def rows(trials: Sequence[Trial]) -> list[list[str]]:
    solving = sum(one.solving for one in trials)
    certifying, checking = sum(one.certifying for one in trials), sum(one.checking for one in trials)
    worst = max(one.certifying / one.solving for one in trials)
    memory, sizes = max(one.check_megabytes for one in trials), [one.megabytes for one in trials]
    return [
        ["the pricing instances", count(trials)],
        ["solving without a certificate", f"{solving:.3g} s"],
        [
            "solving with one",
            f"{certifying:.3g} s, {certifying / solving:.2f}×; {worst:.1f}× in the worst game",
        ],
        ["checking", f"{checking:.3g} s, {checking / solving:.2f}×; at most {memory:.1f} MB of memory"],
        ["size", f"{statistics.median(sizes):.3f} MB in the median, {max(sizes):.3f} MB at most"],
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the instances, as JSON files")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command (default 3)")
    parser.add_argument("--every", type=int, default=1, help="take only one instance in so many")
    args = parser.parse_args()
    if min(args.repeats, args.every) < 1:
        parser.error("--repeats and --every must be 1 or more")
    files = sorted(args.folder.glob("*.json"))[:: args.every]
    if not files:
        parser.error(f"{args.folder} holds no JSON file; name the folder with the instances")
    markets = [harness.generate("market", 40, 100, seed) for seed in MARKET_SEEDS]
    with tempfile.TemporaryDirectory(dir=harness.OUTPUT) as scratch:
        everything = [trial(file, ["--no-subsidy"], args.repeats, Path(scratch)) for file in files]
        table = rows(everything)
        for model in harness.MODELS:
            trials = [trial(game, ["--model", model], 1, Path(scratch)) for game in markets]
            table.append([f"`market`, 40 items, {model}", count(trials)])
            everything += trials
    harness.publish("certificates", ["what", "result"], table)
    if not all(one.holds for one in everything):
        raise SystemExit("some certificates were not accepted")


if __name__ == "__main__":
    main()
