"""Turn-taking by weight, shared by the picking algorithms."""

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction

from evenhand import BarsView, Question, Run, TableView, format_number

_MOST_BARS = 8


def give_pinned(run: Run) -> list[int]:
    """Hand out the pinned items, and count each as a turn that its owner has had."""
    instance = run.instance
    turns = [0] * len(run.agents)
    if instance.pinned:
        agent_at = {name: agent for agent, name in enumerate(instance.agents)}
        for item, name in enumerate(instance.items):
            if owner := instance.pinned.get(name):
                run.give(item, agent_at[owner], None, f"{name} is promised to {owner}.")
                turns[agent_at[owner]] += 1
    return turns


class Race:
    """Who goes next: the least (turns + head start) / weight, and on a tie the first listed."""

    def __init__(
        self,
        run: Run,
        turns: Sequence[int],
        head_start: Fraction = Fraction(0),
        *,
        weighted: bool = True,
        runners: Sequence[int] | None = None,
    ) -> None:
        self._run = run
        self._turns = list(turns)
        self._head_start = head_start
        ones = [1] * len(turns)
        self._weights = run.instance.weights if weighted else [Fraction(1)] * len(turns)
        self._whole_weights = run.instance.scaled_weights if weighted else ones
        # Unequal scores differ by at least 1/(w·w'), so at this precision whole numbers keep
        # their order and their ties exactly.
        precision = max(self._whole_weights) ** 2
        self._per_turn = precision * head_start.denominator
        self._at_start = precision * head_start.numerator
        runners = run.agents if runners is None else runners
        self._queue = sorted(self._key(agent) for agent in runners)
        self._weighted = weighted
        self._title = "The race: turns ÷ weight" if weighted else "The race"
        self._rows = {agent: self._row(agent) for agent in runners} if run.recording else {}

    def _key(self, agent: int) -> int:
        score = (self._turns[agent] * self._per_turn + self._at_start) // self._whole_weights[agent]
        return score * len(self._turns) + agent

    def _score(self, agent: int) -> Fraction:
        return (self._turns[agent] + self._head_start) / self._weights[agent]

    def _row(self, agent: int) -> tuple[object, ...]:
        name, turns = self._run.instance.agents[agent], self._turns[agent]
        if not self._weighted:
            return name, turns
        return name, turns, self._weights[agent], self._score(agent)

    @property
    def is_on(self) -> bool:
        return bool(self._queue)

    @property
    def leader(self) -> int:
        return self._queue[0] % len(self._turns)

    def take_turn(self) -> None:
        agent = self._queue[0] % len(self._turns)
        self._turns[agent] += 1
        heapq.heapreplace(self._queue, self._key(agent))
        if self._run.recording:
            self._rows[agent] = self._row(agent)
            self.show()

    def retire(self) -> None:
        self._rows.pop(self.leader, None)
        heapq.heappop(self._queue)

    def show(self, marked: Sequence[int] = ()) -> None:
        if not self._run.recording:
            return
        score = f"(t + {self._head_start}) / w" if self._head_start else "t / w"
        columns = (
            ("Person", "Turns t", "Weight w", score) if self._weighted else ("Person", "Turns")
        )
        self._run.show(race=TableView(self._title, columns, self._rows.values(), marked))
        if len(self._turns) <= _MOST_BARS:
            self._run.show(race_bars=self._bars(marked))

    def _bars(self, marked: Sequence[int]) -> BarsView:
        """A turn is a block, and a larger weight makes it shorter."""
        bars, notes = [], []
        for agent in self._rows:
            turns, weight = self._turns[agent], self._weights[agent]
            blocks = [Fraction(1)] * turns if turns <= 12 else [Fraction(turns)]
            bars.append([("", block / weight) for block in (self._head_start, *blocks) if block])
            count = format_number(turns + self._head_start)
            notes.append(f"{count} ÷ {format_number(weight)}" if self._weighted else count)
        names = [self._run.instance.agents[agent] for agent in self._rows]
        return BarsView(self._title, names, bars, marked, notes)

    def announce(self, line: int, does: str = "picks next") -> int:
        """The leader, recorded as a step with the comparison that decided it."""
        agent = self.leader
        if self._run.recording:
            self.show([list(self._rows).index(agent)])
            names, score = self._run.instance.agents, self._score(agent)
            reason = "nobody else is in the race"
            if len(self._queue) > 1:
                rival = min(self._queue[1:3]) % len(self._turns)
                reason = f"{score} is less than {names[rival]}'s {self._score(rival)}"
                if score == self._score(rival):
                    reason = f"tied with {names[rival]} at {score}, and listed first"
            question = Question(f"Who {does}?", "race")
            self._run.note(line, f"{names[agent]} {does}: {reason}.", question)
        return agent

    def picks(self, line: int, leaving: int = 0) -> Iterator[int]:
        """Each next picker, until `leaving` items remain. One who may take nothing drops out."""
        run = self._run
        ruled = bool(run.instance.features)
        while run.remaining > leaving and self._queue:
            agent = self.leader
            if ruled and run.favourite(agent) is None:
                self.retire()
                continue
            if run.recording:
                self.announce(line)
            self.take_turn()
            yield agent


def take_favourite(run: Run, agent: int, line: int) -> None:
    """The agent takes their best good or cheapest chore, if the rules leave them any."""
    item = run.favourite(agent)
    if item is not None:
        run.give(item, agent, line, _describe_pick(run, agent, item) if run.recording else "")


def _describe_pick(run: Run, agent: int, item: int) -> str:
    instance = run.instance
    which = "most valued good" if instance.kind == "goods" else "cheapest chore"
    among = "left that they may take" if instance.features - {"copies"} else "left"
    value = format_number(instance.value(agent, [item]))
    return (
        f"{instance.agents[agent]} takes {instance.items[item]}, their {which} {among} ({value})."
    )
