"""What people could do about a settlement. Each piece of advice is checked before it is given."""

import attrs
import numpy as np

from evenhand import amend, check, join_names
from evenhand_plugins.fairness.wef import wef
from evenhand_plugins.settling.ledger import SOLD, Ledger
from evenhand_plugins.settling.pursuit import Means, Pursuit
from evenhand_plugins.settling.search import Search
from evenhand_plugins.settling.settlements import Aim, Settlement

_STEPS_FOR_ADVICE = 60


def advise_higher_limits(search: Search, fair: Settlement | None) -> None:
    """Say who would have to pay what to end the envy, or to do without a sale."""
    ledger, money = search.ledger, search.ledger.money
    if not money.limits or (fair is not None and SOLD not in fair.owners):
        return
    unlimited = Ledger(amend(ledger.instance, money=attrs.evolve(money, limits=None)))
    means = Means(unlimited, search.run, 0)
    pursuit = Pursuit(means, Aim.ENVY_FREE)
    if not pursuit.consider(means.start):
        pursuit.wander(_STEPS_FOR_ADVICE)
        pursuit.search_exactly(0)
    if pursuit.best is not None:
        needs = [
            f"{name} could pay {money.format(-paid, up=True)}"
            for name, paid in zip(ledger.instance.agents, pursuit.best.payments, strict=True)
            if name in money.limits and -paid > money.limits[name]
        ]
        outcome = "nobody would envy anyone"
        if fair is not None:
            kept = np.flatnonzero((fair.owners == SOLD) & (pursuit.best.owners >= 0))
            names = join_names([ledger.instance.items[item] for item in kept])
            outcome = f"{names} could be kept, still with no envy" if len(kept) else ""
        if needs and outcome:
            search.run.advise(f"If {join_names(needs, len(needs))}, {outcome}.")


def advise_of_the_price(search: Search, fair: Settlement, plain: Settlement | None) -> None:
    if plain is None:
        return
    gains = [more - less for more, less in zip(plain.totals, fair.totals, strict=True)]
    if min(gains) < 0 or not any(gains):
        return
    ledger, other = search.ledger, plain.allocation(search.ledger)
    if check(ledger.original, other, wef):
        return
    extras = [
        f"{name} {ledger.money.format(gain)}"
        for name, gain in zip(ledger.instance.agents, gains, strict=True)
        if gain
    ]
    sales = [item for item in fair.allocation(ledger).sold if item not in other.sold]
    how = f" by selling {join_names(list(dict.fromkeys(sales)))}" if sales else ""
    who = "everyone" if all(gains) else "some people"
    search.run.advise(
        f"Ending envy{how} leaves {who} worse off. Another settlement, with some envy, gives "
        f"{join_names(extras)} more by their own values. The method leximin seeks that one.",
        other,
    )


def advise_of_negative_prices(search: Search) -> None:
    """Where people share a rent, nobody expects to be paid for taking a room."""
    ledger, best = search.ledger, search.best
    if (
        best is None
        or ledger.money.cash >= 0
        or not ledger.instance.quotas
        or ledger.instance.kind != "goods"
    ):
        return
    if len(set(ledger.instance.weights)) > 1:
        search.run.advise(
            "A larger share is a claim to more of the gain, and not a duty to pay more of the "
            "debt. Two people who share a room should count as one, with an equal share."
        )
    bundles = best.allocation(ledger).bundles
    paid = [
        f"{name} is paid {ledger.money.format(amount)} to take {join_names(bundles[name])}"
        for name, amount in zip(ledger.instance.agents, best.payments, strict=True)
        if amount > 0
    ]
    if paid:
        search.run.advise(f"The best prices include a negative one: {join_names(paid)}.")


def advise_of_unequal_shares(search: Search) -> None:
    """With the same quotas for all and nothing else in the way, equal shares always have prices."""
    instance = search.ledger.instance
    alike = all(quota.agents is None for quota in instance.quotas) and not instance.has_rules
    if instance.quotas and alike and not search.ledger.limits and len(set(instance.weights)) > 1:
        search.run.advise(
            "The unequal shares leave no envy-free prices. With equal shares there would be some."
        )
