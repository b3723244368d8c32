import io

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
