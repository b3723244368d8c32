import pickle
from fractions import Fraction

import pandas as pd
import pytest

import stackelsack as ss

TEAS = [
    ss.Item(2, 4, "tea", one_of="tea", today=2.99, required=True),
    ss.Item(3, 7, "more tea", one_of="tea", today=5.99),
]
RIVAL = ss.Item(3.49, 4, "chai", one_of="tea")
LINK = ss.Link("more tea", "<=", "tea", times=2, plus=-0.1)


@pytest.fixture
def shop():
    return ss.Game(50, TEAS, [RIVAL], links=[LINK], model="constraint", step=0.01, min_rate=1)


def test_a_game_carries_its_rules_and_keywords_outrank_them(shop):
    assert (ss.respond(shop, [3, 5]).model, ss.respond(shop, [3, 5]).payoff) == ("constraint", 2)
    assert ss.respond(shop, [3, 5], model="objective").model == "objective"
    assert shop.settings == {"model": "constraint", "step": Fraction("0.01"), "min_rate": 1}
    with pytest.raises(ValueError, match="break the link"):
        ss.respond(shop, [2, 5])


def test_a_shop_is_solved_beside_today(shop):
    best = ss.solve(shop)
    # At 6.10 the larger pack is still better value than the rival's: 7 / 6.1 > 4 / 3.49.
    assert (best.status, best.value, best.prices[1]) == ("optimal", Fraction("3.1"), Fraction("6.1"))
    assert best.baseline.response.payoff == Fraction("0.99") and "link" in best.baseline.broken_rule
    assert list(best.to_frame().today[:2]) == [Fraction("2.99"), Fraction("5.99")]
    assert ss.solve(shop, today=[3, 5], max_changes=0).value == 2
    assert ss.solve(shop, today=[3, 5], within="10%").value == Fraction("2.5")
    assert ss.verify(shop, best)


def test_a_market_pickles_and_saves_whole(shop, tmp_path):
    scenarios = ss.Game(
        leader=TEAS,
        segments=[ss.Segment(count=0.25, capacity=5, min_rate=2), ss.Segment(count=0.75, capacity=9)],
        ending=[0.49, 0.95],
        step=1,
        within="150%",
    )
    for game in shop, scenarios:
        game.to_json(tmp_path / "game.json")
        assert pickle.loads(pickle.dumps(game)) == game == ss.read(tmp_path / "game.json")
        result = ss.solve(game)
        assert pickle.loads(pickle.dumps(result)) == result
    assert [segment.count for segment in scenarios.segments] == [Fraction(1, 4), Fraction(3, 4)]
    assert (shop.links[0].times, shop.leader[0].required, shop.follower[0].one_of) == (2, True, "tea")


def test_each_sheet_may_be_a_frame_or_a_file(tmp_path):
    ss.template(tmp_path / "shop.xlsx")
    game, sheets = ss.read(tmp_path / "shop.xlsx"), pd.read_excel(tmp_path / "shop.xlsx", sheet_name=None)
    assert ss.Game.from_frames(sheets) == game and len(game.links) == 2
    for name, frame in sheets.items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    others = [tmp_path / f"{name}.csv" for name in sheets if name != "Products"]
    assert ss.read(tmp_path / "Products.csv", tables=others) == game
    with pytest.raises(FileExistsError):
        ss.template(tmp_path / "shop.xlsx")


def test_bad_rules_name_their_place():
    for keywords, problem in [
        ({"links": [{"item": "tee", "is": "<=", "of": "tea"}]}, "link 1: the leader has no item"),
        ({"links": [{"item": "tea", "of": "tea"}]}, "link 1: a link needs"),
        ({"within": 10}, "within: .* write 10%"),
        ({"max_changes": -1}, "max_changes"),
    ]:
        with pytest.raises(ValueError, match=problem):
            ss.Game(9, TEAS, **keywords)
    with pytest.raises(ValueError, match="needs today's prices"):
        ss.solve(ss.Game(9, [1]), within=0.1)
