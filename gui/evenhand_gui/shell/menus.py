"""The menu bar."""

import sys
from collections.abc import Callable
from functools import partial

import attrs
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from evenhand.files import list_examples
from evenhand_gui.export.exporter import Exporter
from evenhand_gui.shell.files import Files
from evenhand_gui.shell.workspace import PAGE_TITLES, Workspace
from evenhand_gui.state.settings import Settings
from evenhand_gui.widgets import theme
from evenhand_gui.widgets.basics import caption
from evenhand_gui.widgets.keys import key_for

_Keys = QKeySequence.StandardKey


@attrs.frozen(kw_only=True)
class WindowCommands:
    """What the menus ask of the window itself."""

    show_start: Callable[[], None]
    show_lessons: Callable[[], None]
    show_plugins: Callable[[], None]
    show_manual: Callable[[], None]
    show_about: Callable[[], None]
    add_to_applications: Callable[[], None]
    export_values: Callable[[], None]
    set_theme: Callable[[str], None]
    toggle_presentation: Callable[[], None]


class Menus:
    """`actions` finds an entry by its text, without the & and the ellipsis."""

    def __init__(
        self,
        window: QMainWindow,
        commands: WindowCommands,
        *,
        files: Files,
        exporter: Exporter,
        workspace: Workspace,
        settings: Settings,
        histories: QUndoGroup,
    ) -> None:
        self._window = window
        self._commands = commands
        self._files = files
        self._exporter = exporter
        self._workspace, self._settings, self._histories = workspace, settings, histories
        self.actions: dict[str, QAction] = {}
        self._need_work: list[QAction] = []
        self._need_table: list[QAction] = []
        bar = window.menuBar()
        self._file(bar.addMenu("&File"))
        self._edit(bar.addMenu("&Edit"))
        self._divide(bar.addMenu("&Divide"))
        self._view(bar.addMenu("&View"))
        self._add(tools := bar.addMenu("&Tools"), "&Plugins…", commands.show_plugins)
        if sys.platform == "linux":
            self._add(tools, "&Add to the applications menu", commands.add_to_applications)
        help_menu = bar.addMenu("&Help")
        self._add(help_menu, "&User guide", commands.show_manual)
        self._add(help_menu, "&Lessons", commands.show_lessons, "F1")
        self._add(help_menu, "&About Evenhand", commands.show_about)

    def _add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        *keys: str | QKeySequence.StandardKey,
        needs_work: bool = False,
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts(list(dict.fromkeys(map(key_for, keys))))
        action.triggered.connect(lambda: run())
        self.actions[text.replace("&", "").rstrip("…")] = action
        if needs_work:
            self._need_work.append(action)
        return action

    def _file(self, menu: QMenu) -> None:
        add = partial(self._add, needs_work=True)
        files, export = self._files, self._exporter
        self._add(menu, "&New division…", files.new, _Keys.New)
        self._add(menu, "New &random table…", files.new_random)
        self._add(
            menu,
            "New from the &clipboard…",
            lambda: files.open_text(QApplication.clipboard().text()),
            "Ctrl+Shift+V",
        )
        self._add(menu, "&Open…", files.choose_and_open, _Keys.Open)
        recent = menu.addMenu("Open recen&t")
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        examples = menu.addMenu("Open an e&xample")
        for info in (each for each in list_examples() if each.everyday):
            self._add(examples, info.title, partial(files.open_example, info.name))
        menu.addSeparator()
        add(menu, "&Save", files.save, _Keys.Save)
        add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        exports = menu.addMenu("&Export")
        add(exports, "&Report as PDF or web page…", export.report, "Ctrl+E")
        add(exports, "&Division as a spreadsheet…", export.division_table)
        add(exports, "&Values as a spreadsheet or LaTeX…", self._commands.export_values)
        add(exports, "Envy &graph as a picture…", partial(export.picture, matrix=False))
        add(exports, "Envy &matrix as a picture…", partial(export.picture, matrix=True))
        add(menu, "&Print the report…", partial(export.report, printing=True), _Keys.Print)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._settings.recent:
            action = menu.addAction(caption(path.name, 60))
            action.triggered.connect(lambda _=False, path=path: self._files.open(path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        actions = self._workspace.table.menu
        undo = self._histories.createUndoAction(menu, "&Undo")
        redo = self._histories.createRedoAction(menu, "&Redo")
        undo.setShortcuts(_Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        for group in (
            actions.clipboard,
            actions.people,
            actions.items,
            actions.details[:1],
            actions.rules,
        ):
            menu.addSeparator()
            menu.addActions(group)
            self._need_table += group
            self.actions |= {action.text().replace("&", "").rstrip("…"): action for action in group}

    def _divide(self, menu: QMenu) -> None:
        workspace, add = self._workspace, partial(self._add, needs_work=True)
        add(menu, "&Divide", workspace.divide, "Ctrl+Return", "Ctrl+Enter", "F5")
        add(menu, "&Cancel the search", workspace.busy.ask_to_stop, "Ctrl+.")
        add(menu, "Choose a &method…", workspace.choose_method, "Ctrl+M")
        menu.addSeparator()
        add(menu, "Mone&y…", workspace.table.choose_money)
        add(menu, "&Limits…", workspace.table.choose_limits)
        add(menu, "&Ask for values…", self._files.collector.ask)
        add(menu, "Open &replies…", self._files.collector.choose_replies)
        add(menu, "Enter values in &private…", workspace.enter_in_private)
        add(menu, "Draw lo&ts for the order of the people", workspace.draw_lots)
        add(menu, "Enter our &own division…", workspace.enter_own_division)

    def _view(self, menu: QMenu) -> None:
        commands = self._commands
        self._add(menu, "St&art page", commands.show_start, "Ctrl+0")
        for index, title in enumerate(PAGE_TITLES):
            turn = partial(self._workspace.tabs.setCurrentIndex, index)
            self._add(menu, f"&{title}", turn, f"Ctrl+{index + 1}", needs_work=True)
        menu.addSeparator()
        shading = self._add(
            menu,
            "S&hade cells by value",
            lambda: self._workspace.table.set_shaded(shading.isChecked()),
        )
        shading.setCheckable(True)
        shading.setChecked(True)
        themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
        for name in theme.NAMES:
            action = self._add(themes, f"&{name.capitalize()}", partial(commands.set_theme, name))
            action.setCheckable(True)
            action.setChecked(name == self._settings.theme)
            group.addAction(action)
        presenting = self._add(menu, "&Presentation mode", commands.toggle_presentation, "F11")
        # A hidden menu bar takes its shortcuts with it.
        self._window.addAction(presenting)

    def enable(self, in_workspace: bool, on_table: bool) -> None:
        for action in self._need_work:
            action.setEnabled(in_workspace)
        for action in self._need_table:
            action.setEnabled(on_table)
