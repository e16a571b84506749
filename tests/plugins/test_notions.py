import math
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand.engine.checking import judge

GOODS_ONLY = {"wef-xy", "wwef1"}


@pytest.mark.parametrize("notion", oracle.FACTORS)
@pytest.mark.parametrize("partial", [False, True])
def test_factor_and_witness_match_the_definition(notion, partial):
    failures = 0
    for seed in range(400):
        instance = oracle.random_instance(seed, "goods" if notion in GOODS_ONLY else None, (1, 5))
        owners = oracle.random_owners(instance, seed, lowest=-partial)
        verdict = judge(instance, evenhand.allocate(instance, owners, partial=True), notion, {})
        assert verdict.factor == oracle.FACTORS[notion](instance, owners), seed
        assert verdict.holds is (verdict.factor == 1)
        assert (verdict.witness is None) is verdict.holds
        if witness := verdict.witness:
            failures += 1
            assert verdict.factor == (witness.left / witness.right if witness.right else math.inf)
            assert witness.agent in verdict.text
    assert 20 < failures < 380


@pytest.mark.parametrize(("x", "y"), [(1, 0), (0, 1), (0, 0), ("1/3", "0.9"), ("1e-30", 1)])
def test_wef_xy_takes_any_parts(x, y):
    for seed in range(80):
        instance = oracle.random_instance(seed, "goods")
        owners = oracle.random_owners(instance, seed)
        expected = oracle.xy_factor(instance, owners, Fraction(x), Fraction(y))
        assert evenhand.check(instance, owners, "wef-xy", x=x, y=y).factor == expected


def test_a_witness_names_the_pair_the_item_and_both_sides():
    instance = evenhand.chores([[1, 5, 6, 7]] * 2, [3, 5], agents=["Ann", "Bo"], items=list("abcd"))
    verdict = evenhand.check(instance, {"Ann": ["b", "c"], "Bo": ["a", "d"]}, "wef1")
    assert verdict.witness == evenhand.Witness("Ann", "Bo", "c", Fraction(5, 3), Fraction(8, 5))
    assert verdict.text == (
        "Ann envies Bo, even with c set aside: as Ann sees it, their own chores cost 5, and Bo's, "
        "allowing for shares, 4.8."
    )


def test_a_difference_of_one_in_ten_to_the_eighteen_is_seen():
    instance = evenhand.goods([[10**18, 10**18 + 1]] * 2)
    assert evenhand.check(instance, [0, 1], "wef").factor == Fraction(10**18, 10**18 + 1)


@pytest.mark.parametrize(
    ("example", "enough", "too_much"),
    [("same-ranking-no-wefx", "35/36", "0.9723"), ("chores-4", "45/44", "1.0227")],
)
def test_thresholds_are_exact(example, enough, too_much):
    instance = evenhand.example(example)
    best = evenhand.solve(instance, "best-wefx").allocation
    assert evenhand.check(instance, best, "wefx", threshold=enough).holds is True
    assert evenhand.check(instance, best, "wefx", threshold=too_much).holds is False


def test_a_threshold_on_the_wrong_side_of_one_is_refused():
    with pytest.raises(evenhand.InputError, match="at least 1"):
        evenhand.check(evenhand.chores([[1]]), [0], "wefx", threshold=0.8)


def test_a_notion_for_goods_declines_chores():
    with pytest.raises(evenhand.NotApplicableError, match="judges goods"):
        evenhand.check(evenhand.chores([[1]]), [0], "wwef1")
