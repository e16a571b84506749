"""One item each, as efficiently as possible: the shape of fairness when people outnumber items."""

import numpy as np

from evenhand import Instance
from evenhand_plugins.arithmetic import Array, logarithms
from evenhand_plugins.search.goals import Clock

_UNWANTED = 1e4
_FORBIDDEN = 1e9


def best_matching(instance: Instance, clock: Clock) -> Array | None:
    """Owners with no agent used twice where that is possible, or None if it does not apply."""
    agents, items = instance.scaled.shape
    if not 0 < items <= agents:
        return None
    values, heaviest = instance.scaled, max(instance.scaled_weights)
    logs = (
        logarithms(np.maximum(values, 1)) - logarithms(np.maximum(values.sum(axis=1), 1))[:, None]
    )
    if instance.kind == "goods":
        weights = np.array([weight / heaviest for weight in instance.scaled_weights])
        costs = np.where(values > 0, -logs * weights[:, None], _UNWANTED)
    else:
        costs = np.where(values > 0, np.exp(logs), 0)
    costs = np.where(instance.allowed, costs, _FORBIDDEN)
    if (owners := cheapest_assignment(np.ascontiguousarray(costs.T), clock)) is None:
        return None
    legal: Array = np.where(instance.allowed[owners, np.arange(items)], owners, costs.argmin(0))
    return legal


def cheapest_assignment(costs: Array, clock: Clock) -> Array | None:
    """A different column for each row, by shortest augmenting paths. None if time runs out."""
    rows, columns = costs.shape
    prices, row_of, column_of = np.zeros(columns), np.full(columns, -1), np.full(rows, -1)
    for start in range(rows):
        if clock.time_left() <= 0:
            return None
        distance, via = costs[start] - prices, np.full(columns, start)
        unseen = np.ones(columns, dtype=bool)
        while True:
            waiting = np.where(unseen, distance, np.inf)
            nearest = np.flatnonzero(waiting == waiting.min())
            # Of equally near columns, a free one ends the search.
            column = nearest[(row_of[nearest] < 0).argmax()]
            if (row := row_of[column]) < 0:
                break
            unseen[column] = False
            onward = costs[row] - prices
            onward += distance[column] - onward[column]
            shorter = unseen & (onward < distance)
            distance[shorter], via[shorter] = onward[shorter], row
        prices[~unseen] += distance[~unseen] - distance[column]
        while column >= 0:
            row = via[column]
            row_of[column], column_of[row], column = row, column, column_of[row]
    return column_of
