"""The object through which an algorithm hands out items, narrates, and minds the clock."""

import math
import operator
import time
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np

from evenhand.errors import PluginError
from evenhand.model import POOL, Allocation, Array, Assignment, Instance
from evenhand.steps.ranking import rank_items
from evenhand.steps.recorder import MAX_STEPS, Recorder
from evenhand.steps.trace import Trace
from evenhand.steps.views import Question
from evenhand.wording import counted, join_names

Text = str | Callable[[], str]


@attrs.frozen
class Finding:
    """Something that a search learnt: `proved`, or else only not found in the time."""

    text: str
    proved: bool


class Run:
    """One run of an algorithm. Agents and items are positions.

    Every method that takes a `line` and a `text` records one step when the run is traced. Pass
    the text as a lambda, and it is never built otherwise.
    """

    def __init__(
        self,
        instance: Instance,
        parameters: Mapping[str, Any],
        *,
        pseudocode: tuple[str, ...] = (),
        trace: bool = False,
        time_limit: float | None = None,
        cancelled: Callable[[], bool] = lambda: False,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        self.instance = instance
        self.parameters: Mapping[str, Any] = MappingProxyType(dict(parameters))
        self.agents = range(len(instance.agents))
        self.items = range(len(instance.items))
        self.remaining = len(instance.items)
        self.recording = trace
        self.optimal = False
        self.findings: tuple[Finding, ...] = ()
        self._owners = [POOL] * len(instance.items)
        self._allowed = instance.allowed if instance.has_rules else None
        self._pseudocode = pseudocode
        self._recorder = Recorder() if trace else None
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._cancelled = cancelled
        self._progress = progress
        self._rankings: list[Any] = []
        self._looked_at = [0] * len(instance.agents)

    @property
    def pool(self) -> list[int]:
        """The items that nobody has yet."""
        return [item for item, owner in enumerate(self._owners) if owner == POOL]

    @property
    def allocation(self) -> Allocation:
        """A snapshot of who has what."""
        return Assignment.of(self.instance, self._owners)

    def favourite(self, agent: int) -> int | None:
        """The agent's best good or cheapest chore in the pool, or None if they may take none."""
        if not self._rankings:
            self._rankings = self._rank()
        ranking, owners, position = self._rankings[agent], self._owners, self._looked_at[agent]
        try:
            while owners[ranking[position]] != POOL:
                position += 1
        except IndexError:
            return None
        finally:
            self._looked_at[agent] = position
        item: int = ranking[position]
        return item

    def _rank(self) -> list[Any]:
        rows: Iterable[Array] = rank_items(self.instance)
        if self._allowed is not None:
            rows = (row[allowed[row]] for row, allowed in zip(rows, self._allowed, strict=True))
        # A memoryview yields plain ints quickly, without an object kept for each value.
        return [row.data for row in rows]

    def give(self, item: int, agent: int, line: int | None = None, text: Text = "") -> None:
        """Give an item from the pool to an agent."""
        item, agent = self._legal(item, agent)
        if self._owners[item] != POOL:
            holder = self.instance.agents[self._owners[item]]
            raise PluginError(f"it gave away {self.instance.items[item]}, which {holder} has.")
        self._owners[item] = agent
        self.remaining -= 1
        if self.recording:
            self._record(line, text, ((item, agent),))

    def move(
        self, moves: Mapping[int, int | None], line: int | None = None, text: Text = ""
    ) -> None:
        """Move items in one step, wherever they are now: `{item: agent}`, None for the pool."""
        made: list[tuple[int, int | None]] = []
        for given, agent in moves.items():
            item, owner = (self._item(given), POOL) if agent is None else self._legal(given, agent)
            if owner != self._owners[item]:
                made.append((item, None if owner == POOL else owner))
        for item, agent in made:
            self.remaining += (agent is None) - (self._owners[item] == POOL)
            self._owners[item] = POOL if agent is None else agent
        if any(agent is None for _, agent in made):
            self._looked_at = [0] * len(self.agents)
        if self.recording:
            self._record(line, text, tuple(made))

    def _item(self, item: Any) -> int:
        if not isinstance(item, int | np.integer) or not 0 <= item < len(self._owners):
            raise PluginError(f"it moved item {item!r}; items are 0 to {len(self.items) - 1}.")
        return operator.index(item)

    def _legal(self, item: Any, agent: Any) -> tuple[int, int]:
        if type(item) is not int or not 0 <= item < len(self._owners):
            item = self._item(item)
        if not isinstance(agent, int | np.integer) or not 0 <= agent < len(self.agents):
            raise PluginError(f"it chose agent {agent!r}; agents are 0 to {len(self.agents) - 1}.")
        if self._allowed is not None and not self._allowed[agent, item]:
            raise PluginError(
                f"it gave {self.instance.items[item]} to {self.instance.agents[agent]}, "
                "against the rules."
            )
        return item, int(agent)

    def note(self, line: int | None, text: Text, question: Question | None = None) -> None:
        """Record a step that moves nothing."""
        if self.recording:
            self._record(line, text, (), question)

    def show(self, **shown: object) -> None:
        """Set variables and views from the next step on; None hides one.

        Check `run.recording` first if they take time to build.
        """
        if self.recording and self._recorder:
            self._recorder.show(shown)

    def _record(
        self,
        line: int | None,
        text: Text,
        moves: tuple[tuple[int, int | None], ...],
        question: Question | None = None,
    ) -> None:
        assert self._recorder is not None
        if line is not None and not (type(line) is int and 1 <= line <= len(self._pseudocode)):
            lines = counted(len(self._pseudocode), "line")
            raise PluginError(f"it recorded line {line!r}, but its pseudocode has {lines}.")
        if question is not None and type(question) is not Question:
            raise PluginError(f"it asked {question!r}, which is not an evenhand.Question.")
        sentence = str(text() if callable(text) else text) or self._describe(moves)
        self._recorder.record(line, sentence, moves, question)
        self.recording = not self._recorder.full

    def _describe(self, moves: tuple[tuple[int, int | None], ...]) -> str:
        agents, items = self.instance.agents, self.instance.items
        parts = [f"{items[i]} goes to {'the pool' if a is None else agents[a]}" for i, a in moves]
        return f"{join_names(parts, 4)}." if parts else "Nothing moves."

    def time_left(self) -> float:
        """Seconds until the time limit: infinite without one, and 0 once cancelled."""
        return 0.0 if self._cancelled() else max(0.0, self._deadline - time.monotonic())

    def should_stop(self) -> bool:
        """Whether a search should return its best so far."""
        return self.time_left() <= 0

    def progress(self, text: str) -> None:
        """Tell whoever is waiting what the search is doing."""
        if self._progress is not None:
            self._progress(str(text))

    def report(self, text: str, *, proved: bool) -> None:
        """Add a finding to the result."""
        self.findings += (Finding(str(text), bool(proved)),)


def finish_trace(run: Run) -> Trace | None:
    """The run's trace. One that was cut short gets a last step, so it still replays in full."""
    recorder = run._recorder
    if recorder is None:
        return None
    trace = Trace(run.instance, run._pseudocode, tuple(recorder.steps))
    if not recorder.full:
        return trace
    recorded, final = trace.allocation_after(len(trace.steps)).owners, run.allocation.owners
    recorder.record(
        None,
        f"Recording stopped after {MAX_STEPS:,} steps. The run went on, and this is its result.",
        tuple((int(item), int(final[item])) for item in np.flatnonzero(recorded != final)),
    )
    return Trace(run.instance, run._pseudocode, tuple(recorder.steps), truncated=True)
