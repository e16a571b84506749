"""The sets of features that the built-in plugins declare."""

from evenhand import Feature, Instance

LIMITS: frozenset[Feature] = frozenset({"quotas", "leftovers"})
COUNTS: frozenset[Feature] = LIMITS | {"rules", "copies"}
EVERYTHING: frozenset[Feature] = COUNTS | {"money"}


def has_limits(instance: Instance) -> bool:
    return bool(instance.features & LIMITS)


def has_counts(instance: Instance) -> bool:
    return has_limits(instance) or "copies" in instance.features


def is_capped(instance: Instance) -> bool:
    """Whether envy is of what one could hold, and waste is to be avoided."""
    return instance.kind == "goods" and has_limits(instance)


def sign_of(instance: Instance) -> int:
    """What turns a good's value, or a chore's cost, into a gain."""
    return 1 if instance.kind == "goods" else -1
