import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import evenhand
from evenhand import InputError, exact_text, format_factor, format_number, to_exact


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (0.1, Fraction(1, 10)),
        ("1/3", Fraction(1, 3)),
        (" 25% ", Fraction(1, 4)),
        ("1.5e3", 1500),
        (5e-324, Fraction(5, 10**324)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Decimal("0.30"), Fraction(3, 10)),
        ("9" * 50, 10**50 - 1),
        ("1e324", 10**324),
        (Fraction(1, 2**100), Fraction(1, 2**100)),
    ],
)
def test_numbers_are_exact_and_read_back_from_their_text(given, expected):
    assert to_exact(given) == expected == to_exact(exact_text(to_exact(given)))


@pytest.mark.parametrize(
    "given",
    ["", ".", "1/0", "1_000", "1e999999999", "1e325", "1e-325", "1" * 51, 10**400, None, [1]],
    ids=lambda given: str(given)[:12],
)
def test_other_numbers_are_refused(given):
    with pytest.raises(InputError):
        to_exact(given)


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.float16])
def test_a_float_array_means_the_decimals_that_it_prints_as(dtype):
    r = random.Random(0)
    for _ in range(200):
        places, size = r.randint(0, 17), 10 ** r.randint(-3, 4)
        array = np.array([[round(r.random() * size, places) for _ in "abc"] for _ in "ab"], dtype)
        expected = tuple(tuple(Fraction(str(value)) for value in row) for row in array)
        assert evenhand.goods(array).values == expected


def test_large_integers_beside_floats_are_not_rounded():
    assert evenhand.goods([[10**18 + 1, 0.5]]).values == ((10**18 + 1, Fraction(1, 2)),)
    frame = pd.DataFrame({"a": [10**18 + 1], "b": [0.5]})
    assert evenhand.goods(frame).values == ((10**18 + 1, Fraction(1, 2)),)


def test_sums_past_int64_do_not_overflow():
    assert evenhand.goods(np.full((1, 20), 10**18)).value(0) == 2 * 10**19


def test_every_shape_of_input_gives_the_same_instance():
    names = {"agents": ["Ann", "Bo"], "items": ["House", "Car"]}
    expected = evenhand.goods([[60, 0], [50, "2.5"]], [2, 1], **names)
    mapping = {"Ann": {"House": 60}, "Bo": {"Car": 2.5, "House": 50}}
    frame = pd.DataFrame([[60, 0], [50, 2.5]], index=names["agents"], columns=names["items"])
    assert evenhand.goods(mapping, {"Bo": 1, "Ann": 2}) == expected
    assert evenhand.goods(frame, pd.Series({"Bo": 1, "Ann": 2})) == expected
    assert evenhand.goods(frame.to_numpy(), np.array([2, 1]), **names) == expected
    assert isinstance(expected, evenhand.Instance)


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([[1, -2]], {}, "Item 2 for Agent 1: -2 is negative"),
        (np.array([[1, 2], [np.nan, 1]]), {}, "Item 1 for Agent 2: 'nan' is not a number"),
        (np.array([[np.inf]]), {}, "'inf' is not a number"),
        ({"Ann": {"car": "lots"}}, {}, "car for Ann: 'lots' is not a number"),
        ([[1, 2], [1]], {}, "row of Agent 2 has 1 value"),
        ([1, 2], {}, "Row 1 is not a list"),
        ([], {}, "no people"),
        ([[1], [1]], {"weights": [1, 0]}, "weight of Agent 2: it must be more than 0"),
        ([[1], [1]], {"weights": [1]}, "2 people, but 1 weight"),
        ({"Ann": [1]}, {"weights": {"Al": 1}}, "weight for Al, who is not"),
        ([[1], [1]], {"agents": ["Al", "Al"]}, "Two people are named 'Al'"),
        ([[1]], {"items": [" "]}, "Item 1 has no name"),
        ([[1]], {"forbidden": [("Agent 1", "Item 1")]}, "Item 1 is forbidden to everyone"),
        ([[1]], {"pinned": {"Ring": "Agent 1"}}, "'Ring', which is not an item"),
        (
            [[1], [1]],
            {"pinned": {"Item 1": "Agent 1"}, "forbidden": [("Agent 1", "Item 1")]},
            "Item 1 is both pinned",
        ),
        (np.broadcast_to(1, (10_001, 1)), {}, "10,001 people; the limit"),
        (np.broadcast_to(1, (10_000, 10**6)), {}, "values; the limit"),
    ],
)
def test_bad_input_is_named(values, options, message):
    with pytest.raises(InputError, match=message):
        evenhand.goods(values, **options)


def test_a_missing_cost_is_not_free():
    with pytest.raises(InputError, match="Bo has no cost for bins"):
        evenhand.chores({"Ann": {"bins": 1}, "Bo": {}})


@pytest.mark.parametrize(
    ("bundles", "message"),
    [
        ({"Agent 1": ["Item 1", "Item 2"], "Agent 2": ["Item 1"]}, "gives Item 1 twice"),
        ({"Agent 1": ["Item 1"]}, "gives Item 2 to nobody"),
        ({"Agent 1": ["Item 1", "Item 2", "Yacht"]}, "'Yacht', which is not an item"),
        ({"Zed": []}, "'Zed', who is not"),
        ({"Agent 1": "Item 1"}, "must be a list"),
        ([0, 2], "maps each person"),
    ],
)
def test_a_bad_allocation_is_named(bundles, message):
    with pytest.raises(InputError, match=message):
        evenhand.check(evenhand.goods([[1, 2], [3, 4]]), bundles, "wef")


def test_arrays_stay_read_only_and_apart_from_the_callers():
    source = np.array([[1, 2]])
    instance = evenhand.goods(source)
    source[0, 0] = 9
    for each in (instance, pickle.loads(pickle.dumps(instance))):
        assert each.values == ((1, 2),)
        with pytest.raises(ValueError, match="WRITEABLE"):
            each.scaled.setflags(write=True)


def test_rounding_never_hides_a_difference_or_flatters_a_factor():
    assert format_number(Fraction(100001, 100000), against=1) == "1.00001"
    assert format_number(Fraction(5, 3)) == "≈1.67"
    assert format_factor(1 - Fraction(1, 10**9)) == "≈ 0.9999"
    assert format_factor(1 + Fraction(1, 10**9)) == "≈ 1.0001"
    assert format_number(Fraction(10**300, 3)) == "≈3.333e299"
    assert format_factor(Fraction(1, 10**300)) == "1e-300"


def test_named_values_are_reordered_by_name_and_never_relabelled():
    named = {"Ann": {"house": 60, "car": 25}, "Bo": {"house": 50, "car": 30}}
    reordered = evenhand.goods(named, agents=["Bo", "Ann"], items=["car", "house"])
    assert reordered.values == ((30, 50), (25, 60))
    with pytest.raises(InputError, match="name their items"):
        evenhand.goods(named, items=["a", "b"])


def test_a_frames_weight_column_is_not_silently_an_item():
    with pytest.warns(evenhand.EvenhandWarning, match="'Weight' is read as an item"):
        evenhand.goods(pd.DataFrame({"Weight": [2, 1], "House": [6, 5]}))


def test_a_number_can_be_told_from_a_float():
    assert [evenhand.format_number(n, 2.5) for n in (7, 2.5, 2.5 + 2**-10)] == [
        "7",
        "2.5",
        "≈2.501",
    ]
