"""Switches each mechanism off in turn, and says what it is worth on each suite.

Runs use one thread and a limit in steps, so the figures repeat on any machine. A mechanism is run only on the
games that call it. It earns its place if it proves 1% more games of some suite, or saves a fifth of its steps.
"""

from __future__ import annotations

import argparse
import importlib
import json
import math
import os
import pkgutil
import subprocess
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import harness
import suites
from suites import Case, Suite

SHIFT = 10**6
"""Added to each game's steps in the geometric mean: below a millisecond, nobody notices a saving."""
ENDED = {"optimal", "within_gap"}


@dataclass(frozen=True)
class Outcome:
    proved: bool
    gap: float
    value: float
    steps: int
    called: frozenset[str]


def run(case: Case, seconds: float, without: str = "") -> Outcome:
    limits = ["--threads", "1", "--count-steps", "--time-limit", str(seconds)]
    switches = ["--without", without] if without else []
    command = [str(harness.BINARY), "solve", str(case.game), "--json", "--verbose", *case.flags]
    done = subprocess.run([*command, *limits, *switches], capture_output=True, text=True, check=False)
    if done.returncode not in (0, harness.STOPPED):
        raise SystemExit(f"{' '.join([*command, *switches])}\n{done.stderr}")
    if not done.stdout:  # The limit came before the follower had packed its knapsack.
        return Outcome(False, 1, 0, int(seconds * 1e9), frozenset())
    lines = [line.split() for line in done.stderr.splitlines()]
    start = lines.index(["mechanism", "calls", "steps", "successes"]) + 1
    end = next(index for index in range(start, len(lines)) if lines[index][0] == "all")
    result = json.loads(done.stdout)
    called = frozenset(line[0] for line in lines[start:end])
    return Outcome(result["status"] in ENDED, result["gap"], result["value"], int(lines[end][1]), called)


def mean_steps(outcomes: Sequence[Outcome]) -> float:
    return math.exp(sum(math.log(outcome.steps + SHIFT) for outcome in outcomes) / len(outcomes))


def figures(shipped: Sequence[Outcome], changed: Sequence[Outcome]) -> list[object]:
    """Games proved, the steps as a multiple of the shipped ones, and how far the open games are off."""
    pairs = list(zip(shipped, changed, strict=True))
    lost = sum(one.proved for one in shipped) - sum(one.proved for one in changed)
    ratio = mean_steps(changed) / mean_steps(shipped)
    return [
        sum(one.proved for one in changed),
        f"{ratio:.2f}",
        f"{max((new.steps + SHIFT) / (old.steps + SHIFT) for old, new in pairs):.1f}",
        f"{sum(one.gap for one in changed) / len(changed):.2%}",
        f"{max(1 - new.value / old.value if old.value > 0 else 0 for old, new in pairs):.2%}",
        "yes" if lost >= 0.01 * len(shipped) or ratio >= 1.25 else "",
    ]


def rows(suite: Suite, switches: Sequence[str], pool: ThreadPoolExecutor) -> Iterator[list[object]]:
    cases = list(suite.cases())
    shipped = list(pool.map(lambda case: run(case, suite.seconds), cases))
    yield [suite.name, "nothing", len(cases), *figures(shipped, shipped)]

    def rerun(case: Case, before: Outcome, without: str) -> Outcome:
        return before if before.called.isdisjoint(without.split(",")) else run(case, suite.seconds, without)

    for without in switches or sorted({name for outcome in shipped for name in outcome.called}):
        callers = sum(not outcome.called.isdisjoint(without.split(",")) for outcome in shipped)
        if callers:
            changed = list(pool.map(rerun, cases, shipped, [without] * len(cases)))
            yield [suite.name, without, callers, *figures(shipped, changed)]


def all_suites(seed: int, data: Path | None) -> Iterator[Suite]:
    for family in pkgutil.iter_modules(suites.__path__):
        yield from importlib.import_module(f"suites.{family.name}").suites(seed, data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2027, help="take one that nothing was tuned on")
    parser.add_argument("--suites", nargs="+", default=[""], help="those whose names start so [default: all]")
    parser.add_argument(
        "--without", nargs="+", default=[], help="these in turn; a,b switches off both [default: each]"
    )
    parser.add_argument("--data", type=Path, help="a folder of public files, for the suites that take any")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many games to run at once")
    options = parser.parse_args()

    chosen = [
        suite
        for suite in all_suites(options.seed, options.data)
        if suite.name.startswith(tuple(options.suites))
    ]
    header = [
        "suite",
        "without",
        "games",
        "proved",
        "steps",
        "worst game",
        "mean gap",
        "most value lost",
        "pays",
    ]
    with ThreadPoolExecutor(options.jobs) as pool:
        harness.publish(
            "ablation", header, (row for suite in chosen for row in rows(suite, options.without, pool))
        )


if __name__ == "__main__":
    main()
