"""What is on the stage at one place in a trace, for the screen, the PDF and the page alike."""

from collections.abc import Mapping
from functools import cached_property

from evenhand.explaining import Columns, EnvyGraph, Picture, Reach, eyes_of, shifted
from evenhand.steps import GraphView, PilesView, Trace, View
from evenhand.teaching.pool import Pool
from evenhand.teaching.views import on_show

PANELS = {
    "pseudocode": "Pseudocode",
    "values": "Values",
    "columns": "Pool and columns",
    "bundles": "Who has what",
    "views": "The algorithm's views",
    "graph": "Envy graph",
    "verdicts": "Verdicts",
}
START = "Nothing has been handed out yet."
_MOST_PEOPLE = 10


class Staging:
    """What stays the same through a whole trace."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self._end = trace.allocation_after(len(trace.steps))
        self._reaches: dict[int, Reach] = {}

    @cached_property
    def viewer(self) -> int:
        """Whoever ends with the strongest envy, as the eyes that have most to show."""
        instance = self.trace.instance
        people = range(min(len(instance.agents), _MOST_PEOPLE))
        return max(people, key=lambda p: max(map(eyes_of(instance, self._end, p).envy, people)))

    def reach(self, viewer: int) -> Reach:
        if viewer not in self._reaches:
            self._reaches[viewer] = Columns(self.trace.instance, self._end, viewer).reach
        return self._reaches[viewer]


class Moment:
    """`replaced` views are shown in place of those of the same name."""

    def __init__(
        self,
        staging: Staging,
        count: int,
        viewer: int | None = None,
        replaced: Mapping[str, View] | None = None,
    ) -> None:
        trace = staging.trace
        self._staging, self.instance = staging, trace.instance
        self.viewer = staging.viewer if viewer is None else viewer
        step = trace.steps[count - 1] if count else None
        self.state = trace.state_after(count)
        self.sentence, self.line, self.moves = (
            (step.text, step.line, step.moves) if step else (START, None, ())
        )
        views = {**self.state.views, **(replaced or {})}
        self.views = on_show(views)
        self._highlight = next((v for v in views.values() if isinstance(v, GraphView)), GraphView())
        self._on_piles = {
            str(thing)
            for v in views.values()
            if isinstance(v, PilesView)
            for pile in v.piles
            for thing in pile
        }
        everyone = range(len(self.instance.agents))
        involved = [
            *(agent for _, agent in self.moves),
            *self._highlight.agents,
            *everyone[:_MOST_PEOPLE],
        ]
        self.people = sorted(
            [p for p in dict.fromkeys(involved) if p is not None and p in everyone][:_MOST_PEOPLE]
        )

    @cached_property
    def envy(self) -> EnvyGraph:
        return EnvyGraph.of(self.instance, self.state.allocation, self.people, self._highlight)

    @cached_property
    def _pool(self) -> Pool:
        return Pool(self.instance, self.state.allocation, self.viewer, self._on_piles)

    @cached_property
    def _columns(self) -> Columns:
        return Columns(self.instance, self.state.allocation, self.viewer)

    @cached_property
    def description(self) -> str:
        return f"{self._columns.description} {self._pool.description}"

    @property
    def caption(self) -> str:
        measure, side = ("worth", "Above") if self.instance.kind == "goods" else ("cost", "Below")
        top, depth = self._staging.reach(self.viewer)
        shortened = " Debts are drawn smaller." * (depth > top > 0)
        return f"Height: {measure} per share. {side} the line: envy.{shortened}"

    def graph(self, width: float) -> Picture:
        return self.envy.picture(width, 9.5, "Who envies whom")

    def columns(self, width: float, height: float) -> Picture:
        """The pool, above the columns on which its items land."""
        marks, top = self._pool.marks(width)
        marks += (
            shifted(mark, 0, top)
            for mark in self._columns.marks(width, height - top, self._staging.reach(self.viewer))
        )
        return Picture(self._columns.title, self.description, marks, height, self.caption)
