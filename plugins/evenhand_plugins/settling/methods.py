"""What auto, leximin and least-payment do with money, and what they tell of it."""

import attrs

from evenhand import NotApplicableError, Run, amend, check, join_names
from evenhand_plugins.fairness.wef import wef
from evenhand_plugins.settling.ledger import Ledger
from evenhand_plugins.settling.pursuit import Means, Pursuit
from evenhand_plugins.settling.search import Search
from evenhand_plugins.settling.settlements import Aim, Settlement

_STEPS_FOR_ADVICE = 60
_START = "give each item to its highest bidder, and work out the best payments"
_TIES = "of equals, prefer the greater total, and then the least paid from pockets"


def settle_fairest(run: Run, seed: int) -> None:
    """The best envy-free settlement if there is one, and otherwise the best of all."""
    run.follow(
        [
            _START,
            "look for bundles and payments with no envy that are better for the worst off",
            "while none are known, look for any that are better for the worst off",
            _TIES,
        ]
    )
    search = Search(run, seed, {Aim.ENVY_FREE: 2, Aim.ANY: 3})
    fair, plain = search.pursuits.values()

    def wanted(round_number: int) -> list[Pursuit]:
        # The best of all is worth a look even so, to know whether ending envy has a price.
        settled = fair.is_at_the_top or (fair.best is not None and round_number > 0)
        return [fair] if settled else [fair, plain]

    search.pursue(wanted)
    if fair.best is None:
        _report_none(search, "envy-free settlement", "", fair.is_done)
        run.optimal = fair.is_done and plain.proved >= 2
        _report(search, plain)
        _advise_higher_limits(search)
    else:
        run.optimal = fair.proved >= 2
        _report(search, fair)
        _advise_of_the_price(search, fair.best, plain.best)


def settle_for_the_worst_off(run: Run, seed: int) -> None:
    run.follow([_START, "look for bundles and payments that are better for the worst off", _TIES])
    search = Search(run, seed, {Aim.ANY: 2})
    (plain,) = search.pursuits.values()
    search.pursue(lambda _: [plain])
    run.optimal = plain.proved >= 2
    _report(search, plain)


def settle_with_least_paid(run: Run, seed: int) -> None:
    search = Search(run, seed, {Aim.LEAST_PAID: 2})
    (thrifty,) = search.pursuits.values()
    search.pursue(lambda _: [thrifty])
    if thrifty.best is None:
        ending = "exists" if thrifty.is_done else "was found in the time"
        raise NotApplicableError(
            f"No envy-free settlement {ending} on these terms, so least-payment has none to give. "
            "The default method, auto, gives the best of the rest."
        )
    run.optimal = thrifty.is_done
    _report_none(search, "envy-free settlement", "takes less from people's pockets", run.optimal)
    _report_trouble(search)


def _report_none(search: Search, sort: str, does: str, proved: bool) -> None:
    if proved:
        text = f"No {sort} {does or 'exists on these terms'}."
    else:
        text = f"No {sort} was found{f' that {does}' if does else ''}, but one may exist."
    search.run.report(text, proved=proved)


def _report(search: Search, pursuit: Pursuit) -> None:
    sort = "settlement" if pursuit.aim is Aim.ANY else "envy-free settlement"
    _report_none(search, sort, "does better for the worst off", pursuit.proved >= 1)
    ledger, best = search.ledger, pursuit.best
    assert best is not None
    if not pursuit.proved:
        gap = (ledger.greatest_total / ledger.whole - best.worst) * max(ledger.weights)
        most = ledger.money.format(gap, up=True)
        search.run.report(f"The worst off are within {most} of the best possible.", proved=True)
    elif pursuit.proved == 1:
        _report_none(search, "equally fair settlement", "has a greater total", False)
    elif pursuit.proved == 2:
        _report_none(search, "equally good settlement", "needs smaller payments", False)
    _report_trouble(search)


def _report_trouble(search: Search) -> None:
    if trouble := search.means.tools.trouble:
        search.run.report(f"{trouble} The search went on without it.", proved=False)


def _advise_higher_limits(search: Search) -> None:
    """Say who would have to pay what, for the best settlement with no limits at all."""
    ledger, money = search.ledger, search.ledger.money
    if not money.limits:
        return
    unlimited = Ledger(amend(ledger.instance, money=attrs.evolve(money, limits=None)))
    pursuit = Pursuit(Means(unlimited, search.run, 0), Aim.ENVY_FREE)
    if not pursuit.consider(unlimited.highest_bidders()):
        pursuit.wander(_STEPS_FOR_ADVICE)
        pursuit.search_exactly(0)
    if pursuit.best is not None:
        needs = [
            f"{name} could pay {money.format(-paid, up=True)}"
            for name, paid in zip(ledger.instance.agents, pursuit.best.payments, strict=True)
            if name in money.limits and -paid > money.limits[name]
        ]
        if needs:
            search.run.advise(f"If {join_names(needs, len(needs))}, nobody would envy anyone.")


def _advise_of_the_price(search: Search, fair: Settlement, plain: Settlement | None) -> None:
    if plain is None:
        return
    gains = [more - less for more, less in zip(plain.totals, fair.totals, strict=True)]
    if min(gains) < 0 or not any(gains):
        return
    ledger, other = search.ledger, plain.allocation(search.ledger)
    if check(ledger.instance, other, wef):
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
