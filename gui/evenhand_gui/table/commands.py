"""What the menus and buttons do to the table."""

from collections.abc import Callable
from functools import partial
from itertools import count

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog

from evenhand.errors import InputError
from evenhand.model import MAX_COPIES
from evenhand_gui.state import edits
from evenhand_gui.state.draft import Draft
from evenhand_gui.state.engine import Engine
from evenhand_gui.state.entries import SHARE
from evenhand_gui.table.view import ValuesView


class TableCommands(QObject):
    def __init__(self, view: ValuesView, engine: Engine) -> None:
        super().__init__(view)
        self._view, self._model, self._engine = view, view.values, engine
        view.refused.connect(engine.complain)

    def apply(self, text: str, edit: Callable[[Draft], Draft]) -> bool:
        self._view.commit()
        place, line = self._view.spot
        try:
            self._model.project.edit(edit(self._model.draft), text)
        except InputError as error:
            self._engine.complain(error)
            return False
        if not self._view.currentIndex().isValid():
            shown = self._model.arrangement
            self._view.go(
                shown.lane_at(min(place, shown.lanes - 1)),
                shown.item_at(min(line, len(shown.items))),
            )
        return True

    def add_person(self) -> None:
        if self.apply("add a person", edits.add_people):
            self._view.go(len(self._model.draft.people) - 1, SHARE)
            self.rename_lane()

    def add_item(self) -> None:
        if self.apply("add an item", edits.add_items):
            self._view.go(0, len(self._model.draft.items) - 1)
            self.rename_item()

    def add_detail(self) -> None:
        taken, items = self._model.draft.headings, self._model.arrangement.items
        heading = next(name for n in count(1) if (name := f"Detail {n}") not in taken)
        if items and self.apply(
            "add a detail", partial(edits.set_details, cells={(heading, items[0]): ""})
        ):
            self._view.go(heading, items[0])
            self.rename_lane()

    def rename_lane(self) -> None:
        self._view.rename(self._view.people_header, self._view.spot[0])

    def rename_item(self) -> None:
        self._view.rename(self._view.item_header, self._view.spot[1])

    def shift_person(self, by: int) -> None:
        self._view.commit()
        self._view.reorder(self._view.people_header, place := self._view.spot[0], place + by)

    def shift_item(self, by: int) -> None:
        self._view.commit()
        self._view.reorder(self._view.item_header, line := self._view.spot[1], line + by)

    def remove_people(self) -> None:
        lanes = map(self._model.arrangement.lane_at, self._view.selected_block()[0])
        people = [lane for lane in lanes if isinstance(lane, int)]
        if len(people) == len(self._model.draft.people):
            self._engine.trouble.emit("At least one person has to stay.")
        elif people:
            self.apply("remove people", partial(edits.remove, people=people))

    def remove_items(self) -> None:
        lines = map(self._model.arrangement.item_at, self._view.selected_block()[1])
        if items := [item for item in lines if item >= 0]:
            self.apply("remove items", partial(edits.remove, items=items))

    def remove_detail(self) -> None:
        if isinstance(heading := self._view.cell.lane, str):
            self.apply("remove a detail", partial(edits.rename_detail, heading=heading, new=None))

    def count_item(self) -> None:
        if (item := self._view.cell.item) >= 0:
            now, question = int(self._model.draft.copies[item]), "How many of this item are there?"
            copies, chosen = QInputDialog.getInt(self._view, "Copies", question, now, 1, MAX_COPIES)
            if chosen and copies != now:
                self.apply("change a quantity", partial(edits.set_copies, counts={item: copies}))

    def _toggle(self, text: str, rule: Callable[[Draft, int, int], Draft]) -> None:
        person, item = self._view.cell
        if isinstance(person, int) and item >= 0:
            self.apply(text, lambda draft: rule(draft, person, item))

    def toggle_pin(self) -> None:
        self._toggle("change a promise", edits.toggle_pin)

    def toggle_ban(self) -> None:
        self._toggle("change a ban", edits.toggle_ban)
