"""The terms on which money joins a division."""

import math
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any, Protocol

import attrs

from evenhand.errors import InputError
from evenhand.model.amounts import to_amount
from evenhand.model.exact import exact_text
from evenhand.wording import format_number, quoted

_LONGEST_CURRENCY = 8


def _limit(given: object, place: str) -> Fraction:
    if (limit := to_amount(given, place)) < 0:
        raise InputError(
            f"{place} is {exact_text(limit)}. It is the most that they can pay, so it is 0 or more."
        )
    return limit


def _cash(given: Any) -> Fraction:
    return to_amount(given, "The cash")


def _limits(given: Any) -> Mapping[str, Fraction] | Fraction:
    if given is not None and not isinstance(given, Mapping):
        return _limit(given, "The limit for everyone")
    named = {name: limit for name, limit in (given or {}).items() if limit is not None}
    return MappingProxyType({str(n): _limit(v, f"The limit of {n}") for n, v in named.items()})


def _prices(given: Any) -> Mapping[str, Fraction]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError("The sale prices must be a mapping from an item to its price.")
    prices = (given or {}).items()
    return MappingProxyType({str(i): to_amount(p, f"The sale price of {i}") for i, p in prices})


def _note(text: object) -> str:
    if not isinstance(text, str):
        raise InputError("The note on the cash must be text.")
    return text.encode(errors="replace").decode()


def _currency(given: Any) -> str:
    if not isinstance(given, str) or len(given) > _LONGEST_CURRENCY or not given.isprintable():
        raise InputError(f"The currency is a short sign, such as $ or CHF, not {quoted(given)}.")
    return given.strip()


@attrs.frozen(repr=False)
class Money:
    """Lets people pay each other. Values are then sums of money, and may be negative.

    `cash` is shared out, and is negative for a debt or a rent. `limits` is the most that someone
    can pay from their own pocket: by name, or one number for all. An item in `sale_prices` may be
    sold for that net sum. On an instance, `limits` is always by name. `note` says where
    the cash comes from.
    """

    cash: Fraction = attrs.field(default=Fraction(0), converter=_cash)
    limits: Any = attrs.field(default=None, converter=_limits, hash=False)
    sale_prices: Mapping[str, Fraction] = attrs.field(default=None, converter=_prices, hash=False)
    currency: str = attrs.field(default="", converter=_currency)
    note: str = attrs.field(default="", converter=_note)

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        limits = dict(self.limits) if isinstance(self.limits, Mapping) else self.limits
        return Money, (self.cash, limits, dict(self.sale_prices), self.currency, self.note)

    def __repr__(self) -> str:
        return "Money(cash={!r}, limits={!r}, sale_prices={!r}, currency={!r}, note={!r})".format(
            *self.__reduce__()[1]
        )

    def format(self, amount: Fraction | int, *, up: bool = False) -> str:
        """An amount to the cent, such as "$8,250" or "-$33.33". `up` never understates it."""
        cents = math.ceil(amount * 100) if up else round(amount * 100)
        whole, part = divmod(abs(cents), 100)
        number = f"{whole:,}.{part:02}" if part else f"{whole:,}"
        gap = " " * self.currency[-1:].isalpha()
        return f"{'-' * (cents < 0)}{self.currency}{gap}{number}"


_NO_TERMS = Money()


class MayHaveMoney(Protocol):
    @property
    def money(self) -> Money | None: ...


def money_of(subject: MayHaveMoney) -> Money:
    """Without money there is no cash, no limit and nothing for sale, so few callers need ask."""
    return subject.money or _NO_TERMS


def look_like_points(totals: Collection[Fraction]) -> bool:
    """Whether everyone's values add up to the same round budget."""
    return len(totals) > 1 and len(set(totals)) == 1 and min(totals) in (1, 10, 100, 1000, 10_000)


POINTS_WARNING = (
    "Points are not money. With money, each value must be the most that the person would pay, on "
    "one scale for everyone, or the payments will mean nothing."
)


def value_format(money: Money | None) -> Callable[[Fraction], str]:
    """With money, values are sums."""
    return money.format if money else format_number
