"""A limit on how many items people get."""

from collections.abc import Iterable
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.model.exact import exact_text, to_exact


def to_count(given: object, place: str, least: int = 0) -> int:
    try:
        count = to_exact(given)
    except InputError as error:
        raise InputError(f"{place}: {error}.") from None
    if count.denominator != 1 or count < least:
        raise InputError(f"{place} must be a whole number from {least}, not {exact_text(count)}.")
    return int(count)


def _least(given: Any) -> int:
    return 0 if given is None else to_count(given, "A quota's least")


def _most(given: Any) -> int | None:
    return None if given is None else to_count(given, "A quota's most")


def _names(given: Any) -> tuple[str, ...] | None:
    if given is None:
        return None
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return tuple(dict.fromkeys(map(str, listed)))


@attrs.frozen(kw_only=True)
class Quota:
    """Each of the `agents` holds from `least` to `most` of the `items`, counting copies.

    By default it binds everyone, over all items.
    """

    least: int = attrs.field(default=0, converter=_least)
    most: int | None = attrs.field(default=None, converter=_most)
    agents: tuple[str, ...] | None = attrs.field(default=None, converter=_names)
    items: tuple[str, ...] | None = attrs.field(default=None, converter=_names)

    def __attrs_post_init__(self) -> None:
        if self.most is not None and self.least > self.most:
            raise InputError(f"A quota asks for at least {self.least}, but at most {self.most}.")


def split_quotas(quotas: Iterable[Quota]) -> tuple[Quota, list[Quota]]:
    """The first quota on everyone over all items, or else an empty one; and the others."""
    others = list(quotas)
    for place, quota in enumerate(others):
        if quota.agents is quota.items is None:
            return others.pop(place), others
    return Quota(), others


def with_general(quotas: Iterable[Quota], general: Quota) -> tuple[Quota, ...]:
    """The quotas, with another one on everyone over all items."""
    return (*[general] * (general != Quota()), *split_quotas(quotas)[1])
