"""Every bundle through the eyes of someone who could not hold just anything."""

from collections.abc import Iterable
from fractions import Fraction

from evenhand.explaining.viewpoints import Envy, Eyes, Glance, allowing_for_shares
from evenhand.model import Allocation, Instance, bounds
from evenhand.wording import format_number


class LimitedEyes(Eyes):
    """Of another's goods, only the best part that the viewer could hold counts."""

    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        super().__init__(instance, allocation, viewer)
        self._parts: dict[tuple[int, ...], int] = {}

    def _worth(self, items: Iterable[int]) -> int:
        if (wanted := tuple(item for item in items if self._row[item])) not in self._parts:
            part = bounds(self._instance).best_part(self._viewer, wanted) if wanted else []
            self._parts[wanted] = sum(map(self._row.__getitem__, part))
        return self._parts[wanted]

    def _appeal(self, holder: int) -> int:
        return self._worth(self._allocation.bundle(holder))

    def _without(self, holder: int) -> dict[int, int]:
        """What is left to covet, with each of the holder's items set aside in turn."""
        bundle = self._allocation.bundle(holder)
        places = {item: place for place, item in enumerate(bundle)}
        return {item: self._worth(bundle[:at] + bundle[at + 1 :]) for item, at in places.items()}

    def envy(self, other: int) -> Envy:
        weights = self._instance.scaled_weights
        enough = Fraction(self._own * weights[other], weights[self._viewer])
        if self._sum(other) <= enough or self._appeal(other) <= enough:
            return Envy.NONE
        rests = self._without(other).values()
        if min(rests) > enough:
            return Envy.STRONG
        return Envy.ANY_ITEM if max(rests) <= enough else Envy.ONE_ITEM

    def _glance(self, other: int) -> Glance:
        instance, envy = self._instance, self.envy(other)
        me, them = instance.agents[self._viewer], instance.agents[other]
        ratio = instance.weights[self._viewer] / instance.weights[other]
        own, worth = (Fraction(v, instance.scale) for v in (self._own, self._appeal(other)))
        text = f"What {me} could hold of {them}'s items is worth {format_number(worth)} to {me}"
        if ratio != 1:
            text += allowing_for_shares(me, them, ratio) + format_number(worth * ratio, own)
        text += f". {me}'s own come to {format_number(own, worth * ratio)}"
        if envy is Envy.NONE:
            return Glance(other, envy, f"{text}, so there is no envy.")
        if len(self._allocation.bundle(other)) == 1:
            return Glance(other, envy, f"{text}, so {me} would rather have theirs.")
        item, rest = min(self._without(other).items(), key=lambda each: each[1])
        after = format_number(Fraction(rest, instance.scale) * ratio, own)
        return Glance(
            other, envy, f"{text}. Without {instance.items[item]}, {them}'s count as {after}."
        )
