"""One algorithm, stepped through."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import QEasingCurve, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QHideEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from evenhand.engine import Result, execute
from evenhand.errors import EvenhandError
from evenhand.model import Instance, Verdict
from evenhand.steps import Trace, View
from evenhand_gui.divide.method import Method, MethodDialog
from evenhand_gui.player import seeking
from evenhand_gui.player.drawings import Pseudocode, draw_verdicts
from evenhand_gui.player.prediction import predict
from evenhand_gui.player.quiz import Quiz
from evenhand_gui.player.scene import Scene
from evenhand_gui.player.transport import Transport
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.judge import Judge
from evenhand_gui.widgets.basics import (
    STRETCH,
    Label,
    button,
    caption,
    column,
    framed,
    presentation_scale,
    row,
    scaled_font,
    scrolling,
)
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.canvas import Canvas, stacked

_GLIDE_MS = 350
# Widths at which a second and a third column fit, in lines of text.
_COLUMN_WIDTHS = (30, 52)


class _Code(Canvas):
    line_clicked = Signal(int)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for number, box in enumerate(
            self.drawing.boxes if isinstance(self.drawing, Pseudocode) else (), 1
        ):
            if box.contains(event.position()):
                self.line_clicked.emit(number)


class Player(QWidget):
    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self._instance: Instance | None = None
        self.identities: Sequence[int] = ()
        self.method = Method()
        self.result: Result | None = None
        self.scene: Scene | None = None
        self.count = 0
        self.predicting = False
        self.judge = Judge(engine, self, slow_seconds=0)
        self.method_button = button(
            "", self._choose_method, tip="Choose the algorithm and its parameters."
        )
        self.jump, jumps = QPushButton("Jump to "), QMenu(self)
        self.jump.setMenu(jumps)
        jumps.aboutToShow.connect(partial(self._fill_jumps, jumps))
        self.header = row(self.method_button, self.jump, STRETCH)
        self.sentence = Label()
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.busy, self.quiz, self.transport = BusyBar(), Quiz(), Transport()
        self.code = _Code("Pseudocode")
        self.code.setCursor(Qt.CursorShape.PointingHandCursor)
        self.code.setToolTip("Click a line to run to it.")
        names = ("Views", "Pool and bundles", "Values", "Envy graph", "Verdicts")
        self._views, self._board, self._values, self._graph, self._verdicts = map(Canvas, names)
        self._columns = [column(STRETCH, gap=12) for _ in range(3)]
        self._panels = [framed(layout) for layout in self._columns]
        self._column_count = 0
        self._body = framed(
            column(
                scrolling(row(*((panel, 1) for panel in self._panels), gap=20, margin=10)), margin=2
            ),
            "card",
        )
        self.setLayout(
            column(
                self.header,
                self.busy,
                self.sentence,
                self.quiz,
                (self._body, 1),
                self.transport,
                gap=6,
            )
        )
        self._glide = QVariantAnimation(self)
        self._glide.setStartValue(0.0)
        self._glide.setEndValue(1.0)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self._glide.valueChanged.connect(self._animate)
        self.transport.stepped.connect(self.step)
        self.transport.jumped.connect(self.go)
        self.code.line_clicked.connect(self.run_to_line)
        self.quiz.answered.connect(lambda: self.go(self.count + 1))
        self.judge.changed.connect(self._show_verdicts)
        self.set_presenting(False)

    @property
    def trace(self) -> Trace | None:
        return self.result.trace if self.result else None

    def set_presenting(self, presenting: bool) -> None:
        scale = presentation_scale(self) if presenting else 1
        for widget in (*self._canvases, self.quiz.label):
            widget.setFont(scaled_font(scale))
        self.sentence.setFont(scaled_font(scale * 1.2, bold=True))
        self.sentence.setMinimumHeight(2 * self.sentence.fontMetrics().lineSpacing())
        self._arrange()

    @property
    def _canvases(self) -> tuple[Canvas, ...]:
        return self.code, self._views, self._board, self._values, self._graph, self._verdicts

    def _arrange(self) -> None:
        lines_wide = self.width() / self.code.fontMetrics().height()
        count = 1 + sum(lines_wide >= needed for needed in _COLUMN_WIDTHS)
        self.transport.set_narrow(self.width() < 700)
        if count == self._column_count:
            return
        self._column_count = count
        code, views, board, values, graph, verdicts = self._canvases
        groups = (
            [[board, verdicts, views, code, graph, values]],
            [[code, graph, values], [views, board, verdicts]],
            [[code, values], [views, board], [graph, verdicts]],
        )[count - 1]
        for layout, group in zip(self._columns, groups, strict=False):
            for place, canvas in enumerate(group):
                layout.insertWidget(place, canvas)
        for place, panel in enumerate(self._panels):
            panel.setVisible(place < count)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def hideEvent(self, event: QHideEvent) -> None:
        self.transport.set_playing(False)

    def load(self, instance: Instance, identities: Sequence[int], method: Method) -> None:
        self._instance, self.identities = instance, identities
        self.set_method(method)

    def unload(self, message: str) -> None:
        self._instance = None
        self.blank(message)

    def set_method(self, method: Method) -> None:
        self.method = method
        self.blank("Running…")
        self.method_button.setText(f"{caption(method.title(self._engine), 30)}…")
        if self._instance is not None:
            job = self._engine.search.submit(
                execute,
                self._instance,
                method.name,
                method.parameters,
                time_limit=method.time_limit,
                trace=True,
                done=self.present,
                failed=lambda error: self.blank(str(error)),
                progress=self.busy.label.setText,
            )
            self.busy.watch(job, "Running…")

    def blank(self, message: str) -> None:
        self.busy.drop()
        self.judge.stop()
        self.result = self.scene = None
        self.transport.show_place(0, 0)
        self.sentence.setText(message)
        self.quiz.tell("")
        for canvas in self._canvases:
            canvas.set_drawing(stacked())

    def present(self, result: Result) -> None:
        self.busy.finish()
        self.result, self.count = result, 0
        self.quiz.reset_score()
        self.go(0)
        if result.broken_claims:
            self.quiz.tell(
                f"This run breaks the algorithm's claim of {result.broken_claims[0].notion}."
            )

    def _choose_method(self) -> None:
        if self._instance is not None:
            dialog = MethodDialog(self._engine, self._instance, self.method, self)
            dialog.chosen.connect(self.set_method)
            dialog.open()

    def step(self, direction: int) -> None:
        if (trace := self.trace) is None:
            return
        target = seeking.neighbour(trace, self.count, direction, self.transport.by_item)
        if self.predicting and direction > 0:
            for count in range(self.count + (self.quiz.prediction is not None), target):
                if (prediction := predict(trace, count)) is not None:
                    self.transport.set_playing(False)
                    self.go(count, prediction.views)
                    self.quiz.ask(prediction)
                    return
        self.go(target)

    def go(self, count: int, replaced: Mapping[str, View] | None = None) -> None:
        if (trace := self.trace) is None:
            return
        adjacent = abs(count - self.count) == 1 or (self.transport.by_item and count != self.count)
        earlier = self.scene
        self.scene = scene = Scene(
            trace, count, self.identities, self.count if adjacent else None, replaced
        )
        self.count = count
        self.quiz.tell("")
        self.sentence.setText(scene.sentence)
        self.transport.show_place(count, len(trace.steps))
        self.code.set_drawing(
            scene.pseudocode, f"Line {trace.steps[count - 1].line}" if count else ""
        )
        self._views.set_drawing(stacked(scene.variables, scene.views))
        self._board.set_drawing(scene.board, scene.sentence)
        self._values.set_drawing(scene.values)
        self._graph.set_drawing(scene.graph, scene.envy.description)
        self._glide.stop()
        if earlier is None or earlier.state.allocation != scene.state.allocation:
            self.judge.consider(trace.instance, scene.state.allocation)
            if adjacent:
                scene.board.glide = 0
                self._glide.setDuration(min(_GLIDE_MS, self.transport.timer.interval()))
                self._glide.start()

    def _animate(self, progress: float) -> None:
        if self.scene is not None:
            self.scene.board.glide = progress
            self._board.update()

    def _show_verdicts(self) -> None:
        if (trace := self.trace) is not None:
            labels = {
                notion.name: notion.label(trace.instance.kind) for notion in self.judge.notions
            }
            verdicts = dict(self.judge.verdicts)
            spoken = " ".join(verdict.text for verdict in verdicts.values())
            self._verdicts.set_drawing(partial(draw_verdicts, labels, verdicts), spoken)

    def run_to_line(self, line: int) -> None:
        if self.trace is None:
            return
        if (place := seeking.next_at_line(self.trace, self.count, line)) is None:
            self.quiz.tell(f"No step of this run stops at line {line}.")
        else:
            self.go(place)

    def _fill_jumps(self, menu: QMenu) -> None:
        menu.clear()
        if (trace := self.trace) is None:
            return
        for notion in self.judge.notions:
            action = menu.addAction(
                f"Where {caption(notion.label(trace.instance.kind))} first breaks"
            )
            action.triggered.connect(lambda _=False, name=notion.name: self.seek_break(name))
        menu.addSeparator()
        for number, line in enumerate(trace.pseudocode, 1):
            action = menu.addAction(f"Line {number}: {caption(line, 50)}")
            action.triggered.connect(lambda _=False, line=number: self.run_to_line(line))

    def seek_break(self, notion: str) -> None:
        if self.trace is None:
            return
        label = self._engine.catalogue.notions[notion].label(self.trace.instance.kind)

        def found(answer: tuple[int, Verdict] | None) -> None:
            self.busy.finish()
            if answer is None:
                self.quiz.tell(f"{label} does not break at any step of this run.")
            else:
                self.go(answer[0])
                self.quiz.tell(f"{label} first fails here. {answer[1].text}")

        def failed(error: EvenhandError) -> None:
            self.busy.finish()
            self.quiz.tell(str(error))

        job = self._engine.search.submit(
            seeking.first_break,
            self.trace,
            notion,
            done=found,
            failed=failed,
            progress=self.busy.label.setText,
        )
        self.busy.watch(job, "Checking each step…")
