"""The two panels of prose: one person's view, and the verdicts."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QTextBrowser

from evenhand.explaining import Eyes, NotionInfo, portion
from evenhand.model import Kind, Verdict
from evenhand.wording import format_factor, join_names
from evenhand_gui.state.work import Division
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import MARKS, escaped
from evenhand_gui.widgets.envy import SIGNS, envy_colour

_MOST_GLANCES = 24
_STANDINGS = {True: "Met", False: "Not met", None: "Unknown"}


class Prose(QTextBrowser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "bare")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(12)

    def write(self, blocks: Sequence[str]) -> None:
        place = self.verticalScrollBar().value()
        self.setHtml("".join(blocks))
        self.verticalScrollBar().setValue(place)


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
    own = portion(instance, allocation, viewer)
    glances = Eyes(instance, allocation, viewer).most_telling(_MOST_GLANCES)
    blocks = [
        f'<h3 style="margin: 0 0 4px 0">{escaped(f"Through {own.name}’s eyes")}</h3>',
        _block(escaped(own.text)),
    ]
    if len(glances) < len(instance.agents) - 1:
        blocks.append(_block(_span(f"The {len(glances)} most enviable bundles:", colours.quiet)))
    for glance in glances:
        other = division.draft.people[glance.other]
        items = [instance.items[item] for item in allocation.bundle(glance.other)]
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


def verdict_list(
    notions: Sequence[NotionInfo], verdicts: Mapping[str, Verdict], kind: Kind
) -> list[str]:
    colours, blocks = theme.current(), []
    for notion in notions:
        verdict = verdicts.get(notion.name)
        holds = None if verdict is None else verdict.holds
        answer = "Checking…" if verdict is None else f"{MARKS[holds]} {_STANDINGS[holds]}"
        detail = notion.label(kind)
        if verdict is not None and verdict.factor not in (None, 1):
            detail += f", factor {format_factor(verdict.factor)}"
        blocks.append(
            _block(
                f"{_span(answer, colours.answer(holds).name(), True)} &nbsp; "
                f"<b>{escaped(notion.title)}</b> {_span(f'({detail})', colours.quiet)}",
                escaped(notion.summary if verdict is None else verdict.text),
            )
        )
    return blocks
