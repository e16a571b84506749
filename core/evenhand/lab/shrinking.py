"""Making a counterexample as small as it will go."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product

import attrs
import numpy as np

from evenhand.errors import InputError, NotApplicableError
from evenhand.lab.case import Case
from evenhand.model import (
    AdditiveInstance,
    Array,
    Assignment,
    Feature,
    Instance,
    build,
    fund,
    renamed,
    terms_of,
    with_terms,
    without,
)

_MOST_FOR_EVERY_SUBSET = 8


def shrink(instance: Instance, still_fails: Callable[[Instance], object]) -> Instance:
    """A simpler instance for which `still_fails` is true: fewer agents and items, smaller numbers.

    It keeps two agents, and passes over an instance on which NotApplicableError is raised.
    """
    if not isinstance(instance, AdditiveInstance):
        raise InputError("That is not an instance. Make one with evenhand.goods, chores or load.")
    if not callable(still_fails):
        raise InputError("still_fails must be a function that takes an instance.")
    if not still_fails(instance):
        raise InputError("still_fails is false for this instance, so there is nothing to shrink.")

    def fails(case: Case) -> bool:
        with suppress(NotApplicableError):
            return bool(still_fails(case.instance))
        return False

    return shrink_case(Case(instance), fails).instance


def shrink_case(case: Case, still_fails: Callable[[Case], bool]) -> Case:
    """Take the first simpler case that still fails, until none does."""
    while (simpler := next(filter(still_fails, _simpler(case)), None)) is not None:
        case = simpler
    return case


def _simpler(case: Case) -> Iterator[Case]:
    instance = case.instance
    agents, items = (list(range(count)) for count in instance.scaled.shape)
    for name in case.parameters:
        yield attrs.evolve(case, parameters={k: v for k, v in case.parameters.items() if k != name})
    # An allocation may rest on any feature but these.
    for feature in sorted(instance.features):
        if case.allocation is None or feature in ("rules", "quotas"):
            with suppress(InputError):
                yield attrs.evolve(case, instance=_without(instance, feature))
    # A lone agent is among the edge cases, and would often fail in some other way.
    fewer_agents = list(combinations(agents, len(agents) - 1)) if len(agents) > 2 else []
    fewer_items = combinations(items, len(items) - 1) if items else ()
    halves = items[: len(items) // 2], items[len(items) // 2 :]
    if len(items) > _MOST_FOR_EVERY_SUBSET:
        yield from filter(None, (_part(case, agents, half) for half in halves))
    yield from filter(None, (_part(case, kept, items) for kept in fewer_agents))
    yield from filter(None, (_part(case, agents, kept) for kept in fewer_items))
    yield from _smaller_numbers(case)
    # Turns come in rounds, so several items can often go where one cannot.
    sizes = range(1, len(items)) if len(items) <= _MOST_FOR_EVERY_SUBSET else ()
    for size, kept in product(sizes, [*fewer_agents, agents]):
        yield from filter(None, (_part(case, kept, some) for some in combinations(items, size)))


def _without(instance: AdditiveInstance, feature: Feature) -> AdditiveInstance:
    """Raises InputError if what is left makes no sense."""
    return with_terms(instance, **terms_of(without(instance, [feature])))


def _part(case: Case, agents: Sequence[int], items: Sequence[int]) -> Case | None:
    """The case for some of its agents and items, numbered afresh; None if that is no instance."""
    old = case.instance
    agent_names = {old.agents[agent]: f"Agent {number}" for number, agent in enumerate(agents, 1)}
    item_names = {old.items[item]: f"Item {number}" for number, item in enumerate(items, 1)}

    try:
        instance = build(
            old.kind,
            [[old.values[agent][item] for item in items] for agent in agents],
            [old.weights[agent] for agent in agents],
            **renamed(terms_of(old), agent_names, item_names),
        )
    except InputError:
        return None
    if case.allocation is None:
        return Case(instance, case.parameters)
    owners = case.allocation.owners[np.isin(old.item_of, items)].tolist()
    moved = [o if o < 0 else agents.index(o) if o in agents else 0 for o in owners]
    payments = list(case.allocation.payments.values())
    amounts = [payments[agent] for agent in agents]
    amounts[0] += fund(instance, np.array(moved)) - sum(amounts)
    return Case(instance, case.parameters, Assignment.of(instance, moved, amounts))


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
        sizes = abs(numbers[place])
        for smaller in (sizes * 0, sizes // 2, sizes - 1):
            lowered = numbers.copy()
            lowered[place] = np.maximum(smaller, floor) * np.sign(numbers[place])
            if (lowered != numbers).any():
                yield lowered
