"""The market algorithm, and the AnyPrice share."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from ortools.linear_solver import pywraplp

import evenhand
import oracle


def sparse_goods(seed, most_agents, most_items):
    random = np.random.default_rng(seed)
    shape = random.integers(1, most_agents + 1), random.integers(0, most_items + 1)
    values = random.integers(0, random.choice([2, 4, 30]), shape)
    return evenhand.goods(
        values * (random.random(shape) < random.choice([0.4, 1])), random.integers(1, 8, shape[0])
    )


def test_the_market_is_wef1_and_pareto_optimal_whatever_is_zero():
    lines = set()
    for seed in range(200):
        instance = sparse_goods(seed, 4, 5)
        result = evenhand.solve(instance, "market", trace=True)
        lines |= {step.line for step in result.trace.steps}
        owners, agents = result.allocation.owners, len(instance.agents)
        assert oracle.FACTORS["wef1"](instance, owners) == 1, seed
        everything = np.array(list(itertools.product(range(agents), repeat=len(owners))))
        worth = np.array([(everything == a) @ instance.scaled[a] for a in range(agents)]).T
        own = [instance.scaled[a, owners == a].sum() for a in range(agents)]
        assert not ((worth >= own).all(axis=1) & (worth > own).any(axis=1)).any(), seed
    assert lines == {1, 2, 3, 4, 5, 6}


def test_the_market_shows_its_prices():
    instance = evenhand.goods([[8, 4, 2], [2, 2, 1]], items=list("abc"))
    trace = evenhand.solve(instance, "market", trace=True).trace
    first, last = (trace.state_after(n).views["buys"].nodes[2:] for n in (1, len(trace.steps)))
    assert first == last == ("a at 8", "b at 4", "c at 2")
    assert trace.allocation_after(len(trace.steps)).bundles["Agent 2"] == ["b"]


def share_of(values, part):
    instance = evenhand.goods([values] * 2, [part, 1 - part])
    verdict = evenhand.check(instance, [1] * len(values), "aps", time_limit=3600)
    return 0 if verdict else verdict.witness.right


def test_known_anyprice_shares():
    assert share_of([2, 1, 1, 1, 0], Fraction(2, 5)) == 2
    assert share_of([65, 31, 31, 31, 23, 23, 23, 17, 11, 7, 7, 7, 5, 5, 5], Fraction(1, 3)) == 97


def has_lottery(values, part, worth):
    solver = pywraplp.Solver.CreateSolver("GLOP")
    bundles = [
        b for b in itertools.product((0, 1), repeat=len(values)) if np.dot(b, values) >= worth
    ]
    chances = [solver.NumVar(0, 1, "") for _ in bundles]
    for item in range(len(values)):
        solver.Add(
            solver.Sum(c for b, c in zip(bundles, chances, strict=True) if b[item]) <= float(part)
        )
    solver.Maximize(solver.Sum(chances))
    solver.Solve()
    return solver.Objective().Value() > 1 - 1e-7


@pytest.mark.parametrize("seed", range(40))
def test_the_anyprice_share_agrees_with_a_linear_program_over_every_bundle(seed):
    random = np.random.default_rng(seed)
    values = random.integers(0, random.choice([4, 40]), random.integers(1, 8)).tolist()
    part = Fraction(int(random.integers(1, 12)), 12)
    share = share_of(values, part)
    assert has_lottery(values, part, share) and not has_lottery(values, part, share + 1)


def test_the_worst_agent_gives_the_factor_and_no_time_gives_unknown():
    instance = evenhand.goods([[4, 4, 3, 3, 1, 1]] * 3, [2, 2, 1])
    verdict = evenhand.check(instance, [0, 2, 1, 2, 2, 2], "aps")
    assert verdict.witness.agent == "Agent 2" and verdict.factor == 3 / share_of(
        [4, 4, 3, 3, 1, 1], Fraction(2, 5)
    )
    assert evenhand.check(instance, [2] * 6, "aps", time_limit=0).holds is None
