"""What an instance, an allocation, a verdict and a result each show."""

from collections import Counter
from fractions import Fraction
from functools import partial
from typing import Any

from evenhand.engine import Result
from evenhand.explaining import (
    ANSWERS,
    describe_terms,
    judged,
    measure_of,
)
from evenhand.model import (
    AdditiveInstance,
    Assignment,
    Verdict,
    as_instance,
    display_of,
    exact_text,
    terms_of,
)
from evenhand.notebook.sheet import MOST_COLUMNS, MOST_ROWS, Sheet
from evenhand.wording import counted, grouped, join_names, with_factor

_MOST_NOTES = 12


def _rest(count: int, most: int, noun: str) -> list[str]:
    return [f"Only the first {most} of {counted(count, noun)} are shown."] * (count > most)


@display_of.register
def _instance(instance: AdditiveInstance) -> Sheet:
    agents, items = instance.scaled.shape
    values = instance.scaled[:MOST_ROWS, :MOST_COLUMNS].tolist()
    terms = [
        *(f"{item} is pinned to {agent}." for item, agent in instance.pinned.items()),
        *(f"{item} is forbidden to {agent}." for agent, item in instance.forbidden),
        *describe_terms(terms_of(instance), agents),
    ]

    def data() -> dict[str, Any]:
        numbers = (
            instance.scaled.copy() if instance.scale == 1 else instance.scaled / instance.scale
        )
        return {"data": numbers, "index": instance.agents, "columns": instance.items}

    size = f"{counted(agents, 'agent')} and {counted(items, instance.kind[:-1])}"
    return Sheet(
        lead=f"{instance.title}: {size}" if instance.title else size,
        headings=["Agent", "Weight", *instance.items[:MOST_COLUMNS]],
        rows=[
            [name, exact_text(weight), *(exact_text(Fraction(v, instance.scale)) for v in row)]
            for name, weight, row in zip(instance.agents, instance.weights, values, strict=False)
        ],
        notes=[
            *_rest(agents, MOST_ROWS, "agent"),
            *_rest(items, MOST_COLUMNS, "item"),
            *terms[:_MOST_NOTES],
            *_rest(len(terms), _MOST_NOTES, "term"),
        ],
        data=data,
    )


def _heaps(allocation: Assignment) -> list[str]:
    heaps = {"Sold": allocation.sold, "Given to nobody": allocation.left_over}
    return [
        f"{heap}: {join_names(grouped(items), MOST_COLUMNS)}."
        for heap, items in heaps.items()
        if items
    ]


@display_of.register
def _allocation(allocation: Assignment) -> Sheet:
    bundles, paid = allocation.bundles, bool(allocation.amounts)

    def data() -> dict[str, Any]:
        held = [
            (agent, *pair) for agent, items in bundles.items() for pair in Counter(items).items()
        ]
        return {"data": held, "columns": ["agent", "item", "copies"]}

    return Sheet(
        lead="An allocation",
        headings=["Agent", "Has", *["Receives"] * paid],
        rows=[
            [agent, join_names(grouped(bundles[agent]), MOST_COLUMNS), *[exact_text(amount)] * paid]
            for agent, amount in list(allocation.payments.items())[:MOST_ROWS]
        ],
        notes=[*_rest(len(bundles), MOST_ROWS, "agent"), *_heaps(allocation)],
        data=data,
    )


@display_of.register
def _verdict(verdict: Verdict) -> Sheet:
    fields = ("agent", "other", "item", "left", "right", "amount")
    row = {"holds": verdict.holds, "factor": verdict.factor, "text": verdict.text}
    row |= {name: getattr(verdict.witness, name, None) for name in fields}
    answer = {True: "Holds", False: "Does not hold", None: "Unknown"}[verdict.holds]
    return Sheet(
        lead=f"{answer}{with_factor(verdict.factor)}.",
        notes=[verdict.text] * bool(verdict.text),
        data=lambda: {"data": [row]},
    )


@display_of.register
def _result(result: Result) -> Sheet:
    instance, allocation = as_instance(result.instance), result.allocation
    outcome, got = judged(instance, allocation, result), measure_of(instance).portions(allocation)
    headings, lines = outcome.table
    rows = [
        [name, share, join_names(each.items, MOST_COLUMNS), *rest]
        for (name, share, _, *rest), each in zip(lines[:MOST_ROWS], got, strict=False)
    ]

    def data() -> dict[str, Any]:
        bundles, payments = allocation.bundles, allocation.payments
        lines = [
            (
                p.name,
                float(p.share),
                bundles[p.name],
                float(instance.value(agent, allocation.bundle(agent))),
                None if p.part is None else float(p.part),
                float(payments[p.name]),
            )
            for agent, p in enumerate(got)
        ]
        return {"data": lines, "columns": ["agent", "share", "items", "value", "part", "payment"]}

    checks = (
        f"{outcome.catalogue.describe(name, instance.kind)}: "
        f"{ANSWERS[verdict.holds].lower()}{with_factor(verdict.factor)}."
        for name, verdict in outcome.verdicts.items()
    )
    return Sheet(
        lead=f"{result.algorithm}: {outcome.headline}",
        headings=headings,
        rows=rows,
        notes=[
            *_rest(len(got), MOST_ROWS, "agent"),
            *(outcome.statement.instructions[:_MOST_NOTES] if outcome.statement else ()),
            *[f"Left over: {outcome.left_over}."] * bool(outcome.left_over),
            *outcome.warnings,
            *checks,
            *outcome.findings,
        ],
        data=data,
        page=partial(_player, result) if result.trace else None,
    )


def _player(result: Result) -> str:
    from evenhand.teaching import lecture_html

    return lecture_html(result)
