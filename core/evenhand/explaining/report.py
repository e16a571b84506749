"""The report to hand round, as self-contained HTML."""

from collections.abc import Callable

from evenhand.explaining.choices import choice_counts, is_a_crowd
from evenhand.explaining.outcome import Outcome
from evenhand.explaining.settlement import account_table
from evenhand.explaining.shares import holders_by_item, part_heading, portions
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.term_sentences import describe_terms
from evenhand.explaining.viewpoints import eyes_of
from evenhand.model import terms_of
from evenhand.wording import format_factor, format_number, format_percent

_MOST_EXPLAINED = 60
_MOST_GLANCES = 8
_MOST_TABLE_PEOPLE = 8
_MOST_TABLE_ITEMS = 100


def report_html(
    outcome: Outcome, colour: Callable[[int], str] = person_colour, paged: bool = False
) -> str:
    """`paged` leaves out the margins and spacing that suit a browser."""
    instance, allocation, result = outcome.instance, outcome.allocation, outcome.result
    agents, items = instance.scaled.shape
    return render(
        "report.html",
        outcome=outcome,
        instance=instance,
        goods=instance.kind == "goods",
        portions=portions(instance, allocation),
        glances=[
            eyes_of(instance, allocation, agent).most_telling(_MOST_GLANCES)
            for agent in range(min(agents, _MOST_EXPLAINED))
        ],
        verdicts=[
            (outcome.catalogue.describe(request, instance.kind), outcome.answer(request), verdict)
            for request, verdict in outcome.verdicts.items()
        ],
        algorithm=result and outcome.catalogue.algorithms[result.algorithm],
        show_values=agents <= _MOST_TABLE_PEOPLE and 0 < items <= _MOST_TABLE_ITEMS,
        accounts=outcome.statement and account_table(instance, outcome.statement),
        terms=describe_terms(terms_of(instance), agents),
        part_heading=part_heading(instance),
        choices=choice_counts(instance, allocation) if is_a_crowd(instance) else {},
        holders=holders_by_item(instance, allocation),
        details=instance.details,
        colour=colour,
        paged=paged,
        number=instance.money.format if instance.money else format_number,
        percent=format_percent,
        factor=format_factor,
    )
