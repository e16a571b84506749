"""The options that lay terms over a table."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any

import attrs
import typer

from evenhand.errors import InputError
from evenhand.model import (
    Instance,
    Money,
    Quota,
    Terms,
    one_currency,
    split_quotas,
    typed_amount,
    with_general,
)
from evenhand.wording import quoted


def option(names: str, description: str, metavar: str | None = None) -> Any:
    return typer.Option(names, help=description, metavar=metavar, show_default=False)


@attrs.frozen(kw_only=True)
class TermOptions:
    money: Annotated[
        bool, option("--money", "Let people pay each other. The numbers are then sums of money.")
    ] = False
    cash: Annotated[
        str | None, option("--cash", "Money to share; negative for a debt or a rent.", "N")
    ] = None
    pay_limit: Annotated[
        list[str] | None,
        option("--pay-limit", "The most that one person, or all, can pay.", "[NAME=]N"),
    ] = None
    sell: Annotated[
        list[str] | None,
        option("--sell", "An item that may be sold, and its net price.", "ITEM=PRICE"),
    ] = None
    currency: Annotated[
        str | None, option("--currency", "The sign to show amounts with, such as $ or CHF.", "SIGN")
    ] = None
    least: Annotated[int | None, option("--least", "The fewest items for each person.", "N")] = None
    most: Annotated[int | None, option("--most", "The most items for each person.", "N")] = None
    copies: Annotated[
        list[str] | None,
        option("--copies", "How many there are of one item, or of each.", "[ITEM=]N"),
    ] = None
    one_copy_each: Annotated[bool, option("--one-copy-each", "Nobody gets two alike.")] = False
    leftovers: Annotated[bool, option("--leftovers", "Goods may go to nobody.")] = False

    @property
    def uses_money(self) -> bool:
        given = (self.cash, self.currency, *(self.pay_limit or ()), *(self.sell or ()))
        return self.money or any(text is not None for text in given)

    def over(self, instance: Instance, decimal: str | None) -> Terms:
        """The changes to an instance's own terms."""
        terms = Terms(money=self._money(instance, decimal)) if self.uses_money else Terms()
        if self.least is not None or self.most is not None:
            terms["quotas"] = self._quotas(instance)
        if named := _named("--copies", self.copies):
            for_all = dict.fromkeys(instance.items, named.pop("")) if "" in named else {}
            terms["copies"] = {
                **dict(zip(instance.items, instance.copies, strict=True)),
                **for_all,
                **named,
            }
        if self.one_copy_each:
            terms["one_copy_each"] = True
        if self.leftovers:
            terms["leftovers"] = True
        return terms

    def _quotas(self, instance: Instance) -> tuple[Quota, ...]:
        """The flags replace the quota on everyone over all items, and leave the others."""
        old = split_quotas(instance.quotas)[0]
        new = Quota(
            least=old.least if self.least is None else self.least,
            most=old.most if self.most is None else self.most,
        )
        return with_general(instance.quotas, new)

    def _money(self, instance: Instance, decimal: str | None) -> Money:
        old = instance.money or Money()
        limits, prices = _named("--pay-limit", self.pay_limit), _named("--sell", self.sell)
        if "" in prices:
            raise InputError(f"Write --sell as ITEM=PRICE, not {quoted(prices[''])}.")
        typed = [self.cash or "", *limits.values(), *prices.values()]
        currency = self.currency or one_currency(typed, old.currency)

        def amounts(texts: dict[str, str], place: str) -> dict[str, Fraction]:
            return {n: typed_amount(t, f"{place} {n}".strip(), decimal) for n, t in texts.items()}

        most = amounts(limits, "--pay-limit")
        # Checked apart, so that a mistake in it is not blamed on the first person.
        for_all = Money(limits=most.pop("")).limits if "" in most else None
        base = old.limits if for_all is None else dict.fromkeys(instance.agents, for_all)
        return Money(
            cash=old.cash if self.cash is None else typed_amount(self.cash, "--cash", decimal),
            limits={**base, **most},
            sale_prices={**old.sale_prices, **amounts(prices, "--sell")},
            currency=currency,
            note=old.note if self.cash is None else "",
        )


def _named(flag: str, texts: Sequence[str] | None) -> dict[str, str]:
    """NAME=N texts by name. A name may hold an equals sign, and a bare number has the name ""."""
    named: dict[str, str] = {}
    for name, _, number in (text.rpartition("=") for text in texts or ()):
        if named.setdefault(name.strip(), number) != number:
            raise InputError(f"{flag} gives two numbers for {name.strip() or 'all'}. Keep one.")
    return named
