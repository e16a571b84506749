"""One player, or two side by side, with the keys and switches that they share."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import permutations

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QApplication, QCheckBox, QMenu, QPushButton, QWidget

from evenhand.model import Instance
from evenhand.teaching import PANELS, suitable_algorithms
from evenhand_gui.divide.method import Method
from evenhand_gui.player.player import Player
from evenhand_gui.state.draft import Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.widgets.basics import (
    STRETCH,
    bind_key,
    button,
    caption,
    column,
    enlarge_controls,
    presentation_scale,
    row,
)
from evenhand_gui.widgets.keys import key_name

_KEYS: dict[str, Callable[[Player], object]] = {
    **dict.fromkeys(("Left", "PgUp"), lambda player: player.step(-1)),
    "Home": lambda player: player.transport.to_start(),
    "End": lambda player: player.transport.to_end(),
}
_NO_ROOM_BESIDE = {"graph", "values"}


def _press_focused() -> None:
    if isinstance(focused := QApplication.focusWidget(), QAbstractButton):
        focused.click()


def _sort(instance: Instance) -> tuple[object, ...]:
    return instance.kind, instance.features - {"rules"}


class Stage(QWidget):
    presentation_requested = Signal()
    export_requested = Signal(Player)

    def __init__(self, engine: Engine) -> None:
        super().__init__()
        self._engine = engine
        self._subject: tuple[Instance, Sequence[int]] | None = None
        self._scale = 1.0
        self._chosen: list[Method | None] = [None, None]
        self.first, self.second = Player(engine), Player(engine)
        self.predict, self.beside = QCheckBox("Predict"), QCheckBox("Side by side")
        self.predict.setToolTip("Before each choice, guess what the algorithm will do (P).")
        self.beside.setToolTip("Run a second algorithm beside this one (B).")
        self.view, menu = QPushButton("View "), QMenu(self)
        self.view.setToolTip("Whose eyes to look through (E), and which panels to show (V).")
        self.view.setMenu(menu)
        menu.aboutToShow.connect(partial(self._fill_view, menu))
        self.hidden: set[str] = set()
        self.present = button(
            "Present",
            self.presentation_requested.emit,
            tip=f"Large type, full screen ({key_name('F11')}).",
        )
        self.export = button("Export…", lambda: self.export_requested.emit(self.first))
        self.second.header.addWidget(
            button("Export…", lambda: self.export_requested.emit(self.second))
        )
        self._switches = row(self.view, self.predict, self.beside, self.present)
        self.first.header.addWidget(self.export)
        self._top = row(STRETCH)
        self.setLayout(
            column(self._top, (row((self.first, 1), (self.second, 1), gap=14), 1), gap=6)
        )
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._place_switches(False)
        self.first.presented.connect(self.second.look_through)
        self.predict.toggled.connect(self._set_predicting)
        self.beside.toggled.connect(self._show_second)
        for key, act in _KEYS.items():
            bind_key(self, key, partial(self._for_each, act))
        for key in ("Right", "PgDown"):
            bind_key(self, key, self._step_forward)
        lead = self.first.transport
        for key, by in (("+", 1), ("=", 1), ("-", -1)):
            bind_key(self, key, partial(lead.change_speed, by))
        bind_key(self, "I", lead.toggle_unit)
        bind_key(self, "Space", self._toggle_playing)
        # Space plays, so Enter is what presses a button.
        bind_key(self, "Return", _press_focused)
        bind_key(self, "P", self.predict.toggle)
        bind_key(self, "B", self.beside.toggle)
        bind_key(self, "E", self._next_eyes)
        bind_key(self, "V", self.view.showMenu)
        for one, other in permutations((lead, self.second.transport)):
            one.unit.currentIndexChanged.connect(other.unit.setCurrentIndex)
            one.speed.currentIndexChanged.connect(other.speed.setCurrentIndex)
        for number in range(1, 10):
            bind_key(self, str(number), partial(self._answer, number - 1))

    def _fill_view(self, menu: QMenu) -> None:
        def offer(text: str, ticked: bool, run: Callable[[], None]) -> None:
            action = QAction(text, menu, checkable=True, checked=ticked)
            action.triggered.connect(lambda: run())
            menu.addAction(action)

        menu.clear()
        if scene := self.first.scene:
            for person in scene.moment.people:
                name = caption(scene.moment.instance.agents[person])
                offer(
                    f"As {name} sees it",
                    person == scene.moment.viewer,
                    partial(self.look_through, person),
                )
            menu.addSeparator()
        for panel, title in PANELS.items():
            offer(title, panel not in self.hidden, partial(self.hide_panels, self.hidden ^ {panel}))

    def hide_panels(self, hidden: Iterable[str]) -> None:
        self.hidden = set(hidden)
        for player in (self.first, self.second):
            player.panels.set_hidden(self.hidden)

    def look_through(self, viewer: int | None) -> None:
        """None is whoever ends with the strongest envy."""
        for player in (self.first, self.second):
            player.look_through(viewer)

    def _next_eyes(self) -> None:
        if scene := self.first.scene:
            self.look_through((scene.moment.viewer + 1) % len(scene.moment.instance.agents))

    @property
    def players(self) -> list[Player]:
        return [self.first, self.second] if self.beside.isChecked() else [self.first]

    def _for_each(self, act: Callable[[Player], object]) -> None:
        for player in self.players:
            act(player)

    def _step_forward(self) -> None:
        """A side that a question has held up catches up first, so that the two keep in step."""
        for player in [player for player in self.players if player.is_midway] or self.players:
            player.step(1)

    def _toggle_playing(self) -> None:
        """A side that has finished waits for the other, and does not start again alone."""
        transports = [player.transport for player in self.players]
        unfinished = [t for t in transports if t.slider.value() < t.slider.maximum()]
        playing = not any(transport.timer.isActive() for transport in transports)
        for transport in unfinished or transports:
            transport.set_playing(playing)

    def _answer(self, place: int) -> None:
        for player in [player for player in self.players if player.quiz.prediction][:1]:
            player.quiz.answer(place)

    def _set_predicting(self, predicting: bool) -> None:
        for player in (self.first, self.second):
            player.quiz.predicting = predicting
            player.quiz.tell("")
            player.go(player.count)

    def _place_switches(self, paired: bool) -> None:
        """Beside a lone player's own buttons, to save a row; above the pair otherwise."""
        self.second.setVisible(paired)
        for layout in (self._top, self.first.header):
            layout.removeItem(self._switches)
        self._switches.setParent(None)
        (self._top if paired else self.first.header).addLayout(self._switches)
        enlarge_controls(self, self._scale)

    def _show_second(self, shown: bool) -> None:
        self._place_switches(shown)
        self.hide_panels(self.hidden | _NO_ROOM_BESIDE if shown else self.hidden - _NO_ROOM_BESIDE)
        if shown:
            if self._subject is not None and self.first.scene is not None:
                self.look_through(self.first.scene.moment.viewer)
            self._load(self.second)
            self.first.go(0)
        else:
            self.second.unload("")

    def set_presenting(self, presenting: bool) -> None:
        self.present.setText("Leave" if presenting else "Present")
        self._scale = scale = presentation_scale(self) if presenting else 1
        enlarge_controls(self, scale)
        for player in (self.first, self.second):
            player.set_scale(scale)
        if self.isVisible():
            self.setFocus()

    def set_methods(self, first: Method | None, second: Method | None = None) -> None:
        """The algorithms for the next subject. None takes the first that suits it."""
        self._chosen, self._subject = [first, second], None
        self.beside.setChecked(second is not None)

    def set_subject(self, instance: Instance | Problem, identities: Sequence[int]) -> None:
        if isinstance(instance, Problem):
            self._remember_methods(None)
            for player in (self.first, self.second):
                player.unload(f"⚠ {instance.text}")
            return
        self._remember_methods(instance)
        self._subject = instance, identities
        for player in self.players:
            self._load(player)

    def _remember_methods(self, coming: Instance | None) -> None:
        """Keep the algorithms in use for the next subject, unless it is of another sort."""
        if self._subject is not None and (
            coming is None or _sort(coming) == _sort(self._subject[0])
        ):
            self._chosen[: len(self.players)] = [player.method for player in self.players]
        elif self._subject is not None:
            self._chosen = [None, None]
        self._subject = None

    def _load(self, player: Player) -> None:
        if self._subject is None:
            return
        instance, algorithms = self._subject[0], self._engine.catalogue.algorithms
        suitable = [
            Method(name)
            for name in suitable_algorithms(algorithms.values(), instance)
            if player is self.first or name != self.first.method.name
        ]
        player.load(
            *self._subject, self._chosen[player is self.second] or (suitable or [Method()])[0]
        )
