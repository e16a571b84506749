"""Every bundle through one person's eyes, for the report and the app alike."""

from collections.abc import Iterable
from enum import IntEnum
from fractions import Fraction

import attrs

from evenhand.model import Allocation, Instance, bounds, is_capped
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
            text += _allowing_for_shares(me, them, ratio) + format_number(adjusted, own)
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


class _MoneyEyes(Eyes):
    """Items and cash count together, and envy is a sum."""

    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        super().__init__(instance, allocation, viewer)
        self._cash = list(allocation.payments.values())
        # An item that is set aside helps by this much: a burden of one's own, or another's good.
        sign = 1 if self._goods else -1
        own = (-sign * self._row[item] for item in allocation.bundle(viewer))
        reliefs = [relief for relief in own if relief >= self._goods]
        self._reliefs = [min(reliefs), max(reliefs)] if reliefs else []

    def _appeal(self, holder: int) -> Fraction:
        return super()._appeal(holder) + self._cash[holder] * self._instance.scale

    def _ratio(self, other: int) -> Fraction:
        return self._instance.weights[self._viewer] / self._instance.weights[other]

    def envy(self, other: int) -> Envy:
        ratio, sign = self._ratio(other), 1 if self._goods else -1
        if (gap := self._appeal(other) * ratio - self._appeal(self._viewer)) <= 0:
            return Envy.NONE
        theirs = [sign * self._row[item] for item in self._allocation.bundle(other)]
        goods = [value for value in theirs if value > -self._goods]
        helps = [
            *map(Fraction, self._reliefs),
            *(pick(goods) * ratio for pick in (min, max) if goods),
        ]
        if max(helps, default=0) < gap:
            return Envy.STRONG
        return Envy.ANY_ITEM if min(helps) >= gap else Envy.ONE_ITEM

    def _glance(self, other: int) -> Glance:
        instance, ratio, sign = self._instance, self._ratio(other), 1 if self._goods else -1
        assert instance.money is not None
        me, them, shown = (
            instance.agents[self._viewer],
            instance.agents[other],
            instance.money.format,
        )
        own, theirs = (self._appeal(holder) / instance.scale for holder in (self._viewer, other))
        text = (
            f"{them}'s items and cash are worth {shown(theirs)} to {me}"
            if self._goods
            else f"{them}'s chores and cash would cost {me} {shown(-theirs)}"
        )
        if ratio != 1:
            text += _allowing_for_shares(me, them, ratio) + shown(sign * theirs * ratio)
        text += f". {me}'s own come to {shown(sign * own)}, so "
        need = theirs * ratio - own
        ending = (
            f"{me} would need {shown(need, up=True)} more." if need > 0 else "there is no envy."
        )
        return Glance(other, self.envy(other), text + ending)


class _LimitedEyes(Eyes):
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
            text += _allowing_for_shares(me, them, ratio) + format_number(worth * ratio, own)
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


def _allowing_for_shares(me: str, them: str, ratio: Fraction) -> str:
    times = str(ratio) if ratio.denominator < 100 else format_number(ratio)
    return f"; {me}'s share is {times} × {them}'s, so that counts as "


def eyes_of(instance: Instance, allocation: Allocation, viewer: int) -> Eyes:
    if instance.money:
        return _MoneyEyes(instance, allocation, viewer)
    limited = is_capped(instance)
    return (_LimitedEyes if limited else Eyes)(instance, allocation, viewer)
