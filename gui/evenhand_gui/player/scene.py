"""The drawings of one moment, for the screen and the PDF alike."""

from collections.abc import Sequence
from functools import cache, cached_property, partial

import attrs

from evenhand.explaining import on_the_way
from evenhand.teaching import Moment
from evenhand_gui.player.board import Board
from evenhand_gui.player.drawings import Pseudocode, draw_variables, values_drawing, view_drawing
from evenhand_gui.widgets.canvas import Drawing, Pen, stacked
from evenhand_gui.widgets.marks import draw_picture, paint_picture, room_for_marks


class Scene:
    """`glide` runs from 0 to 1 as the items travel from where they were at `earlier`."""

    def __init__(
        self,
        moment: Moment,
        code: Sequence[str],
        identities: Sequence[int],
        earlier: Moment | None = None,
    ) -> None:
        self.moment, self.state, self._identities = moment, moment.state, identities
        self.pseudocode = Pseudocode(code, moment.line)
        self._line = (
            "" if moment.line is None else f"Line {moment.line}: {code[moment.line - 1].strip()}"
        )
        self._columns, self._earlier = cache(moment.columns), cache((earlier or moment).columns)
        self.glide = 1.0

    @cached_property
    def drawings(self) -> dict[str, tuple[Drawing, str]]:
        """By panel, each with its content in words."""
        moment, state, identities = self.moment, self.state, self._identities
        instance, moved = moment.instance, [copy for copy, _ in moment.moves]
        board = Board(instance, state.allocation, moved, moment.people, identities)
        views = [view_drawing(view, instance.agents, identities) for view in moment.views.values()]
        variables = partial(draw_variables, state.variables, state.changed)
        spoken = [
            *(f"{name} = {value}." for name, value in state.variables.items()),
            *(words for _, words in views),
        ]
        return {
            "pseudocode": (self.pseudocode, self._line),
            "values": values_drawing(instance, [int(instance.item_of[copy]) for copy in moved]),
            "bundles": (board, board.description),
            "views": (stacked(variables, *(drawing for drawing, _ in views)), " ".join(spoken)),
            "graph": (partial(draw_picture, moment.graph, identities), moment.envy.description),
        }

    def columns(self, pen: Pen, width: float, height: float) -> float:
        size = room_for_marks(pen, width, height, self.moment.caption, 6)
        picture = self._columns(*size)
        if self.glide < 1:
            picture = attrs.evolve(
                picture, marks=on_the_way(self._earlier(*size).marks, picture.marks, self.glide)
            )
        return paint_picture(picture, self._identities, pen, width)
