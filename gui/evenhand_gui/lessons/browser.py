"""Every division of a small instance as tiles, with one of them shown in full."""

import math
from collections.abc import Sequence
from functools import cache, partial

from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QWidget

from evenhand.explaining import Line
from evenhand.model import Instance
from evenhand.teaching import PANELS, Judged, Proof, every_allocation
from evenhand_gui.player.board import Board
from evenhand_gui.player.drawings import draw_verdicts, room_for_verdicts, values_drawing
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets.basics import bind_key, column, scaled_font
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.canvas import HEADING, Drawing, Pen
from evenhand_gui.widgets.fitted_label import FittedLabel
from evenhand_gui.widgets.marks import paint_marks, paint_picture, room_for_marks
from evenhand_gui.widgets.panels import Arrangement, Panels

_PANELS = {"tiles": "Every division"} | {
    n: PANELS[n] for n in ("columns", "bundles", "values", "verdicts")
}
_ARRANGEMENTS: Sequence[Arrangement] = (
    ((0.47, ("tiles",)), (0.28, ("columns", "bundles")), (0.25, ("values", "verdicts"))),
)


class Browser(QWidget):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self.proof: Proof | None = None
        self.place = 0
        self._labels: dict[str, str] = {}
        # Tiles across, their width and height, and a line's height, as last drawn.
        self._grid = 1, 1.0, 1.0, 1.0
        self.summary, self.busy = FittedLabel(), BusyBar()
        self.panels = Panels(_PANELS, lambda _: _ARRANGEMENTS, filling=["tiles", "columns"])
        self.panels.named["tiles"].clicked.connect(self._click)
        self.setLayout(column(self.summary, self.busy, (self.panels, 1)))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for keys, by in (
            (("Right", "PgDown", "Space"), 1),
            (("Left", "PgUp"), -1),
            (("Home",), -math.inf),
            (("End",), math.inf),
        ):
            for key in keys:
                bind_key(self, key, partial(self._move, by))
        bind_key(self, "Down", lambda: self._move(self._grid[0]))
        bind_key(self, "Up", lambda: self._move(-self._grid[0]))
        self.set_scale(1)

    def set_scale(self, scale: float) -> None:
        self.summary.set_type(scaled_font(1.2 * scale, bold=True))
        self.panels.set_type(scaled_font(scale))

    def blank(self, message: str) -> None:
        self.busy.drop()
        self.proof = None
        self.panels.plan([])
        self.summary.setText(message)

    def load(self, instance: Instance, notions: Sequence[str]) -> None:
        self.blank("Trying every division…")
        task = self._engine.search.submit(
            every_allocation,
            instance,
            notions,
            done=partial(self._present, instance),
            failed=lambda error: self.blank(str(error)),
        )
        self.busy.watch(task, "")

    def _present(self, instance: Instance, judged: list[Judged]) -> None:
        self.busy.finish()
        known = self._engine.catalogue.notions
        self._labels = {name: known[name].label(instance.kind) for name in judged[0].verdicts}
        self.proof = proof = Proof(instance, judged, next(iter(self._labels.values())))
        self._tiles = cache(proof.picture)
        self.summary.setText(proof.summary)
        room = {"verdicts": partial(room_for_verdicts, self._labels)}
        self.panels.plan(
            [
                {name: pair[0] for name, pair in self._drawings(proof, p).items()} | room
                for p in (0, len(judged) - 1)
            ]
        )
        self.choose(0)

    def _drawings(self, proof: Proof, place: int) -> dict[str, tuple[Drawing, str]]:
        entry, people = proof.judged[place], range(len(proof.instance.agents))
        board = Board(proof.instance, entry.allocation, (), people, people)
        verdicts = partial(
            draw_verdicts, self._labels, entry.verdicts, title=f"Division {place + 1:,}"
        )
        return {
            "bundles": (board, board.description),
            "values": values_drawing(proof.instance),
            "verdicts": (verdicts, " ".join(verdict.text for verdict in entry.verdicts.values())),
        }

    def _move(self, by: float) -> None:
        if self.proof is not None:
            self.choose(int(max(0, min(self.place + by, len(self.proof.judged) - 1))))

    def _click(self, point: QPointF) -> None:
        across, wide, tall, em = self._grid
        place = int((point.y() / em - HEADING) // tall * across + point.x() / em // wide)
        if self.proof is not None and 0 <= place < len(self.proof.judged):
            self.setFocus()
            self.choose(place)

    def choose(self, place: int) -> None:
        assert self.proof is not None
        proof, panels, self.place = self.proof, self.panels.named, place
        for name, (drawing, spoken) in self._drawings(proof, place).items():
            panels[name].set_drawing(drawing, spoken)
        spoken = f"{proof.describe(place)} {proof.judged[place].verdict.text}"
        self.setAccessibleName(spoken)
        panels["tiles"].fill_with(partial(self._draw_tiles, proof), f"{proof.summary} {spoken}")
        panels["columns"].fill_with(
            partial(self._draw_columns, proof), proof.columns(place, 20, 10).description
        )

    def _draw_tiles(self, proof: Proof, pen: Pen, width: float, height: float) -> None:
        em, people = pen.em, range(len(proof.instance.agents))
        size = room_for_marks(pen, width, height, proof.caption, 4)
        paint_picture(self._tiles(*size), people, pen, width)
        self._grid = across, wide, tall, _ = *proof.grid(*size), em
        x, y = self.place % across * wide, self.place // across * tall
        corners = [(x, y), (x + wide, y), (x + wide, y + tall), (x, y + tall), (x, y)]
        paint_marks([Line(corners, "text", 0.16)], people, pen, HEADING * em)

    def _draw_columns(self, proof: Proof, pen: Pen, width: float, height: float) -> None:
        picture = proof.columns(self.place, *room_for_marks(pen, width, height, "", 4))
        paint_picture(picture, range(len(proof.instance.agents)), pen, width)
