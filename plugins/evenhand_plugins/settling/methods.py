"""What auto, leximin and least-payment do with money, and what they tell of it."""

from evenhand import InfeasibleError, NotApplicableError, Run
from evenhand_plugins.settling.advice import (
    advise_higher_limits,
    advise_of_negative_prices,
    advise_of_the_price,
    advise_of_unequal_shares,
)
from evenhand_plugins.settling.pursuit import Pursuit
from evenhand_plugins.settling.search import Search
from evenhand_plugins.settling.settlements import Aim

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
        if fair.is_done:
            advise_of_unequal_shares(search)
    else:
        run.optimal = fair.proved >= 2
        _report(search, fair)
        advise_of_the_price(search, fair.best, plain.best)
    advise_higher_limits(search, fair.best)
    advise_of_negative_prices(search)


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
    ledger, best = search.ledger, pursuit.best
    if best is None:
        found = "can be" if pursuit.is_done else "was found to be"
        raise (InfeasibleError if pursuit.is_done else NotApplicableError)(
            f"Within the quotas, not enough {found} sold to meet the debt. Raise a limit."
        )
    sort = "settlement" if pursuit.aim is Aim.ANY else "envy-free settlement"
    _report_none(search, sort, "does better for the worst off", pursuit.proved >= 1)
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
