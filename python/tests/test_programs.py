"""HiGHS, SCIP, CBC and GLPK solve what `export` writes, and must get our values."""

import io
import os
import random
import re
import warnings
from fractions import Fraction

import pytest
import solvers

import stackelsack as ss

MODELS = ["objective", "constraint", "revenue"]
HOSTILE = "x\nEnd\r\\ ENDATA\x1b\u2028é*" + "y" * 500
GAMES = int(os.environ.get("PROPTEST_CASES", "25"))
UNITS = [Fraction(1, 10**13), Fraction(1, 10**7), Fraction(1, 300), 7, 10**6, 10**12, 10**20]


@pytest.fixture(params=solvers.ALL)
def solver(request):
    return request.param


def values(solver, game, folder, **rules):
    """The game's value by each format, from the solver's optimum and what the header says of it."""
    for path in (folder / "model.lp", folder / "model.mps"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ss.RoundingWarning)
            text = ss.export(game, path, **rules)
        minus, times = re.search(r"value is (minus )?the optimum(?: times (\S+))?\.\n", text).groups()
        yield Fraction(solver(path)) * (-1 if minus else 1) * Fraction(times or 1)


def assert_agrees(solver, game, folder, unit=1, **rules):
    expected = float(ss.solve(game, threads=1, **rules).value / unit)
    found = [float(value / unit) for value in values(solver, game, folder, **rules)]
    assert found == pytest.approx([expected] * 2, abs=1e-4), f"{game!r} {rules}"


def no_rule(_):
    return {}


def any_rule(rng):
    floor, width = Fraction(rng.randint(0, 8), 2), Fraction(rng.randint(0, 12), 2)
    band = rng.choice(
        [{}, {"min_price": floor}, {"max_price": width}, {"min_price": floor, "max_price": floor + width}]
    )
    listed = {"prices": [Fraction(rng.randint(0, 24), 2) for _ in range(rng.randint(1, 4))]}
    return rng.choice([band, band, listed, {"step": rng.choice([0.5, 2, 3])}])


def tiny_game(rng, rule, weight_unit=1, profit_unit=1):
    """In these units its numbers are so small that zeros and ties are common."""
    most = rng.choice([3, 6, 12])

    def item(**rule):
        return ss.Item(rng.randint(0, most) * weight_unit, rng.randint(0, most) * profit_unit, **rule)

    leader = [item(**rule(rng)) for _ in range(rng.randint(0, 4))]
    follower = [item() for _ in range(rng.randint(0, 4))]
    return ss.Game(rng.randint(0, 3 * most) * weight_unit, leader, follower)


@pytest.mark.parametrize("rule", [no_rule, any_rule])
@pytest.mark.parametrize("model", MODELS)
def test_solvers_get_our_value_of_tiny_games(solver, model, rule, tmp_path):
    rng = random.Random(1801)
    for _ in range(GAMES):
        steps = rng.choice([{}, {}, {"step": 1}, {"step": 1, "ending": 0.75}, {"step": 0.1}])
        rules = {
            "ties": rng.choice(["leader", "against"]),
            "no_subsidy": model == "objective" and rng.random() < 0.3,
        }
        assert_agrees(solver, tiny_game(rng, rule), tmp_path, model=model, **rules, **steps)


@pytest.mark.parametrize("model", MODELS)
def test_solvers_get_our_value_in_very_small_and_very_large_units(solver, model, tmp_path):
    rng = random.Random(1802)
    for _ in range(GAMES):
        weight_unit, profit_unit = rng.choice(UNITS), rng.choice(UNITS)
        unit = profit_unit if model == "objective" else weight_unit
        steps = rng.choice([{}, {"step": Fraction(unit, 2)}])
        game = tiny_game(rng, no_rule, weight_unit, profit_unit)
        assert_agrees(solver, game, tmp_path, unit, model=model, **steps)


def scaled(capacity, leader, follower, unit=1):
    leader, follower = (
        [ss.Item(weight * unit, profit) for weight, profit in side] for side in (leader, follower)
    )
    return ss.Game(capacity * unit, leader, follower)


@pytest.mark.parametrize(
    ("game", "rules", "value"),
    [
        (ss.Game(10, [4, 0], [8]), {}, 0),
        (scaled(100, [(50, 5), (30, 2.4)], [(60, 3.3)]), {"step": 0.1}, 4.6),
        (
            scaled(21, [(3, 7), (11, 1), (2, 14)], [(2, 6), (10, 1), (9, 4), (1, 2)], Fraction(1, 10**7)),
            {},
            21,
        ),
        (
            scaled(11, [(11, 2), (7, 3)], [(3, 8), (6, 8), (5, 2), (6, 11)], 10**12),
            {"model": "revenue"},
            30e12 / 11,
        ),
    ],
)
def test_an_ordinary_optimum_is_the_value_or_in_mps_its_negative(solver, game, rules, value, tmp_path):
    for name, sign in [("model.lp", 1), ("model.mps", -1)]:
        ss.export(game, tmp_path / name, **rules)
        assert sign * solver(tmp_path / name) == pytest.approx(value, abs=1e-6, rel=1e-6)


@pytest.mark.parametrize("model", MODELS)
def test_solvers_get_our_value_of_the_examples_and_a_market(solver, model, root, tmp_path):
    files = ["paper.json", "bank.json", "bank-cap.json", "machine.json"]
    games = [ss.read(root / "examples" / file) for file in files]
    for game in [*games, ss.generate("market", items=14, range=100)]:
        assert_agrees(solver, game, tmp_path, model=model)


def test_a_lone_segment_earns_for_all_its_followers(tmp_path):
    game = ss.Game(leader=[9, 8, 5, 3], follower=[12, 11, 10, 4], segments=[ss.Segment(count=7, capacity=20)])
    assert list(values(solvers.highs, game, tmp_path)) == pytest.approx([35, 35])


@pytest.mark.parametrize(("name", "mark"), [("model.lp", "\\"), ("model.mps", "*")])
def test_names_stay_in_comments(name, mark, paper, tmp_path):
    game = ss.Game(20, [ss.Item(9, name=HOSTILE), 8, 5, 3], [ss.Item(12, name="a + b <= 3"), 11, 10, 4])
    named, plain = (ss.export(one, tmp_path / name).splitlines() for one in (game, paper))
    added = [line for line in named if line not in plain]
    assert [line[:9] for line in added] == [f'{mark} L1 is "', f'{mark} F1 is "']
    assert all(line.isascii() and line.isprintable() and len(line) <= 255 for line in named)


def test_the_header_says_what_is_approximated(paper):
    assert "miss by 0.001 or more.\n\\   This is APPROXIMATED" in ss.export(paper, model="revenue")
    assert "APPROXIMATED by the tie itself" in ss.export(paper)
    for model in MODELS:
        assert "APPROXIMATED" not in ss.export(paper, model=model, step=0.25)
    assert "tolerances" not in ss.export(paper)


def test_numbers_that_are_too_much_for_a_solver_warn():
    with pytest.warns(ss.RoundingWarning, match="to 1e-9 or less"):
        assert "to 1e-9 or less" in ss.export(ss.Game(10**8 - 1, [3], [5]))
    with pytest.warns(ss.RoundingWarning, match="multiply its optimum by 1e-10"):
        assert "+ 3000 sell_L1_last" in ss.export(ss.Game(5, [ss.Item(3, 3e-7)]))


def test_the_format_comes_from_the_name_or_the_keyword(paper, tmp_path):
    stream = io.StringIO()
    assert ss.export(paper, stream, format="mps") == stream.getvalue()
    assert stream.getvalue().endswith("ENDATA\n")
    assert ss.export(paper, tmp_path / "model.MPS") == stream.getvalue()
    (tmp_path / "model.MPS").unlink()
    for name, keywords, reason in [
        ("model.txt", {}, "says no format"),
        ("model.lp", {"format": "mps"}, "says lp"),
    ]:
        with pytest.raises(ValueError, match=reason):
            ss.export(paper, tmp_path / name, **keywords)
    assert not list(tmp_path.iterdir())


def test_other_games_are_refused(paper, root):
    for game, keywords, reason in [
        (paper, {"follower": "optimal"}, "solve with a certificate"),
        (paper, {"follower": "fractional"}, "greedy follower only"),
        (ss.read(root / "examples/clients.json"), {}, "several segments"),
        (ss.Game(5, [1] * 2000, [1] * 1001), {}, "2,000,000 pairs"),
        (
            ss.Game(1, [ss.Item(1, 1, prices=[Fraction(1, 10**400), 1])]),
            {"model": "revenue"},
            "too far apart",
        ),
    ]:
        with pytest.raises(ValueError, match=reason):
            ss.export(game, **keywords)
