import io
import random
from fractions import Fraction

import pytest

import stackelsack as ss


@pytest.fixture
def market():
    return ss.generate("market", items=16, range=100)


@pytest.mark.parametrize("model", ["objective", "constraint", "revenue"])
def test_a_certificate_proves_the_bound_of_its_game(model, market, tmp_path):
    path = tmp_path / "market.proof"
    result = ss.solve(market, model=model, follower="optimal", certificate=path)
    assert (result.status, result.bound) == (
        "optimal",
        ss.solve(market, model=model, follower="optimal").value,
    )
    for certificate in (path, str(path), path.read_bytes()):
        checked = ss.verify(market, result, certificate=certificate)
        assert checked and not checked.unproved and "certificate proves" in str(checked)

    other = ss.generate("market", items=16, range=100, seed=1)
    checked = ss.verify(other, ss.solve(other, model=model, follower="optimal"), certificate=path)
    assert not checked and "another game" in checked.differences[0]


@pytest.mark.parametrize("model", ["objective", "constraint", "revenue"])
def test_our_own_result_holds_however_small_the_units(model, tmp_path):
    rng = random.Random(1801)
    for _ in range(30):
        unit = Fraction(1, rng.choice([1, 3, 100, 10**9]))
        items = [ss.Item(rng.randint(1, 9) * unit, rng.randint(0, 9) * unit) for _ in range(7)]
        game = ss.Game(rng.randint(5, 25) * unit, items[:4], items[4:])
        ties = rng.choice(["leader", "against"]) if model == "objective" else "leader"
        result = ss.solve(game, model=model, follower="optimal", ties=ties, certificate=tmp_path / "proof")
        assert ss.verify(game, result, certificate=tmp_path / "proof"), repr(game)
        assert result.payoff >= result.bound * Fraction(999_999, 10**6)


def test_ctrl_c_leaves_a_certificate_of_the_bound_so_far(ctrl_c_after, tmp_path):
    game = ss.generate("market", items=600, range=1000)
    ctrl_c_after(0.3)
    with pytest.raises(KeyboardInterrupt) as raised:
        ss.solve(game, follower="optimal", certificate=tmp_path / "proof", progress=False)
    assert raised.value.result.status == "interrupted"
    assert ss.verify(game, raised.value.result, certificate=tmp_path / "proof")


def test_what_cannot_work_is_refused_before_the_search(market, tmp_path):
    with pytest.raises(ValueError, match="optimal follower only"):
        ss.solve(market, certificate=tmp_path / "proof")
    assert not list(tmp_path.iterdir())
    endless = ss.generate("market", items=600, range=1000)
    for target, error in [
        (tmp_path / "missing/proof", FileNotFoundError),
        (True, TypeError),
        (io.BytesIO(), TypeError),
    ]:
        with pytest.raises(error):
            ss.solve(endless, follower="optimal", certificate=target)


def test_another_file_is_no_certificate(market):
    with pytest.raises(ValueError, match="no certificate: line 1"):
        ss.verify(market, ss.solve(market, follower="optimal"), certificate=b"{}")
