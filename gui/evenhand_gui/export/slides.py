"""A trace as a PDF, with a page for each step."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPageLayout, QPainter

from evenhand.errors import CancelledError
from evenhand.explaining import describe_terms
from evenhand.model import Verdict, terms_of
from evenhand.steps import Trace
from evenhand.teaching import Moment, Staging
from evenhand_gui.export.pictures import in_memory, paper_font, pdf_writer
from evenhand_gui.player.drawings import draw_verdicts
from evenhand_gui.player.scene import Scene
from evenhand_gui.widgets.canvas import Drawing, Pen, measure, stacked
from evenhand_gui.widgets.theme import LIGHT

MOST_PAGES = 1000
_GAP = 28
_MOST_TERMS = 8
_PLACES = ("pseudocode", "values"), ("columns", "bundles"), ("views", "graph", "verdicts")


def _slide(
    scene: Scene, heading: str, verdicts: Drawing, hidden: Collection[str], pen: Pen, width: float
) -> float:
    top, instance = pen.heading(heading, width), scene.moment.instance
    if terms := describe_terms(terms_of(instance), len(instance.agents))[:_MOST_TERMS]:
        top += pen.paragraph(QPointF(0, top), width, " ".join(terms)) + 4
    large = Pen(pen.painter, pen.theme, paper_font(21))
    top += (
        max(large.paragraph(QPointF(0, top), width, scene.moment.sentence, bold=True), 2 * large.em)
        + 8
    )
    drawn = {name: drawing for name, (drawing, _) in scene.drawings.items()}
    drawn |= {"columns": partial(scene.columns, height=21 * pen.em), "verdicts": verdicts}
    shown = ([drawn[name] for name in names if name not in hidden] for names in _PLACES)
    columns = [stacked(*drawings) for drawings in shown if drawings]
    each, heights = (width + _GAP) / len(columns) - _GAP, []
    for place, drawing in enumerate(columns):
        pen.painter.save()
        pen.painter.translate(place * (each + _GAP), top)
        heights.append(drawing(pen, each))
        pen.painter.restore()
    return top + max(heights)


def slides_pdf(
    trace: Trace,
    title: str,
    identities: Sequence[int],
    viewer: int | None,
    hidden: Collection[str],
    labels: Mapping[str, str],
    verdicts: Mapping[int, Mapping[str, Verdict]],
    keep_going: Callable[[int], bool],
) -> bytes:
    """`verdicts` are by the places at which they change. The first page is the start."""
    # On paper there is no other table to read the values from.
    staging, hidden = Staging(trace), set(hidden) - {"values"}
    with in_memory(output := bytearray()) as buffer:
        writer = pdf_writer(buffer, title, QPageLayout.Orientation.Landscape)
        with QPainter(writer) as painter:
            current: Mapping[str, Verdict] = {}
            for count in range(len(trace.steps) + 1):
                if not keep_going(count):
                    raise CancelledError("The export was cancelled, and nothing was saved.")
                if count:
                    writer.newPage()
                current = verdicts.get(count, current)
                heading = f"{title} · step {count} of {len(trace.steps)}"
                scene = Scene(Moment(staging, count, viewer), trace.pseudocode, identities)
                slide = partial(
                    _slide, scene, heading, partial(draw_verdicts, labels, current), hidden
                )
                shrink = min(1, writer.height() / measure(slide, writer.width(), paper_font()))
                painter.save()
                painter.scale(shrink, shrink)
                slide(Pen(painter, LIGHT, paper_font()), writer.width())
                painter.restore()
    return bytes(output)
