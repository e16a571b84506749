"""One algorithm, stepped through."""

import gc
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEasingCurve, QPointF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from evenhand.engine import Result, execute
from evenhand.errors import EvenhandError
from evenhand.model import Instance, Verdict
from evenhand.steps import Trace
from evenhand.teaching import PANELS, Moment, Prediction, Staging, predict
from evenhand_gui.divide.method import Method, MethodDialog
from evenhand_gui.player import seeking
from evenhand_gui.player.drawings import draw_verdicts, room_for_verdicts
from evenhand_gui.player.quiz import Quiz
from evenhand_gui.player.scene import Scene
from evenhand_gui.player.transport import Transport
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.judge import Judge
from evenhand_gui.widgets.basics import STRETCH, button, caption, column, row, scaled_font
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.fitted_label import FittedLabel
from evenhand_gui.widgets.panels import Arrangement, Panels

_GLIDE_MS = 450
_LONG = 2000
_SAMPLES = 6
_NARROW_BELOW = 500

_CENTRE = 0.37, ("columns", "bundles")
_WIDE: Sequence[Arrangement] = (
    ((0.31, ("pseudocode", "values")), _CENTRE, (0.32, ("views", "graph", "verdicts"))),
    ((0.31, ("pseudocode", "verdicts")), _CENTRE, (0.32, ("views", "graph", "values"))),
    ((0.31, ("pseudocode", "values", "graph", "verdicts")), _CENTRE, (0.32, ("views",))),
)
# The algorithm's views share a column with who has what only where both fit.
_SIDE = "pseudocode", "views", "graph", "values"
_NARROW: Sequence[Arrangement] = (
    ((0.44, (*_SIDE, "bundles", "verdicts")), (0.56, ("columns",))),
    ((0.46, (*_SIDE, "verdicts")), (0.54, ("columns", "bundles"))),
    ((0.46, _SIDE), (0.54, ("columns", "bundles", "verdicts"))),
)


class Player(QWidget):
    # With the person through whose eyes it opened.
    presented = Signal(int)

    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self._instance: Instance | None = None
        self.identities: Sequence[int] = ()
        self.method = Method()
        self.result: Result | None = None
        self.scene: Scene | None = None
        self.count = 0
        # Where a step was going when a question stopped it.
        self._aim = 0
        self.viewer: int | None = None
        self._staging: Staging | None = None
        self.judge = Judge(engine, self, slow_seconds=0)
        self.method_button = button(
            "", self._choose_method, tip="Choose the algorithm and its parameters."
        )
        self.jump, jumps = QPushButton("Jump to "), QMenu(self)
        self.jump.setMenu(jumps)
        jumps.aboutToShow.connect(partial(self._fill_jumps, jumps))
        self.header = row(self.method_button, self.jump, STRETCH)
        self.sentence = FittedLabel()
        self.busy, self.quiz, self.transport = BusyBar(), Quiz(), Transport()
        # While a second player appears, the two must not widen the window past the screen.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setMinimumWidth(300)
        self.panels = Panels(
            PANELS, lambda lines: _WIDE if lines >= 42 else _NARROW, filling=["columns"]
        )
        self.code = self.panels.named["pseudocode"]
        self.code.setCursor(Qt.CursorShape.PointingHandCursor)
        self.code.setToolTip("Click a line to run to it.")
        self.setLayout(
            column(
                self.header,
                self.busy,
                self.sentence,
                self.quiz,
                (self.panels, 1),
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
        self.code.clicked.connect(self._click_code)
        self.quiz.answered.connect(self._reveal)
        self.judge.changed.connect(self._show_verdicts)
        self.set_scale(1)

    @property
    def trace(self) -> Trace | None:
        return self.result.trace if self.result else None

    def set_scale(self, scale: float) -> None:
        self.panels.set_type(scaled_font(scale))
        self.quiz.set_scale(scale)
        self.sentence.set_type(scaled_font(scale * 1.2, bold=True))

    def look_through(self, viewer: int | None) -> None:
        self.viewer = viewer
        if self.scene is not None:
            self._show(self.count, self.quiz.prediction, viewer)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.transport.set_narrow(self.width() < _NARROW_BELOW)
        self._name_method()

    def _name_method(self) -> None:
        longest = 22 if self.width() < _NARROW_BELOW else 30
        title = caption(self.method.title(self._engine), longest)
        self.method_button.setText(f"{title.removesuffix('…')}…")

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
        self._name_method()
        if self._instance is not None:
            task = self._engine.search.submit(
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
            self.busy.watch(task, "Running…")

    def blank(self, message: str) -> None:
        self.busy.drop()
        self.judge.stop()
        self.result = self.scene = self._staging = None
        self.transport.show_place(0, 0)
        self.sentence.setText(message)
        self.quiz.tell("")
        self.panels.plan([])

    def present(self, result: Result) -> None:
        self.busy.finish()
        self.result, self.count = result, 0
        assert result.trace is not None
        if len(result.trace.steps) > _LONG:
            # Sweeping so many steps for garbage would be a pause in mid-jump. They form no cycles.
            gc.freeze()
        self._staging = Staging(result.trace)
        if self.viewer is not None and self.viewer >= len(result.instance.agents):
            self.viewer = None
        self._plan(self._staging)
        self.quiz.reset_score()
        self.go(0)
        self.presented.emit(self._staging.viewer if self.viewer is None else self.viewer)
        if result.broken_claims:
            self.quiz.tell(
                f"This run breaks the algorithm's claim of {result.broken_claims[0].notion}."
            )

    def _plan(self, staging: Staging) -> None:
        trace = staging.trace
        counts = {len(trace.steps) * part // _SAMPLES for part in range(1, _SAMPLES + 1)}
        scenes = (
            Scene(Moment(staging, count), trace.pseudocode, self.identities) for count in counts
        )
        verdicts = partial(room_for_verdicts, self._labels(trace.instance))
        self.panels.plan(
            [
                {"verdicts": verdicts} | {name: pair[0] for name, pair in scene.drawings.items()}
                for scene in scenes
            ]
        )
        self._show_verdicts()

    def _labels(self, instance: Instance) -> dict[str, str]:
        return {
            notion.name: notion.label(instance.kind) for notion in self.judge.notions_for(instance)
        }

    def _choose_method(self) -> None:
        if self._instance is not None:
            dialog = MethodDialog(self._engine, self._instance, self.method, self)
            dialog.chosen.connect(self.set_method)
            dialog.open()

    def step(self, direction: int) -> None:
        if (trace := self.trace) is None:
            return
        target = seeking.neighbour(trace, self.count, direction, self.transport.by_item)
        if self.quiz.predicting and direction > 0:
            for count in range(self.count + (self.quiz.prediction is not None), target):
                if (prediction := predict(trace, count)) is not None:
                    self.transport.set_playing(False)
                    self.go(count, prediction)
                    self.quiz.ask(prediction)
                    self._aim = target
                    return
        self.go(target)

    @property
    def is_midway(self) -> bool:
        return self.trace is not None and self.count < self._aim

    def _reveal(self) -> None:
        aim = self._aim
        self.go(self.count + 1)
        self._aim = aim

    def go(self, count: int, prediction: Prediction | None = None) -> None:
        self._aim = 0
        if self.trace is not None:
            self.quiz.tell("")
            chooser = None if prediction is None else prediction.chooser
            self._show(count, prediction, self.viewer if chooser is None else chooser)

    def _show(self, count: int, prediction: Prediction | None, viewer: int | None) -> None:
        assert self._staging is not None
        trace, earlier = self._staging.trace, self.scene
        adjacent = abs(count - self.count) == 1 or (self.transport.by_item and count != self.count)
        moment = Moment(self._staging, count, viewer, prediction.views if prediction else None)
        self.count = count
        self.scene = scene = Scene(
            moment, trace.pseudocode, self.identities, earlier.moment if earlier else None
        )
        self.sentence.setText(prediction.prompt if prediction else moment.sentence)
        self.transport.show_place(count, len(trace.steps))
        self._glide.stop()
        if earlier is None or earlier.state.allocation != scene.state.allocation:
            self.judge.consider(trace.instance, scene.state.allocation)
            if adjacent:
                scene.glide = 0
                self._glide.setDuration(min(_GLIDE_MS, self.transport.timer.interval()))
                self._glide.start()
        for name, (drawing, spoken) in scene.drawings.items():
            self.panels.named[name].set_drawing(drawing, spoken)
        self.panels.named["columns"].fill_with(scene.columns, moment.description)

    def _animate(self, progress: float) -> None:
        if self.scene is not None:
            self.scene.glide = progress
            self.panels.named["columns"].update()

    def _show_verdicts(self) -> None:
        if (trace := self.trace) is not None:
            labels, verdicts = self._labels(trace.instance), dict(self.judge.verdicts)
            spoken = " ".join(f"{labels.get(name, name)}: {v.text}" for name, v in verdicts.items())
            self.panels.named["verdicts"].set_drawing(
                partial(draw_verdicts, labels, verdicts), spoken
            )

    def _click_code(self, place: QPointF) -> None:
        for number, box in enumerate(self.scene.pseudocode.boxes if self.scene else (), 1):
            if box.contains(place):
                self.run_to_line(number)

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

        task = self._engine.search.submit(
            seeking.first_break,
            self.trace,
            notion,
            done=found,
            failed=failed,
            progress=self.busy.label.setText,
        )
        self.busy.watch(task, "Checking each step…")
