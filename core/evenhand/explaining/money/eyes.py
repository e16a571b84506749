"""Every bundle, with its cash, through one person's eyes."""

from fractions import Fraction

from evenhand.explaining.money.settlement import roundings
from evenhand.explaining.viewpoints import Envy, Eyes, Glance, allowing_for_shares
from evenhand.model import Allocation, Instance, money_of, sign_of


class MoneyEyes(Eyes):
    """Items and cash count together, and envy is a sum."""

    def __init__(self, instance: Instance, allocation: Allocation, viewer: int) -> None:
        super().__init__(instance, allocation, viewer)
        self._cash = list(allocation.payments.values())
        # An item that is set aside helps by this much: a burden of one's own, or another's good.
        sign = sign_of(self._instance)
        own = (-sign * self._row[item] for item in allocation.bundle(viewer))
        reliefs = [relief for relief in own if relief >= self._goods]
        self._reliefs = [min(reliefs), max(reliefs)] if reliefs else []

    def _appeal(self, holder: int) -> Fraction:
        return super()._appeal(holder) + self._cash[holder] * self._instance.scale

    def _as_paid(self, holder: int) -> Fraction:
        return self._appeal(holder) / self._instance.scale + roundings(self._allocation)[holder]

    def _ratio(self, other: int) -> Fraction:
        return self._instance.weights[self._viewer] / self._instance.weights[other]

    def envy(self, other: int) -> Envy:
        ratio, sign = self._ratio(other), sign_of(self._instance)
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
        instance, ratio, sign = self._instance, self._ratio(other), sign_of(self._instance)
        me = instance.agents[self._viewer]
        them = instance.agents[other]
        shown = money_of(instance).format
        own, theirs = self._as_paid(self._viewer), self._as_paid(other)
        text = (
            f"{them}'s items and cash are worth {shown(theirs)} to {me}"
            if self._goods
            else f"{them}'s chores and cash would cost {me} {shown(-theirs)}"
        )
        if ratio != 1:
            text += allowing_for_shares(me, them, ratio) + shown(sign * theirs * ratio)
        text += f". {me}'s own come to {shown(sign * own)}, so "
        need = (self._appeal(other) * ratio - self._appeal(self._viewer)) / instance.scale
        if need > 0:
            ending = f"{me} would need {shown(need, up=True)} more."
        elif round(theirs * ratio, 2) > round(own, 2):
            ending = "there is no envy, but for the rounding of the payments."
        else:
            ending = "there is no envy."
        return Glance(other, self.envy(other), text + ending)
