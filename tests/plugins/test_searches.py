import itertools
import os
import random
import signal
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import evenhand
import oracle
from evenhand_plugins.bundles import Trim
from evenhand_plugins.search import enumeration, search
from evenhand_plugins.search.exchanges import Exchanges, FloatTable
from evenhand_plugins.search.goals import Deadline, Goal
from evenhand_plugins.search.matching import cheapest_assignment
from evenhand_plugins.search.nash import product_exceeds_one
from evenhand_plugins.search.ratios import least_ratio_reaching

SEEDS = int(os.environ.get("EVENHAND_TEST_SEEDS", "60"))
HARD = ["paper-goods-2", "paper-chores-2", "whole-weights-3", "same-ranking-no-wefx"]


@pytest.fixture(params=["enumeration", "solver", "local search and solver"])
def engine(request, monkeypatch):
    """Send small instances down the paths that large ones take."""
    if request.param != "enumeration":
        monkeypatch.setattr(enumeration, "MOST_CELLS", 0)
        monkeypatch.setattr(search, "_FIRST_STEPS", 10)
    if request.param == "solver":
        monkeypatch.setattr(search, "suits_local_search", lambda instance: False)


def instances(kind=None, weights=oracle.SMALL_WEIGHTS):
    for seed in range(SEEDS):
        yield oracle.random_instance(seed, kind, (2, 3), (1, 5), weights, rules=seed % 3 == 0)
    yield from (i for i in map(evenhand.example, HARD) if kind in (None, i.kind))


def solved(instance, name):
    result = evenhand.solve(instance, name, time_limit=60)
    assert result.optimal and not result.stopped and not result.broken_claims
    assert all(finding.proved for finding in result.findings)
    owners = tuple(result.allocation.owners.tolist())
    assert owners in oracle.legal_allocations(instance)
    return owners


def assert_best(instance, name, key):
    best = max(key(instance, owners) for owners in oracle.legal_allocations(instance))
    assert key(instance, solved(instance, name)) == best, (instance.values, instance.weights)


def fairness(instance, owners):
    wef, wefx, wef1 = (oracle.grade(instance, owners, name) for name in ("wef", "wefx", "wef1"))
    return wef1, wefx if wef1 == 1 else 0, wef == 1


def test_auto_is_fairest_then_most_efficient(engine):
    def key(instance, owners):
        level = fairness(instance, owners)
        return level, oracle.efficiency(instance, owners) if level[0] else None

    for instance in instances():
        assert_best(instance, "auto", key)


def test_best_wefx_finds_the_best_factor(engine):
    for instance in instances(weights=oracle.ANY_WEIGHTS):
        assert_best(instance, "best-wefx", lambda i, owners: oracle.grade(i, owners, "wefx"))


def test_max_nash_finds_the_greatest_product(engine):
    for instance in instances("goods"):
        assert_best(instance, "max-nash", oracle.efficiency)


def test_max_nash_keeps_its_guarantees_at_any_weights(engine):
    for instance in instances("goods", oracle.ANY_WEIGHTS):
        owners = solved(instance, "max-nash")
        assert oracle.is_pareto_optimal(instance, owners)
        assert instance.has_rules or oracle.weak_factor(instance, owners) == 1


def test_leximin_helps_the_worst_off_first(engine):
    for instance in instances(weights=oracle.ANY_WEIGHTS):
        assert_best(instance, "leximin", oracle.leximin_key)


def test_pareto_agrees_with_enumeration(engine):
    answers = Counter()
    for seed, instance in enumerate(instances()):
        legal = oracle.legal_allocations(instance)
        for owners in random.Random(seed).choices(legal, k=4):
            verdict = evenhand.check(instance, owners, "pareto", time_limit=60)
            assert verdict.holds is oracle.is_pareto_optimal(instance, owners)
            answers[verdict.holds] += 1
            if not verdict.holds:
                better = tuple(verdict.witness.allocation.owners)
                assert better in legal and oracle.dominates(instance, better, owners)
    assert min(answers[True], answers[False]) > 20


def test_wmms_agrees_with_enumeration(engine):
    for seed, instance in enumerate(instances(weights=oracle.ANY_WEIGHTS)):
        owners = oracle.random_owners(instance, seed)
        verdict = evenhand.check(instance, owners, "wmms", time_limit=60)
        assert verdict.factor == oracle.maximin_factor(instance, owners)
        assert verdict.holds is (verdict.factor == 1)


def large(kind="goods", agents=12, items=40):
    values = np.random.default_rng(1).integers(1, 1000, (agents, items))
    return getattr(evenhand, kind)(values, range(1, agents + 1))


@pytest.mark.parametrize("notion", ["pareto", "wmms"])
def test_slow_notions_say_unknown_when_out_of_time(notion):
    instance = evenhand.goods([[3, 2, 2], [3, 2, 2]])
    assert evenhand.check(instance, [0, 1, 1], notion, time_limit=0).holds is None


@pytest.mark.parametrize("name", ["auto", "best-wefx", "max-nash", "leximin"])
def test_no_time_gives_a_division_and_no_proof(name):
    result = evenhand.solve(evenhand.example("goods-4"), name, time_limit=0)
    assert result.stopped and not result.optimal
    assert result.findings and not any(finding.proved for finding in result.findings)
    assert evenhand.check(result.instance, result.allocation, "wef1").holds


def test_ctrl_c_gives_the_best_so_far():
    presses = [signal.SIGINT]
    result = evenhand.solve(
        large(), time_limit=600, progress=lambda _: presses and signal.raise_signal(presses.pop())
    )
    assert result.stopped and not result.broken_claims
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_auto_says_what_it_proved():
    result = evenhand.solve(evenhand.example("same-ranking-no-wefx"))
    assert [finding.text for finding in result.findings] == [
        "There is no division without any envy.",
        "There is no division that is fair up to any item (WEFX).",
        "There is no WEF1 division with a better WEFX factor than 35/36 ≈ 0.9722.",
        "There is no division that passes the same checks and that people like better overall.",
    ]


def test_auto_says_when_rules_put_wef1_out_of_reach():
    pinned = {f"Item {number}": "Agent 1" for number in (1, 2, 3)}
    result = evenhand.solve(evenhand.goods([[5, 5, 5, 1]] * 2, pinned=pinned))
    assert result.allocation.bundles["Agent 2"] == ["Item 4"]
    assert "Within the rules, there is no division that is fair up to one item (WEF1)." in [
        finding.text for finding in result.findings
    ]


def test_a_hopeless_pair_does_not_excuse_unfairness_to_the_rest():
    banned = [("Agent 3", f"Item {number}") for number in range(1, 7)]
    result = evenhand.solve(evenhand.chores([[1] * 6, [1] * 6, [1] * 6], forbidden=banned))
    assert [len(bundle) for bundle in result.allocation.bundles.values()] == [3, 3, 0]


@pytest.mark.parametrize("kind", ["goods", "chores"])
def test_more_people_than_items_is_settled_by_counting(kind):
    result = evenhand.solve(large(kind, 1200, 6), time_limit=600)
    assert result.optimal and not result.stopped
    assert evenhand.check(result.instance, result.allocation, "wefx").holds


def test_a_finished_search_repeats_and_has_a_short_trace():
    first, second = (
        evenhand.solve(large("chores", 4, 12), trace=True, time_limit=600) for _ in "ab"
    )
    assert first.trace.steps == second.trace.steps
    assert len(first.trace.steps) < 30


def test_a_small_ratio_stands_in_for_any_target():
    targets = [Fraction(p, q) for p in range(14) for q in range(1, 14)]
    for target, bound, strict in itertools.product([*targets, 10**9], (1, 4, 9), (False, True)):
        top, bottom = least_ratio_reaching(Fraction(target), bound, strict)
        for a, b in itertools.product(range(bound + 1), range(1, bound + 1)):
            assert (a * bottom >= b * top) is (a > target * b if strict else a >= target * b)


def test_huge_products_are_compared_exactly():
    huge = 10**30
    assert not product_exceeds_one(Counter({6: huge, 2: -huge, 3: -huge}))
    assert product_exceeds_one(Counter({6: huge + 1, 2: -huge, 3: -huge}))
    assert product_exceeds_one(Counter({huge + 1: 1, huge: -1}))
    assert not product_exceeds_one(Counter({huge + 1: -1, huge: 1}))


@pytest.mark.parametrize("kind", ["goods", "chores"])
@pytest.mark.parametrize("trim", Trim)
def test_predicted_excess_matches_making_the_exchange(kind, trim):
    instance = large(kind, 4, 7)
    table, owners = FloatTable(instance), np.array([0, 0, 0, 1, 1, 1, 2])
    state = Exchanges(table, owners, [Goal(trim)])
    given, taken = state.candidates(0, np.random.default_rng(0))
    for g, t, predicted in zip(given, taken, state.excess_after(given, taken), strict=True):
        after = Exchanges(table, owners, [Goal(trim)])
        after.exchange(g, t)
        bystanders = [agent for agent in range(4) if agent not in (0, state.slots[t])]
        excess = after.excess()
        assert predicted == pytest.approx(excess.sum() - excess[bystanders][:, bystanders].sum())


def test_the_cheapest_assignment_agrees_with_enumeration():
    for seed in range(100):
        source = np.random.default_rng(seed)
        rows = source.integers(1, 5)
        costs = source.integers(0, 6, (rows, source.integers(rows, 6))).astype(float)
        chosen = cheapest_assignment(costs, Deadline(60))
        orders = itertools.permutations(range(costs.shape[1]), int(rows))
        assert len(set(chosen)) == rows
        assert costs[range(rows), chosen].sum() == min(costs[range(rows), o].sum() for o in orders)
