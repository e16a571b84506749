"""A market in which goods move, and prices rise, until spending is nearly in line with shares."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand import (
    BarsView,
    Instance,
    NetworkView,
    Question,
    Run,
    algorithm,
    format_number,
    join_names,
)
from evenhand_plugins.algorithms._prices import Prices
from evenhand_plugins.citations import CHAKRABORTY

_MOST_VALUES, _MOST_GOODS = 50_000, 2000
_MOST_PEOPLE_DRAWN, _MOST_GOODS_DRAWN = 8, 12


def _too_large(instance: Instance) -> str | None:
    if instance.scaled.size > _MOST_VALUES or len(instance.items) > _MOST_GOODS:
        return f"It is slow beyond {_MOST_GOODS:,} goods or {_MOST_VALUES:,} values."
    return None


@algorithm(
    "market",
    title="A market with prices",
    citation=f"{CHAKRABORTY}, after Barman, Krishnamurthy and Vaish",
    kinds="goods",
    pseudocode="""
        each good goes to its highest bidder, at that price
        while someone outspends another, per share, by over one good:
            follow best buys from those who spend least per share
            if that reaches an overspender, they pass a good back
            else raise the prices of all that was reached
            if no rise could help, those reached are done
    """,
    claims=["wef1", "pareto"],
    guarantee="Any envy comes down to one item, and nobody can gain unless another loses.",
    declines=_too_large,
)
def market(run: Run) -> None:
    """Goods get prices, everyone holds only their best buys, and spending is evened out by share.

    Holding only best buys makes the division Pareto-optimal. Even spending, up to one good, makes
    it WEF1. Prices are exact. No bound on the steps that is polynomial in n and m is known.
    """
    prices = Prices(run.instance)
    _show(run, prices)
    run.move(dict(enumerate(prices.owners)), 1, "Each good goes to whoever bids most for it.")
    while not prices.is_even():
        poorest = prices.poorest()
        _announce(run, prices, poorest)
        reached, path = prices.explore(poorest)
        if path:
            _pass_back(run, prices, path)
        elif rise := prices.next_rise(reached):
            _raise(run, prices, reached, rise)
        else:
            prices.retire(reached)
            _show(run, prices)
            run.note(6, f"Nothing else is wanted by {_names(run, reached)}, so they are done.")
    _show(run, prices)
    run.note(2, "Per share, nobody outspends another by more than one good, so the market closes.")


def _names(run: Run, agents: list[int]) -> str:
    return join_names([run.instance.agents[agent] for agent in sorted(agents)])


def _announce(run: Run, prices: Prices, poorest: list[int]) -> None:
    if run.recording:
        _show(run, prices, poorest)
        names, spend = run.instance.agents, "spends" if len(poorest) == 1 else "spend"
        question = Question("Who spends least per share?", choices=names, right=poorest)
        least = format_number(prices.spending[poorest[0]])
        run.note(
            3,
            f"{_names(run, poorest)} {spend} least per share: {least}.",
            question if len(names) <= _MOST_PEOPLE_DRAWN else None,
        )


def _pass_back(run: Run, prices: Prices, path: list[tuple[int, int]]) -> None:
    (taker, good), text = path[-1], ""
    if run.recording:
        names, giver = run.instance.agents, prices.owners[good]
        text = (
            f"{names[giver]} overspends even without {run.instance.items[good]}, which is a best "
            f"buy for {names[taker]} too, so it goes to {names[taker]}."
        )
    prices.move(good, taker)
    _show(run, prices, [taker], path)
    run.move({good: taker}, 4, text)


def _raise(run: Run, prices: Prices, reached: list[int], rise: Fraction) -> None:
    prices.raise_by(rise, reached)
    _show(run, prices, reached)
    run.note(
        5,
        lambda: (
            f"No overspender is within reach, so for {_names(run, reached)} the price "
            f"of the same value rises by a factor of {format_number(rise, 1)}."
        ),
    )


def _show(
    run: Run, prices: Prices, marked: Sequence[int] = (), path: Sequence[tuple[int, int]] = ()
) -> None:
    instance, count = run.instance, len(run.agents)
    if not run.recording or count > _MOST_PEOPLE_DRAWN:
        return
    few = len(run.items) <= _MOST_GOODS_DRAWN
    bars = [
        [(instance.items[good], prices.price(good) / weight) for good in sorted(held)]
        if few
        else spent
        for held, weight, spent in zip(prices.held, instance.weights, prices.spending, strict=True)
    ]
    notes = list(map(format_number, prices.spending))
    run.show(spending=BarsView("Spending per share", instance.agents, bars, marked, notes))
    if few:
        goods = [
            f"{name} at {format_number(prices.price(g))}" for g, name in enumerate(instance.items)
        ]
        buys = [(agent, good) for agent in run.agents for good in sorted(prices.best_buys[agent])]
        view = NetworkView(
            "Best buys, with those held in bold",
            [*instance.agents, *goods],
            [(agent, count + good) for agent, good in buys],
            [*marked, *(count + good for _, good in path)],
            [place for place, (agent, good) in enumerate(buys) if prices.owners[good] == agent],
            left=count,
            directed=False,
        )
        run.show(buys=view)
