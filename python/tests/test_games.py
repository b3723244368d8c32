import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import stackelsack as ss


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        Decimal("0.1"),
        Decimal("1E-1"),
        Fraction(1, 10),
        np.float64(0.1),
        np.float32(0.1),
        np.float16(0.1),
    ],
)
def test_every_kind_of_number_is_taken_as_it_prints(tenth):
    game = ss.Game(tenth, [tenth], [ss.Item(1, tenth)])
    assert (game.capacity, game.leader[0].weight, game.follower[0].profit) == (Fraction(1, 10),) * 3


@pytest.mark.parametrize("container", [np.array, pd.Series])
def test_arrays_and_series_keep_their_digits(container):
    game = ss.Game(1, container([0.1, 2.5], dtype="float32"), container([2**63 + 1], dtype="uint64"))
    assert game == ss.Game(1, [Fraction(1, 10), Fraction(5, 2)], [2**63 + 1])


def test_thirds_stay_exact():
    game = ss.Game(
        Fraction(20, 3), [Fraction(w, 3) for w in (9, 8, 5, 3)], [Fraction(w, 3) for w in (12, 11, 10, 4)]
    )
    assert pickle.loads(pickle.dumps(ss.solve(game))).value == Fraction(5, 3)


def test_items_can_be_dicts_or_columns():
    expected = ss.Game(9, [ss.Item(4, 7, "a"), ss.Item(5, 6, "b")])
    columns = {"weight": np.array([4, 5]), "profit": [7, 6], "name": ["a", "b"]}
    assert ss.Game(9, columns) == ss.Game(9, pd.DataFrame(columns)) == expected
    assert ss.Game(9, pd.DataFrame(columns).to_dict("records")) == expected


@pytest.mark.parametrize(
    ("leader", "error", "words"),
    [
        ([1, -2], ValueError, "leader item 2, weight: -2 is negative"),
        ([float("nan")], ValueError, "leader item 1, weight"),
        ([ss.Item(1, float("inf"))], ValueError, "leader item 1, profit"),
        ([Decimal("NaN")], ValueError, "is not a number"),
        (np.array([np.inf], dtype="float32"), ValueError, "is not a number"),
        ([Decimal("1e999999999")], ValueError, "exponent"),
        ([10**40], ValueError, "10\\^36"),
        (["12"], TypeError, "a str is not a number"),
        ([None], TypeError, "leader item 1, weight"),
        ([True], TypeError, "a bool is not a number"),
        ([1j], TypeError, "a complex is not a number"),
        ([(3, 4)], TypeError, "write Item"),
        (np.ones((2, 2)), TypeError, "write Item"),
        ("123", TypeError, "is not a list"),
        (5, TypeError, "is not a list"),
        ([{"wieght": 1}], ValueError, "'wieght' is not a key"),
        ([{"profit": 1}], ValueError, "there is no weight"),
        ([ss.Item(1, name=7)], TypeError, "is not text"),
        ({"weight": [1, 2], "profit": [1]}, ValueError, "differ in length"),
    ],
)
def test_bad_items_are_refused_with_their_place(leader, error, words):
    with pytest.raises(error, match=words):
        ss.Game(10, leader)


def test_a_frame_is_read_by_the_rules_of_a_table():
    frame = pd.DataFrame(
        {
            "Name": ["a", "b", "c"],
            "Owner": ["F", "leader", "L"],
            "Cost": [0.1, 2, 3],
            "profit": [None, 5, np.nan],
        }
    ).set_index("Name")
    game = ss.Game.from_frame(frame, capacity=4, columns={"weight": "Cost"})
    assert game.leader == [ss.Item(2, 5, "b"), ss.Item(3, 3, "c")]
    assert game.follower == [ss.Item(Fraction(1, 10), Fraction(1, 10), "a")]


@pytest.mark.parametrize("weight", [np.nan, np.inf, -1, "heavy"])
def test_a_bad_cell_of_a_frame_is_named(weight):
    with pytest.raises(ValueError, match='row 2, column "weight"'):
        ss.Game.from_frame(pd.DataFrame({"owner": ["L", "F"], "weight": [1, weight]}), capacity=5)


def test_reads_files_with_the_commands_options(root, paper, tmp_path):
    assert ss.read(root / "examples/paper.json") == paper
    (tmp_path / "public.kp").write_text("2 10\n5 4\n6 7\n")
    game = ss.read(str(tmp_path / "public.kp"), leader="50%", capacity=8)
    assert game == ss.Game(8, [ss.Item(4, 5)], [ss.Item(7, 6)])
    with pytest.raises(FileNotFoundError, match="missing.json"):
        ss.read(tmp_path / "missing.json")


def test_generates_a_mixed_game_of_the_given_kinds():
    game = ss.generate(
        "mixed", items=8, weights="cents", profits="equal", leader_share=25, capacity_share=100
    )
    assert len(game.leader) == 2 and all(item.profit in (None, item.weight) for item in game.leader)
    assert game.capacity == sum(item.weight for item in [*game.leader, *game.follower])
    with pytest.raises(ValueError, match="leader_share"):
        ss.generate("mixed", leader_share=300)


def test_generates_the_partition_instances():
    assert ss.solve(ss.generate("partition-constraint", numbers=[1, 2, 3]), model="constraint").value == 1
    assert ss.solve(ss.generate("partition-constraint", numbers=[1, 1, 4]), model="constraint").value == 0
    with pytest.raises(ValueError, match="items"):
        ss.generate("uniform", items=-1)


def test_a_pickled_game_keeps_its_order_and_names():
    game = ss.Game.from_frame(pd.DataFrame({"name": ["x", None], "owner": ["F", "L"], "weight": [1, 2]}), 3)
    copy = pickle.loads(pickle.dumps(game))
    assert (copy, hash(copy)) == (game, hash(game))
    assert [row.name for row in ss.solve(copy).items] == ["x", "L1"]


def test_the_repr_reads_as_the_call_and_is_cut_when_long(paper):
    assert repr(paper) == "Game(capacity=20, leader=[9, 8, 5, 3], follower=[12, 11, 10, 4])"
    assert repr(ss.Game(0.5, range(1000))).endswith("6, 7, … 992 more], follower=[])")
