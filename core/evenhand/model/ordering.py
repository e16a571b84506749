"""The order of the people, which settles ties, and drawing lots for it."""

import hashlib
from collections.abc import Sequence

import attrs

from evenhand.model.instance import AdditiveInstance
from evenhand.model.protocols import Instance
from evenhand.model.terms import amend


def drawn_order(names: Sequence[str], seed: int) -> list[int]:
    """By the SHA-256 of "seed:name", which anyone can check, and which no listing can sway."""
    digests = [hashlib.sha256(f"{seed}:{name}".encode(errors="replace")).digest() for name in names]
    return sorted(range(len(names)), key=digests.__getitem__)


def reordered(instance: Instance, order: Sequence[int]) -> AdditiveInstance:
    assert isinstance(instance, AdditiveInstance)
    agents = tuple(instance.agents[agent] for agent in order)
    weights = tuple(instance.weights[agent] for agent in order)
    return amend(
        attrs.evolve(instance, agents=agents, weights=weights, scaled=instance.scaled[list(order)])
    )
