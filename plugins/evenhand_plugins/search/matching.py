"""One item each, as efficiently as possible: the shape of fairness when people outnumber items."""

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array, logarithms

_MOST_ITEMS = 400
_COST_UNITS = 10**6


def best_matching(instance: Instance) -> Array | None:
    """Owners with no agent used twice where that is possible, or None if it does not apply."""
    agents, items = instance.scaled.shape
    if not 0 < items <= min(agents, _MOST_ITEMS):
        return None
    from ortools.graph.python import min_cost_flow

    values, heaviest = instance.scaled, max(instance.scaled_weights)
    logs = (
        logarithms(np.maximum(values, 1)) - logarithms(np.maximum(values.sum(axis=1), 1))[:, None]
    )
    if instance.kind == "goods":
        weights = np.array([weight / heaviest for weight in instance.scaled_weights])
        costs = np.where(values > 0, -logs * weights[:, None], 1e4)
    else:
        costs = np.where(values > 0, np.exp(logs), 0)
    costs = np.where(instance.allowed, costs, np.inf)
    # Some best matching gives each item to one of its `items` cheapest takers.
    takers = np.argsort(costs, axis=0, kind="stable")[:items].ravel()
    taken = np.tile(np.arange(items), items)
    legal = instance.allowed[takers, taken]
    takers, taken = takers[legal], taken[legal]
    flow = min_cost_flow.SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(
        taken,
        items + takers,
        np.ones(len(taken), int),
        (costs[takers, taken] * _COST_UNITS).astype(int),
    )
    flow.set_nodes_supplies(np.arange(items + agents), np.repeat([1, -1], [items, agents]))
    flow.solve_max_flow_with_min_cost()
    used = flow.flows(arcs) > 0
    owners: Array = costs.argmin(axis=0)
    owners[taken[used]] = takers[used]
    return owners
