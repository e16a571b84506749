"""From rows of cells to a document: propose a plan, follow it, and say what is doubtful."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import attrs

import evenhand
from evenhand import (
    APPRAISAL,
    Document,
    Doubt,
    InputError,
    Instance,
    Kind,
    Money,
    Quota,
    ReadOptions,
    to_exact,
)
from evenhand_plugins.formats._doubts import doubts
from evenhand_plugins.formats.tables import labels
from evenhand_plugins.formats.tables.framing import frame
from evenhand_plugins.formats.tables.gathering import Answers, gather
from evenhand_plugins.formats.tables.holders import RESTS_ON_TERMS, read_division
from evenhand_plugins.formats.tables.oddities import (
    RANKS_OR_VALUES,
    may_be_ranks,
    mixed_questions,
    unlike_columns,
)
from evenhand_plugins.formats.tables.plan import Choices, Plan
from evenhand_plugins.formats.tables.proposing import propose
from evenhand_plugins.formats.tables.scales import says_ranks
from evenhand_plugins.formats.tables.soundness import require_sound
from evenhand_plugins.formats.tables.valuing import Valuation


def read_table(
    rows: list[list[str]], options: ReadOptions, notes: list[str], likely_mark: str | None = None
) -> Document:
    """`rows` hold stripped text, and keep their empty rows so that messages can count them."""
    (grid, title), choices = frame(rows, notes), Choices(options.columns)
    plan = propose(grid, options, choices, notes)
    plan.titles = " ".join(filter(None, (cell for row in rows[: grid.lines[0]] for cell in row)))
    plan.ranks = (
        says_ranks(plan) if options.ranks is None else options.ranks or "choice" in plan.columns
    )
    try:
        choices.require_all_used(plan)
        require_sound(plan, options)
        return _follow(plan, options, notes, likely_mark, title)
    except InputError as error:
        error.description = plan.described()
        raise


def _follow(
    plan: Plan, options: ReadOptions, notes: list[str], mark: str | None, title: str
) -> Document:
    answers = gather(plan, notes)
    if options.people:
        answers.people.names = list(options.people)
        answers.cells = [[""] * len(answers.items.names) for _ in options.people]
    kind = options.kind or _kind(plan, notes)
    valuation = Valuation(plan, answers, kind, options, notes)
    valuation.work_out(mark)
    _require_shares_and_copies(answers, valuation.facts)
    instance = getattr(evenhand, kind)(
        valuation.values,
        valuation.facts.get("weight"),
        agents=answers.people.names,
        items=answers.items.names,
        money=Money(currency=valuation.currency) if options.money else None,
        **_terms(answers, valuation, kind, notes),
    )
    notes += _doubts(plan, answers, instance, options)
    allocation = None
    if any(plan.body.rows[row][0] == labels.WITH_PAYMENTS for row in plan.rows_having("holder")):
        notes.append(RESTS_ON_TERMS)
    elif (holders := answers.items.facts.get("holder")) is not None:
        allocation = read_division(instance, holders, notes)
    understood = attrs.evolve(
        options,
        kind=kind,
        transpose=bool(options.transpose) if plan.is_long else plan.by_item,
        decimal=valuation.mark,
        header=plan.header,
        names=bool(plan.having("person", "item")),
        ranks=plan.ranks,
    )
    description = plan.described(appraised=valuation.appraised, title=title)
    return Document(
        instance, allocation, notes=tuple(notes), understood=understood, description=description
    )


def _kind(plan: Plan, notes: list[str]) -> Kind:
    key = plan.having("item") or plan.having("person")
    if key and labels.CHORES.search(plan.headings[key[0]]):
        notes.append("The header says that these are chores. If not, use --goods.")
        return "chores"
    named = set() if plan.is_long else set(plan.having("value"))
    words = (plan.titles, *(h for column, h in enumerate(plan.headings) if column not in named))
    if found := next(filter(None, map(labels.CHORE_WORDS.search, words)), None):
        notes.append(
            f"It says {found[0]!r}, but was read as goods. If these are chores, use --chores."
        )
    return "goods"


def _require_shares_and_copies(answers: Answers, facts: dict[str, list[str]]) -> None:
    for side, role, text in (
        (answers.people, "weight", "{} has a share of 0, and a share must be above 0."),
        (answers.items, "copies", "The quantity of {} is 0."),
    ):
        for name, cell in zip(side.names, facts.get(role, ()), strict=False):
            if re.fullmatch(r"0*\.?0+%?", cell):
                raise Doubt(
                    f"{text.format(name)} Change that, or leave {name} out "
                    f'(--column "{name}=ignore").',
                    {f"Leave {name} out": {"columns": {name: "ignore"}}},
                ).refusal()


def _terms(answers: Answers, valuation: Valuation, kind: Kind, notes: list[str]) -> dict[str, Any]:
    people, items, facts = answers.people.names, answers.items.names, valuation.facts
    details = dict(answers.items.details)
    if "appraisal" in facts:
        details[APPRAISAL] = [
            cell and evenhand.exact_text(to_exact(cell)) for cell in facts["appraisal"]
        ]
    quotas = list(_quotas(people, facts))
    copies = [cell or "1" for cell in facts["copies"]] if "copies" in facts else None
    # Limits that leave no room for everything can only mean that some goods are not given out.
    room = sum(to_exact(cell) for cell in facts["most"]) if all(facts.get("most", [""])) else None
    spare = (
        kind == "goods"
        and room is not None
        and room < sum(map(to_exact, copies or ["1"] * len(items)))
    )
    barred = Counter(item for _, item in valuation.bans)
    spare |= kind == "goods" and len(people) in barred.values()
    if spare:
        notes.append("Not everything can be given out, so items may be left over.")
    return {
        "forbidden": [(people[person], items[item]) for person, item in valuation.bans],
        "copies": copies,
        "quotas": quotas,
        "leftovers": spare,
        "details": {
            heading: dict(zip(items, cells, strict=True)) for heading, cells in details.items()
        },
    }


def _quotas(people: list[str], facts: dict[str, list[str]]) -> Iterator[Quota]:
    groups: dict[tuple[str, str], list[str]] = {}
    limits = (facts.get(role) or [""] * len(people) for role in ("least", "most"))
    for name, least, most in zip(people, *limits, strict=True):
        groups.setdefault((least, most), []).append(name)
    groups.pop(("", ""), None)
    for (least, most), names in groups.items():
        try:
            everyone = len(names) == len(people)
            yield Quota(least=least or 0, most=most or None, agents=None if everyone else names)
        except InputError as error:
            raise InputError(f"The limits of {names[0]}: {error}") from None


def _doubts(
    plan: Plan, answers: Answers, instance: Instance, options: ReadOptions
) -> Iterator[str]:
    if options.scores and not plan.ranks:
        yield "Scores are for ranks, and these are values, so the scores were ignored (--ranks)."
    if plan.ranks or options.people:
        return
    if not plan.scale:
        yield from doubts(instance, "weight" in answers.people.facts)
    yield from mixed_questions(plan)
    if options.ranks is None and may_be_ranks(
        plan, instance, any("" in row for row in answers.cells)
    ):
        yield RANKS_OR_VALUES
    if not plan.standard:
        yield from unlike_columns(plan, instance, plan.settled)
