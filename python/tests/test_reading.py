import warnings
from fractions import Fraction

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import stackelsack as ss

PRICES = {"City lease": 1300.5, "retail note": 20.75, "Alpine fund": 900.25, "Harbour bond": 1400.5}


def test_an_assumption_warns_at_the_callers_line(awkward):
    with pytest.warns(ss.InputWarning, match='return-column.csv: took "return" for the profit') as caught:
        game = ss.read(awkward / "return-column.csv")
    assert (ss.solve(game).value, caught[0].filename) == (Fraction("3.3"), __file__)
    with pytest.warns(ss.InputWarning) as caught:
        ss.Game.from_frame(pd.DataFrame({"owner": ["L"], "weight": [1], "risk": [2]}), 5)
    assert ['"risk"' in str(caught[0].message), "from the weights" in str(caught[1].message)] == [True, True]


def test_the_reading_options_reach_the_reader(awkward):
    assert (
        ss.solve(ss.read(awkward / "weight-first.txt", leader="50%", layout="weight-profit")).value == 15.25
    )
    assert len(ss.read(awkward / "products.xlsx", leader="Us", capacity=9).leader) == 16
    assert len(ss.read_all(awkward / "pisinger-original.csv", leader="50%")) == 2
    game = ss.read(awkward / "offers.json")
    assert ss.read_all(awkward / "offers.json") == [game]
    assert (
        ss.respond(game, ss.read_prices(game, awkward / "prices-decimal-comma.txt", decimal="comma")).payoff
        == 160
    )


@pytest.mark.parametrize(
    "form",
    [
        dict,
        pd.Series,
        lambda prices: pd.Series(prices, dtype="float32"),
        lambda prices: pd.DataFrame({"price": prices}),
        lambda prices: pd.DataFrame({"name": list(prices), "price": list(prices.values())}),
        lambda prices: pd.Series({("us", name): price for name, price in prices.items()}),
        lambda prices: pd.Series(list(prices.values())[::-1], index=[2, 3, 5, 8]),
    ],
)
def test_prices_go_by_name_wherever_there_are_names(awkward, form):
    assert ss.respond(ss.read(awkward / "offers.json"), form(PRICES)).payoff == 160


def test_labels_that_are_no_names_are_refused_or_warned_of(awkward, paper):
    named = ss.read(awkward / "offers.json")
    with pytest.raises(ValueError, match='no item "a"'):
        ss.respond(named, pd.Series([1, 2, 3, 4], index=[*"abc", named.leader[0].name]))
    for game, index in [(named, list("abcd")), (paper, list("abcd")), (paper, [3, 2, 1, 0])]:
        with pytest.warns(ss.InputWarning, match="the game's order"):
            assert ss.respond(game, pd.Series([1, 2, 3, 4], index=index)).prices == [1, 2, 3, 4]
    numbered = ss.Game(5, [ss.Item(1, name="20"), ss.Item(2, name="10")])
    assert ss.respond(numbered, pd.Series({10: 1, 20: 2})).prices == [2, 1]


def test_a_result_made_under_other_rules_warns(paper):
    result = ss.solve(paper, model="revenue")
    with pytest.warns(ss.InputWarning, match="other rules"):
        ss.respond(paper, result)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ss.respond(paper, result, model="revenue").payoff == result.payoff
        assert ss.respond(paper, result.to_frame(), model="revenue").payoff == result.payoff


ITEMS = pd.DataFrame({"owner": ["L", "L", "F"], "weight": [50, 30, 60], "profit": [5, 2.4, 3.3]})
NARROW = ITEMS.astype({"profit": "float32"})


@pytest.mark.parametrize(
    "frame",
    [
        NARROW,
        ITEMS.astype({"profit": "float16"}),
        ITEMS.astype({"profit": "Float32"}),
        ITEMS.astype({"profit": "float32[pyarrow]"}),
        pl.from_pandas(ITEMS),
        pl.from_pandas(NARROW),
        pa.Table.from_pandas(NARROW),
    ],
)
def test_every_kind_of_frame_has_its_floats_as_they_print(frame):
    game = ss.Game.from_frame(frame, capacity=100)
    assert game == ss.Game.from_frame(ITEMS, capacity=100)
    assert ss.solve(game, step=0.01).value == Fraction("4.64")
    assert [item.weight for item in ss.Game(9, frame["profit"]).leader] == [
        5,
        Fraction("2.4"),
        Fraction("3.3"),
    ]


def test_polars_serves_for_items_segments_and_prices():
    lists = pl.Series([[0.1, 0.2], None], dtype=pl.List(pl.Float32))
    leader = pl.DataFrame({"name": ["a", None], "weight": [1, 2], "prices": lists})
    game = ss.Game(leader=leader, segments=pl.DataFrame({"segment": ["x"], "capacity": [3]}))
    assert (game.leader[0].prices, game.segments[0].name) == ((Fraction(1, 10), Fraction(1, 5)), "x")
    prices = pl.DataFrame({"name": ["L2", "a"], "price": [1.0, 0.1]})
    assert ss.respond(game, prices).payoff == Fraction("1.9")


def test_what_a_frame_lacks_is_no_name_or_a_warning():
    assert ss.Game(9, pd.DataFrame({"name": ["a", None], "weight": [1, 2]})).leader[1].name is None
    people = pd.DataFrame({"name": ["savers", "firms"], "count": [120, None], "capacity": [40, 400]})
    with pytest.warns(ss.InputWarning, match="segment 2: no count"):
        assert [one.count for one in ss.Game(leader=[30], segments=people).segments] == [120, 1]


def test_a_games_floats_lose_their_noise_and_prices_do_not():
    game = ss.Game(60, [ss.Item(50, 5, max_price=2.3 * 1.5)], [ss.Item(60, 4.128)])
    assert ss.solve(game, step=0.05).value == Fraction("1.55")
    assert ss.respond(ss.Game(9, [5]), [2.3 * 1.5]).prices == [Fraction("3.4499999999999997")]


def test_a_game_shows_where_its_columns_came_from(awkward):
    assert 'profit    column "return", from row 1' in ss.read(awkward / "return-column.csv").show()
