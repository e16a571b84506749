"""What an instance can have beyond a plain table, and what a plugin may be shown."""

from collections.abc import Collection, Iterable

from evenhand.errors import InputError
from evenhand.model.protocols import Feature, Instance
from evenhand.wording import join_names

FEATURES: dict[Feature, str] = {
    "rules": "pinned items or forbidden pairs",
    "money": "money",
    "copies": "copies of an item",
    "quotas": "quotas",
    "leftovers": "goods that may be left over",
}


def checked_features(given: Feature | Iterable[Feature]) -> frozenset[Feature]:
    features = frozenset([given] if isinstance(given, str) else given)
    if unknown := features - FEATURES.keys():
        raise InputError(f"supports may name {', '.join(FEATURES)}; not {min(map(str, unknown))!r}")
    return features


def unsupported(instance: Instance, supports: Collection[Feature]) -> str | None:
    """In words, the features that stand between an instance and a plugin, if there are any."""
    if not instance.features:
        return None
    # Copies never do, since the core can lay them out as separate items.
    missing = instance.features.difference(supports, ["copies"])
    return join_names([FEATURES[f] for f in FEATURES if f in missing]) if missing else None


def is_capped(instance: Instance) -> bool:
    """Whether envy is of what one could hold, and waste is to be avoided."""
    return instance.kind == "goods" and bool(instance.features & {"quotas", "leftovers"})


def sign_of(instance: Instance) -> int:
    """What turns a good's value, or a chore's cost, into a gain."""
    return 1 if instance.kind == "goods" else -1
