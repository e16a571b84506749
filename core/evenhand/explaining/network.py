"""Any graph as marks: nodes in a ring or in two columns, joined by arrows."""

import cmath
import math
from collections.abc import Iterator, Sequence

import attrs

from evenhand.explaining.marks import Box, Colour, Dashes, Line, Mark, Point, Text, text_width

_SMOOTHNESS = 12
_MOST_AVOIDED = 60


@attrs.frozen
class Node:
    name: str
    fill: Colour
    marked: bool = False


@attrs.frozen
class Edge:
    start: int
    end: int
    label: str = ""
    colour: Colour = "quiet"
    dashes: Dashes = "solid"
    marked: bool = False
    directed: bool = True


def network_marks(
    nodes: Sequence[Node], edges: Sequence[Edge], width: float, tallest: float, left: int = 0
) -> tuple[list[Mark], float]:
    """The marks and their height, which does not depend on the edges."""
    count = len(nodes)
    half = (
        complex(
            min(
                max((text_width(node.name) for node in nodes), default=0) + 1.2,
                width / (2.6 + (0 if left else count) / 6),
            ),
            1.5 if count <= 12 else 1.15,
        )
        / 2
    )
    if 0 < left < count:
        height = 1.75 * max(left, count - left) + 0.4
        centres = [
            complex(x, height * (place + 0.5) / size)
            for x, size in ((half.real + 0.2, left), (width - half.real - 0.2, count - left))
            for place in range(size)
        ]
    else:
        height = min(tallest, 4.4 if count <= 2 else 3 + 2 * count)
        centres = _ring(count, width, height, half)
    pairs = {(edge.start, edge.end) for edge in edges}
    lines: list[Mark] = []
    labels: list[Mark] = []
    for edge in edges:
        # Bowed to one side, so that arrows both ways stay apart.
        bow = 0.14 if (edge.end, edge.start) in pairs else 0
        source, target = centres[edge.start], centres[edge.end]
        if crosses := (edge.start < left) != (edge.end < left):
            # Between two columns an edge joins the facing sides, or it would seem to miss its row.
            side = math.copysign(half.real + 0.15, (target - source).real)
            path = _path(source + side, target - side, None, bow / 2)
        else:
            path = _path(source, target, half, bow)
        along = (0.67 if edge.start < left else 0.33) if crosses else 0.5
        lines += _arrow(edge, path)
        if edge.label:
            wide = min(text_width(edge.label) + 0.3, width / 2)
            box = _clearest(path, round(along * _SMOOTHNESS), wide, labels)
            labels += [box, Text(box.x, box.y, wide, edge.label, edge.colour, edge.marked)]
    for node, centre in zip(nodes, centres, strict=True):
        (x, y), (wide, tall) = _point(centre - half), _point(2 * half)
        if node.marked:
            lines.append(Box(x - 0.18, y - 0.18, wide + 0.36, tall + 0.36, "surface", "text"))
        ink = "white" if isinstance(node.fill, int) else "text"
        lines += [
            Box(x, y, wide, tall, node.fill),
            Text(x + 0.1, centre.imag - 0.5, wide - 0.2, node.name, ink, True),
        ]
    return lines + labels, height


def _clearest(path: Sequence[complex], best: int, wide: float, placed: Sequence[Mark]) -> Box:
    """A label slides along its edge to where it covers least of the others."""

    def covered(box: Box) -> float:
        return sum(
            max(0, min(box.x + wide, other.x + other.width) - max(box.x, other.x))
            * max(0, 1 - abs(box.y - other.y))
            for other in placed[-_MOST_AVOIDED:]
            if isinstance(other, Box)
        )

    places = sorted(range(2, _SMOOTHNESS - 1), key=lambda place: abs(place - best))
    boxes = (Box(path[p].real - wide / 2, path[p].imag - 0.5, wide, 1, "surface") for p in places)
    return min(boxes, key=covered)


def _ring(count: int, width: float, height: float, half: complex) -> list[complex]:
    first = math.pi if count == 2 else math.pi / 2
    turns = [cmath.rect(count > 1, 2 * math.pi * place / count - first) for place in range(count)]
    if count <= 2:
        return [
            complex(width / 2 + turn.real * min(width / 2 - half.real - 0.3, 7), height / 2)
            for turn in turns
        ]
    across = min(width / 2 - half.real - 0.3, 0.85 * height + 2) / max(turn.real for turn in turns)
    # The margin below leaves room for an arrow that bows under the lowest pair.
    down = (height - 2.7) / (1 + max(turn.imag for turn in turns))
    return [complex(width / 2 + across * turn.real, 1 + down * (1 + turn.imag)) for turn in turns]


def _point(place: complex) -> Point:
    return place.real, place.imag


def _path(source: complex, target: complex, half: complex | None, bow: float) -> list[complex]:
    """From the rim of one node to that of the other; with no `half` of a node, point to point."""
    steps = [step / _SMOOTHNESS for step in range(_SMOOTHNESS + 1)]
    if half is not None and source == target:
        return [
            source + half.real + cmath.rect(0.6, (t - 0.5) * 1.2 * math.pi) + 0.2 for t in steps
        ]
    middle = (source + target) / 2 - 1j * bow * (target - source)

    def rim(centre: complex) -> complex:
        if half is None:
            return centre
        offset = middle - centre
        reach = max(abs(offset.real) / (half.real + 0.25), abs(offset.imag) / (half.imag + 0.25))
        return centre + offset / max(reach, 1)

    start, end = rim(source), rim(target)
    return [(1 - t) ** 2 * start + 2 * t * (1 - t) * middle + t**2 * end for t in steps]


def _arrow(edge: Edge, path: list[complex]) -> Iterator[Line]:
    thick, tip, back = 0.22 if edge.marked else 0.11, path[-1], cmath.phase(path[-2] - path[-1])
    if edge.directed:
        path = [*(point for point in path if abs(point - tip) > 0.5), tip + cmath.rect(0.5, back)]
        barbs = (tip + cmath.rect(0.65 + thick, back + turn) for turn in (-0.42, 0.42))
        yield Line(list(map(_point, (tip, *barbs))), edge.colour, filled=True)
    yield Line(list(map(_point, path)), edge.colour, thick, edge.dashes)
