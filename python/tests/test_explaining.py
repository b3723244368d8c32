import io
import json
import pickle
from fractions import Fraction

import openpyxl
import pytest

import stackelsack as ss


@pytest.fixture
def clients(root):
    return ss.respond(ss.read(root / "examples/clients.json"), [3.01, 1.81, None], step=0.01)


def test_a_result_has_its_segments(clients):
    assert (clients.prices[2], clients.step, clients.ties) == (None, Fraction("0.01"), "leader")
    firms = clients.segments[2]
    assert (firms.name, firms.earns, firms.response.payoff) == ("firms", Fraction("8.85"), Fraction("0.59"))
    assert firms.packs == ["property fund", "private loan", "money market"]
    frames = clients.to_frame(), clients.to_frame(by_segment=True), clients.segments_frame()
    assert [(len(frame), frame.earns.sum()) for frame in frames] == [(n, clients.payoff) for n in (3, 17, 3)]
    assert pickle.loads(pickle.dumps(clients)) == clients != ss.respond(clients.game, clients.prices)


def test_a_frame_gives_its_prices_back(clients):
    for frame in (
        clients.to_frame(),
        clients.to_frame(floats=True, explain=True),
        clients.to_frame(by_segment=True),
    ):
        assert ss.respond(clients.game, frame).prices == clients.prices


def test_the_reasons_are_columns_of_the_frame(clients):
    explained = clients.explain()
    fund = explained.reasons[0]
    assert (fund.range, fund.rivals, fund.held_in, fund.high_segment) == (
        "[3, 181/60)",
        ["shares"],
        "families",
        "firms",
    )
    frame = clients.to_frame(explain=True, by_segment=True).set_index(["segment", "name"])
    assert list(frame.loc[("firms", "growth fund"), ["room_left", "low", "high_closed"]]) == [30, 3, False]
    assert set(frame.reset_index().columns) < set(explained.to_csv().splitlines()[0].split(","))
    assert "held by" in str(explained) and "held by" in explained._repr_html_()


def test_a_solution_says_what_its_rules_cost():
    game = ss.Game(2, [ss.Item(2, 11)], [1])
    assert ss.solve(game, follower="optimal", step=4).free_prices == ss.Comparison(value=10, bound=10)
    assert (ss.solve(game).free_prices, ss.solve(game).separate_lists) == (None, None)


def test_another_reader_opens_the_workbook(tmp_path):
    result = ss.respond(ss.Game(5, [ss.Item(2, 3, "=1+1"), ss.Item(1, 1, "007")]), [1.5, None])
    result.to_xlsx(tmp_path / "prices.xlsx")
    result.to_xlsx(opened := io.BytesIO())
    for source in (tmp_path / "prices.xlsx", opened):
        _, first, second = openpyxl.load_workbook(source)["items"].rows
        cells = [(cell.value, cell.data_type) for cell in (first[0], first[4], second[0], second[4])]
        assert cells == [("=1+1", "s"), (1.5, "n"), ("007", "s"), ("-", "s")]


def test_a_sweep_shows_what_todays_prices_earn():
    game = ss.Game(10, [ss.Item(10, 9, "fund")], [ss.Item(10, 4, "bond")])
    swept = ss.sweep(game, item="bond", profits="3..5", follower="optimal")
    assert swept.to_frame()[["profit", "value", "today"]].values.tolist() == [[3, 6, 5], [4, 5, 5], [5, 4, 0]]
    assert json.loads(swept.to_json())["today_prices"] == swept.today_prices == [4]
    assert [point.today for point in ss.sweep(game, [9, 10], today={"fund": 6}).points] == [0, 3]
    assert "today" not in ss.sweep(game, item="bond", weights=[1], today=False).to_frame()
    with pytest.raises(TypeError, match="weights or profits"):
        ss.sweep(game, [10], item="bond")
