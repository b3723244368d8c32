"""HiGHS solves what `export` writes, and must get our values."""

import io
import random
from fractions import Fraction

import highspy
import pytest

import stackelsack as ss

MODELS = ["objective", "constraint", "revenue"]
HOSTILE = "x\nEnd\r\\ ENDATA\x1b\u2028é*" + "y" * 500


def optimum(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.setOptionValue("mip_rel_gap", 0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def assert_agrees(game, path, **rules):
    text = ss.export(game, path, **rules)
    value = ss.solve(game, threads=1, **rules).value
    assert optimum(path) == pytest.approx(float(value), abs=1e-5), f"{game!r} {rules}\n{text}"


def no_rule(_):
    return {}


def any_rule(rng):
    floor, width = Fraction(rng.randint(0, 8), 2), Fraction(rng.randint(0, 12), 2)
    band = rng.choice(
        [{}, {"min_price": floor}, {"max_price": width}, {"min_price": floor, "max_price": floor + width}]
    )
    listed = {"prices": [Fraction(rng.randint(0, 24), 2) for _ in range(rng.randint(1, 4))]}
    return rng.choice([band, band, listed, {"step": rng.choice([0.5, 2, 3])}])


def tiny_game(rng, rule):
    """Its numbers are so small that zeros and ties are common."""
    most = rng.choice([3, 6, 12])
    leader = [
        ss.Item(rng.randint(0, most), rng.randint(0, most), **rule(rng)) for _ in range(rng.randint(0, 4))
    ]
    follower = [ss.Item(rng.randint(0, most), rng.randint(0, most)) for _ in range(rng.randint(0, 4))]
    return ss.Game(rng.randint(0, 3 * most), leader, follower)


@pytest.mark.parametrize("rule", [no_rule, any_rule])
@pytest.mark.parametrize("model", MODELS)
def test_highs_gets_our_value_of_tiny_games(model, rule, tmp_path):
    rng = random.Random(1801)
    for _ in range(60):
        steps = rng.choice([{}, {}, {"step": 1}, {"step": 1, "ending": 0.75}, {"step": 0.1}])
        rules = {
            "ties": rng.choice(["leader", "against"]),
            "no_subsidy": model == "objective" and rng.random() < 0.3,
        }
        path = tmp_path / rng.choice(["model.lp", "model.mps"])
        assert_agrees(tiny_game(rng, rule), path, model=model, **rules, **steps)


@pytest.mark.parametrize("name", ["model.lp", "model.MPS"])
@pytest.mark.parametrize("model", MODELS)
def test_highs_gets_our_value_of_the_examples_and_a_market(model, name, root, tmp_path):
    files = ["paper.json", "bank.json", "bank-cap.json", "machine.json"]
    for game in [
        *(ss.read(root / "examples" / file) for file in files),
        ss.generate("market", items=14, range=100),
    ]:
        assert_agrees(game, tmp_path / name.lower(), model=model)
        assert ss.export(game, tmp_path / name, model=model) == (tmp_path / name.lower()).read_text()


def test_a_lone_segment_earns_for_all_its_followers(tmp_path):
    game = ss.Game(leader=[9, 8, 5, 3], follower=[12, 11, 10, 4], segments=[ss.Segment(count=7, capacity=20)])
    ss.export(game, tmp_path / "model.lp")
    assert optimum(tmp_path / "model.lp") == pytest.approx(35)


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
    assert "to 1e-9 or less" in ss.export(ss.Game(10**8 - 1, [3], [5]))


def test_the_format_comes_from_the_name_or_the_keyword(paper, tmp_path):
    stream = io.StringIO()
    assert ss.export(paper, stream, format="mps") == stream.getvalue()
    assert stream.getvalue().endswith("ENDATA\n")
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
        (ss.Game(Fraction(1, 10**400), [Fraction(1, 10**400)]), {}, "too small for a float"),
    ]:
        with pytest.raises(ValueError, match=reason):
            ss.export(game, **keywords)
