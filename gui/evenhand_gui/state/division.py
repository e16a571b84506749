"""A division, tied to the draft that it was made for."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import islice

import attrs
import numpy as np

from evenhand.engine import Result
from evenhand.errors import InputError
from evenhand.explaining import Tie, describe_changes, find_tie
from evenhand.model import (
    POOL,
    AdditiveInstance,
    Allocation,
    allocate,
    broken_quotas,
    money_of,
)
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.entries import Item


@attrs.frozen(eq=False, slots=False)
class Division:
    """An allocation of the `draft` that it was made for. A reopened one has no `result`."""

    draft: Draft
    allocation: Allocation
    result: Result | None = None
    algorithm: str | None = None
    parameters: Mapping[str, str] = attrs.field(factory=dict)
    # How it came about, if it is neither a result nor made by hand.
    origin: str = ""
    # What it was before the first of the moves made by hand.
    unmoved: "Division | None" = None

    @classmethod
    def of(cls, draft: Draft, result: Result) -> "Division":
        parameters = {name: str(value) for name, value in result.parameters.items()}
        return cls(draft, result.allocation, result, result.algorithm, parameters)

    @property
    def instance(self) -> AdditiveInstance:
        assert not isinstance(self.draft.built, Problem)
        return self.draft.built

    @property
    def is_by_hand(self) -> bool:
        return self.unmoved is not None or not (self.algorithm or self.origin)

    @cached_property
    def tie(self) -> Tie | None:
        """Moves by hand leave a tie standing, unless they moved its item."""
        if self.unmoved is None:
            return find_tie(self.result) if self.result else None
        if (tie := self.unmoved.tie) is None or tie.item is None:
            return tie
        then, now = (each.allocation.counts[:, tie.item] for each in (self.unmoved, self))
        return tie if (then == now).all() else None

    def moved(self, moves: Mapping[int, int]) -> "Division":
        """With new owners for some copies, and with money, the payments worked out afresh.

        Raises InputError if that breaks a quota, or if no payments would do.
        """
        owners = self.allocation.owners.copy()
        owners[list(moves)] = list(moves.values())
        allocation = allocate(self.instance, owners, partial=True)
        before = broken_quotas(self.instance, self.allocation)
        gaps = {(agent, counted): gap for agent, counted, gap in before}
        for (agent, counted, gap), text in broken_quotas(self.instance, allocation).items():
            if gap > gaps.get((agent, counted), 0):
                name = self.instance.agents[agent]
                raise InputError(f"{name} would have{text.removeprefix(f'{name} has')}")
        return self.changed_to(allocate(self.instance, owners))

    def changed_to(self, allocation: Allocation) -> "Division":
        unmoved = self.unmoved or self
        if allocation == unmoved.allocation:
            return unmoved
        origin = describe_changes(self.instance, unmoved.allocation, allocation)
        return Division(self.draft, allocation, origin=origin, unmoved=unmoved)

    def copies_held(self, owner: int) -> list[int]:
        """One copy of each item that an owner has."""
        held = np.flatnonzero(self.allocation.owners == owner)
        return list(held[np.unique(self.instance.item_of[held], return_index=True)[1]].tolist())

    def owners_in(self, draft: Draft) -> list[int]:
        """Who has each copy in a later draft: POOL for new ones, and for those of people gone."""
        person_at = {person.id: position for position, person in enumerate(draft.people)}
        prices = money_of(draft).sale_prices

        def holder(item: Item, owner: int) -> int:
            if owner >= 0:
                return person_at.get(self.draft.people[owner].id, POOL)
            return owner if str(item.id) in prices else POOL

        owners = iter(self.allocation.owners.tolist())
        holders = {
            item.id: [holder(item, owner) for owner in islice(owners, count)]
            for item, count in zip(self.draft.items, self.draft.copies.tolist(), strict=True)
        }
        return [
            owner
            for item, count in zip(draft.items, draft.copies.tolist(), strict=True)
            for owner in sorted(holders.get(item.id, []) + [POOL] * count, key=POOL.__eq__)[:count]
        ]

    def carried_to(self, draft: Draft) -> Allocation:
        """As an allocation of a later draft. Its payments stay if they still add up."""
        if isinstance(draft.built, Problem):
            raise InputError(draft.built.text)
        owners, paid = self.owners_in(draft), self.allocation.payments.values()
        by_id = {person.id: amount for person, amount in zip(self.draft.people, paid, strict=True)}
        if self.draft.money and draft.money:
            with suppress(InputError):
                return allocate(
                    draft.built, owners, payments=[by_id.get(p.id, 0) for p in draft.people]
                )
        return allocate(draft.built, owners)
