"""The table's actions, for the Edit menu and for a right click."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu

from evenhand_gui.table.clipboard import Clipboard
from evenhand_gui.table.commands import TableCommands
from evenhand_gui.table.looks import FORBIDDEN, PROMISED, rule_on
from evenhand_gui.table.view import ValuesView

_VERTICAL_KEYS, _HORIZONTAL_KEYS = ("Alt+Up", "Alt+Down"), ("Alt+Left", "Alt+Right")


class TableActions(QObject):
    def __init__(
        self,
        view: ValuesView,
        do: TableCommands,
        clipboard: Clipboard,
        find: Callable[[], None],
        add_detail: Callable[[], None],
    ) -> None:
        super().__init__(view)
        self._view, keys = view, QKeySequence.StandardKey

        def action(
            text: str, run: Callable[[], None], shortcut: str | QKeySequence.StandardKey = ""
        ) -> QAction:
            made = QAction(text, self)
            made.setShortcut(QKeySequence(shortcut))
            made.triggered.connect(lambda: run())
            return made

        self.clipboard = [
            action("Cu&t", clipboard.cut, keys.Cut),
            action("&Copy", clipboard.copy, keys.Copy),
            action("&Paste", clipboard.paste, keys.Paste),
            action("Select &all", view.selectAll, keys.SelectAll),
            action("&Find an item", find, keys.Find),
        ]
        self.people = [
            action("Add a &person", do.add_person, "Ctrl+Shift+P"),
            action("Rename this person", do.rename_lane, "Shift+F2"),
            action("Move person earlier", partial(do.shift_person, -1)),
            action("Move person later", partial(do.shift_person, 1)),
            action("Remove selected people", do.remove_people),
        ]
        self.items = [
            action("Add an &item", do.add_item, "Ctrl+Shift+I"),
            action("Rename this item", do.rename_item, "Ctrl+F2"),
            action("Several of this item…", do.count_item),
            action("Move item earlier", partial(do.shift_item, -1)),
            action("Move item later", partial(do.shift_item, 1)),
            action("Remove selected items", do.remove_items),
        ]
        self.details = [
            action("Add a detail, such as a room", add_detail),
            action("Rename this detail", do.rename_lane),
            action("Remove this detail", do.remove_detail),
        ]
        self.rules = [
            action("Promise this item to this person", do.toggle_pin),
            action("Forbid this item to this person", do.toggle_ban),
        ]
        for rule in self.rules:
            rule.setCheckable(True)
        for widget in (view, view.horizontalHeader(), view.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(partial(self._show_menu, widget))

    def _show_menu(self, source: ValuesView | QHeaderView, point: QPoint) -> None:
        groups = [
            self.rules,
            self.clipboard[:3],
            self.people,
            self.items,
            self.details[:1],
        ]
        if isinstance(source, QHeaderView):
            if (section := source.logicalIndexAt(point)) >= 0:
                self._view.select_for_menu(source, section)
            groups = [self.items, self.details[:1]]
            if source is self._view.people_header:
                groups = [self.details if isinstance(self._view.cell.lane, str) else self.people]
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in groups:
            menu.addActions(group)
            menu.addSeparator()
        menu.popup(source.viewport().mapToGlobal(point))

    def follow_layout(self, items_down: bool) -> None:
        """Each is moved by the keys that point along its row or column."""
        people, items = (_HORIZONTAL_KEYS, _VERTICAL_KEYS)[:: 1 if items_down else -1]
        for action, key in zip(
            (*self.people[2:4], *self.items[3:5]), (*people, *items), strict=True
        ):
            action.setShortcut(QKeySequence(key))

    def follow_cell(self) -> None:
        view = self._view
        rule = rule_on(view.values.draft, *view.cell) if view.currentIndex().isValid() else None
        for action, sign in zip(self.rules, (PROMISED, FORBIDDEN), strict=True):
            action.setChecked(rule is not None and rule[0] == sign)
