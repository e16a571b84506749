"""Making a counterexample as small as it will go."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.lab.conformance.report import Case
from evenhand.model import POOL, Array, Assignment, build


def shrink(case: Case, still_fails: Callable[[Case], bool]) -> Case:
    """Take the first simpler case that still fails, until none does."""
    while (simpler := next(filter(still_fails, _simpler(case)), None)) is not None:
        case = simpler
    return case


def _simpler(case: Case) -> Iterator[Case]:
    instance = case.instance
    agents, items = (list(range(count)) for count in instance.scaled.shape)
    for name in case.parameters:
        yield attrs.evolve(case, parameters={k: v for k, v in case.parameters.items() if k != name})
    if instance.has_rules:
        yield attrs.evolve(case, instance=attrs.evolve(instance, forbidden=(), pins=()))
    # A lone agent is among the edge cases, and would often fail in some other way.
    fewer_agents = list(combinations(agents, len(agents) - 1)) if len(agents) > 2 else []
    fewer_items = combinations(items, len(items) - 1) if items else ()
    yield from filter(None, (_part(case, kept, items) for kept in fewer_agents))
    yield from filter(None, (_part(case, agents, kept) for kept in fewer_items))
    yield from _smaller_numbers(case)
    # Turns come in rounds, so several items can often go where one cannot.
    for size, kept in product(range(1, len(items)), [*fewer_agents, agents]):
        yield from filter(None, (_part(case, kept, some) for some in combinations(items, size)))


def _part(case: Case, agents: Sequence[int], items: Sequence[int]) -> Case | None:
    """The case for some of its agents and items, numbered afresh; None if that is no instance."""
    old = case.instance
    agent_names = {old.agents[agent]: f"Agent {number}" for number, agent in enumerate(agents, 1)}
    item_names = {old.items[item]: f"Item {number}" for number, item in enumerate(items, 1)}

    def renamed(pairs: Sequence[Sequence[str]]) -> list[tuple[str, str]]:
        kept = (pair for pair in pairs if pair[0] in agent_names and pair[1] in item_names)
        return [(agent_names[agent], item_names[item]) for agent, item in kept]

    try:
        instance = build(
            old.kind,
            [[old.values[agent][item] for item in items] for agent in agents],
            [old.weights[agent] for agent in agents],
            forbidden=renamed(old.forbidden),
            pinned={item: agent for agent, item in renamed([pin[::-1] for pin in old.pins])},
        )
    except InputError:
        return None
    if case.allocation is None:
        return Case(instance, case.parameters)
    owners = case.allocation.owners[list(items)].tolist()
    moved = [POOL if o == POOL else agents.index(o) if o in agents else 0 for o in owners]
    return Case(instance, case.parameters, Assignment.of(instance, moved))


def _smaller_numbers(case: Case) -> Iterator[Case]:
    instance = case.instance
    values, weights = instance.scaled, np.array(instance.scaled_weights)

    def with_weights(new: Array) -> Case:
        exact = tuple(map(Fraction, np.maximum(new, 1).tolist()))
        return attrs.evolve(case, instance=attrs.evolve(instance, weights=exact))

    def with_values(new: Array) -> Case:
        return attrs.evolve(case, instance=attrs.evolve(instance, scaled=new, scale=1))

    yield from map(with_weights, _lowered(weights, 1))
    yield from map(with_values, _lowered(values, 0))


def _lowered(numbers: Array, floor: int) -> Iterator[Array]:
    """Copies with all, a row, a column or one of the numbers made smaller."""
    places: list[tuple[int | slice, ...]] = [()]
    if numbers.ndim == 2:
        places += [(row,) for row in range(len(numbers))]
        places += [(slice(None), column) for column in range(numbers.shape[1])]
    for place in (*places, *np.ndindex(numbers.shape)):
        for smaller in (numbers[place] * 0, numbers[place] // 2, numbers[place] - 1):
            lowered = numbers.copy()
            lowered[place] = np.maximum(smaller, floor)
            if (lowered != numbers).any():
                yield lowered
