import warnings
from fractions import Fraction

import pandas as pd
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
