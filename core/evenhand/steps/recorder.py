"""Collects a run's steps, keeping only what changed."""

from collections.abc import Mapping
from typing import Any

import attrs

from evenhand.steps.patches import difference, plain, size
from evenhand.steps.trace import Step
from evenhand.steps.views import View

MAX_STEPS = 20_000
_FEWEST_PATCHES = 32


class Recorder:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._pending: dict[str, Any] = {}
        self._current: dict[str, Any] = {}
        self._patches_left: dict[str, int] = {}

    @property
    def full(self) -> bool:
        return len(self.steps) >= MAX_STEPS

    def show(self, shown: Mapping[str, object]) -> None:
        for name, value in shown.items():
            if isinstance(value, View):
                fields = attrs.astuple(value, recurse=False)
                self._pending[name] = (type(value).__name__, *fields)
            else:
                self._pending[name] = None if value is None else str(value)

    def record(self, step: Step) -> None:
        changes = tuple(
            (name, self._change(name, value))
            for name, value in self._pending.items()
            if value != self._current.get(name)
        )
        self._current.update(self._pending)
        self._pending.clear()
        self.steps.append(attrs.evolve(step, shown=changes) if changes else step)

    def _change(self, name: str, value: Any) -> Any:
        old = self._current.get(name)
        if isinstance(old, tuple) and isinstance(value, tuple) and self._patches_left[name]:
            self._patches_left[name] -= 1
            return difference(old, value)
        # A whole copy now and then keeps jumps short. Spacing copies by their own size keeps
        # memory in proportion to the steps.
        self._patches_left[name] = max(_FEWEST_PATCHES, size(value) // 16)
        return plain(value)
