"""The measure with money: values are sums, and items and cash count together."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from evenhand.explaining.measure import Measure, Portion, Standing, Table
from evenhand.explaining.money.eyes import MoneyEyes
from evenhand.explaining.money.settlement import account, account_table, cash_in_cents, statement
from evenhand.explaining.money.strays import stray_values
from evenhand.explaining.money.ties import MoneyTies
from evenhand.explaining.ties import Ties
from evenhand.explaining.viewpoints import Eyes
from evenhand.files import unanswered
from evenhand.model import Allocation, Instance, Verdict, money_of
from evenhand.wording import join_names

_HEADINGS = {
    "Total": "What everyone ends with, by their own values, added up. More is better.",
    "Worst off, for\n1% of share": "The least that anyone ends with for each 1% of their share, by "
    "their own values. More is better.",
    "Paid from\npockets": "What people pay from their own pockets, added up. Less is easier.",
}

_MOST_COMPARED = 30


class MoneyMeasure(Measure):
    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self._shown = money_of(instance).format

    def eyes(self, allocation: Allocation, viewer: int) -> Eyes:
        return MoneyEyes(self.instance, allocation, viewer)

    def ties(self, allocation: Allocation) -> Ties:
        return MoneyTies(self.instance, allocation, self.eyes)

    def comparison(self, allocation: Allocation, viewer: int, other: int) -> str:
        return ""

    def _part(
        self, allocation: Allocation, agent: int, share: Fraction
    ) -> tuple[Fraction | None, str]:
        own = account(self.instance, allocation, agent, cash_in_cents(allocation)[agent], share)
        name, shown = own.name, self._shown
        if self._goods:
            text = (
                f"By their own values, {name} ends with {shown(own.total)}, "
                f"and their share of everything is worth {shown(own.due)}."
            )
        else:
            text = (
                f"By their own costs, {name} bears {shown(-own.total)} after payments, "
                f"and their share of everything costs {shown(-own.due)}."
            )
        # A part of the whole means nothing where the two have different signs.
        is_a_part = own.due and own.total / own.due >= 0 and (own.due > 0) == self._goods
        return own.total / own.due * share if is_a_part else None, text

    def table(self, allocation: Allocation) -> Table:
        return account_table(self.instance, statement(self.instance, allocation))

    def on_envy(self, allocation: Allocation, verdicts: Sequence[Verdict]) -> str:
        """Where one item is a house, "up to one item" is no comfort."""
        return verdicts[0].text

    def cautions(self, standing: Standing) -> list[str]:
        """A shortfall takes the headline from envy, and says more than a verdict on shares."""
        leading = (
            standing.on_envy[:1] if standing.has_shortfall else [standing.verdicts.get("wprop")]
        )
        texts = [verdict.text for verdict in leading if verdict is not None]
        more = self._also_envious(standing), self._sold_cheaply(standing), self._unasked()
        return list(filter(None, (*texts, *more)))

    def _sold_cheaply(self, standing: Standing) -> str:
        """A share is of what everything is worth to someone, which a sale may not bring."""
        verdict, instance = standing.verdicts.get("wprop"), self.instance
        if verdict is None or verdict.witness is None or not standing.allocation.sold:
            return ""
        name, prices = verdict.witness.agent, money_of(instance).sale_prices
        agent, sold = instance.agents.index(name), set(standing.allocation.sold)
        worth = {i: instance.value(agent, [at]) for at, i in enumerate(instance.items) if i in sold}
        item = max(worth, key=lambda each: worth[each] - prices[each])
        if worth[item] <= prices[item]:
            return ""
        return (
            f"{item} is sold for {self._shown(prices[item])}, "
            f"though it is worth {self._shown(worth[item])} to {name}."
        )

    def _also_envious(self, standing: Standing) -> str:
        """The verdict names the worst envy only."""
        verdict, names = standing.verdicts.get("wef"), self.instance.agents
        if verdict is None or verdict.witness is None or len(names) > _MOST_COMPARED:
            return ""
        others = [
            name
            for agent, name in enumerate(names)
            if name != verdict.witness.agent
            and any(map(self.eyes(standing.allocation, agent).envy, range(len(names))))
        ]
        verb = "has" if len(others) == 1 else "have"
        return f"{join_names(others)} {verb} some envy too." if others else ""

    def _unasked(self) -> str:
        names = unanswered(self.instance)
        if not names or len(names) == len(self.instance.agents):
            return ""
        return f"{join_names(names)} gave no values of their own."

    def doubts(self, among: Collection[str] | None = None) -> list[str]:
        return stray_values(self.instance, among)

    def why_short(
        self, allocation: Allocation, agent: int, got: Portion
    ) -> tuple[str, str | None, str]:
        """Cash can be split, so no item is to blame. The search advises on the limits."""
        return "", None, ""

    @property
    def figure_headings(self) -> Mapping[str, str]:
        return _HEADINGS

    def figures(self, allocation: Allocation) -> Sequence[str]:
        accounts = statement(self.instance, allocation).accounts
        total = sum(each.total for each in accounts)
        worst = min(each.total / each.share / 100 for each in accounts)
        pockets = sum(-each.cash for each in accounts if each.cash < 0)
        return tuple(map(self._shown, (total, worst, pockets)))
