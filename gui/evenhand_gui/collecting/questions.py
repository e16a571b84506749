"""Settling what is unclear in some replies, before any of their values goes into the table."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from evenhand.errors import InputError
from evenhand.files import Inventory, Match, Reply
from evenhand.model import APPRAISAL
from evenhand.wording import displayable, join_names, quoted
from evenhand_gui.collecting.merging import Added, Answers
from evenhand_gui.state.draft import Draft
from evenhand_gui.widgets.basics import STRETCH, Label, button, column, scrolling
from evenhand_gui.widgets.dialogs import Dialog

_LEAVE_OUT, _ADD, _FILL_IN, _YIELD = -1, -2, -3, -4
_MOST_OFFERED = 300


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
        matched = sorted(matched, key=lambda pair: pair[0].saved)
        self._draft, self._inventory, self._matched = draft, inventory, matched
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self.choosers: dict[tuple[int, str | None], QComboBox] = {}
        self._likely: dict[QComboBox, int] = {}
        seen: dict[int, list[tuple[Reply, Match]]] = {}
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
        chooser.setFixedWidth(290)
        for value, text in choices.items():
            chooser.addItem(displayable(text), value)
        self._grid.addWidget(Label(question), len(self.choosers), 0)
        self._grid.addWidget(chooser, len(self.choosers), 1)
        return chooser

    def _ask_whose(
        self, number: int, reply: Reply, match: Match, seen: dict[int, list[tuple[Reply, Match]]]
    ) -> None:
        people, person = self._inventory.people, match.person
        if person is None:
            source = f"{reply.file} is from {quoted(reply.person)}"
            question = f"{source}, who is not in the table. Whose is it? {match.misfit}"
            self._add(
                (number, None), question, {_LEAVE_OUT: "Leave it out", **dict(enumerate(people))}
            )
            return
        doubts, choices = [match.misfit] * bool(match.misfit), {person: "Use this reply"}
        if person in seen:
            self._ask_which_file(number, person, (reply, match), seen[person])
            seen[person].append((reply, match))
            return
        seen[person] = [(reply, match)]
        earlier = self._earlier_values(person, match)
        if not any(reply.values.values()):
            doubts.append("Nothing is filled in.")
        if differences := self._differences(earlier, match.values):
            doubts.append(f"{people[person]} has values already, and these differ: {differences}.")
        if differences and not all(map(match.values.get, earlier)):
            choices = {
                _FILL_IN: "Use it, but keep what it leaves empty",
                person: "Use only this reply",
            }
        if doubts:
            choices[_LEAVE_OUT] = "Leave this reply out"
            self._add((number, None), f"{reply.file}: {' '.join(doubts)}", choices)

    def _earlier_values(self, person: int, match: Match) -> dict[int, str]:
        """Those that a reply would change."""
        draft = self._draft
        return {
            item: draft.text(person, item)
            for item, text in (match.values.items() if draft.has_answered(person) else ())
            if (draft.text(person, item) or draft.appraisal(item))
            and draft.value(text or draft.appraisal(item)) != draft.reading(person, item)
        }

    def _differences(self, earlier: Mapping[int, str], later: Mapping[int, str]) -> str:
        items = [
            f"{self._inventory.items[item]} ({text or 'empty'}, then {later[item] or 'empty'})"
            for item, text in earlier.items()
            if text != later.get(item, text)
        ]
        return join_names(items, 4) if items else ""

    def _ask_which_file(
        self,
        number: int,
        person: int,
        later: tuple[Reply, Match],
        earlier: list[tuple[Reply, Match]],
    ) -> None:
        """Only where two files answer for one item, and differ."""
        other, match = later
        clashes = (
            (one, self._differences(said.values, match.values)) for one, said in earlier[::-1]
        )
        one, items = next((clash for clash in clashes if clash[1]), (other, ""))
        if items:
            age = f" The second is the newer file, from {other.saved:%d %b at %H:%M}." * (
                one.saved != other.saved
            )
            question = (
                f"{self._inventory.people[person]} replied again. {one.file} and {other.file} "
                f"differ on {items}.{age} Which file counts there? {match.misfit}"
            )
            self._add((number, None), question.strip(), {_YIELD: one.file, person: other.file})
        elif match.misfit:
            choices = {person: "Use this reply", _LEAVE_OUT: "Leave this reply out"}
            self._add((number, None), f"{other.file}: {match.misfit}", choices)

    def _ask_which(
        self, number: int, reply: Reply, match: Match, name: str, likely: int | None
    ) -> None:
        items = self._inventory.items
        choices = {} if likely is None else {likely: f"{items[likely]} (likely)"}
        choices[_LEAVE_OUT] = "Leave it out"
        if name not in items:
            choices[_ADD] = "Add it as a new item"
        free = [*match.unasked, *(item for item, text in match.values.items() if not text)]
        choices |= {item: items[item] for item in free[:_MOST_OFFERED] if item != likely}
        fault = "has other details in the table" if name in items else "is not in the table"
        given = f"{reply.person} gave {reply.values[name]} for {quoted(name)}"
        question = f"{given}, which {fault}. Which item is it?"
        chooser = self._add((number, name), question, choices)
        chooser.activated.connect(lambda: self._follow_suit(name, chooser.currentData()))
        if likely is not None:
            self._likely[chooser] = likely

    def _follow_suit(self, name: str, choice: int) -> None:
        """One answer serves every reply that has the same stray item."""
        for (_, stray), chooser in self.choosers.items():
            if stray == name and chooser.currentIndex() < 0:
                chooser.setCurrentIndex(chooser.findData(choice))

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
            values = {item: t for item, t in match.values.items() if t or person != _FILL_IN}
            for name in match.strays:
                if (item := self._chosen(number, name)) == _ADD:
                    item = len(self._inventory.items) + list(self.added()).index(name)
                if values.get(item):
                    raise InputError(
                        f"{self._inventory.items[item]} is chosen twice for {reply.person}."
                    )
                if item != _LEAVE_OUT:
                    values[item] = reply.values[name]
            whose = match.person if person in (_FILL_IN, _YIELD) else person
            assert whose is not None
            # Files that cover different items complete each other.
            earlier = answers.get(whose, {})
            answers[whose] = values | earlier if person == _YIELD else earlier | values
        return answers

    def added(self) -> Added:
        """The new items with their details. `answers` places them after the others."""
        return {
            name: {
                heading: texts[name]
                for heading, texts in self._matched[number][0].details.items()
                if name in texts and heading in self._inventory.details and heading != APPRAISAL
            }
            for (number, name), chooser in self.choosers.items()
            if name and chooser.currentData() == _ADD
        }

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
