"""What moving items by hand changed, for those who took no part in it too."""

from fractions import Fraction

import numpy as np

from evenhand.explaining.money.settlement import cash_in_cents, describe_cash
from evenhand.model import Allocation, Instance, Money, money_of
from evenhand.wording import join_names

_MOST_NAMED = 6


def _shift(name: str, then: Fraction, now: Fraction, money: Money) -> str:
    at_limit = " (reaching their limit)" * (now <= 0 and money.limits.get(name) == -now)
    if then * now < 0:
        before = f"{'getting' if then > 0 else 'paying'} {money.format(abs(then))}"
        return f"{name} {describe_cash(money, now)}{at_limit} instead of {before}"
    verb, is_more = ("pays", now < then) if max(then, now) <= 0 else ("gets", now > then)
    amount = money.format(abs(now - then))
    return f"{name} {verb} {amount} {'more' if is_more else 'less'}{at_limit}"


def describe_changes(instance: Instance, old: Allocation, new: Allocation) -> str:
    gains = np.argwhere(new.counts > old.counts).tolist()
    moves = [f"{instance.items[item]} to {instance.agents[agent]}" for agent, item in gains]
    which = f": {join_names(moves, _MOST_NAMED)}" if moves else ""
    cash = zip(instance.agents, cash_in_cents(old), cash_in_cents(new), strict=True)
    shifts = [
        _shift(name, then, now, money_of(instance)) for name, then, now in cash if now != then
    ]
    afresh = (
        f" The cash was worked out afresh: {join_names(shifts, _MOST_NAMED)}." if shifts else ""
    )
    return f"This division was changed by hand{which}.{afresh}"
