"""Games with price rules and segments, and prices that leave an item not offered."""

import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stackelsack as ss

FUND = ss.Item(50, 5, "fund", min_price=1, max_price=3.5)
PLAN = ss.Item(30, 2.4, "plan", prices=[1.49, Fraction(7, 3)])
BOND = ss.Item(60, 3.3, "bond")
BANK = ss.Game(100, [FUND, PLAN], [BOND])
CROWD = ss.Game(
    40,
    [FUND, PLAN],
    [BOND],
    segments=[
        ss.Segment(name="savers", count=120),
        ss.Segment(name="firms", count=8, capacity=400, leader=[ss.Item(80, 9), 30], follower=[]),
    ],
)
COLUMNS = {
    "name": ["fund", "plan"],
    "weight": [50, 30],
    "profit": [5, 2.4],
    "min_price": [1, None],
    "max_price": [3.5, None],
    "prices": [None, [1.49, Fraction(7, 3)]],
}


def test_rules_come_from_dicts_columns_and_frames():
    frame = pd.DataFrame(COLUMNS)
    records = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]
    for leader in (COLUMNS, records, frame, BANK.leader):
        assert ss.Game(100, leader, [BOND]) == BANK
    rival = pd.DataFrame([{"name": "bond", "owner": "F", "weight": 60, "profit": 3.3}])
    assert ss.Game.from_frame(pd.concat([frame.assign(owner="L"), rival]), 100) == BANK
    arrays = pd.DataFrame({"owner": "L", "weight": [1, 2], "prices": [np.array([100, 200]), []]})
    assert [item.prices for item in ss.Game.from_frame(arrays, 5).leader] == [(100, 200), None]


def test_segments_come_from_dicts_columns_and_frames():
    columns = {"name": ["a", "b"], "count": [3, None], "capacity": [7, 9]}
    frame = pd.DataFrame(columns)
    meant = [ss.Segment(name="a", count=3, capacity=7), ss.Segment(name="b", capacity=9)]
    by_name = {"a": {"count": 3, "capacity": 7}, "b": ss.Segment(capacity=9)}
    for segments in (
        meant,
        columns,
        by_name,
        frame,
        frame.set_index("name"),
        frame.rename(columns={"name": "segment"}),
    ):
        game = ss.Game(leader=[5], segments=segments)
        assert (game.segments, game.shared_capacity) == (meant, None)
    assert game.segment_games == [ss.Game(7, [5]), ss.Game(9, [5])]


def test_a_frame_of_the_example_is_the_example(root):
    frame = pd.read_csv(root / "examples/clients.csv")
    for table in (frame, frame.set_index("segment"), frame.convert_dtypes()):
        assert ss.Game.from_frame(table) == ss.read(root / "examples/clients.json")


@pytest.mark.parametrize("game", [BANK, CROWD])
def test_games_and_results_survive_a_pickle_and_their_repr(game):
    result = ss.respond(game, [None, 1.49], step=0.05, ties="against")
    for thing in (game, result, game.leader, game.segments):
        assert pickle.loads(pickle.dumps(thing)) == thing
    assert eval(repr(game), {**vars(ss), "Fraction": Fraction}) in {game}
    assert ss.verify(game, result) and not ss.verify(game.with_capacity(41), result)


def test_pickles_of_format_2_still_load():
    bank, crowd, solution, response = pickle.loads(Path(__file__).with_name("format-2.pickle").read_bytes())
    assert (bank, crowd, solution.game, response.game) == (BANK, CROWD, BANK, CROWD)
    assert (solution.value, response.payoff) == (Fraction("3.15"), Fraction("385.28"))


def test_pickles_of_the_smaller_types_still_load():
    saved = Path(__file__).with_name("format-2-parts.pickle").read_bytes()
    item, segment, swept, verification, results = pickle.loads(saved)
    assert item == ss.Item(30, 2.4, "plan", prices=[1.49, 1.99])
    assert segment == ss.Segment(name="savers", count=120, capacity=40)
    assert swept == ss.sweep(BANK, item="bond", profits=[3.3, 3.4], step=0.01) and swept.to_json()
    assert verification.holds and "Verification(" not in str(verification)
    assert list(results.to_frame().status) == ["optimal", "error"]


def test_none_leaves_an_item_not_offered(tmp_path):
    (tmp_path / "prices.csv").write_text("name,price\nplan,1.49\nfund,-\n")
    first = ss.respond(BANK, [None, 1.49])
    assert first.payoff == Fraction("0.91")
    by_name = {"plan": 1.49, "fund": None}
    for prices in (
        by_name,
        pd.Series(by_name, dtype=object),
        first,
        first.prices,
        first.to_frame(),
        tmp_path / "prices.csv",
    ):
        assert ss.respond(BANK, prices) == first
    assert ss.read_prices(BANK, tmp_path / "prices.csv") == [None, Fraction("1.49")]
    with pytest.raises(ValueError, match="empty"):
        ss.respond(BANK, pd.Series({"plan": 1.49, "fund": np.nan}))


def test_every_function_takes_the_rules():
    game = ss.Game(4, [ss.Item(4, 9)], [4])
    for rules, value in [
        ({"step": 1}, 5),
        ({"step": 1, "ties": "against"}, 4),
        ({"step": 1, "ending": 0.25}, 4.75),
    ]:
        solution = ss.solve(game, follower="optimal", **rules)
        assert (
            solution.value == ss.respond(game, solution.prices, follower="optimal", **rules).payoff == value
        )
        assert ss.sweep(game, [4], follower="optimal", **rules).points[0].value == value
        assert ss.solve_many([game], follower="optimal", **rules)[0].value == value


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (
            lambda: ss.Game(1, [ss.Item(1, name="a", min_price=3, max_price=2)]),
            ValueError,
            '"a": min_price 3',
        ),
        (lambda: ss.Game(1, [], [ss.Item(1, step=1)]), ValueError, "follower item 1, F1"),
        (lambda: ss.Game(1, [{"weight": 1, "maxprice": 1}]), ValueError, "max_price"),
        (lambda: ss.Game(1, [{"weight": 1, "prices": 2}]), TypeError, "leader item 1, prices"),
        (lambda: ss.Game(1, [ss.Item(1, prices=["2"])]), TypeError, "leader item 1, prices"),
        (lambda: ss.Game(leader=[1]), TypeError, "capacity"),
        (lambda: ss.Game(leader=[1], segments=[{"name": "a"}]), ValueError, '"a": it has no capacity'),
        (lambda: ss.Game(1, [1], segments=[{"count": -2.5}]), ValueError, "segment 1: count"),
        (lambda: ss.Game(1, [1], segments=[{"count": 0}]), ValueError, "above 0"),
        (lambda: ss.Game(1, [1], segments=[{"leader": [1, 2]}]), ValueError, "has 2 items"),
        (lambda: ss.Game(1, [1], segments=[{"size": 2}]), ValueError, "not a key of a segment"),
        (lambda: ss.Game(1, [1], segments=[(2, 3)]), TypeError, "not a segment"),
        (lambda: ss.Game(1, [1], segments=[]), ValueError, "empty"),
        (lambda: ss.solve(BANK, ending=0.99), ValueError, "needs a step"),
        (lambda: ss.solve(BANK, step=0), ValueError, "above 0"),
        (lambda: ss.solve(BANK, ties="follower"), ValueError, "against"),
        (lambda: ss.respond(BANK, [4, 1.49]), ValueError, '"fund" cannot cost 4'),
    ],
)
def test_mistakes_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
