"""A recorded run: immutable steps, and the state after any of them."""

from bisect import bisect_right
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, get_args

import attrs
import numpy as np

from evenhand.model import POOL, SOLD, Allocation, Array, Assignment, Instance, json_number
from evenhand.steps.patches import Patch, patched
from evenhand.steps.views import Question, View

VIEW_TYPES: dict[str, type[View]] = {view.__name__: view for view in get_args(View)}


@attrs.frozen
class Step:
    """One step: its pseudocode line (from 1), a sentence, and the moves that it made.

    A move is (item, agent) by position in `owners`, with None for the pool or a sale.
    `sold` lists the items sold, and `payments` what some agents receive in this step.
    """

    line: int | None
    text: str
    moves: tuple[tuple[int, int | None], ...] = ()
    question: Question | None = None
    # By name: a variable's text, a packed view, a Patch to that view, or None for "hidden".
    _shown: tuple[tuple[str, Any], ...] = attrs.field(default=(), repr=False)
    sold: tuple[int, ...] = ()
    payments: tuple[tuple[int, Fraction], ...] = ()

    @property
    def changes_hands(self) -> bool:
        return bool(self.moves or self.payments)

    def destinations(self) -> list[tuple[int, int]]:
        """The moves, with each item's entry in `owners`."""
        sold = set(self.sold)
        return [(i, (SOLD if i in sold else POOL) if a is None else a) for i, a in self.moves]


def shown_changes(step: Step) -> tuple[tuple[str, Any], ...]:
    return step._shown


@attrs.frozen
class State:
    """What a player shows after some steps. `changed` names what the last of them changed."""

    allocation: Allocation
    variables: Mapping[str, str]
    views: Mapping[str, View]
    changed: frozenset[str]


@attrs.frozen(slots=False)
class Trace:
    """The steps of a run. If `truncated`, the last step gathers all the unrecorded moves."""

    instance: Instance
    pseudocode: tuple[str, ...]
    steps: tuple[Step, ...]
    truncated: bool = False

    @cached_property
    def _moves(self) -> tuple[Array, Array]:
        """Every move as an (item, owner) row, and how many rows each count of steps covers."""
        rows = [move for step in self.steps for move in step.destinations()]
        ends = np.cumsum([0, *(len(step.moves) for step in self.steps)])
        return np.array(rows, dtype=np.int64).reshape(-1, 2), ends

    @cached_property
    def _paying(self) -> list[tuple[int, Step]]:
        return [(place, step) for place, step in enumerate(self.steps) if step.payments]

    @cached_property
    def _history(self) -> dict[str, tuple[list[int], list[Any]]]:
        history: dict[str, tuple[list[int], list[Any]]] = {}
        for count, step in enumerate(self.steps, 1):
            for name, change in shown_changes(step):
                counts, changes = history.setdefault(name, ([], []))
                counts.append(count)
                changes.append(change)
        return history

    def allocation_after(self, count: int) -> Allocation:
        """The partial allocation once `count` steps are done."""
        if not 0 <= count <= len(self.steps):
            raise IndexError(f"the trace has {len(self.steps)} steps, not {count}")
        moves, ends = self._moves
        owners = np.full(len(self.instance.item_of), POOL)
        owners[moves[: ends[count], 0]] = moves[: ends[count], 1]
        paying = [step for place, step in self._paying if place < count]
        amounts = [Fraction(0)] * len(self.instance.agents) * bool(paying)
        for agent, amount in (payment for step in paying for payment in step.payments):
            amounts[agent] += amount
        return Assignment.of(self.instance, owners, amounts)

    def state_after(self, count: int) -> State:
        """Everything on show once `count` steps are done; 0 is the start."""
        allocation = self.allocation_after(count)
        variables, views = {}, {}
        for name, (counts, changes) in self._history.items():
            value = _replay(changes, bisect_right(counts, count))
            if isinstance(value, str):
                variables[name] = value
            elif value is not None:
                views[name] = VIEW_TYPES[value[0]](*value[1:])
        changed = shown_changes(self.steps[count - 1]) if count else ()
        return State(allocation, variables, views, frozenset(name for name, _ in changed))

    @cached_property
    def names_of_copies(self) -> list[str]:
        """The item's name for each position that a move can have."""
        return [self.instance.items[item] for item in self.instance.item_of.tolist()]

    def to_json(self) -> dict[str, Any]:
        agents, items = self.instance.agents, self.names_of_copies
        return {
            "pseudocode": list(self.pseudocode),
            "steps": [
                {
                    "line": step.line,
                    "text": step.text,
                    "moves": [[items[i], None if a is None else agents[a]] for i, a in step.moves],
                    "sold": [items[item] for item in step.sold],
                    "payments": {agents[a]: json_number(amount) for a, amount in step.payments},
                    "variables": {n: v for n, v in shown_changes(step) if isinstance(v, str)},
                }
                for step in self.steps
            ],
            "truncated": self.truncated,
        }


def _replay(changes: list[Any], end: int) -> Any:
    """Start from the last whole value, and apply the patches since."""
    start = end - 1
    while start > 0 and isinstance(changes[start], Patch):
        start -= 1
    value = None
    for change in changes[max(start, 0) : end]:
        value = patched(value, change)
    return value
