import json
import random
from fractions import Fraction

import pytest

import evenhand
import oracle
from evenhand.extending.loading import registry

ALGORITHMS = list(registry().algorithms.entries)


def owners(instance, name, **parameters):
    result = evenhand.solve(instance, name, **parameters)
    assert not result.broken_claims
    return result.allocation.owners.tolist()


def instances(count=300, **shape):
    return (oracle.random_instance(seed, **shape) for seed in range(count))


def holds(notion, instance, allocation):
    return oracle.FACTORS[notion](instance, allocation) == 1


@pytest.mark.parametrize("x", [Fraction(1), Fraction(1, 2), Fraction(0), Fraction(2, 7)])
def test_weighted_picking_is_wef_x_one_minus_x(x):
    for instance in instances(kind="goods", items=(0, 12)):
        assert oracle.xy_factor(instance, owners(instance, "weighted-picking", x=x), x, 1 - x) == 1


def test_reverse_picking_is_1wef():
    for instance in instances(600, kind="chores", items=(0, 12)):
        assert holds("wef1", instance, owners(instance, "reverse-picking"))


def test_round_robin_is_wef1_for_equal_weights():
    for instance in instances(weights=[3], items=(0, 12)):
        assert holds("wef1", instance, owners(instance, "round-robin"))


def test_envy_cycle_is_wefx_for_identical_values():
    for varied in instances(kind="goods", items=(0, 10)):
        instance = evenhand.goods([varied.values[0]] * len(varied.agents), varied.weights)
        assert holds("wefx", instance, owners(instance, "envy-cycle"))


def test_envy_cycle_only_lets_the_first_unenvied_agent_pick():
    rotations = 0
    for r in map(random.Random, range(300)):
        # Cycles arise where people nearly agree.
        agents, common = r.randint(2, 4), r.choices(range(30), k=8)
        values = [[value + r.randint(0, 4) for value in common] for _ in range(agents)]
        instance = evenhand.goods(values, r.choices(range(1, 6), k=agents))
        trace, w = evenhand.solve(instance, "envy-cycle", trace=True).trace, instance.weights
        for count, step in enumerate(trace.steps):
            bundles = oracle.bundles_of(instance, trace.allocation_after(count).owners)
            seen = [
                [oracle.worth(instance, i, bundle) / w[j] for j, bundle in enumerate(bundles)]
                for i in range(len(w))
            ]
            free = [j for j in range(len(w)) if all(row[j] <= row[i] for i, row in enumerate(seen))]
            if step.line == 6:
                assert step.moves[0][1] == free[0]
            if step.line == 4:
                rotations += 1
                assert not free
    assert rotations > 10


@pytest.mark.parametrize("weights", [(1, 1), (1, 2), (3, 1), ("0.2", "0.8"), (1, 10**9)])
def test_cut_and_choose_is_wefx(weights):
    for varied in instances(150, kind="goods", agents=(2, 2), items=(0, 10)):
        instance = evenhand.goods(varied.values, weights)
        assert holds("wefx", instance, owners(instance, "cut-and-choose"))


def test_cut_and_choose_declines_other_ratios():
    with pytest.raises(evenhand.NotApplicableError, match="11 : 14"):
        evenhand.solve(evenhand.example("whole-weights-2"), "cut-and-choose")


def test_moving_knife_meets_its_factor_and_uses_every_case():
    last_lines = set()
    weights = [1, 2, 5, 20, 100, 10**9]
    for instance in instances(1500, kind="goods", agents=(2, 2), items=(1, 14), weights=weights):
        result = evenhand.solve(instance, "moving-knife", trace=True)
        factor = oracle.FACTORS["wefx"](instance, result.allocation.owners)
        larger = max(instance.weights) / sum(instance.weights)
        assert (2 * factor) ** 3 * len(instance.items) >= larger**3
        last_lines.add(result.trace.steps[-1].line)
    assert last_lines == {1, 6, 7, 8, 9}


def test_adjusted_winner_is_wef1_and_pareto_optimal():
    for instance in instances(kind="goods", agents=(2, 2), items=(0, 6)):
        allocation = owners(instance, "adjusted-winner")
        assert holds("wef1", instance, allocation)
        assert oracle.is_pareto_optimal(instance, allocation)


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("rules", [False, True])
def test_a_trace_replays_to_the_untraced_result_and_keeps_the_rules(name, rules):
    ran = 0
    for instance in instances(120, items=(0, 6), rules=rules):
        if name in ("least-payment", "sealed-bids"):
            instance = evenhand.amend(instance, money=evenhand.Money())
        try:
            plain = evenhand.solve(instance, name)
        except evenhand.NotApplicableError:
            continue
        ran += 1
        trace = evenhand.solve(instance, name, trace=True).trace.to_json()
        holder = dict(move for step in trace["steps"] for move in step["moves"])
        replayed = {a: [i for i in instance.items if holder[i] == a] for a in instance.agents}
        assert replayed == plain.allocation.bundles
        assert not any(holder[item] == agent for agent, item in instance.forbidden)
        assert all(holder[item] == agent for item, agent in instance.pinned.items())
    assert ran > 0


def test_picking_claims_nothing_under_rules_and_others_decline():
    instance = evenhand.goods([[5, 4], [5, 4]], pinned={"Item 1": "Agent 2"})
    assert evenhand.solve(instance, "weighted-picking").claims == ()
    with pytest.raises(evenhand.NotApplicableError, match="pinned"):
        evenhand.solve(instance, "envy-cycle")


def test_ties_go_to_the_first_listed():
    assert owners(evenhand.goods([[1] * 6] * 2, [2, 1]), "weighted-picking") == [0, 1, 0, 0, 1, 0]


BEST_FACTORS = {
    "paper-goods-2": "4530495168499706/5759674775249769",
    "paper-goods-3": "323606797749979/407249731583317",
    "paper-chores-2": "5759674775249769/4530495168499706",
    "paper-chores-3": "1570820393249937/1294427190999916",
    "same-ranking-no-wefx": "35/36",
    "whole-weights-2": "35/44",
    "whole-weights-3": "4/5",
    "goods-4": "9/11",
    "chores-4": "45/44",
    "printed-chore-rule-fails": "1",
    "envy-cycle-fails-wef1": "1",
}


@pytest.mark.parametrize(("name", "factor"), BEST_FACTORS.items())
def test_the_known_best_factors_are_computed(name, factor):
    instance = evenhand.example(name)
    result = evenhand.solve(instance, "best-wefx")
    assert result.optimal
    assert evenhand.check(instance, result.allocation, "wefx").factor == Fraction(factor)


@pytest.mark.parametrize(
    ("example", "name", "expected", "factor"),
    [
        ("printed-chore-rule-fails", "chore-round-robin", [1, 0, 0, 1], "25/24"),
        ("envy-cycle-fails-wef1", "envy-cycle", [1, 1, 0, 0], "11/12"),
    ],
)
def test_the_known_failures_are_computed(example, name, expected, factor):
    instance = evenhand.example(example)
    assert owners(instance, name) == expected
    assert evenhand.check(instance, expected, "wef1").factor == Fraction(factor)


def test_the_examples_are_the_reference_cases(shared):
    cases = json.loads((shared / "cases.json").read_text())
    assert {case["name"]: case["best_wefx_factor"] for case in cases} == BEST_FACTORS
    for case in cases:
        expected = getattr(evenhand, case["kind"])(case["values"], case["weights"])
        bundled = evenhand.example(case["name"])
        for part in ("kind", "values", "weights"):
            assert getattr(bundled, part) == getattr(expected, part)
