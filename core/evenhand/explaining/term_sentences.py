"""The terms of a division, as plain sentences."""

from fractions import Fraction

from evenhand.model import Money, Quota, Terms
from evenhand.wording import join_names


def describe_terms(terms: Terms, people: int, private: bool = False) -> list[str]:
    """All but the rules and copies, which show in the table itself."""
    money = terms.get("money")
    sentences = _money(money, people, private) if money else []
    sentences += map(describe_quota, terms.get("quotas", ()))
    if terms.get("one_copy_each"):
        sentences.append("Nobody gets two of the same.")
    if terms.get("leftovers"):
        sentences.append("Items may be left over.")
    return sentences


def describe_quota(quota: Quota) -> str:
    least, most = quota.least, quota.most
    amount = f"between {least:,} and {most or 0:,}"
    if most is None:
        amount = f"at least {least:,}"
    elif least in (0, most):
        amount = f"{'exactly' if least else 'at most'} {most:,}" if most else "none"
    who = "Everyone gets"
    if quota.agents is not None:
        who = f"{join_names(quota.agents, 4)} {'gets' if len(quota.agents) == 1 else 'each get'}"
    return f"{who} {amount}{f' of {join_names(quota.items, 4)}' if quota.items else ''}."


def _money(money: Money, people: int, private: bool) -> list[str]:
    shown = money.format
    sentences = ["People may pay each other."]
    if money.cash:
        what = "There is {} in cash to share." if money.cash > 0 else "There is {} to pay together."
        sentences.append(what.format(shown(abs(money.cash))))
        sentences += [f"The cash includes {money.note}."] * bool(money.note)
    by_limit: dict[Fraction, list[str]] = {}
    if private and money.limits:
        sentences.append("There are limits on what people can pay, which this copy leaves out.")
    else:
        for name, limit in money.limits.items():
            by_limit.setdefault(limit, []).append(name)
    for limit, names in by_limit.items():
        who = "Everyone" if len(names) == people > 1 else join_names(names)
        each = " each" * (1 < len(names) < people)
        sentences.append(
            f"{who} can pay up to {shown(limit)}{each}."
            if limit
            else f"{who} can pay nothing.".replace("Everyone can pay nothing", "Nobody can pay")
        )
    return sentences + [f"{i} may be sold for {shown(p)}." for i, p in money.sale_prices.items()]
