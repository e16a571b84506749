"""Settling what is unclear in some replies, before any of their values goes into the table."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from evenhand.errors import InputError
from evenhand.files import Inventory, Match, Reply
from evenhand.wording import displayable, join_names, quoted
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, scrolling
from evenhand_gui.widgets.dialogs import Dialog

_LEAVE_OUT, _ADD = -1, -2
_MOST_OFFERED = 300
# For each person, their cells as typed, by item.
Answers = dict[int, dict[int, str]]


class Questions(Dialog):
    """A reply that raises no question has no row here."""

    settled = Signal(object)

    def __init__(
        self,
        draft: Draft,
        inventory: Inventory,
        matched: Sequence[tuple[Reply, Match]],
        parent: QWidget,
    ) -> None:
        super().__init__(parent, "Replies", "Take them in")
        self.resize(820, 440)
        self._draft, self._inventory, self._matched = draft, inventory, matched
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self.choosers: dict[tuple[int, str | None], QComboBox] = {}
        self._likely: dict[QComboBox, int] = {}
        seen: dict[int, tuple[Reply, Match]] = {}
        for number, (reply, match) in enumerate(matched):
            self._ask_whose(number, reply, match, seen)
            for name, likely in match.strays.items():
                self._ask_which(number, reply, match, name, likely)
        self.problem = Label(role="bad")
        if len(self._likely) > 1:
            self.buttons.insertWidget(0, button("Take each likely item", self._take_likely))
        heading = Label("Some things in the replies are unclear", scale=1.3, bold=True)
        self.set_body(column(heading, (scrolling(column(self._grid, STRETCH)), 1), self.problem))

    def _add(
        self, key: tuple[int, str | None], question: str, choices: Mapping[int, str]
    ) -> QComboBox:
        chooser = self.choosers[key] = QComboBox(placeholderText="Choose…")
        chooser.setAccessibleName(question)
        chooser.setFixedWidth(260)
        for value, text in choices.items():
            chooser.addItem(displayable(text), value)
        self._grid.addWidget(Label(question), len(self.choosers), 0)
        self._grid.addWidget(chooser, len(self.choosers), 1)
        return chooser

    def _ask_whose(
        self, number: int, reply: Reply, match: Match, seen: dict[int, tuple[Reply, Match]]
    ) -> None:
        people, person = self._inventory.people, match.person
        if person is None:
            source = f"{reply.file} is from {quoted(reply.person)}"
            question = f"{source}, who is not in the table. Whose is it? {match.misfit}"
            self._add(
                (number, None), question, {_LEAVE_OUT: "Leave it out", **dict(enumerate(people))}
            )
            return
        doubts = [match.misfit] * bool(match.misfit)
        if person in seen:
            first, said = seen[person]
            items = [
                f"{self._inventory.items[item]} ({said.values.get(item) or 'empty'}, "
                f"{text or 'empty'})"
                for item, text in match.values.items()
                if text != said.values.get(item)
            ]
            both = f"{first.file} and {reply.file}"
            newer = max(first, reply, key=lambda each: each.saved)
            if first.saved != reply.saved:
                age = f" {newer.file} is the newer file, from {newer.saved:%d %b at %H:%M}."
            else:
                age = ""
            how = f"{both} differ on {join_names(items, 4)}." if items else "The values agree."
            question = (
                f"{people[person]} replied twice. {how}{age} Which file counts? {match.misfit}"
            )
            self._add((number, None), question, {_LEAVE_OUT: first.file, person: reply.file})
            return
        if self._draft.has_answered(person) and self._differs(person, match):
            doubts.append(f"{people[person]} has values already, and these differ.")
        seen[person] = reply, match
        if doubts:
            choices = {person: "Use this reply", _LEAVE_OUT: "Leave this reply out"}
            self._add((number, None), f"{reply.file}: {' '.join(doubts)}", choices)

    def _differs(self, person: int, match: Match) -> bool:
        draft = self._draft
        return any(
            draft.value(text or draft.appraisal(item)) != draft.reading(person, item)
            for item, text in match.values.items()
        )

    def _ask_which(
        self, number: int, reply: Reply, match: Match, name: str, likely: int | None
    ) -> None:
        items = self._inventory.items
        choices = {} if likely is None else {likely: f"{items[likely]} (likely)"}
        choices[_LEAVE_OUT] = "Leave it out"
        if name not in items:
            choices[_ADD] = "Add it as a new item"
        choices |= {item: items[item] for item in match.unasked[:_MOST_OFFERED] if item != likely}
        fault = "has other details in the table" if name in items else "is not in the table"
        given = f"{reply.person} gave {reply.values[name]} for {quoted(name)}"
        question = f"{given}, which {fault}. Which item is it?"
        chooser = self._add((number, name), question, choices)
        if likely is not None:
            self._likely[chooser] = likely

    def _take_likely(self) -> None:
        for chooser, item in self._likely.items():
            chooser.setCurrentIndex(chooser.findData(item))

    def answers(self) -> Answers:
        """Raises InputError while a question that matters is open."""
        answers: Answers = {}
        for number, (reply, match) in enumerate(self._matched):
            asked = (number, None) in self.choosers
            if (person := self._chosen(number, None) if asked else match.person) in (
                None,
                _LEAVE_OUT,
            ):
                continue
            values = dict(match.values)
            for name in match.strays:
                if (item := self._chosen(number, name)) == _ADD:
                    item = len(self._inventory.items) + self.added().index(name)
                if item in values:
                    raise InputError(
                        f"{self._inventory.items[item]} is chosen twice for {reply.person}."
                    )
                if item != _LEAVE_OUT:
                    values[item] = reply.values[name]
            assert person is not None
            answers[person] = values
        return answers

    def added(self) -> list[str]:
        """The new items, which `answers` places after the others."""
        chosen = (
            name for (_, name), each in self.choosers.items() if name and each.currentData() == _ADD
        )
        return list(dict.fromkeys(chosen))

    def omissions(self) -> list[str]:
        return [
            f"{self._matched[number][0].person}'s value for {quoted(name)} was left out."
            for (number, name), chooser in self.choosers.items()
            if name is not None and chooser.currentData() == _LEAVE_OUT
        ]

    def _chosen(self, number: int, name: str | None) -> int:
        if (chooser := self.choosers[number, name]).currentIndex() < 0:
            chooser.setFocus()
            raise InputError("Answer each question first.")
        return int(chooser.currentData())

    def proceed(self) -> None:
        try:
            answers = self.answers()
        except InputError as error:
            self.problem.setText(str(error))
            return
        self.accept()
        self.settled.emit(answers)
