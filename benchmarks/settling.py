"""Estates with money: auto against a plain mixed-integer model, and the case with no limits."""

import itertools

import numpy as np

import evenhand
from common import (
    household_table,
    household_values,
    made_up_weights,
    random_values,
    report,
    seconds,
)

SHAPES = ((3, 50), (4, 100), (6, 150), (10, 100), (10, 300))
# The house, the cash and the limits, as parts of what a person's share of the belongings is worth.
TERMS = {
    "a large house": (40, 30, 12),
    "a small house": (2.5, 0.6, 0.3),
    "little cash": (1, 0.02, 0),
}


def estate(table, agents, items, terms, seed):
    """Real values for the belongings. The house, the cash and the limits are invented."""
    random = np.random.default_rng(seed)
    belongings = household_values(table, agents, items, random)[:, 1:]
    each = belongings.max(axis=0).sum() / agents
    house, cash, limit = (part * each for part in terms)
    houses = np.rint(house * random.uniform(0.9, 1.1, (agents, 1))).astype(int)
    limits = np.rint(limit * random.uniform(0, 2, agents)).astype(int).tolist()
    names = [f"Heir {number}" for number in range(1, agents + 1)]
    # The keenest heir cannot afford the house, so the limits bind.
    limits[houses.argmax()] //= 10
    money = evenhand.Money(
        cash=round(cash * agents / 3),
        limits=dict(zip(names, limits, strict=True)),
        sale_prices={"Item 1": round(house * 0.8)} if seed % 2 else {},
    )
    weights = random.integers(1, 4, agents)
    return evenhand.goods(np.hstack([houses, belongings]), weights, agents=names, money=money)


def plain_model(instance, envy_free, limit):
    """The worst off per share in SCIP's best settlement, or None if it finds none in the time."""
    from ortools.linear_solver import pywraplp

    solver, money = pywraplp.Solver.CreateSolver("SCIP"), instance.money
    values, weights = instance.scaled.tolist(), list(map(float, instance.weights))
    has = [[solver.BoolVar("") for _ in row] for row in values]
    sold = {item: solver.BoolVar("") for item in money.sale_prices}
    for item, column in zip(instance.items, zip(*has, strict=True), strict=True):
        solver.Add(solver.Sum(column) + sold.get(item, 0) == 1)
    paid = [solver.NumVar(-float(money.limits[name]), 1e9, "") for name in instance.agents]
    sales = solver.Sum([float(money.sale_prices[item]) * x for item, x in sold.items()])
    solver.Add(solver.Sum(paid) == sales + float(money.cash))

    def level(viewer, holder):
        terms = [value * x for value, x in zip(values[viewer], has[holder], strict=True)]
        return (solver.Sum(terms) + paid[holder]) * (1 / weights[holder])

    worst = solver.NumVar(-1e9, 1e9, "")
    for i, j in itertools.product(range(len(values)), repeat=2):
        if i == j or envy_free:
            solver.Add(level(i, i) >= (worst if i == j else level(i, j)))
    solver.Maximize(worst)
    solver.SetTimeLimit(limit * 1000)
    found = solver.Solve() in (solver.OPTIMAL, solver.FEASIBLE)
    return worst.solution_value() if found else None


def worst_off(instance, allocation):
    payments = allocation.payments.values()
    return min(
        (instance.value(agent, allocation.bundle(agent)) + payment) / instance.weights[agent]
        for agent, payment in enumerate(payments)
    )


def against_scip(table):
    wanted = matched = proved = 0
    ratios = []
    for shape, terms, seed in itertools.product(SHAPES, TERMS.values(), (4, 5)):
        instance = estate(table, *shape, terms, seed)
        result = evenhand.solve(instance, time_limit=2)
        envy_free = evenhand.check(instance, result.allocation, "wef").holds
        reference = plain_model(instance, True, 10)
        wanted += reference is not None
        matched += reference is not None and envy_free
        proved += result.optimal
        if reference is None and not envy_free:
            reference = plain_model(instance, False, 10)
        if reference is not None:
            ratios.append(float(worst_off(instance, result.allocation)) / reference)
    figure = f"{matched} of {wanted}"
    report("auto in 2 s is envy-free where SCIP is in 10 s", figure, "all", matched == wanted)
    figure = f"least {min(ratios):.2%} of {len(ratios)}"
    report(f"its worst off against SCIP's ({proved} proved)", figure, "≥ 99%", min(ratios) >= 0.99)


def no_limits():
    values, results = random_values(100, 10_000), []

    def settle():
        money = evenhand.Money(cash=10**6)
        results.append(evenhand.solve(evenhand.goods(values, made_up_weights(100), money=money)))

    taken = min(seconds(settle) for _ in range(3))
    met = taken < 1 and results[0].optimal
    report("100 × 10,000 with no limits, proved", f"{taken:.2f} s", "< 1 s", met)


def run(options):
    no_limits()
    if options.data is None:
        report("estates", "not measured: needs --data")
    else:
        against_scip(household_table(options.data))
