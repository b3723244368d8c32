import io
import json
import pickle
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest

import stackelsack as ss


@pytest.fixture
def on_a_tie():
    """The nearest float to a third lies below it, and loses the sale."""
    game = ss.Game(1, [ss.Item(1, 5)], [ss.Item(1, Fraction(1, 3))])
    return ss.respond(game, [Fraction(1, 3)], follower="optimal")


def test_a_frame_is_exact_and_reaches_excel_as_numbers(on_a_tie, tmp_path):
    frame = pickle.loads(pickle.dumps(on_a_tie.to_frame()))
    assert frame.price[0] == Fraction(1, 3) and frame.price[0] * 3 == 1
    frame[frame.owner == "leader"].to_excel(tmp_path / "prices.xlsx", index=False)
    _, row = openpyxl.load_workbook(tmp_path / "prices.xlsx").active.iter_rows()
    assert [cell.data_type for cell in row[2:]] == ["n"] * 5
    assert ",1/3," in frame.to_csv()


def test_every_exported_price_earns_the_payoff(on_a_tie, awkward, tmp_path):
    for result in [on_a_tie, ss.solve(ss.read(awkward / "thirds.json"), follower="optimal")]:
        result.to_frame().to_excel(tmp_path / "prices.xlsx")
        for prices in [
            result.to_frame(floats=True).price.dropna(),
            result.to_frame().price.astype(float).dropna(),
            pd.read_excel(tmp_path / "prices.xlsx").price.dropna(),
            pd.read_csv(io.StringIO(result.to_csv())).price.dropna(),
            [item["price"] for item in json.loads(result.to_json())["items"] if "price" in item],
        ]:
            assert abs(ss.respond(result.game, prices, follower="optimal").payoff - result.payoff) <= 1e-6


def test_prices_that_no_float_can_hold_warn():
    game = ss.Game(20 * 10**14, [w * 10**14 for w in (9, 8, 5, 3)], [w * 10**14 for w in (12, 11, 10, 4)])
    with pytest.warns(ss.RoundingWarning):
        ss.solve(game).to_frame(floats=True)


def test_a_workbook_warns_of_such_prices_and_keeps_them(tmp_path):
    game = ss.Game(20 * 10**9, [w * 10**9 for w in (9, 8, 5, 3)], [w * 10**9 for w in (12, 11, 10, 4)])
    result, path = ss.solve(game), tmp_path / "prices.xlsx"
    with pytest.warns(ss.RoundingWarning, match="2 prices"):
        result.to_xlsx(path)
    prices = [row[4].value for row in openpyxl.load_workbook(path).active.iter_rows(min_row=2, max_row=5)]
    assert prices == [0, "8000000000.0000001", 1e-7, "3000000000.0000001"]


def test_a_result_is_written_to_a_path_or_an_open_file(paper, tmp_path):
    result, path, stream = ss.solve(paper), tmp_path / "result.csv", io.StringIO()
    path.touch(0o600)
    result.to_csv(path)
    result.to_csv(stream)
    assert path.read_text() == stream.getvalue() == result.to_csv()
    assert path.stat().st_mode & 0o777 == 0o600
    with pytest.raises(FileNotFoundError, match="result.json"):
        result.to_json(tmp_path / "missing/result.json")


def test_exact_numbers_are_one_keyword_away(on_a_tie):
    assert "/" not in str(on_a_tie) and "14/3" in on_a_tie.to_text(exact=True)


def test_a_result_without_a_replay_knows_nothing_of_what_is_packed(tmp_path):
    saved = json.loads(ss.respond(ss.Game(5, [3], [4]), [0], follower="optimal").to_json())
    saved |= {"status": "time_limit", "value": 0, "bound": 3, "replayed": False}
    saved["items"] = [item | {"packed": None} for item in saved["items"]]
    (tmp_path / "result.json").write_text(json.dumps(saved))
    result = pickle.loads(pickle.dumps(ss.read_result(tmp_path / "result.json")))
    assert (result.replayed, [row.packed for row in result.items]) == (False, [None, None])
