"""Finding prices, and trying them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from . import _native
from ._files import Target, deliver, try_out
from ._game import Game, native_game
from ._prices import Prices, in_order
from ._progress import Progress
from ._result import Response, Solution
from ._types import Algorithm, Limits, Number, Rules

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    game: Game,
    *,
    today: Prices | None = None,
    algorithm: Algorithm = "auto",
    tolerance: Number | None = None,
    gap: Number | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    progress: bool = True,
    certificate: Target | None = None,
    **rules: Unpack[Rules],
) -> Solution:
    """The prices that earn the leader most.

    A search that meets a limit returns its best prices and a valid bound, and `status` says so. Other
    Python threads run meanwhile. Ctrl-C raises `KeyboardInterrupt`, whose `result` is the best so far.

    A rule that is left out is the game's, if it carries one.

    Args:
        model: What a price replaces: the item's profit (`objective`, the default), or its weight.
        follower: How the follower fills its knapsack; `greedy` by default.
        no_subsidy: No price above its item's profit. For the objective model.
        step: Prices go in these steps, such as 0.01 for cents; by default any price will do.
        ending: Where the steps start, an item's own too: with `step=1`, 0.99 gives 0.99, 1.99, …. Or a list.
        ties: Whom the follower favours when it is indifferent.
        min_rate: What a unit of unused capacity is worth to the follower: 1 for money that it may keep.
        offer_all: Every item must have a price.
        today: Today's prices, as `respond` takes them, to start from and to compare with.
        within: Each price stays within this share of today's: 0.1 or `"10%"`.
        max_changes: At most so many items get another price than today's.
        algorithm: `paper` runs the dynamic programs of Theorems 2 and 4.
        tolerance: How far the payoff may lie below the value; 0.000001 by default.
        gap: Stop as `"within_gap"` once the value is within this share of the bound; by default 0, and
            0.0001 with segments or the rules of a market.
        time_limit: In seconds; none by default.
        memory_limit: In bytes, or as `"500MB"`; by default 4 GiB, or what the system allows.
        threads: All cores by default.
        progress: Show the value, the bound and the gap on standard error once the search has taken a second.
        certificate: Also write a proof of the bound to this file, for `verify`. It covers one optimal follower
            with free prices. The result then has the bound that is proved.
    """
    limits: Limits = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    options = _native.Options(algorithm=algorithm, tolerance=tolerance, gap=gap, **limits, **rules)
    if today is not None:
        game = Game._wrap(native_game(game).with_today(in_order(game, today, options)))
    watcher = Progress()
    try:
        return search(game, options, watcher if progress else None, certificate)
    finally:
        watcher.close()


def search(
    game: Game,
    options: _native.Options,
    watcher: Callable[[float, int, str], bool] | None,
    certificate: Target | None = None,
) -> Solution:
    if certificate is None:
        played, interruption = _native.solve(native_game(game), options, watcher)
    else:
        try_out(certificate)
        (played, proof), interruption = _native.solve_certified(native_game(game), options, watcher)
        deliver(proof, certificate)
    if interruption is not None:
        vars(interruption)["result"] = Solution(played)
        raise interruption
    return Solution(played)


def respond(
    game: Game,
    prices: Prices,
    *,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    **rules: Unpack[Rules],
) -> Response:
    """What the follower does at these prices, one for each of the leader's items.

    `prices` is a list in the game's order; a dict, a series or a frame by name; an earlier result; or a file.
    `None` leaves an item not offered. The rules are those of `solve`.
    The optimal follower has a knapsack to solve, and raises `TimeoutError` or `MemoryError` at a limit.

    >>> respond(Game(20, [9, 8, 5, 3], [12, 11, 10, 4]), [0, 8.1, 0.1, 3.1]).payoff
    Fraction(47, 10)
    """
    options = _native.Options(time_limit=time_limit, memory_limit=memory_limit, **rules)
    return Response(_native.respond(native_game(game), in_order(game, prices, options), options))
