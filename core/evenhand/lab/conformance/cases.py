"""The instances that plugins are tried on."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from random import Random
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.extending import Parameter
from evenhand.model import AdditiveInstance, Feature, Kind, Money, Quota, amend, build

_MOST_SEED = 2**31 - 1
_EDGES: tuple[tuple[list[list[Any]], list[Any] | None], ...] = (
    ([[3, 1]], None),
    ([[], []], None),
    ([[5], [7]], [1, 2]),
    ([[2, 1], [1, 2], [1, 1], [3, 0]], [1, 2, 3, 4]),
    ([[0, 0, 0], [1, 2, 3]], None),
    ([[1, 2, 3], [0, 0, 0]], [2, 1]),
    ([[0, 0], [0, 0]], None),
    ([[4, 3, 2, 1], [1, 2, 3, 4]], [1, 10**9]),
    ([[10**18 + n for n in range(5)], [10**18 - n for n in range(5)]], [2, 1]),
    ([["1/3", "0.1", "2/7"], ["0.25", "1/6", 1]], ["1/3", "2/3"]),
)


_MONEY_EDGES = (
    Money(),
    Money(cash="100.01", limits=0),
    Money(cash=-7),
    Money(limits={"Agent 1": 0}),
)


def edge_cases(
    kinds: Sequence[Kind], features: Collection[Feature] = ()
) -> Iterator[AdditiveInstance]:
    """One agent, no items, too few items, zeros, lopsided weights, huge values, fractions."""
    for kind, (values, weights) in product(kinds, _EDGES):
        yield build(kind, values, weights)
        for money in _MONEY_EDGES if "money" in features else ():
            yield build(kind, values, weights, money=money)
        if "copies" in features:
            yield build(kind, values, weights, copies=2)
        if "quotas" in features:
            yield build(
                kind, values, weights, quotas=[Quota(most=-(-len(values[0]) // len(values)))]
            )
        if "leftovers" in features and kind == "goods":
            yield build(kind, values, weights, leftovers=True)


def random_instance(
    source: Random, size: tuple[int, int], kinds: Sequence[Kind], features: Collection[Feature] = ()
) -> AdditiveInstance:
    """A random, tie-heavy or near-miss instance. It has each of the features half of the time."""
    (agents, items), largest = size, source.choice([2, 2, 9, 9, 30, 30, 30, 1000])
    # Guarantees fail far more often where people want nearly, but not quite, the same things.
    spread = source.choice([0, 1, 3, 3, largest, largest])
    common = [source.randint(0, largest) * (spread != largest) for _ in range(items)]
    rows = [[value + source.randint(0, spread) for value in common] for _ in range(agents)]
    heaviest = source.choice([1, 1, 3, 3, 7, 7, 7, 15, 15, 100])
    weights = [source.randint(1, heaviest) for _ in range(agents)]
    forbidden, pinned = [], {}
    for item in range(1, items + 1) if "rules" in features and source.random() < 0.5 else ():
        luck, agent = source.random(), f"Agent {source.randint(1, agents)}"
        if luck < 0.3:
            forbidden.append((agent, f"Item {item}"))
        elif luck < 0.5:
            pinned[f"Item {item}"] = agent
    instance = build(source.choice(kinds), rows, weights, forbidden=forbidden, pinned=pinned)
    for feature, add in _FEATURE_MAKERS.items():
        if feature in features and source.random() < 0.5:
            # Terms that contradict each other are simply left off.
            with suppress(InputError):
                instance = add(source, instance, largest)
    return instance


def _with_money(source: Random, instance: AdditiveInstance, largest: int) -> AdditiveInstance:
    def amount() -> Fraction:
        return Fraction(source.randint(0, 2 * largest), source.choice([1, 1, 100]))

    limited = source.choice([0, 0.5, 1])
    sellable = [item for item in instance.items if item not in instance.pinned]
    money = Money(
        cash=source.choice([0, amount(), -amount()]),
        limits={
            a: source.choice([0, amount()]) for a in instance.agents if source.random() < limited
        },
        sale_prices={
            i: amount() for i in sellable if instance.kind == "goods" and source.random() < 0.2
        },
    )
    signs = [source.choice([1] * 7 + [-1]) for _ in instance.items]
    return amend(attrs.evolve(instance, scaled=instance.scaled * signs), money=money)


def _with_copies(source: Random, instance: AdditiveInstance, _: int) -> AdditiveInstance:
    return amend(instance, copies=dict.fromkeys(instance.items[:1], source.randint(2, 3)))


def _with_quotas(source: Random, instance: AdditiveInstance, _: int) -> AdditiveInstance:
    def some(names: tuple[str, ...]) -> list[str] | None:
        return (
            source.sample(names, source.randint(1, len(names))) if source.random() < 0.5 else None
        )

    quotas = []
    for _ in range(source.randint(1, 3)):
        least = source.choice([0, 0, 1])
        most = least + source.randint(0, 3)
        quotas.append(
            Quota(least=least, most=most, agents=some(instance.agents), items=some(instance.items))
        )
    return amend(instance, quotas=quotas, one_copy_each=source.random() < 0.5)


_FEATURE_MAKERS: dict[Feature, Callable[[Random, AdditiveInstance, int], AdditiveInstance]] = {
    "copies": _with_copies,
    "leftovers": lambda _, instance, __: amend(instance, leftovers=True),
    "quotas": _with_quotas,
    "money": _with_money,
}


def is_seed(parameter: Parameter) -> bool:
    return "seed" in parameter.name.lower() and type(parameter.default) is int


def _other_value(source: Random, parameter: Parameter) -> Any:
    """From within what the parameter declares. An open end stays near the default, but a seed's."""
    default = parameter.default
    if isinstance(default, bool):
        return not default
    if isinstance(default, str):
        return source.choice(parameter.choices or [default])
    reach = _MOST_SEED if is_seed(parameter) else max(10, 3 * math.ceil(abs(Fraction(default))))
    low = parameter.minimum
    if low is None:
        low = Fraction(min(default, 0) if is_seed(parameter) else default)
    high = default + reach if parameter.maximum is None else parameter.maximum
    if isinstance(default, int):
        ends = math.ceil(low), math.floor(high)
        near = source.randint(max(ends[0], default - 10), min(ends[1], default + 10))
        return source.choice([source.choice(ends), near, *[source.randint(*ends)] * 3])
    parts = source.choice([1, 2, 3, 10, 100])
    return low + (high - low) * Fraction(source.randint(0, parts), parts)


def random_settings(source: Random, parameters: Sequence[Parameter]) -> dict[str, Any]:
    """Each parameter is left at its default half of the time, but a seed seldom."""
    varied = (p for p in parameters if source.random() < (0.9 if is_seed(p) else 0.5))
    return {parameter.name: _other_value(source, parameter) for parameter in varied}
