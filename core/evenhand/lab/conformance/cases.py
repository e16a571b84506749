"""The instances that plugins are tried on."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from evenhand.extending import Parameter
from evenhand.model import AdditiveInstance, Kind, build

_MOST_AGENTS, _MOST_ITEMS = 4, 8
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


def edge_cases(kinds: Sequence[Kind]) -> Iterator[AdditiveInstance]:
    """One agent, no items, too few items, zeros, lopsided weights, huge values, fractions."""
    return (build(kind, values, weights) for kind in kinds for values, weights in _EDGES)


def random_instance(
    source: Random, kinds: Sequence[Kind], with_rules: bool = False
) -> AdditiveInstance:
    """A random, tie-heavy or near-miss instance."""
    agents = source.choice([2, 2, 3, _MOST_AGENTS])
    items = source.randint(source.choice([1, agents + 2, agents + 2]), _MOST_ITEMS)
    largest = source.choice([2, 9, 30, 30])
    # Guarantees fail far more often where people want nearly, but not quite, the same things.
    spread = source.choice([0, 1, 3, 3, largest, largest])
    common = [source.randint(0, largest) * (spread != largest) for _ in range(items)]
    rows = [[value + source.randint(0, spread) for value in common] for _ in range(agents)]
    heaviest = source.choice([1, 3, 7, 7, 15])
    weights = [source.randint(1, heaviest) for _ in range(agents)]
    forbidden, pinned = [], {}
    for item in range(1, items + 1) if with_rules and source.random() < 0.5 else ():
        luck, agent = source.random(), f"Agent {source.randint(1, agents)}"
        if luck < 0.3:
            forbidden.append((agent, f"Item {item}"))
        elif luck < 0.5:
            pinned[f"Item {item}"] = agent
    return build(source.choice(kinds), rows, weights, forbidden=forbidden, pinned=pinned)


def _other_values(parameter: Parameter) -> list[Any]:
    """Values from within what the parameter declares."""
    low, high, default = parameter.minimum, parameter.maximum, parameter.default
    others: list[Any] = list(parameter.choices)
    if isinstance(default, bool):
        others = [not default]
    elif not isinstance(default, str):
        numbers = [low, high]
        if low is not None:
            top = Fraction(default) + 3 if high is None else high
            numbers += [low + (top - low) * part for part in (Fraction(1, 2), Fraction(1, 3))]
        whole = isinstance(default, int)
        others = [n for n in numbers if n is not None and (not whole or n.denominator == 1)]
    return others


def random_settings(source: Random, parameters: Sequence[Parameter]) -> dict[str, Any]:
    """Each parameter is left at its default half of the time."""
    varied = {p.name: _other_values(p) for p in parameters if source.random() < 0.5}
    return {name: source.choice(values) for name, values in varied.items() if values}
