"""The line under the table, which says what is wrong, or else what can be done."""

from evenhand_gui.state.draft import Problem
from evenhand_gui.table.view import ValuesView
from evenhand_gui.widgets.basics import Label, restyle

_HINT = "Type in a cell to change it. Double-click a name to rename it. Right-click for more."

_HIDDEN = (
    "The values are hidden, so that nobody sees another's. You can divide without showing them."
)


class Remark(Label):
    def __init__(self, view: ValuesView) -> None:
        super().__init__(role="quiet")
        self._view, self._model = view, view.values
        # Checked only when names change, since ten thousand of them take a moment.
        self._names_checked: object = None
        self._name_problem: Problem | None = None

    def follow_cell(self) -> None:
        model, draft, cell = self._model, self._model.draft, self._view.cell
        remark = model.remark(*cell) if self._view.currentIndex().isValid() else ""
        if self._names_checked != (names := (draft.people, draft.items)):
            self._names_checked, self._name_problem = names, draft.name_problem()
        if problem := self._name_problem:
            remark = f"⚠ {problem.text}"
        about = model.about(cell.item) if cell.item >= 0 and not model.arrangement.down else ""
        usual = _HIDDEN if model.concealed else about or _HINT
        self.say(remark or self._recent_mistake() or usual)

    def _recent_mistake(self) -> str:
        """Enter moves on from a bad cell at once, so the cell just left is explained too."""
        shown, (place, line) = self._model.arrangement, self._view.spot
        for left in ((place, line - 1), (place - 1, line), (place - 1, len(shown.items))):
            if min(left) >= 0 and shown.people:
                remark = self._model.remark(shown.lane_at(left[0]), shown.item_at(left[1]))
                if remark.startswith("⚠"):
                    return remark
        return ""

    def say(self, text: str) -> None:
        self.setText(text)
        restyle(self, "role", "bad" if text.startswith("⚠") else "quiet")
