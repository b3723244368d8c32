"""Large games against the optimal follower: gaps, how early the prices are good, and memory.

The folder holds kplib files (https://github.com/likr/kplib). A file's class is its name up to the first "-", or
else the first folder below the one given. The first half of a file's items are the leader's.

Every run is kept in the output folder, so a measurement that is stopped goes on where it was. Another build of the
program starts afresh.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import statistics
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import harness

RULES = {model: ["--model", model] for model in harness.MODELS} | {"no subsidy": ["--no-subsidy"]}
# Beyond this size, the three models are enough.
MOST_ITEMS_WITHOUT_SUBSIDY = 100
EARLY_SECONDS = 1.0


@dataclass(frozen=True)
class Family:
    """Games of `stackelsack generate`."""

    name: str
    items: int
    weights_to: int
    seeds: int
    patience: int = 1
    """It gets so many times the time limit."""
    uncorrelated: bool = False

    def games(self) -> Iterator[Game]:
        family, more = ("mixed", {"profits": "uncorrelated"}) if self.uncorrelated else (self.name, {})
        for seed in range(1, self.seeds + 1):
            path = harness.generate(family, self.items, self.weights_to, seed, **more)
            yield Game(path, self.name, self.items, patience=self.patience)


FAMILIES = [
    Family("spread", 40, 10**6, seeds=4),
    Family("lumpy", 40, 10**4, seeds=4),
    Family("copies", 400, 2000, seeds=4),
    Family("uniform", 20, 10**6, seeds=4),
    Family("market", 10_000, 1000, seeds=1, patience=6),
    Family("uncorrelated", 10_000, 1000, seeds=1, patience=6, uncorrelated=True),
]


@dataclass(frozen=True)
class Game:
    path: Path
    family: str
    items: int
    profit: float = 0
    """For a kplib file, the mean of the leader's items, as is the weight."""
    weight: float = 0
    patience: int = 1

    @classmethod
    def read(cls, path: Path, folder: Path) -> Game:
        try:
            count, _, *numbers = map(int, path.read_text().split())
            leader = numbers[: count // 2 * 2]
            profit, weight = statistics.fmean(leader[::2]), statistics.fmean(leader[1::2])
        except ValueError:
            raise SystemExit(f"{path} is not a kplib file of two items or more.") from None
        return cls(path, path.relative_to(folder).parts[0].split("-")[0], count, profit, weight)


@dataclass(frozen=True)
class Run:
    proved: bool
    replayed: bool
    value: float
    bound: float
    seconds: float
    """The search and the replay."""
    megabytes: float

    @classmethod
    def of(cls, arguments: Sequence[str]) -> Run:
        """GNU time measures the memory: a child of Python would inherit Python's peak."""
        with tempfile.NamedTemporaryFile("r") as report:
            command = ["time", "-q", "-f", "%M", "-o", report.name, str(harness.BINARY), "solve", *arguments]
            done = subprocess.run([*command, "--json"], capture_output=True, check=False)
            if done.returncode not in (0, harness.STOPPED):
                raise SystemExit(done.stderr.decode())
            result, megabytes = json.loads(done.stdout), int(report.read()) * 1024 / 1e6
        replayed, value, bound, seconds = (result[key] for key in ["replayed", "value", "bound", "seconds"])
        return cls(result["status"] == "optimal", replayed, value, bound, seconds, megabytes)


class Runs:
    """The runs of this build, with one file for each."""

    def __init__(self, flags: Sequence[str]) -> None:
        self.flags = flags
        self.folder = (
            harness.OUTPUT / "classes" / hashlib.sha256(harness.BINARY.read_bytes()).hexdigest()[:16]
        )
        self.folder.mkdir(parents=True, exist_ok=True)

    def get(self, game: Game, rules: str, seconds: float) -> Run:
        leader = ["--leader", "50%"] if game.path.suffix == ".kp" else []
        flags = ["--follower", "optimal", *leader, *RULES[rules], "--time-limit", str(seconds), *self.flags]
        path = self.folder / hashlib.sha256(game.path.read_bytes() + " ".join(flags).encode()).hexdigest()
        if not path.exists():
            draft = path.with_suffix(".part")
            draft.write_text(json.dumps(asdict(Run.of([str(game.path), *flags]))))
            draft.replace(path)
        return Run(**json.loads(path.read_text()))


@dataclass(frozen=True)
class Measure:
    """Gaps and shortfalls are shares of one average item of the leader's, where the game is worth less."""

    game: Game
    rules: str
    run: Run
    gap: float
    shortfall: float
    """How far the early value is below the last."""

    @classmethod
    def take(cls, game: Game, rules: str, seconds: float, runs: Runs) -> Measure:
        run = runs.get(game, rules, seconds * game.patience)
        early = run if run.seconds <= EARLY_SECONDS else runs.get(game, rules, EARLY_SECONDS)
        item = game.weight if rules in ("constraint", "revenue") else game.profit
        gap = 0.0 if run.proved else (run.bound - run.value) / max(run.bound, item)
        shortfall = (run.value - early.value) / max(run.value, item) if early.value < run.value else 0.0
        return cls(game, rules, run, gap, shortfall)


def cell(measures: Sequence[Measure]) -> str:
    """The worst of some runs."""
    if not all(measure.run.replayed for measure in measures):
        return "not replayed"
    if all(measure.run.proved for measure in measures):
        return f"{max(measure.run.seconds for measure in measures):.2g} s" if measures else ""
    return f"gap {max(measure.gap for measure in measures):.2%}"


def rows(games: Sequence[Game], seconds: float, runs: Runs, taken: list[Measure]) -> Iterator[list[object]]:
    """One for each class and size. Every measure is added to `taken`."""
    alike = defaultdict(list)
    for game in games:
        alike[game.family, game.items].append(game)
    for (family, items), group in sorted(alike.items()):
        wanted = RULES if items <= MOST_ITEMS_WITHOUT_SUBSIDY else harness.MODELS
        measures = [Measure.take(game, rules, seconds, runs) for rules in wanted for game in group]
        taken += measures
        cells = [cell([measure for measure in measures if measure.rules == rules]) for rules in RULES]
        yield [family, items, *cells, *worst(measures)]


def worst(measures: Sequence[Measure]) -> list[str]:
    shortfall = max(measure.shortfall for measure in measures)
    return [f"{shortfall:.2%}", f"{max(measure.run.megabytes for measure in measures):.0f} MB"]


def by_size(measures: Sequence[Measure]) -> Iterator[list[object]]:
    for items in sorted({measure.game.items for measure in measures}):
        group = [measure for measure in measures if measure.game.items == items]
        gaps = [measure.gap for measure in group]
        proved = f"{sum(measure.run.proved for measure in group)} of {len(group)}"
        yield [items, proved, f"{statistics.fmean(gaps):.2%}", f"{max(gaps):.2%}", *worst(group)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="searched for *.kp files, with its subfolders")
    parser.add_argument("--items", type=int, nargs="+", help="only games of these sizes")
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each game (default 10)")
    parser.add_argument("--threads", help="for `stackelsack solve` (default all cores)")
    parser.add_argument("--generated", action="store_true", help="also generated games of 20 to 10,000 items")
    args = parser.parse_args()
    games = [Game.read(path, args.folder) for path in sorted(args.folder.rglob("*.kp"))]
    games = [game for game in games if not args.items or game.items in args.items]
    families = [one for one in FAMILIES if args.generated and (not args.items or one.items in args.items)]
    if not games and not families:
        parser.error(f"{args.folder} holds no such *.kp file")

    runs = Runs(["--threads", args.threads] if args.threads else [])
    extras = [f"value after {EARLY_SECONDS:g} s is short by", "peak memory"]
    header = ["class", "items", *RULES, *extras]
    measures: list[Measure] = []
    harness.publish("classes", header, rows(games, args.time_limit, runs, measures))
    harness.publish(
        "classes-by-size", ["items", "proved", "mean gap", "worst gap", *extras], by_size(measures)
    )
    if families:
        generated = [game for family in families for game in family.games()]
        harness.publish("classes-generated", header, rows(generated, args.time_limit, runs, []))


if __name__ == "__main__":
    main()
