"""Knaster's method of sealed bids, with weights."""

from fractions import Fraction

from evenhand import Claim, Instance, NotApplicableError, Question, Run, TableView, algorithm
from evenhand_plugins.algorithms._conditions import needs_money
from evenhand_plugins.features import sign_of


@algorithm(
    "sealed-bids",
    title="Sealed bids (Knaster)",
    citation="Knaster's method",
    pseudocode="""
        for each item:
            it goes to the highest bidder; a sale price bids too
        each person is due their share of the cash and of their own bids
        whoever has more than that pays the excess in, and whoever has less draws the rest
        what remains is shared by weight
    """,
    claims=[Claim("wprop", under="money")],
    guarantee="Everyone gets at least their share by their own bids. There may still be envy.",
    declines=needs_money,
    supports="money",
)
def sealed_bids(run: Run) -> None:
    """Items go to their highest bidders. Everyone is brought to their share, then the rest shared.

    Takes O(nm) time. It is WPROP, and often not WEF. It declines if a payment would break a limit.
    """
    instance, money = run.instance, run.instance.money
    assert money is not None
    sign, fund = sign_of(instance), money.cash
    run.note(1, "The bids are opened." if sign > 0 else "The bids are opened; a cost bids below 0.")
    winners = (sign * instance.scaled).argmax(axis=0).tolist()
    for item, (name, winner) in enumerate(zip(instance.items, winners, strict=True)):
        bid, price = sign * instance.value(winner, [item]), money.sale_prices.get(name)
        sold = price is not None and price > bid
        if run.recording:
            _show_bids(run, item, len(run.agents) if sold else winner)
        if price is not None and sold:
            fund += price
            run.sell(item, 2, f"{name} is sold, as {money.format(price)} beats every bid.")
        else:
            run.give(
                item,
                winner,
                2,
                f"{name} goes to {instance.agents[winner]}, at {money.format(bid)}.",
            )
    shares = [Fraction(w, sum(instance.scaled_weights)) for w in instance.scaled_weights]
    allocation = run.allocation
    held = [sign * instance.value(agent, allocation.bundle(agent)) for agent in run.agents]
    due = [(sign * instance.value(agent) + money.cash) * shares[agent] for agent in run.agents]
    balances = [owed - has for owed, has in zip(due, held, strict=True)]
    surplus = fund - sum(balances)
    _decline_past_a_limit(
        instance, [b + surplus * s for b, s in zip(balances, shares, strict=True)]
    )
    if run.recording:
        figures = zip(instance.agents, due, held, balances, strict=True)
        rows = [(name, *map(money.format, amounts)) for name, *amounts in figures]
        run.show(bids=None, dues=TableView("Dues", ("Person", "Due", "Holds", "Balance"), rows))
    run.note(3, "Each person's due is worked out from their own bids alone.")
    run.show(surplus=money.format(surplus))
    text = f"Everyone is brought to their due, which leaves {money.format(surplus)}."
    run.pay(dict(enumerate(balances)), 4, text)
    run.show(surplus=None)
    text = f"The surplus of {money.format(surplus)} is shared by weight."
    run.pay({agent: surplus * shares[agent] for agent in run.agents}, 5, text)


def _show_bids(run: Run, item: int, winner: int) -> None:
    instance, money = run.instance, run.instance.money
    assert money is not None
    sign, name = sign_of(instance), instance.items[item]
    bids = [(instance.agents[agent], sign * instance.value(agent, [item])) for agent in run.agents]
    if name in money.sale_prices:
        bids.append(("A buyer", money.sale_prices[name]))
    rows = [(bidder, money.format(bid)) for bidder, bid in bids]
    run.show(bids=TableView(f"The bids for {name}", ("Bidder", "Bid"), rows, [winner]))
    run.note(1, f"{name} is next.", Question(f"Who gets {name}?", "bids"))


def _decline_past_a_limit(instance: Instance, payments: list[Fraction]) -> None:
    money = instance.money
    assert money is not None
    for name, payment in zip(instance.agents, payments, strict=True):
        if name in money.limits and -payment > money.limits[name]:
            raise NotApplicableError(
                f"Sealed bids would have {name} pay {money.format(-payment, up=True)}, "
                f"over their limit of {money.format(money.limits[name])}."
            )
