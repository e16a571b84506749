"""A settlement, and the orders in which the searches prefer one to another."""

from collections.abc import Sequence
from enum import Enum
from fractions import Fraction

import attrs

from evenhand import Allocation, allocate, best_payments
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.settling.ledger import SOLD, Ledger
from evenhand_plugins.settling.thrift import least_payments


class Aim(Enum):
    """The first two seek the best worst off per share, then the total, then the least paid."""

    ENVY_FREE = "envy-free"
    ANY = "any"
    LEAST_PAID = "envy-free, with the least paid from pockets"


@attrs.frozen(eq=False)
class Settlement:
    """`worst` is per unit of the scaled weights."""

    owners: Array
    payments: tuple[Fraction, ...]
    totals: tuple[Fraction, ...]
    worst: Fraction
    total: Fraction
    pockets: Fraction

    @classmethod
    def of(cls, ledger: Ledger, owners: Array, payments: Sequence[Fraction]) -> "Settlement":
        own = ledger.held(owners)[:SOLD].tolist()
        totals = [Fraction(v, ledger.unit) + paid for v, paid in zip(own, payments, strict=True)]
        return cls(
            owners,
            tuple(payments),
            tuple(totals),
            min(total / weight for total, weight in zip(totals, ledger.weights, strict=True)),
            sum(totals, Fraction(0)),
            sum((-paid for paid in payments if paid < 0), Fraction(0)),
        )

    def beats(self, other: "Settlement | None", aim: Aim) -> bool:
        return other is None or self._merit(aim) > other._merit(aim)

    def _merit(self, aim: Aim) -> tuple[Fraction, ...]:
        if aim is Aim.LEAST_PAID:
            return -self.pockets, self.worst, self.total
        return self.worst, self.total, -self.pockets

    def allocation(self, ledger: Ledger) -> Allocation:
        return allocate(ledger.original, self.owners, payments=self.payments)


def settle(ledger: Ledger, owners: Array, aim: Aim, clock: Clock) -> Settlement | None:
    """The best payments for these bundles, exactly; None if the aim allows none."""
    if not ledger.is_sound(owners):
        return None
    payments = best_payments(ledger.instance, owners, envy_free=aim is not Aim.ANY)
    if payments is None:
        return None
    fairest = Settlement.of(ledger, owners, list(payments.values()))
    if aim is not Aim.LEAST_PAID or not fairest.pockets:
        return fairest
    if (least := least_payments(ledger, owners, clock)) is None:
        return fairest
    thrifty = Settlement.of(ledger, owners, least)
    return thrifty if thrifty.beats(fairest, aim) else fairest
