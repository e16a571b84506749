"""Who envies whom, as a graph."""

import textwrap
from collections.abc import Mapping, Sequence

import attrs

from evenhand.explaining.marks import Dashes, Line, Mark, Picture, Text, text_width
from evenhand.explaining.measuring import measure_of
from evenhand.explaining.network import Edge, Node, network_marks
from evenhand.explaining.viewpoints import Envy
from evenhand.model import Allocation, Instance
from evenhand.steps import GraphView

ENVY_COLOURS = ("good", "quiet", "warning", "bad")
_DASHES: tuple[Dashes, ...] = ("solid", "dotted", "dashed", "solid")
_MOST_WITH_AMOUNTS = 3


@attrs.frozen
class EnvyGraph:
    """The envy among some people. `amounts` are by (envious, envied), as positions in `people`."""

    people: Sequence[int]
    names: Sequence[str]
    envy: Sequence[Sequence[Envy]]
    highlight: GraphView
    amounts: Mapping[tuple[int, int], str]
    # What it means that there are no arrows.
    calm: str

    @classmethod
    def of(
        cls,
        instance: Instance,
        allocation: Allocation,
        people: Sequence[int],
        highlight: GraphView | None = None,
    ) -> "EnvyGraph":
        """With a `highlight`, as in a run, its arrows carry amounts; among a few people, all do."""
        measure = measure_of(instance)
        envy = [list(map(measure.eyes(allocation, viewer).envy, people)) for viewer in people]
        amounts = {}
        if highlight is not None:
            amounts = {
                (i, j): text
                for i, viewer in enumerate(people)
                for j, other in enumerate(people)
                if envy[i][j]
                and (len(people) <= _MOST_WITH_AMOUNTS or (viewer, other) in highlight.edges)
                and (text := measure.comparison(allocation, viewer, other))
            }
        names = [instance.agents[person] for person in people]
        calm = "what they could hold" if measure.is_against_the_best else "anyone"
        return cls(people, names, envy, highlight or GraphView(), amounts, f"Nobody envies {calm}.")

    @property
    def arrows(self) -> list[tuple[int, int, Envy]]:
        """An arrow that the algorithm points out is among them even if it is no envy."""
        return [
            (i, j, envy)
            for i, row in enumerate(self.envy)
            for j, envy in enumerate(row)
            if envy or (self.people[i], self.people[j]) in self.highlight.edges
        ]

    @property
    def description(self) -> str:
        pairs = [
            f"{self.names[i]} to {self.names[j]}: {envy.label} "
            f"{self.amounts.get((i, j), '')}".strip()
            for i, j, envy in self.arrows
        ]
        return "; ".join(pairs) or self.calm

    def picture(self, width: float, tallest: float = 19, title: str = "") -> Picture:
        chosen, people, arrows = self.highlight, self.people, self.arrows
        nodes = [Node(n, p, p in chosen.agents) for n, p in zip(self.names, people, strict=True)]
        edges = [
            Edge(
                i,
                j,
                self.amounts.get((i, j), ""),
                ENVY_COLOURS[envy],
                _DASHES[envy],
                (people[i], people[j]) in chosen.edges,
            )
            for i, j, envy in arrows
        ]
        marks, top = network_marks(nodes, edges, width, tallest)
        legend, bottom = _legend(sorted({envy for _, _, envy in arrows}), width, top)
        legend = legend or [Text(0, top, width, self.calm, "quiet")]
        caption = "On an arrow: own, then envied, per share." if self.amounts else ""
        return Picture(title, self.description, marks + legend, bottom, caption)


def _legend(used: Sequence[Envy], width: float, top: float) -> tuple[list[Mark], float]:
    marks: list[Mark] = []
    left = 0.0
    for envy in used:
        needed = 1.9 + text_width(envy.label)
        if left and left + needed > width:
            left, top = 0, top + 1.1
        sample = [(left, top + 0.5), (left + 1.5, top + 0.5)]
        marks.append(Line(sample, ENVY_COLOURS[envy], 0.11, _DASHES[envy]))
        for number, line in enumerate(textwrap.wrap(envy.label, max(8, int((width - 1.9) / 0.46)))):
            top += bool(number)
            marks.append(Text(left + 1.9, top, width - left - 1.9, line, "quiet", align="start"))
        left += needed + 0.5
    return marks, top + 1
