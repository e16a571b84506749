"""The envy graph and the envy matrix."""

import math
from collections.abc import Sequence

import attrs
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen, QPolygonF

from evenhand import GraphView
from evenhand.explaining import Envy, eyes_of
from evenhand.model import Allocation, Instance
from evenhand_gui.widgets.canvas import CENTRE, RIGHT, Pen
from evenhand_gui.widgets.theme import Theme, blend

SIGNS = {Envy.NONE: "✓", Envy.ANY_ITEM: "~", Envy.ONE_ITEM: "!", Envy.STRONG: "!!"}
_DASHES = {
    Envy.ANY_ITEM: Qt.PenStyle.DotLine,
    Envy.ONE_ITEM: Qt.PenStyle.DashLine,
    Envy.STRONG: Qt.PenStyle.SolidLine,
}


def envy_colour(theme: Theme, envy: Envy) -> QColor:
    return QColor((theme.good, theme.quiet, theme.warning, theme.bad)[envy])


@attrs.frozen
class EnvyPicture:
    """The envy among some people. `identities` choose their colours."""

    people: Sequence[int]
    names: Sequence[str]
    identities: Sequence[int]
    envy: Sequence[Sequence[Envy]]
    highlight: GraphView = attrs.field(factory=GraphView)
    tallest: float = 19

    @classmethod
    def of(
        cls,
        instance: Instance,
        allocation: Allocation,
        people: Sequence[int],
        identities: Sequence[int],
    ) -> "EnvyPicture":
        return cls(
            people,
            [instance.agents[person] for person in people],
            [identities[person] for person in people],
            [list(map(eyes_of(instance, allocation, viewer).envy, people)) for viewer in people],
        )

    @property
    def arrows(self) -> list[tuple[int, int, Envy]]:
        return [
            (i, j, envy) for i, row in enumerate(self.envy) for j, envy in enumerate(row) if envy
        ]

    @property
    def description(self) -> str:
        pairs = [f"{self.names[i]} to {self.names[j]}: {envy.label}" for i, j, envy in self.arrows]
        return "; ".join(pairs) or "Nobody envies anyone."

    def graph(self, pen: Pen, width: float) -> float:
        count, em = len(self.people), pen.em
        height = em * min(self.tallest, 3.4 if count <= 2 else 5 + 2.2 * count)
        node_width = min(max(map(pen.width, self.names)) + 1.6 * em, width / (2.6 + count / 6))
        across = min((width - node_width) / 2 - 4, 0.85 * height + 2 * em)
        nodes = []
        for place in range(count):
            angle = 2 * math.pi * place / count - (math.pi if count == 2 else math.pi / 2)
            centre = QPointF(across * math.cos(angle), (height / 2 - em) * math.sin(angle))
            box = QRectF(0, 0, node_width, em * (1.6 if count <= 12 else 1.15))
            box.moveCenter(QPointF(width / 2, height / 2) + centre * (count > 1))
            nodes.append(box)
        for i, j, envy in self.arrows:
            chosen = (self.people[i], self.people[j]) in self.highlight.edges
            colour = QColor(pen.theme.accent) if chosen else envy_colour(pen.theme, envy)
            _arrow(
                pen, nodes[i], nodes[j], QPen(colour, em / (4.5 if chosen else 9), _DASHES[envy])
            )
        for box, person, name, identity in zip(
            nodes, self.people, self.names, self.identities, strict=True
        ):
            if person in self.highlight.agents:
                pen.box(box.adjusted(-3, -3, 3, 3), pen.theme.surface, pen.theme.text, 2)
            pen.box(box, pen.theme.person(identity))
            pen.text(box.adjusted(3, 0, -3, 0), name, "white", CENTRE, bold=True)
        used = max(box.bottom() for box in nodes) if count > 2 else height
        return self._graph_legend(pen, width, used + 0.5 * em)

    def _graph_legend(self, pen: Pen, width: float, top: float) -> float:
        em, used = pen.em, sorted({envy for _, _, envy in self.arrows})
        if not used:
            pen.text(
                QRectF(0, top, width, em),
                "No arrows: nobody envies anyone.",
                pen.theme.quiet,
                CENTRE,
            )
        left = 0.0
        for envy in used:
            needed = 2.2 * em + pen.width(envy.label)
            if left and left + needed > width:
                left, top = 0, top + 1.1 * em
            pen.painter.setPen(QPen(envy_colour(pen.theme, envy), em / 9, _DASHES[envy]))
            pen.painter.drawLine(QLineF(left, top + em / 2, left + 1.8 * em, top + em / 2))
            pen.text(QRectF(left + 2.2 * em, top, width - left, em), envy.label, pen.theme.quiet)
            left += needed + em
        return top + em

    def matrix(self, pen: Pen, width: float) -> float:
        count, em, theme = len(self.people), pen.em, pen.theme
        top = pen.paragraph(
            QPointF(0, 0), width, "Each row is one person, looking at the others.", theme.quiet
        )
        left = min(max(pen.width(name, True) for name in self.names) + 1.5 * em, width / 3.5)
        cell, tall = min((width - left) / count, 6 * em), em * (2 if count <= 8 else 1.2)
        numbered = cell < 3 * em
        top += 0.4 * em
        for i, (name, identity) in enumerate(zip(self.names, self.identities, strict=True)):
            heading, y = str(i + 1) if numbered else name, top + (i + 1) * tall
            pen.text(
                QRectF(left + i * cell, top, cell, tall),
                heading,
                theme.ink(identity),
                CENTRE,
                not numbered,
            )
            label = f"{i + 1} {name}" if numbered else name
            pen.text(
                QRectF(0, y, left - 6, tall), label, theme.ink(identity), RIGHT, bold=not numbered
            )
            for j, envy in enumerate(self.envy[i]):
                box = QRectF(left + j * cell + 1, y + 1, cell - 2, tall - 2)
                if i == j:
                    pen.box(box, theme.window)
                else:
                    _matrix_cell(pen, box, envy)
        top += (count + 1) * tall + 0.6 * em
        for envy in Envy:
            _matrix_cell(pen, QRectF(0, top, 1.6 * em, 1.2 * em), envy)
            pen.text(QRectF(2 * em, top, width - 2 * em, 1.2 * em), envy.label, theme.quiet)
            top += 1.4 * em
        return top


def _matrix_cell(pen: Pen, box: QRectF, envy: Envy) -> None:
    colour = envy_colour(pen.theme, envy)
    pen.box(box, blend(QColor(pen.theme.surface), colour, 0.2 if envy else 0.1))
    pen.text(box, SIGNS[envy], colour, CENTRE, bold=True)


def _edge_towards(box: QRectF, target: QPointF) -> QPointF:
    offset = target - box.center()
    reach = max(abs(offset.x()) / (box.width() / 2 + 4), abs(offset.y()) / (box.height() / 2 + 4))
    return box.center() + offset / max(reach, 1e-6)


def _arrow(pen: Pen, source: QRectF, target: QRectF, stroke: QPen) -> None:
    """Bowed to one side, so that arrows both ways stay apart."""
    offset = target.center() - source.center()
    bow = (source.center() + target.center()) / 2 + QPointF(offset.y(), -offset.x()) * 0.14
    start, end = _edge_towards(source, bow), _edge_towards(target, bow)
    path = QPainterPath(start)
    path.quadTo(bow, end)
    pen.painter.strokePath(path, stroke)
    head = QPolygonF([end])
    for turn in (-24, 24):
        side = QLineF.fromPolar(0.65 * pen.em + stroke.widthF(), QLineF(end, bow).angle() + turn)
        head.append(end + side.p2())
    pen.painter.setPen(Qt.PenStyle.NoPen)
    pen.painter.setBrush(stroke.color())
    pen.painter.drawPolygon(head)
