from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypedDict, final

from typing_extensions import Unpack

from ._items import Entry
from ._links import LinkEntry
from ._segments import SegmentEntry
from ._types import Algorithm, File, Follower, Hold, Model, Number, Rules, Status, Ties

VERSION: str

@final
class Options:
    def __new__(
        cls,
        *,
        algorithm: Algorithm = "auto",
        tolerance: Number | None = None,
        gap: Number | None = None,
        time_limit: float | None = None,
        memory_limit: int | str | None = None,
        threads: int | None = None,
        **rules: Unpack[Rules],
    ) -> Options: ...

@final
class ReadOptions:
    def __new__(
        cls,
        *,
        capacity: Number | None = None,
        leader: str | None = None,
        sheet: str | int | None = None,
        columns: Mapping[str, str] | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        layout: str | None = None,
        instance: str | int | None = None,
        tables: Sequence[File] | None = None,
        model: Model | None = None,
        ignore_unused: bool = False,
    ) -> ReadOptions: ...

@final
class Game:
    def __new__(
        cls, capacity: Number | None, entries: Sequence[Entry], segments: Sequence[SegmentEntry] | None = None
    ) -> Game: ...
    @staticmethod
    def read(path: File, options: ReadOptions) -> tuple[Game, list[str]]: ...
    @staticmethod
    def from_table(
        header: Sequence[str], rows: Sequence[Sequence[object]], options: ReadOptions
    ) -> tuple[Game, list[str]]: ...
    @staticmethod
    def from_tables(
        tables: Sequence[tuple[str, Sequence[str], Sequence[Sequence[object]]]], options: ReadOptions
    ) -> tuple[Game, list[str]]: ...
    @staticmethod
    def generate(
        family: str,
        sizes: tuple[int, int, int],
        planted: bool,
        numbers: Sequence[int] | None,
        kinds: tuple[str | None, str | None],
        shares: tuple[int | None, int | None],
    ) -> Game: ...
    def with_capacity(self, capacity: Number) -> Game: ...
    def with_terms(self, links: Sequence[LinkEntry], rules: Mapping[str, Any]) -> Game: ...
    def with_today(self, prices: Sequence[object]) -> Game: ...
    def links(self) -> list[LinkEntry]: ...
    def settings(self) -> dict[str, Any]: ...
    def capacity(self) -> Fraction: ...
    def shared_capacity(self) -> Fraction | None: ...
    def entries(self) -> list[Entry]: ...
    def segments(self) -> list[SegmentEntry]: ...
    def segment_games(self) -> list[Game]: ...
    def show(self) -> str: ...
    def to_json(self) -> str: ...

class _Row(TypedDict):
    name: str
    owner: Literal["leader", "follower"]
    weight: Fraction
    profit: Fraction
    price: Fraction | None
    packed: Fraction | None
    earns: Fraction

class _Comparison(TypedDict):
    value: Fraction
    bound: Fraction

class _Segment(TypedDict):
    name: str
    count: Fraction
    played: Played

class _Step(TypedDict):
    rate: Fraction | None
    room_left: Fraction | None

class _Reason(TypedDict):
    name: str
    rate: Fraction | None
    held_by: Hold
    rivals: list[str]
    range: str
    low: Fraction | None
    low_closed: bool | None
    high: Fraction | None
    high_closed: bool | None
    held_in: str | None
    low_segment: str | None
    high_segment: str | None

class _Search(TypedDict):
    status: Status
    value: Fraction
    bound: Fraction
    gap: Fraction
    seconds: float
    nodes: int
    free_prices: _Comparison | None
    separate_lists: _Comparison | None

class _Facts(TypedDict):
    model: Model
    follower: Follower
    no_subsidy: bool
    ties: Ties
    step: Fraction | None
    ending: Fraction
    rests_on_tie: bool
    replayed: bool
    version: str | None

class _Floats(TypedDict):
    prices: list[float]
    earn_the_payoff: bool

class _Found(TypedDict):
    differences: list[str]
    proved: list[str]
    unproved: list[str]
    report: str

class _Point(TypedDict):
    capacity: Fraction
    status: Status
    value: Fraction
    bound: Fraction
    nodes: int
    weight: Fraction | None
    profit: Fraction | None
    today: Fraction | None

class _Plan(TypedDict):
    varies: str
    numbers: Sequence[object]
    item: str | None
    segment: str | None
    today: bool
    prices: Sequence[object] | None

class _Swept(TypedDict):
    status: Status
    points: list[_Point]
    today_prices: list[Fraction | None] | None
    broken_rule: str | None
    csv: str
    json: str
    svg: str

@final
class Played:
    @staticmethod
    def load(saved: bytes | File, is_solution: bool) -> Played: ...
    def search(self) -> _Search: ...
    def facts(self) -> _Facts: ...
    def settings(self) -> dict[str, Any]: ...
    def baseline(self) -> tuple[Played, str | None] | None: ...
    def game(self) -> Game: ...
    def payoff(self) -> Fraction: ...
    def prices(self) -> list[Fraction | None]: ...
    def packs(self) -> list[str]: ...
    def segments(self) -> list[_Segment]: ...
    def explain(self, limits: Options) -> Played: ...
    def reasons(self) -> list[_Reason | None] | None: ...
    def stopped(self) -> Status | None: ...
    def steps(self) -> list[_Step]: ...
    def workbook(self) -> tuple[bytes, list[str]]: ...
    def float_prices(self) -> _Floats: ...
    def rows(self) -> list[_Row]: ...
    def render(self, format: str, exact: bool = False, all: bool = False) -> str: ...

_Watcher: TypeAlias = Callable[[float, int, str], bool]

def instances(path: File, options: ReadOptions) -> list[str]: ...
def read_prices(
    game: Game, saved: bytes | File, reading: ReadOptions, rules: Options | None
) -> tuple[list[Fraction | None], list[str]]: ...
def table_prices(
    game: Game, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> tuple[list[Fraction | None], list[str]]: ...
def solve(game: Game, options: Options, watcher: _Watcher | None) -> tuple[Played, BaseException | None]: ...
def respond(game: Game, prices: Sequence[object], options: Options) -> Played: ...
def verify(game: Game, saved: bytes | File, limits: Options, certificate: bytes | File | None) -> _Found: ...
def solve_certified(
    game: Game, options: Options, watcher: _Watcher | None
) -> tuple[tuple[Played, str], BaseException | None]: ...
def try_out(path: File) -> None: ...
def export(game: Game, options: Options, path: File | None, format: str | None) -> tuple[str, list[str]]: ...
def number_range(text: str, is_capacity: bool) -> list[Fraction]: ...
def sweep(
    game: Game, plan: _Plan, options: Options, watcher: _Watcher | None
) -> tuple[_Swept, BaseException | None]: ...
def save(path: File, content: bytes) -> None: ...
def template() -> bytes: ...
def run_command(launcher: Sequence[str], arguments: Sequence[str]) -> int: ...
