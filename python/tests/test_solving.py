import pickle
from fractions import Fraction

import pytest

import stackelsack as ss


def test_the_papers_example_is_worth_five(paper):
    result = ss.solve(paper, time_limit=10)
    assert (result.status, result.value, result.bound) == ("optimal", 5, 5)
    assert result.payoff == Fraction("4.9999997") == ss.respond(paper, result.prices).payoff
    assert all(type(number) is Fraction for number in [result.value, *result.prices])
    assert repr(result).startswith("Solution(status='optimal', value=5, payoff=4.9999997")
    assert str(result).startswith("Value 5, proved optimal.")


def test_the_rules_reach_the_solver():
    game = ss.Game(10, [1], [20])
    assert ss.solve(game, model="revenue").value == 10
    assert ss.solve(game, model="constraint", algorithm="paper").value == 9
    result = ss.solve(game, follower="optimal", no_subsidy=True, threads=1, memory_limit="100MB")
    assert (result.value, result.follower, result.no_subsidy) == (1, "optimal", True)


def test_the_tolerance_sets_the_length_of_the_prices(paper):
    assert ss.solve(paper, tolerance=0.5).payoff == Fraction("4.7")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": "cost"}, "write one of objective, constraint, revenue"),
        ({"no_subsidy": True, "model": "revenue"}, "needs the objective model"),
        ({"tolerance": 0}, "above 0"),
        ({"time_limit": float("nan")}, "write seconds"),
        ({"memory_limit": -5}, "is not a size"),
        ({"threads": -1}, "use 1 or more"),
    ],
)
def test_bad_options_get_the_commands_message(paper, options, words):
    with pytest.raises(ValueError, match=words):
        ss.solve(paper, **options)


def test_bad_prices_and_games_are_refused(paper):
    with pytest.raises(ValueError, match="4 items but there are 1 prices"):
        ss.respond(paper, [1])
    with pytest.raises(TypeError, match="price 2"):
        ss.respond(paper, [1, "2", 1, 1])
    with pytest.raises(TypeError, match="is not a game"):
        ss.solve("game.json")


def test_a_time_limit_gives_prices_and_a_bound(endless):
    result = ss.solve(endless, time_limit=0.1)
    assert result.status == "time_limit"
    assert 0 < result.payoff <= result.value < result.bound
    assert pickle.loads(pickle.dumps(result)) == result


def test_ctrl_c_interrupts_a_search_and_keeps_its_best(endless, ctrl_c_after):
    # The timer is a Python thread, so it only fires if the search has released the GIL.
    ctrl_c_after(0.3)
    with pytest.raises(KeyboardInterrupt) as interrupt:
        ss.solve(endless, time_limit=60)
    assert interrupt.value.result.status == "interrupted"


@pytest.mark.parametrize("follower", ["greedy", "fractional", "optimal"])
def test_results_pickle_whole(follower):
    game = ss.generate("market", items=12, range=100, seed=1)
    solution = ss.solve(game, model="constraint", follower=follower)
    for result in (solution, ss.respond(game, solution.prices, model="constraint", follower=follower)):
        copy = pickle.loads(pickle.dumps(result))
        assert (type(copy), copy, copy.items, copy.payoff) == (
            type(result),
            result,
            result.items,
            result.payoff,
        )


def test_a_frame_of_the_result_reads_back_as_the_game(paper):
    frame = ss.solve(paper).to_frame()
    assert list(frame.packed) == [0, 1, 1, 1, 0, 0, 0, 1]
    assert frame.earns.sum() == Fraction("4.9999997")
    assert ss.solve(ss.Game.from_frame(frame, capacity=20)).value == 5
    assert ss.solve(paper).to_frame(floats=True).price.dtype == float


def test_a_notebook_shows_names_as_text():
    html = ss.solve(ss.Game(5, [ss.Item(3, name="<script>&")], [4]))._repr_html_()
    assert "<svg" in html and "<table>" in html
    assert "&lt;script&gt;&amp;" in html and "<script>" not in html


def test_verify_finds_a_changed_result(paper, tmp_path):
    result = ss.solve(paper)
    assert ss.verify(paper, result)
    assert not ss.verify(paper.with_capacity(21), result)
    saved = tmp_path / "result.json"
    saved.write_text(result.to_json())
    assert ss.read_result(saved) == result
    saved.write_text(result.to_json().replace("4.9999997", "4.9999999"))
    assert "earn 4.9999997, not 4.9999999" in ss.verify(paper, saved).differences[0]


def test_a_sweep_has_the_value_at_each_capacity(paper):
    swept = ss.sweep(paper, range(0, 101, 20))
    assert [point.value for point in swept.points if point.capacity in (0, 20, 100)] == [0, 5, 25]
    assert pickle.loads(pickle.dumps(swept)) == ss.sweep(paper, "0..100:20")
    assert list(swept.to_frame().columns) == swept.to_csv().splitlines()[0].split(",")


def test_a_gap_ends_the_search_and_the_result_records_it(endless):
    result = ss.solve(endless, gap=0.5, time_limit=60)
    assert result.status == "within_gap" and 0 < result.gap == 1 - result.value / result.bound <= 0.5
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.gap, copy.nodes, copy.version) == (result.gap, result.nodes, ss.__version__)
    assert "optimality was not checked" in str(ss.verify(endless, result)).splitlines()[0]


def test_a_long_search_shows_progress_and_a_quick_one_none(endless, paper, capsys):
    ss.solve(paper)
    assert capsys.readouterr().err == ""
    ss.solve(endless, time_limit=1.6, threads=1)
    assert "gap" in capsys.readouterr().err


def test_a_sweep_keeps_its_points_after_an_error_or_ctrl_c(paper, endless, ctrl_c_after):
    with pytest.raises(ValueError, match="at capacity") as error:
        ss.sweep(paper, [20, -1])
    assert [point.value for point in error.value.result.points] == [5]
    ctrl_c_after(0.5)
    with pytest.raises(KeyboardInterrupt) as interrupt:
        ss.sweep(endless, [0, endless.capacity, 1], time_limit=60)
    assert [point.status for point in interrupt.value.result.points] == ["optimal", "interrupted"]
