"""The object through which an algorithm hands out items, narrates, and minds the clock."""

import math
import operator
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np

from evenhand.errors import PluginError
from evenhand.model import (
    POOL,
    SOLD,
    Allocation,
    Array,
    Assignment,
    Instance,
    allocate,
    as_instance,
    broken_terms,
)
from evenhand.steps.narration import Moves, Payments, changes, make_step
from evenhand.steps.picking import Picker
from evenhand.steps.purse import Purse
from evenhand.steps.ranking import rank_items
from evenhand.steps.recorder import MAX_STEPS, Recorder
from evenhand.steps.stock import stock_of
from evenhand.steps.trace import Trace
from evenhand.steps.views import Question
from evenhand.wording import counted

Text = str | Callable[[], str]


@attrs.frozen
class Finding:
    """Something that a search learnt: `proved`, or else only not found in the time.

    `advice` is for the people themselves, and may come with an `alternative` division.
    """

    text: str
    proved: bool
    advice: bool = False
    alternative: Allocation | None = None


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
        limit_given: bool = False,
        cancelled: Callable[[], bool] = lambda: False,
        progress: Callable[[str], None] | None = None,
        adopted: Callable[[Allocation], None] | None = None,
    ) -> None:
        self.instance = instance = as_instance(instance)
        self.parameters: Mapping[str, Any] = MappingProxyType(dict(parameters))
        self.agents = range(len(instance.agents))
        self.items = range(len(instance.items))
        self.remaining = len(instance.item_of)
        self.recording = trace
        self.limit_given = limit_given
        self.optimal = False
        self.findings: tuple[Finding, ...] = ()
        self._owners = [POOL] * self.remaining
        self._is_plain = not instance.features & {"copies", "quotas", "leftovers"}
        self._picker: Picker | None = None
        self._stock, self._purse = stock_of(instance, self._owners), Purse(instance)
        self._allowed = instance.allowed if instance.has_rules else None
        self._pseudocode = pseudocode
        self._recorder = Recorder() if trace else None
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit
        self._cancelled = cancelled
        self._progress, self._adopted = progress, adopted
        self._rankings: list[Any] = []
        self._looked_at = [0] * len(instance.agents)

    @property
    def pool(self) -> list[int]:
        """The items that nobody has yet, with a repeat for each copy."""
        pool: list[int] = self.instance.item_of[np.array(self._owners) == POOL].tolist()
        return pool

    @property
    def allocation(self) -> Allocation:
        """A snapshot of who has what."""
        return Assignment.of(self.instance, self._owners, self._purse.amounts)

    def favourite(self, agent: int) -> int | None:
        """The agent's best good or cheapest chore in the pool, or None if they may take none.

        It never leads to a dead end under quotas. With leftovers, nobody takes what they do not
        want, unless a quota needs it.
        """
        if not self._is_plain:
            if self._picker is None:
                self._picker = Picker(self.instance, self.allocation)
            return self._picker.favourite(self._agent(agent))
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
        copy = self._stock.place_of(item)
        self._owners[copy] = agent
        self.remaining -= 1
        if self._picker is not None:
            self._picker.taken(agent, item)
        if self.recording:
            self._record(line, text, ((copy, agent),))

    def move(
        self,
        moves: Mapping[int, int | None],
        line: int | None = None,
        text: Text = "",
        question: Question | None = None,
    ) -> None:
        """Move items in one step, wherever they are now: `{item: agent}`, None for the pool."""
        self._stock.check_moving()
        wanted = [
            (self._item(item), POOL) if agent is None else self._legal(item, agent)
            for item, agent in moves.items()
        ]
        real = [move for move in wanted if move[1] != self._owners[move[0]]]
        self._change(line, text, real, question=question)

    def sell(self, item: int, line: int | None = None, text: Text = "") -> None:
        """Sell an item from the pool at its sale price, which joins the cash to be shared."""
        self._purse.check_sale(item := self._item(item))
        self._change(line, text, [(self._stock.place_of(item), SOLD)])

    def pay(self, amounts: Mapping[int, Any], line: int | None = None, text: Text = "") -> None:
        """Add to what agents receive: `{agent: amount}`, negative for one who pays.

        By the end, the amounts must keep the limits, and add up to the cash and the sales.
        """
        exact = zip(map(self._agent, amounts), self._purse.checked(amounts.values()), strict=True)
        self._change(line, text, (), [payment for payment in exact if payment[1]])

    def adopt(self, allocation: Allocation, line: int | None = None, text: Text = "") -> None:
        """Change to another allocation in one step, with its sales and payments."""
        allocation = allocate(self.instance, allocation, partial=True)
        held = np.flatnonzero((allocation.owners >= 0) & self.instance.has_rules)
        owners, items = allocation.owners[held], self.instance.item_of[held]
        for place in np.flatnonzero(~self.instance.allowed[owners, items]):
            self._legal(items[place], owners[place])
        if self._adopted is not None:
            self._adopted(allocation)
        if self.recording:
            self._change(line, text, *changes(self.instance, self.allocation, allocation))
            return
        self._owners[:] = allocation.owners.tolist()
        self._purse.amounts = list(allocation.payments.values())
        self.remaining, self._picker = int((allocation.owners == POOL).sum()), None
        self._look_afresh()

    def _change(
        self,
        line: int | None,
        text: Text,
        moves: Moves,
        payments: Payments = (),
        question: Question | None = None,
    ) -> None:
        for item, owner in moves:
            self.remaining += (owner == POOL) - (self._owners[item] == POOL)
            self._owners[item] = owner
        for agent, amount in payments:
            self._purse.add(agent, amount)
        if moves:
            self._picker = None
        if any(owner == POOL for _, owner in moves):
            self._look_afresh()
        if self.recording:
            self._record(line, text, moves, payments, question)

    def _look_afresh(self) -> None:
        self._looked_at = [0] * len(self.agents)
        self._stock.rewind()

    def _agent(self, agent: Any) -> int:
        if not isinstance(agent, int | np.integer) or not 0 <= agent < len(self.agents):
            raise PluginError(f"it chose agent {agent!r}; agents are 0 to {len(self.agents) - 1}.")
        return operator.index(agent)

    def _item(self, item: Any) -> int:
        if not isinstance(item, int | np.integer) or not 0 <= item < len(self.items):
            raise PluginError(f"it moved item {item!r}; items are 0 to {len(self.items) - 1}.")
        return operator.index(item)

    def _legal(self, item: Any, agent: Any) -> tuple[int, int]:
        if type(item) is not int or not 0 <= item < len(self.items):
            item = self._item(item)
        if type(agent) is not int or not 0 <= agent < len(self.agents):
            agent = self._agent(agent)
        if self._allowed is not None and not self._allowed[agent, item]:
            raise PluginError(
                f"it gave {self.instance.items[item]} to {self.instance.agents[agent]}, "
                "against the rules."
            )
        return item, agent

    def follow(self, pseudocode: Sequence[str]) -> None:
        """Show other pseudocode than the declared, for a run that takes another course."""
        if self._recorder is not None and self._recorder.steps:
            raise PluginError("it changed its pseudocode after its first step.")
        self._pseudocode = tuple(map(str, pseudocode))

    def note(self, line: int | None, text: Text, question: Question | None = None) -> None:
        """Record a step that moves nothing."""
        if self.recording:
            self._record(line, text, question=question)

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
        moves: Moves = (),
        payments: Payments = (),
        question: Question | None = None,
    ) -> None:
        assert self._recorder is not None
        if line is not None and not (type(line) is int and 1 <= line <= len(self._pseudocode)):
            lines = counted(len(self._pseudocode), "line")
            raise PluginError(f"it recorded line {line!r}, but its pseudocode has {lines}.")
        if question is not None and type(question) is not Question:
            raise PluginError(f"it asked {question!r}, which is not an evenhand.Question.")
        sentence = str(text() if callable(text) else text)
        self._recorder.record(make_step(self.instance, line, sentence, moves, payments, question))
        self.recording = not self._recorder.full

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

    def advise(self, text: str, alternative: Allocation | None = None) -> None:
        """Tell the people something certain that they can act on, and offer another division."""
        if alternative is not None:
            alternative = allocate(self.instance, alternative)
            if broken := broken_terms(self.instance, alternative):
                raise PluginError(f"it offered a division that breaks the terms. {broken[0]}")
        self.findings += (Finding(str(text), True, True, alternative),)


def finish_trace(run: Run) -> Trace | None:
    """The run's trace. One that was cut short gets a last step, so it still replays in full."""
    recorder = run._recorder
    if recorder is None:
        return None
    trace = Trace(run.instance, run._pseudocode, tuple(recorder.steps))
    if not recorder.full:
        return trace
    text = f"Recording stopped after {MAX_STEPS:,} steps. The run went on, and this is its result."
    rest = changes(run.instance, trace.allocation_after(len(trace.steps)), run.allocation)
    recorder.record(make_step(run.instance, None, text, *rest))
    return Trace(run.instance, run._pseudocode, tuple(recorder.steps), truncated=True)
