"""The options that lay terms over a table."""

from collections.abc import Sequence
from typing import Annotated, Any

import attrs
import typer

from evenhand.errors import InputError
from evenhand.model import Instance, Money, Terms, split_amount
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

    @property
    def uses_money(self) -> bool:
        given = (self.cash, self.currency, *(self.pay_limit or ()), *(self.sell or ()))
        return self.money or any(text is not None for text in given)

    def over(self, instance: Instance) -> Terms:
        """The changes to an instance's own terms."""
        return Terms(money=self._money(instance)) if self.uses_money else Terms()

    def _money(self, instance: Instance) -> Money:
        old = instance.money or Money()
        limits, prices = _named(self.pay_limit or ()), _named(self.sell or ())
        if "" in prices:
            raise InputError(f"Write --sell as ITEM=PRICE, not {quoted(prices[''])}.")
        typed = [self.cash or "", *limits.values(), *prices.values()]
        signs = [self.currency, *(split_amount(text)[1] for text in typed), old.currency]
        # Checked apart, so that a mistake in it is not blamed on the first person.
        for_all = Money(limits=limits.pop("")).limits if "" in limits else None
        base = old.limits if for_all is None else dict.fromkeys(instance.agents, for_all)
        return Money(
            cash=old.cash if self.cash is None else self.cash,
            limits={**base, **limits},
            sale_prices={**old.sale_prices, **prices},
            currency=next(filter(None, signs), ""),
        )


def _named(texts: Sequence[str]) -> dict[str, str]:
    """NAME=N texts by name. A name may hold an equals sign, and a bare number has the name ""."""
    return {name.strip(): number for name, _, number in (text.rpartition("=") for text in texts)}
