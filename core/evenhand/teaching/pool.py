"""The items that are still to be handed out, each with its worth to the viewer."""

from collections.abc import Collection

import numpy as np

from evenhand.explaining import Box, Mark, Text, text_width
from evenhand.model import POOL, Allocation, Instance, value_format
from evenhand.wording import join_names

_MOST_ROWS, _MOST_CHIPS = 3, 15
_ROW, _GAP, _HEADING = 1.6, 0.25, 2.6


class Pool:
    """`elsewhere` names the items that a view has taken up, such as those on piles."""

    def __init__(
        self, instance: Instance, allocation: Allocation, viewer: int, elsewhere: Collection[str]
    ) -> None:
        self._instance, self._viewer = instance, viewer
        self._left = np.bincount(
            instance.item_of[allocation.owners == POOL], minlength=len(instance.items)
        )
        if elsewhere:
            self._left[[name in elsewhere for name in instance.items]] = 0

    def _label(self, item: int, count: int) -> str:
        instance = self._instance
        shown = value_format(instance.money)
        label = f"{instance.items[item]} ({shown(instance.value(self._viewer, [item]))})"
        return f"{label} × {count:,}" if count > 1 else label

    @property
    def description(self) -> str:
        items = np.flatnonzero(self._left).tolist()
        labels = [self._label(item, self._left[item]) for item in items[:_MOST_CHIPS]]
        labels += [f"{len(items) - _MOST_CHIPS:,} more"] * (len(items) > _MOST_CHIPS)
        return (
            f"In the pool: {join_names(labels, len(labels))}." if labels else "The pool is empty."
        )

    def marks(self, width: float) -> tuple[list[Mark], float]:
        """The marks and their height. Where all the items fit, each keeps its place."""
        instance, left = self._instance, self._left
        count = len(instance.items)
        copies = np.bincount(instance.item_of, minlength=len(instance.items))
        places = _flow(
            {i: self._label(i, copies[i]) for i in range(count * (count <= _MOST_CHIPS))}, width
        )
        rows = 1 + max((row for _, row, _ in places.values()), default=0)
        marks: list[Mark] = [Text(0, 0.2, _HEADING, "Pool", "quiet", True, "start")]
        if len(places) < count:
            items = np.flatnonzero(left)
            order = np.argsort(instance.scaled[self._viewer][items], kind="stable")
            best = items[order[:: -1 if instance.kind == "goods" else 1][:_MOST_CHIPS]].tolist()
            places = _flow({item: self._label(item, left[item]) for item in best}, width)
            rows = _MOST_ROWS
            if len(places) < len(items):
                marks.append(
                    Text(0, 1.3, _HEADING, f"+{len(items) - len(places)}", "quiet", align="start")
                )
        for item, (x, row, wide) in places.items():
            if left[item]:
                key = item, POOL, 0
                marks += [
                    Box(x, row * _ROW, wide, _ROW - _GAP, "raised", key=key),
                    Text(x, row * _ROW + 0.18, wide, self._label(item, left[item]), key=key),
                ]
        return marks, rows * _ROW


def _flow(labels: dict[int, str], width: float) -> dict[int, tuple[float, int, float]]:
    """The left edge, row and width of each label, for as many as fit."""
    places, x, row = {}, _HEADING, 0
    for item, label in labels.items():
        wide = min(0.9 * text_width(label) + 0.6, width - _HEADING)
        if x > _HEADING and x + wide > width:
            x, row = _HEADING, row + 1
        if row == _MOST_ROWS:
            break
        places[item] = x, row, wide
        x += wide + _GAP
    return places
