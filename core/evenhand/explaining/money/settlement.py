"""A settlement as an executor needs it: each person's account, and who pays whom, to the cent."""

import math
import operator
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import attrs

from evenhand.errors import InputError
from evenhand.model import (
    Allocation,
    AllocationLike,
    Instance,
    Money,
    allocate,
    fund,
    money_of,
    sign_of,
)
from evenhand.wording import format_percent, grouped, join_names


@attrs.frozen
class Account:
    """`worth` is of the items, by the person's own values, and negative for chores.

    `due` is their share of everything, by the same values.
    """

    name: str
    share: Fraction
    items: tuple[str, ...]
    worth: Fraction
    cash: Fraction
    due: Fraction

    @property
    def total(self) -> Fraction:
        return self.worth + self.cash


@attrs.frozen
class Transfer:
    """None stands for the common fund: the cash and the sales, or the debt."""

    payer: str | None
    receiver: str | None
    amount: Fraction


@attrs.frozen
class Statement:
    """Every amount is in whole cents. `instructions` put the sales and transfers into words."""

    accounts: tuple[Account, ...]
    transfers: tuple[Transfer, ...]
    instructions: tuple[str, ...]


def statement(instance: Instance, allocation: AllocationLike) -> Statement:
    """What each person gets and who pays whom, rounded to cents that add up exactly."""
    if (money := getattr(instance, "money", None)) is None:
        raise InputError("There is no statement without money. Give the instance a Money().")
    allocation = allocate(instance, allocation)
    cash = cash_in_cents(allocation)
    whole = sum(instance.scaled_weights)
    accounts = tuple(
        account(instance, allocation, agent, cash[agent], Fraction(weight, whole))
        for agent, weight in enumerate(instance.scaled_weights)
    )
    transfers = _transfers(instance.agents, cash)
    instructions = (
        *_opening(instance, allocation, money),
        *(_instruction(transfer, money) for transfer in transfers),
    )
    return Statement(accounts, transfers, instructions or ("No money changes hands.",))


def account(
    instance: Instance, allocation: Allocation, agent: int, cash: Fraction, share: Fraction
) -> Account:
    sign, bundle = sign_of(instance), allocation.bundle(agent)
    return Account(
        instance.agents[agent],
        share,
        tuple(instance.items[item] for item in bundle),
        round(sign * instance.value(agent, bundle), 2),
        cash,
        round((sign * instance.value(agent) + money_of(instance).cash) * share, 2),
    )


@lru_cache(maxsize=4)
def cash_in_cents(allocation: Allocation) -> tuple[Fraction, ...]:
    """The payments, with the same sum. The spare cents go to the largest remainders."""
    amounts = list(allocation.payments.values())
    if not any(amounts):
        return tuple(amounts)
    cents = [math.floor(amount * 100) for amount in amounts]
    spare = round(sum(amounts) * 100) - sum(cents)
    for place in sorted(range(len(cents)), key=lambda p: cents[p] - amounts[p] * 100)[:spare]:
        cents[place] += 1
    return tuple(Fraction(count, 100) for count in cents)


@lru_cache(maxsize=4)
def roundings(allocation: Allocation) -> tuple[Fraction, ...]:
    """What the statement adds to each exact payment, so that no sum is shown in two ways."""
    return tuple(map(operator.sub, cash_in_cents(allocation), allocation.payments.values()))


def _transfers(names: Sequence[str], cash: Sequence[Fraction]) -> tuple[Transfer, ...]:
    """At most one for each person: equal sums are paired off, and then the largest."""
    balances: dict[str | None, Fraction] = {None: -sum(cash, Fraction(0))}
    balances |= zip(names, cash, strict=True)
    payers = sorted((name for name in balances if balances[name] < 0), key=balances.__getitem__)
    owed = sorted((name for name in balances if balances[name] > 0), key=lambda n: -balances[n])
    waiting: dict[Fraction, list[str | None]] = {}
    for name in reversed(owed):
        waiting.setdefault(balances[name], []).append(name)
    transfers = []

    def transfer(payer: str | None, receiver: str | None) -> None:
        if amount := min(-balances[payer], balances[receiver]):
            transfers.append(Transfer(payer, receiver, amount))
            balances[payer] += amount
            balances[receiver] -= amount

    for payer in payers:
        if waiting.get(-balances[payer]):
            transfer(payer, waiting[-balances[payer]].pop())
    owed.reverse()
    for payer in payers:
        while balances[payer]:
            transfer(payer, owed[-1])
            if not balances[owed[-1]]:
                owed.pop()
    place = {name: number for number, name in enumerate(balances)}
    return tuple(sorted(transfers, key=lambda each: (place[each.payer], place[each.receiver])))


def _opening(instance: Instance, allocation: Allocation, money: Money) -> list[str]:
    sentences, total = [], fund(instance, allocation.owners)
    for item, count in Counter(allocation.sold).items():
        price = money.sale_prices[item]
        what, each = (item, "") if count == 1 else (f"{item} × {count}", " each")
        sentences.append(
            f"Sell {what} for {money.format(price)}{each}, net of costs."
            if price >= 0
            else f"Dispose of {what} at a cost of {money.format(-price)}{each}."
        )
    parts = [f"{money.format(total - money.cash)} from sales"] * (total != money.cash)
    if money.cash > 0:
        parts.append(f"{money.format(money.cash)} in cash")
    less = f", less the debt of {money.format(-money.cash)}" * (money.cash < 0)
    if total > 0:
        whole = f"{money.format(total)}: " * (total != money.cash != 0)
        sentences.append(f"The common fund is {whole}{join_names(parts)}{less}.")
    elif total < 0:
        after = " after the sales" * (total != money.cash)
        sentences.append(f"Together, they owe {money.format(-total)}{after}.")
    elif total != money.cash:
        sentences.append("The sales and the cash cancel out.")
    return sentences


def _instruction(transfer: Transfer, money: Money) -> str:
    amount = money.format(transfer.amount)
    if transfer.payer is None:
        return f"{transfer.receiver} gets {amount} from the fund."
    if transfer.receiver is None:
        return f"{transfer.payer} pays {amount} towards what is owed."
    return f"{transfer.payer} pays {transfer.receiver} {amount}."


def own_instructions(instance: Instance, told: Statement, name: str) -> list[str]:
    """The transfers that someone makes or receives."""
    own = (each for each in told.transfers if name in (each.payer, each.receiver))
    return [_instruction(each, money_of(instance)) for each in own]


def account_table(
    instance: Instance, told: Statement
) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    """The headings and rows of the accounts, for the terminal and the report alike."""
    shown, sign = money_of(instance).format, sign_of(instance)
    headings = ("Gets", "Worth to them", "Cash", "Total", "Fair share")
    if sign < 0:
        headings = ("Does", "Cost to them", "Cash", "Net cost", "Fair share")
    rows: list[tuple[str, ...]] = [
        (
            each.name,
            format_percent(each.share),
            ", ".join(grouped(each.items)) or ("no items" if sign > 0 else "no chores"),
            shown(sign * each.worth),
            describe_cash(money_of(instance), each.cash),
            shown(sign * each.total),
            shown(sign * each.due),
        )
        for each in told.accounts
    ]
    return ("Person", "Share", *headings), rows


def describe_cash(money: Money, cash: Fraction) -> str:
    return f"{'gets' if cash > 0 else 'pays'} {money.format(abs(cash))}" if cash else "none"


def cash_labels(instance: Instance, allocation: Allocation) -> list[str]:
    """Each person's cash in words, to the cent; empty where there is none."""
    money, rounded = money_of(instance), cash_in_cents(allocation)
    return [describe_cash(money, cash) if cash else "" for cash in rounded]
