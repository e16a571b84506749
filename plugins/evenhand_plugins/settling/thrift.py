"""For fixed bundles, the envy-free payments that take least from people's pockets.

Everyone starts at the lowest envy-free level per share at which nobody pays. If that costs more
than there is, levels fall, always for the group in which the fall costs pockets least.
"""

import math
from fractions import Fraction

from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.settling.ledger import Ledger


def least_payments(ledger: Ledger, owners: Array, clock: Clock) -> list[Fraction] | None:
    """The bundles must allow some envy-free payments. None if time runs out."""
    weights, people = ledger.weights, range(ledger.agents)
    per_share = [ledger.common // weight for weight in weights]
    seen = ledger.seen(owners).tolist()
    gaps = [[(seen[i][j] - seen[j][j]) * per_share[j] for j in people] for i in people]
    unpaid = [seen[i][i] * per_share[i] for i in people]
    floors = {i: unpaid[i] - limit * per_share[i] for i, limit in ledger.limits.items()}
    levels = unpaid
    while levels != (raised := [max(map(sum, zip(row, levels, strict=True))) for row in gaps]):
        levels = raised
        if clock.time_left() <= 0:
            return None
    total = (int(ledger.held(owners).sum()) + ledger.cash) * ledger.common
    excess = sum(weight * level for weight, level in zip(weights, levels, strict=True)) - total
    group: set[int] = set(people)
    while excess > 0:
        if clock.time_left() <= 0:
            return None
        envied = [{j for j in people if levels[i] == levels[j] + gaps[i][j]} for i in people]
        stuck = {i for i, floor in floors.items() if levels[i] == floor}
        payers = {i for i in people if levels[i] <= unpaid[i]}
        group = _cheapest_group(weights, _dragged(envied, stuck), payers)
        fall = min(
            [math.inf, *(levels[i] - unpaid[i] for i in group - payers)]
            + [levels[i] - floors[i] for i in group & floors.keys()]
            + [levels[i] - levels[j] - gaps[i][j] for i in group for j in people if j not in group]
        )
        if fall * (weight := sum(weights[i] for i in group)) >= excess:
            break
        levels = [level - int(fall) * (i in group) for i, level in enumerate(levels)]
        excess -= int(fall) * weight
    last_fall = Fraction(excess, sum(weights[i] for i in group))
    return [
        (levels[i] - last_fall * (i in group) - unpaid[i]) / (per_share[i] * ledger.unit)
        for i in people
    ]


def _dragged(envied: list[set[int]], stuck: set[int]) -> dict[int, set[int]]:
    """For each agent who can fall, everyone who must fall with them or be envied."""
    reach = [set(others) for others in envied]
    for middle, onward in enumerate(reach):
        for others in reach:
            if middle in others:
                others |= onward
    return {agent: others for agent, others in enumerate(reach) if not others & stuck}


def _cheapest_group(
    weights: tuple[int, ...], dragged: dict[int, set[int]], payers: set[int]
) -> set[int]:
    """The group that can fall in which payers are the least part of the weight (Dinkelbach)."""
    group = set(dragged)
    while True:
        paying = sum(weights[i] for i in group & payers)
        others = sum(weights[i] for i in group - payers)
        gains = {i: weights[i] * paying for i in group - payers}
        costs = {i: weights[i] * others for i in group & payers}
        if not (gainers := _unmatched(gains, costs, dragged)):
            return group
        group = set().union(*(dragged[agent] for agent in gainers))


def _unmatched(
    gains: dict[int, int], costs: dict[int, int], needs: dict[int, set[int]]
) -> set[int]:
    """The gainers whose gains most exceed the costs that they need: one side of a minimum cut."""
    flows: dict[int, dict[int, int]] = {payer: {} for payer in costs}
    while True:
        came_from: dict[int, int | None] = {agent: None for agent in gains if gains[agent]}
        queue = list(came_from)
        for agent in queue:
            if costs.get(agent):
                break
            onward = needs[agent] & costs.keys() if agent in gains else flows[agent].keys()
            for other in sorted(onward - came_from.keys()):
                came_from[other] = agent
                queue.append(other)
        else:
            return came_from.keys() & gains.keys()
        path = [agent]
        while (earlier := came_from[path[-1]]) is not None:
            path.append(earlier)
        payers, gainers = path[::2], path[1::2]
        undone = list(zip(payers[1:], gainers, strict=False))
        amount = min(costs[path[0]], gains[path[-1]], *(flows[p][g] for p, g in undone))
        costs[path[0]] -= amount
        gains[path[-1]] -= amount
        for payer, gainer in zip(payers, gainers, strict=True):
            flows[payer][gainer] = flows[payer].get(gainer, 0) + amount
        for payer, gainer in undone:
            flows[payer][gainer] -= amount
            if not flows[payer][gainer]:
                del flows[payer][gainer]
