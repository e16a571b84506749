"""Every bundle through one person's eyes, for the report and the app alike."""

from enum import IntEnum
from fractions import Fraction

import attrs

from evenhand.model import Allocation, Instance
from evenhand.wording import format_number


class Envy(IntEnum):
    NONE = 0
    ANY_ITEM = 1
    ONE_ITEM = 2
    STRONG = 3

    @property
    def label(self) -> str:
        settled_by = ("", "any one item", "the right item", "no one item")[self]
        return f"Envy that {settled_by} would settle" if self else "No envy"


@attrs.frozen
class Glance:
    """Another's bundle through a viewer's eyes."""

    other: int
    envy: Envy
    text: str


class Eyes:
    """Every bundle as one viewer sees it."""

    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        self._instance = instance
        self._allocation = allocation
        self._viewer = viewer
        self._row: list[int] = instance.scaled[viewer].tolist()
        self._goods = instance.kind == "goods"
        self._own = self._sum(viewer)
        self._own_extremes = None if self._goods else self._extremes(viewer)

    def _sum(self, holder: int) -> int:
        return sum(map(self._row.__getitem__, self._allocation.bundle(holder)))

    def _extremes(self, holder: int) -> tuple[int, int] | None:
        bundle, value = self._allocation.bundle(holder), self._row.__getitem__
        return (min(bundle, key=value), max(bundle, key=value)) if bundle else None

    def _judge(self, other: int) -> tuple[Envy, int | None]:
        """The degree of envy, and the item that it turns on."""
        weights = self._instance.scaled_weights
        gap = self._sum(other) * weights[self._viewer] - self._own * weights[other]
        gap, per_value = (gap, weights[self._viewer]) if self._goods else (-gap, weights[other])
        if gap <= 0:
            return Envy.NONE, None
        extremes = self._extremes(other) if self._goods else self._own_extremes
        assert extremes is not None
        for envy, item in zip((Envy.ANY_ITEM, Envy.ONE_ITEM), extremes, strict=True):
            if self._row[item] * per_value >= gap:
                return envy, item
        return Envy.STRONG, extremes[1]

    def envy(self, other: int) -> Envy:
        return self._judge(other)[0]

    def most_telling(self, count: int) -> list[Glance]:
        return list(map(self._glance, self.most_enviable(count)))

    def most_enviable(self, count: int) -> list[int]:
        """Everyone else if there are few, or else the `count` who have the most per share."""
        weights = self._instance.scaled_weights
        others = [other for other in range(len(weights)) if other != self._viewer]
        if len(others) > count:
            precision, cash = max(weights) ** 2, list(self._allocation.payments.values())
            # Of people who have the same, the first stands for all.
            alike = {(self._allocation.bundle(o), weights[o], cash[o]): o for o in reversed(others)}
            others = sorted(alike.values())
            others.sort(key=lambda other: -self._appeal(other) * precision // weights[other])
        return others[:count]

    def _appeal(self, holder: int) -> Fraction | int:
        return self._sum(holder) if self._goods else -self._sum(holder)

    def _glance(self, other: int) -> Glance:
        instance, goods = self._instance, self._goods
        me, them = instance.agents[self._viewer], instance.agents[other]
        ratio = instance.weights[self._viewer] / instance.weights[other]
        own, worth = Fraction(self._own, instance.scale), Fraction(self._sum(other), instance.scale)
        adjusted, (envy, item) = worth * ratio, self._judge(other)
        shown = format_number(worth, own if ratio == 1 else None)
        text = (
            f"{them}'s items are worth {shown} to {me}"
            if goods
            else f"{them}'s chores would cost {me} {shown}"
        )
        if ratio != 1:
            text += allowing_for_shares(me, them, ratio) + format_number(adjusted, own)
        text += f". {me}'s own come to {format_number(own, adjusted)}"
        if item is None:
            return Glance(other, envy, f"{text}, so there is no envy.")
        aside = Fraction(self._row[item], instance.scale)
        rest, against = ((worth - aside) * ratio, own) if goods else (own - aside, adjusted)
        name, after = instance.items[item], format_number(rest, against)
        side = f"{them}'s" if goods else f"{me}'s"
        text += {
            Envy.ANY_ITEM: f". Take any one away, and {side} count as {after} at most.",
            Envy.ONE_ITEM: f". Take {name} away, and {side} count as only {after}.",
            Envy.STRONG: f". Take even {name} away, and {side} still count as {after}.",
        }[envy]
        return Glance(other, envy, text)


def allowing_for_shares(me: str, them: str, ratio: Fraction) -> str:
    times = str(ratio) if ratio.denominator < 100 else format_number(ratio)
    return f"; {me}'s share is {times} × {them}'s, so that counts as "
