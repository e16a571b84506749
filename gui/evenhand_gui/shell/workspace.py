"""The pages of an open division, under the bar with the Divide button."""

import secrets
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from evenhand.engine import Result, divide
from evenhand.errors import CancelledError, EvenhandError
from evenhand.model import Allocation, Instance
from evenhand_gui.compare.page import ComparePage
from evenhand_gui.divide.method import Method, MethodDialog
from evenhand_gui.player.page import PlayerPage
from evenhand_gui.result.own_division import MOST_COPIES, OwnDivisionDialog
from evenhand_gui.result.page import ResultPage
from evenhand_gui.setup.limits import LimitsDialog
from evenhand_gui.setup.money import MoneyDialog
from evenhand_gui.setup.private_entry import MOST_ITEMS, PrivateEntry
from evenhand_gui.state.division import Division
from evenhand_gui.state.draft import Draft, Problem
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.project import Project
from evenhand_gui.table.page import TablePage
from evenhand_gui.widgets.basics import STRETCH, button, caption, column, framed, row, scaled_font
from evenhand_gui.widgets.busy import BusyBar
from evenhand_gui.widgets.keys import key_name

PAGE_TITLES = ("Values", "Result", "Compare", "Step through")
# A search that ends sooner than this shows only its result.
_PREVIEW_MS = 200
_SEEDS = 1_000_000
_KEPT = "This is the best division that the search had when it was stopped, judged as it stands."


class Workspace(QWidget):
    home_requested = Signal()
    dividing = Signal()

    def __init__(self, project: Project, engine: Engine) -> None:
        super().__init__()
        self._project, self._engine = project, engine
        self.method = Method()
        self.table, self.result = TablePage(project, engine), ResultPage(project, engine)
        self.compare, self.player = ComparePage(project, engine), PlayerPage(project, engine)
        self.tabs, self.pages = QTabBar(drawBase=False, expanding=False), QStackedWidget()
        self.tabs.setAccessibleName("Pages")
        self.tabs.setFont(scaled_font(1.1))
        for title, page in zip(
            PAGE_TITLES, (self.table, self.result, self.compare, self.player), strict=True
        ):
            self.tabs.addTab(title)
            self.pages.addWidget(page)
        self.method_button = button(
            "Method…", self.choose_method, tip="Choose another way to divide."
        )
        self.divide_button = button("Divide", self.divide, "primary", key_name("Ctrl+Enter"))
        self.divide_button.setFont(scaled_font(1.2, bold=True))
        self.busy = BusyBar()
        self.busy.setContentsMargins(16, 8, 16, 0)
        self.keep = button(
            "Keep this one", self._keep, tip="Stop searching, and keep what is shown."
        )
        self.busy.buttons.insertWidget(0, self.keep)
        self.keep.hide()
        self._best_so_far: Division | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PREVIEW_MS)
        self._patience.timeout.connect(self._preview)
        home = button("‹ Start", self.home_requested.emit)
        self.bar = framed(
            row(home, self.tabs, STRETCH, self.method_button, self.divide_button, gap=12), "bar"
        )
        self.bar.setContentsMargins(16, 6, 16, 6)
        self.setLayout(column(self.bar, self.busy, (self.pages, 1), gap=0))
        self.tabs.currentChanged.connect(self._turn_page)
        self.table.private_entry_requested.connect(self.enter_in_private)
        self.result.divide_requested.connect(self.divide)
        self.result.own_division_requested.connect(self.enter_own_division)
        self.result.preview_kept.connect(self._keep)
        self.result.lots_requested.connect(self.draw_lots)
        self.result.money_requested.connect(
            lambda item: self._divide_after(self.table.choose_money(item))
        )
        self.result.limits_requested.connect(lambda: self._divide_after(self.table.choose_limits()))
        self.compare.adopted.connect(partial(self.go, self.result))
        engine.catalogue_changed.connect(self._check_method)
        project.replaced.connect(self._start_afresh)

    def go(self, page: QWidget) -> None:
        self.tabs.setCurrentIndex(self.pages.indexOf(page))

    def _turn_page(self, index: int) -> None:
        self.table.commit()
        self.pages.setCurrentIndex(index)
        if not self.tabs.hasFocus():
            self.focus_page()
        self.compare.give_way()

    def focus_page(self) -> None:
        (self.pages.currentWidget() or self).setFocus()

    def _start_afresh(self) -> None:
        self.busy.drop()
        self._stop_previewing()
        self.set_method(Method())
        work = self._project.work
        self.go(
            self.result if work.division else self.player if work.to_step_through else self.table
        )

    def _check_method(self) -> None:
        self.set_method(
            self.method if self.method.name in self._engine.catalogue.algorithms else Method()
        )

    def set_method(self, method: Method) -> None:
        self.method = method
        self.method_button.setText(f"Method: {caption(method.title(self._engine), 30)}")

    def ready_instance(self) -> Instance | None:
        """The table as an instance; or None, with the table showing what is wrong."""
        self.table.commit()
        instance = self._project.work.instance
        if not isinstance(instance, Problem):
            return instance
        self.go(self.table)
        self.table.point_at(instance)
        return None

    def choose_method(self) -> None:
        if (instance := self.ready_instance()) is not None:
            dialog = MethodDialog(self._engine, instance, self.method, self)
            dialog.chosen.connect(self.set_method)
            dialog.open()

    def divide(self) -> None:
        if (instance := self.ready_instance()) is None:
            return
        self.dividing.emit()
        if not instance.scaled.any():
            self._engine.trouble.emit(
                "There is nothing to go on yet. Enter items and their values."
            )
            self.go(self.table)
            return
        method = self.method
        self._stop_previewing()
        if self.pages.currentWidget() is self.compare:
            self.go(self.result)
        task = self._engine.search.submit(
            divide,
            instance,
            method.name,
            method.parameters,
            time_limit=method.time_limit,
            show_interim=True,
            done=partial(self._divided, self._project.draft),
            failed=self._failed,
            progress=partial(self._hear, self._project.draft),
        )
        info = self._engine.catalogue.algorithms.get(method.name)
        self.busy.watch(task, "Dividing…", method.time_limit or (info.time_limit if info else None))

    def _hear(self, draft: Draft, news: str | Allocation) -> None:
        if isinstance(news, str):
            self.busy.label.setText(news)
            return
        is_first, self._best_so_far = self._best_so_far is None, Division(draft, news, origin=_KEPT)
        if is_first:
            self._patience.start()
        elif self.result.is_previewing:
            self.result.preview(self._best_so_far)

    def _preview(self) -> None:
        self.result.preview(self._best_so_far)
        self.keep.show()
        self.go(self.result)

    def _stop_previewing(self) -> None:
        self._patience.stop()
        self._best_so_far = None
        self.keep.hide()
        if self.result.is_previewing:
            self.result.preview(None)

    def _keep(self) -> None:
        if (division := self._best_so_far) is not None:
            self.busy.drop()
            self.result.adopt(division)
            self._stop_previewing()

    def draw_lots(self) -> None:
        if self.ready_instance() is not None:
            self._project.draw_lots(secrets.randbelow(_SEEDS))
            self.result.holdings.roster.sortByColumn(0, Qt.SortOrder.AscendingOrder)
            self.divide()

    def _divide_after(self, terms: MoneyDialog | LimitsDialog | None) -> None:
        if terms is not None:
            terms.chosen.connect(self.divide)

    def _divided(self, draft: Draft, result: Result) -> None:
        self.busy.finish()
        self.table.commit()
        was_shown = self.result.is_previewing
        self.result.adopt(Division.of(draft, result))
        self._stop_previewing()
        if not was_shown:
            self.go(self.result)

    def _failed(self, error: EvenhandError) -> None:
        self.busy.finish()
        self._stop_previewing()
        if not isinstance(error, CancelledError):
            self._engine.complain(error)

    def enter_own_division(self) -> None:
        if (instance := self.ready_instance()) is None:
            return
        if len(instance.item_of) > max(MOST_COPIES, len(instance.items)):
            self._engine.trouble.emit("There are too many copies to hand out one by one.")
        else:
            dialog = OwnDivisionDialog(self._project.work, instance, self)
            dialog.entered.connect(self._entered)
            dialog.open()

    def _entered(self, division: Division) -> None:
        self._project.set_division(division, "enter a division")
        self.go(self.result)

    def enter_in_private(self) -> None:
        self.table.commit()
        if not 0 < len(self._project.draft.items) <= MOST_ITEMS:
            self._engine.trouble.emit(f"Private entry needs between 1 and {MOST_ITEMS} items.")
            return
        self.go(self.table)
        self._project.conceal(True)
        PrivateEntry(self._project, self).open()
