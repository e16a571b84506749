"""The report to hand round and sign, as self-contained HTML."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from typing import Any

from evenhand.explaining import column_svg
from evenhand.explaining.choices import choice_counts, is_a_crowd
from evenhand.explaining.columns import MOST_COLUMNS, Columns
from evenhand.explaining.heaps import holders_by_item
from evenhand.explaining.measure import UNCHECKED
from evenhand.explaining.measuring import eyes_of, measure_of
from evenhand.explaining.money.settlement import own_instructions
from evenhand.explaining.outcome import Outcome
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.term_sentences import describe_terms
from evenhand.model import APPRAISAL, appraised_values, terms_of, value_format
from evenhand.wording import (
    format_factor,
    grouped,
    join_names,
    without_flags,
)

REPORT_SUFFIXES = (".html", ".htm")
_MOST_EXPLAINED = 60
_MOST_GLANCES = 8
_MOST_TABLE_PEOPLE = 8
_MOST_TABLE_ITEMS = 500
_MOST_NAMED_AT_FIRST = 6
_MOST_DETAILS = 5
_LARGEST_DENOMINATOR = 24


def report_html(
    outcome: Outcome,
    colour: Callable[[int], str] = person_colour,
    paged: bool = False,
    private: bool = False,
) -> str:
    """`paged` suits paper. `private` leaves out all that shows anyone's values."""
    instance, allocation, result = outcome.instance, outcome.allocation, outcome.result
    people, today, crowd = range(len(instance.agents)), date.today(), is_a_crowd(instance)
    return render(
        "report.html",
        outcome=outcome,
        instance=instance,
        goods=instance.kind == "goods",
        date=f"{today.day} {today:%B %Y}",
        private=private,
        opening=_private_opening(outcome) if private else _opening(outcome),
        summary=_summary(outcome, private),
        signers=() if crowd else instance.agents,
        checklists=[] if crowd else [_checklist(outcome, agent, private) for agent in people],
        views=[] if private else [_view(outcome, a, colour) for a in people[:_MOST_EXPLAINED]],
        image_size=(column_svg.WIDTH, column_svg.HEIGHT),
        verdicts=[
            (outcome.catalogue.describe(request, instance.kind), outcome.answer(request), verdict)
            for request, verdict in outcome.verdicts.items()
        ],
        algorithm=result and outcome.catalogue.about(result),
        show_values=not private
        and len(people) <= _MOST_TABLE_PEOPLE
        and 0 < len(instance.items) <= _MOST_TABLE_ITEMS,
        method=_method(outcome, private),
        appraisals=appraised_values(instance),
        terms=describe_terms(terms_of(instance), len(people), private),
        choices=choice_counts(instance, allocation) if crowd else {},
        holders=holders_by_item(instance, allocation),
        colour=colour,
        paged=paged,
        number=value_format(instance.money),
        factor=format_factor,
    )


def _opening(outcome: Outcome) -> list[str]:
    way_out = without_flags(outcome.shortfall.way_out) if outcome.shortfall else ""
    tie = outcome.tie.text if outcome.tie else ""
    advice = (way_out, *(finding.text for finding in outcome.advice), tie, outcome.drawn)
    return list(filter(None, (outcome.headline, *outcome.cautions, *advice, _by_hand(outcome))))


def _method(outcome: Outcome, private: bool) -> str:
    """What a move did to the cash would show what the item is worth to someone."""
    is_hidden = private and outcome.result is None
    return "This division was chosen or changed by hand." if is_hidden else outcome.method


def _by_hand(outcome: Outcome, private: bool = False) -> str:
    return _method(outcome, private) if outcome.result is None else ""


def _private_opening(outcome: Outcome) -> list[str]:
    """It gives no figure, but never sounds fairer than the full report."""
    envy = outcome.verdicts.get("fwef") or outcome.verdicts.get("wef")
    if outcome.shortfall:
        lead = "Someone is far from their share, by their own values."
    elif envy is None or envy.holds is None:
        lead = UNCHECKED
    else:
        lead = envy.text if envy.holds else "Some envy remains."
    share = outcome.verdicts.get("wprop")
    is_short = share is not None and share.holds is False and share.text in outcome.cautions
    return [
        lead,
        *["Someone falls short of their share, by their own values."] * is_short,
        "This copy leaves out everyone's own values.",
        *filter(None, [outcome.drawn, _by_hand(outcome, private=True)]),
    ]


def _summary(outcome: Outcome, private: bool) -> tuple[list[str], list[list[str]]]:
    """Who gets what, short enough for the first page."""
    instance, allocation = outcome.instance, outcome.allocation
    got = measure_of(instance).portions(allocation)
    headings, lines = outcome.table
    # Only the cash can be shown without anyone's values.
    kept = (0, 1, 2, *[4] * bool(outcome.statement)) if private else range(len(headings))
    rows = [[line[place] for place in kept] for line in lines]
    appraisals = appraised_values(instance)
    for agent, row in enumerate(rows):
        held, share = allocation.bundle(agent), got[agent].share
        # People sign for a third, not for 33.3%.
        if share.denominator <= _LARGEST_DENOMINATOR and (share * 1000).denominator > 1:
            row[1] = str(share)
        if len(got[agent].items) > _MOST_NAMED_AT_FIRST and not is_a_crowd(instance):
            # Even an order by someone's own values would show something of them.
            sizes = (
                [appraisals.get(i, 0) for i in instance.items]
                if private
                else instance.scaled[agent].tolist()
            )
            held = tuple(sorted(held, key=sizes.__getitem__, reverse=True))
            row[2] = join_names(
                grouped(instance.items[item] for item in held), _MOST_NAMED_AT_FIRST
            )
        else:
            row[2] = ", ".join(got[agent].items) or "nothing"
    return [headings[place] for place in kept], rows


def _checklist(outcome: Outcome, agent: int, private: bool) -> dict[str, Any]:
    instance, name = outcome.instance, outcome.instance.agents[agent]
    shown = value_format(instance.money)
    details = list(instance.details)[:_MOST_DETAILS]
    worth = [f"{'Worth' if instance.kind == 'goods' else 'Cost'} to {name}"] * (not private)
    appraisals = appraised_values(instance)

    def detail(heading: str, item: str, count: int) -> str:
        if heading == APPRAISAL and item in appraisals:
            return shown(appraisals[item]) + " each" * (count > 1)
        return instance.details[heading].get(item, "")

    rows = [
        [
            *grouped([instance.items[item]] * count),
            *(detail(heading, instance.items[item], count) for heading in details),
            *[shown(instance.value(agent, [item]) * count) + " in all" * (count > 1)]
            * (not private),
        ]
        for item, count in Counter(outcome.allocation.bundle(agent)).items()
    ]
    told = outcome.statement
    own = own_instructions(instance, told, name) if told else []
    headings = [f"Item for {name}", *details, *worth]
    sides = ["right" if heading in (APPRAISAL, *worth) else "left" for heading in headings]
    return {"name": name, "headings": headings, "sides": sides, "rows": rows, "transfers": own}


def _view(outcome: Outcome, agent: int, colour: Callable[[int], str]) -> dict[str, Any]:
    instance, allocation = outcome.instance, outcome.allocation
    columns = Columns(instance, allocation, agent) if len(instance.agents) <= MOST_COLUMNS else None
    return {
        "portion": measure_of(instance).portion(allocation, agent),
        "glances": eyes_of(instance, allocation, agent).most_telling(_MOST_GLANCES),
        "columns": columns,
        "image": columns and column_svg.columns_image(columns, colour),
    }
