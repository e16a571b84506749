"""Everything that is drawn for one place in a trace, for the screen and the PDF alike."""

from collections.abc import Mapping, Sequence
from functools import partial

import attrs

from evenhand.explaining import cash_labels
from evenhand.model import Instance
from evenhand.steps import GraphView, TableView, Trace, View
from evenhand.wording import format_number
from evenhand_gui.player.board import Board
from evenhand_gui.player.drawings import Pseudocode, draw_table, draw_variables, view_drawings
from evenhand_gui.widgets.canvas import Drawing, Pen, stacked
from evenhand_gui.widgets.envy import EnvyPicture

START = "Nothing has been handed out yet."
_MOST_PEOPLE = 10
_MOST_VALUE_PEOPLE, _MOST_VALUE_ITEMS = 6, 12


def _values(instance: Instance, marked: Sequence[int]) -> list[Drawing]:
    if len(instance.agents) > _MOST_VALUE_PEOPLE or len(instance.items) > _MOST_VALUE_ITEMS:
        return []
    rows = [("Weight", *map(format_number, instance.weights))]
    rows += [
        (name, *(format_number(row[item]) for row in instance.values))
        for item, name in enumerate(instance.items)
    ]
    title = "Values" if instance.kind == "goods" else "Costs"
    return [
        partial(
            draw_table,
            TableView(title, ("", *instance.agents), rows, [item + 1 for item in marked]),
        )
    ]


class Scene:
    """`coming_from` is the place whose items glide here; by default, the step before."""

    def __init__(
        self,
        trace: Trace,
        count: int,
        identities: Sequence[int],
        coming_from: int | None = None,
        replaced: Mapping[str, View] | None = None,
    ) -> None:
        instance, step = trace.instance, trace.steps[count - 1] if count else None
        self.state = state = trace.state_after(count)
        self.sentence = step.text if step else START
        moves = step.moves if step else ()
        views = {**state.views, **(replaced or {})}
        highlight = next(
            (view for view in views.values() if isinstance(view, GraphView)), GraphView()
        )
        everyone = range(len(instance.agents))
        involved = [*(agent for _, agent in moves), *highlight.agents, *everyone[:_MOST_PEOPLE]]
        people = sorted(
            [p for p in dict.fromkeys(involved) if p is not None and p in everyone][:_MOST_PEOPLE]
        )
        before = trace.allocation_after(max(0, count - 1) if coming_from is None else coming_from)
        cash = cash_labels(instance, state.allocation)
        self.board = Board(
            instance, state.allocation.owners, before.owners, people, identities, cash
        )
        self.pseudocode = Pseudocode(trace.pseudocode, step.line if step else None)
        self.variables = partial(draw_variables, state.variables, state.changed)
        self.views = stacked(*view_drawings(views.values()))
        self.values = stacked(
            *_values(instance, [int(instance.item_of[copy]) for copy, _ in moves])
        )
        picture = EnvyPicture.of(instance, state.allocation, people, identities)
        self.envy = attrs.evolve(picture, highlight=highlight, tallest=11)

    def graph(self, pen: Pen, width: float) -> float:
        top = pen.heading("Who envies whom", width)
        pen.painter.translate(0, top)
        height = self.envy.graph(pen, width)
        pen.painter.translate(0, -top)
        return top + height
