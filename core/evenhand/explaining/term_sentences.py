"""The terms of a division, as plain sentences."""

from fractions import Fraction

from evenhand.model import Money, Terms
from evenhand.wording import join_names


def describe_terms(terms: Terms, people: int) -> list[str]:
    """All but the rules, which show in the table itself."""
    money = terms.get("money")
    return _money(money, people) if money else []


def _money(money: Money, people: int) -> list[str]:
    shown = money.format
    sentences = ["People may pay each other."]
    if money.cash:
        what = "There is {} in cash to share." if money.cash > 0 else "There is {} to pay together."
        sentences.append(what.format(shown(abs(money.cash))))
    by_limit: dict[Fraction, list[str]] = {}
    for name, limit in money.limits.items():
        by_limit.setdefault(limit, []).append(name)
    for limit, names in by_limit.items():
        who = "Everyone" if len(names) == people > 1 else join_names(names)
        each = " each" * (1 < len(names) < people)
        sentences.append(
            f"{who} can pay up to {shown(limit)}{each}." if limit else f"{who} can pay nothing."
        )
    return sentences + [f"{i} may be sold for {shown(p)}." for i, p in money.sale_prices.items()]
