"""The panels of prose: one person's view, the verdicts, and who pays whom."""

from collections.abc import Sequence

from evenhand.explaining import MOST_COLUMNS, Outcome, Statement, account_table, eyes_of, measure_of
from evenhand.extending import NotionInfo
from evenhand.model import Instance
from evenhand.wording import grouped, join_names, with_factor
from evenhand_gui.state.division import Division
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import MARKS, escaped
from evenhand_gui.widgets.envy import SIGNS, envy_colour

_MOST_ACCOUNTS = 200
_LONGEST_BESIDE = 44
_STANDINGS = {True: "Met", False: "Not met", None: "Unknown"}


def _block(*lines: str) -> str:
    return f'<p style="margin: 0 0 12px 0">{"<br>".join(filter(None, lines))}</p>'


def _span(text: str, colour: str, bold: bool = False) -> str:
    weight = "bold" if bold else "normal"
    return (
        f'<span style="color: {colour}; font-weight: {weight}">{escaped(text)}</span>'
        if text
        else ""
    )


def through_their_eyes(division: Division, viewer: int) -> list[str]:
    instance, allocation, colours = division.instance, division.allocation, theme.current()
    own = measure_of(instance).portion(allocation, viewer)
    glances = eyes_of(instance, allocation, viewer).most_telling(MOST_COLUMNS - 1)
    blocks = [
        f'<h3 style="margin: 0 0 4px 0">{escaped(f"Through {own.name}’s eyes")}</h3>',
        _block(escaped(own.text)),
    ]
    if len(glances) < len(instance.agents) - 1:
        blocks.append(
            _block(_span(f"Those whom {own.name} has most reason to envy:", colours.quiet))
        )
    for glance in glances:
        other = division.draft.people[glance.other]
        items = grouped(instance.items[item] for item in allocation.bundle(glance.other))
        standing = f"{SIGNS[glance.envy]} {glance.envy.label}"
        blocks.append(
            _block(
                f"{_span(other.name, colours.ink(other.id).name(), True)} &nbsp; "
                + _span(standing, envy_colour(colours, glance.envy).name(), True)
                + f" &nbsp; {_span(f'Has {join_names(items, 6)}.', colours.quiet)}",
                escaped(glance.text),
            )
        )
    return blocks


def all_checks(notions: Sequence[NotionInfo], outcome: Outcome) -> list[str]:
    colours, verdicts, kind, blocks = theme.current(), outcome.verdicts, outcome.instance.kind, []
    for notion in notions:
        verdict = verdicts.get(notion.name)
        holds = None if verdict is None else verdict.holds
        answer = "Checking…" if verdict is None else f"{MARKS[holds]} {_STANDINGS[holds]}"
        detail = notion.label(kind) + with_factor(None if verdict is None else verdict.factor)
        blocks.append(
            _block(
                f"{_span(answer, colours.answer(holds).name(), True)} &nbsp; "
                f"<b>{escaped(notion.title)}</b> {_span(f'({detail})', colours.quiet)}",
                escaped(notion.summary if verdict is None else verdict.text),
            )
        )
    notes = (outcome.unjudged, *outcome.findings, outcome.method)
    return [*blocks, *(_block(_span(note, colours.quiet)) for note in notes if note)]


def statement_text(instance: Instance, told: Statement) -> list[str]:
    (_, _, _, *figures), rows = account_table(instance, told)
    quiet = theme.current().quiet

    def line(name: str, cells: Sequence[str]) -> str:
        amounts = "".join(f'<td align="right" style="white-space: nowrap">{c}</td>' for c in cells)
        return f"<tr><td>&nbsp;{name}</td>{amounts}</tr>"

    lines = [
        line(_span("By own values", quiet), [_span(t, quiet) for t in ("Items", *figures[1:3])])
    ]
    lines += [
        line(escaped(name), [escaped(worth), escaped(cash), f"<b>{escaped(total)}</b>"])
        for name, _, _, worth, cash, total, _ in rows[:_MOST_ACCOUNTS]
    ]
    steps = told.instructions[:_MOST_ACCOUNTS]
    sentences = "<br>".join(map(escaped, steps))
    # Shaded, or each account would seem to belong to the sentence beside it.
    opening = f'<table width="99%" cellspacing="0" bgcolor="{theme.current().window}">'
    accounts = "".join([opening, *lines, "</table>"])
    rest = _span("The report has everyone." * (len(rows) > _MOST_ACCOUNTS), quiet)
    if max(map(len, steps), default=0) > _LONGEST_BESIDE:
        return [_block(sentences), accounts, rest]
    beside = f'<td style="white-space: nowrap">{sentences}&nbsp;&nbsp;</td><td>{accounts}</td>'
    return [f'<table width="99%"><tr>{beside}</tr></table>', rest]
