"""The pictures of bars and networks, and which views are on show."""

from collections.abc import Iterator, Mapping, Sequence

from evenhand.explaining import (
    Box,
    Colour,
    Edge,
    Line,
    Mark,
    Node,
    Picture,
    Text,
    network_marks,
    text_width,
)
from evenhand.steps import BarsView, GraphView, NetworkView, View
from evenhand.wording import join_names

_MOST_BARS, _MOST_NODES, _MOST_EDGES = 12, 24, 150
_TALL, _THINNEST = 8.5, 0.12


def on_show(views: Mapping[str, View]) -> dict[str, View]:
    """Bars or a network stand in for another view of the same title."""
    titled = {name: view for name, view in views.items() if not isinstance(view, GraphView)}
    drawn = {view.title for view in titled.values() if isinstance(view, BarsView | NetworkView)}
    return {
        name: view
        for name, view in titled.items()
        if isinstance(view, BarsView | NetworkView) or view.title not in drawn
    }


def window_on(length: int, focus: Sequence[int], most: int) -> range:
    start = max(0, min((focus[0] if focus else 0) - most // 2, length - most))
    return range(start, min(length, start + most))


def partial_title(title: str, shown: range, length: int) -> str:
    return (
        title if len(shown) == length else f"{title} ({shown.start + 1}–{shown.stop} of {length:,})"
    )


def view_picture(view: BarsView | NetworkView, agents: Sequence[str], width: float) -> Picture:
    """A bar or node that bears a person's name takes their colour."""
    people = {name: person for person, name in enumerate(agents)}
    return (
        _Bars(view, people, width).picture()
        if isinstance(view, BarsView)
        else _network(view, people, width)
    )


def _network(view: NetworkView, people: Mapping[str, int], width: float) -> Picture:
    names, count = list(map(str, view.nodes)), len(view.nodes)
    sides = (
        (range(view.left), range(view.left, count)) if 0 < view.left < count else (range(count),)
    )
    kept = [
        sorted(sorted(side, key=lambda n: n not in view.marked)[: _MOST_NODES // len(sides)])
        for side in sides
    ]
    places = {node: place for place, node in enumerate(node for side in kept for node in side)}
    nodes = [Node(names[n], people.get(names[n], "raised"), n in view.marked) for n in places]
    edges = [
        Edge(
            places[start],
            places[end],
            label,
            "accent" if marked else "quiet",
            "solid",
            marked,
            bool(view.directed),
        )
        for number, (start, end, label) in enumerate(view.edges)
        if start in places and end in places
        for marked in [number in view.marked_edges]
    ]
    edges = sorted(edges, key=lambda edge: edge.marked)[-_MOST_EDGES:]
    marks, height = network_marks(nodes, edges, width, 12, len(kept[0]) * (len(kept) > 1))
    links = [
        f"{nodes[e.start].name} {'to' if e.directed else 'with'} {nodes[e.end].name} "
        f"{e.label}".strip()
        + " (marked)" * e.marked
        for e in edges
    ]
    whole = (len(nodes), len(edges)) == (count, len(view.edges))
    caption = (
        ""
        if whole
        else f"{len(nodes)} of {count:,} nodes, {len(edges)} of {len(view.edges):,} edges."
    )
    listed = join_names([node.name for node in nodes], _MOST_NODES)
    spoken = f"{view.title}: {listed}. {'; '.join(links)}"
    return Picture(view.title, spoken, marks, height, caption)


class _Bars:
    def __init__(self, view: BarsView, people: Mapping[str, int], width: float) -> None:
        self._view, self._people, self._width = view, people, width
        self._shown = window_on(len(view.bars), view.marked, _MOST_BARS)
        totals = [sum(size for _, size in view.bars[bar]) for bar in self._shown]
        self._most = max([*totals, *(size for _, size in view.lines), view.cut or 0]) or 1
        self._labels = [str(view.labels[b]) if b < len(view.labels) else "" for b in self._shown]
        self._notes = [
            str(view.notes[bar]) if bar < len(view.notes) else f"{total:,.6g}"
            for bar, total in zip(self._shown, totals, strict=True)
        ]
        if view.upright:
            self._start, self._length = _TALL - 1.3, _TALL - 2.6
            self._first, self._each = 0.0, width / max(1, len(totals))
        else:
            self._start, end = (
                min(max(map(text_width, texts), default=0) + 0.9, width / 2.8)
                for texts in (self._labels, self._notes)
            )
            self._length = width - self._start - end
            self._first, self._each = 1.3 * bool(view.lines), 2.8 if len(totals) == 1 else 1.7

    def picture(self) -> Picture:
        view, marks, spoken = self._view, list[Mark](), []
        for place, bar in enumerate(self._shown):
            marks += self._bar(place, bar)
            parts = join_names([name for name, _ in view.bars[bar] if name] or [""], 12)
            words = (
                self._labels[place],
                self._notes[place],
                parts,
                "marked" * (bar in view.marked),
            )
            spoken.append(", ".join(filter(None, words)))
        end = self._first + self._each * len(self._shown)
        for name, size in view.lines:
            marks += self._level(name, size, end, is_knife=False)
        if view.cut is not None:
            marks += self._level("knife", view.cut, end, is_knife=True)
            spoken.append(f"the knife is at {view.cut:,.6g}")
        spoken += [f"a line marks {name}" for name, _ in view.lines]
        height = _TALL if view.upright else end + 1.3 * bool(view.lines or view.cut is not None)
        title = partial_title(view.title, self._shown, len(view.bars))
        return Picture(title, f"{title}: {'; '.join(spoken)}.", marks, height)

    def _along(self, size: float) -> float:
        return self._start + self._length * size / self._most * (-1 if self._view.upright else 1)

    def _bar(self, place: int, bar: int) -> Iterator[Mark]:
        view, label, each = self._view, self._labels[place], self._each
        side = self._first + place * each
        marked = bar in view.marked
        person = self._people.get(label)
        if marked and view.upright:
            yield Box(side, 0, each, _TALL, "marked", "accent")
        elif marked:
            yield Box(0, side, self._width, each, "marked", "accent")
        reached, start = 0.0, self._start
        for number, (name, size) in enumerate(view.bars[bar], 1):
            end = self._along(reached := reached + size)
            if abs(end - start) < _THINNEST and number < len(view.bars[bar]):
                continue
            beyond = view.cut is not None and reached - size / 2 > view.cut
            fill: Colour = "raised" if beyond else "cash" if person is None else person
            x, y, wide, tall = (
                (side + 0.25, end, each - 0.5, start - end)
                if view.upright
                else (start, side + 0.2, end - start, each - 0.4)
            )
            yield Box(x, y, wide, tall, fill, "quiet" if beyond else "surface")
            if name and tall >= 0.9 and wide > 1:
                yield Text(x, y + tall / 2 - 0.5, wide, name, "text" if beyond else "white")
            start = end
        ink: Colour = "text" if person is None else person
        if view.upright:
            yield Text(side, self._start + 0.15, each, label, ink, marked)
            yield Text(side, start - 1.1, each, self._notes[place], bold=marked)
        else:
            middle = side + each / 2 - 0.5
            yield Text(0, middle, self._start - 0.2, label, ink, True, "end")
            yield Text(
                start + 0.2,
                middle,
                self._width - start - 0.2,
                self._notes[place],
                "text",
                marked,
                "start",
            )

    def _level(self, name: str, size: float, end: float, is_knife: bool) -> Iterator[Mark]:
        at, wide = self._along(size), min(text_width(name) + 0.3, self._width)
        colour = "bad" if is_knife else "text"
        if self._view.upright:
            points, x, y = [(0, at), (self._width, at)], self._width - wide, at - 1
        else:
            points = [(at, self._first - 0.2), (at, end + 0.2)]
            x, y = max(0, min(at - wide / 2, self._width - wide)), end + 0.2 if is_knife else 0
        yield Line(points, colour, 0.22 if is_knife else 0.1, "solid" if is_knife else "dashed")
        yield Text(x, y, wide, name, colour, is_knife)
