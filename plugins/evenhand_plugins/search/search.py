"""A search in progress: the best allocation so far, and the three ways to better it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from evenhand import Instance, Parameter, Run, TableView, format_factor, solve
from evenhand_plugins.algorithms.reverse_picking import reverse_picking
from evenhand_plugins.algorithms.weighted_picking import weighted_picking
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.search.burden import Burden
from evenhand_plugins.search.engine import exact_engine
from evenhand_plugins.search.enumeration import Enumeration
from evenhand_plugins.search.goals import Answer, Goal, meets, utilities
from evenhand_plugins.search.local import LocalSearch, suits_local_search
from evenhand_plugins.search.matching import best_matching
from evenhand_plugins.search.nash import Nash
from evenhand_plugins.search.objective import Welfare

TIME_LIMIT = 5.0
SEED = Parameter("seed", 0, "Another seed makes the local search try other paths.", minimum=0)

_FIRST_STEPS = 150
_FIRST_EFFORT = 0.05
_LAST_GROWTH = 20


def label(instance: Instance, trim: Trim) -> str:
    goods = instance.kind == "goods"
    if trim is Trim.NOTHING:
        return "WEF"
    if trim is Trim.LEAST:
        return "WEFX" if goods else "XWEF"
    return "WEF1" if goods else "1WEF"


class Search:
    """Works in rounds of growing effort, so that no hard question starves an easier one.

    Effort is counted, never timed. The clock only cuts the sequence short, so a search that ends
    before its limit is repeatable.
    """

    def __init__(self, run: Run, seed: int, welfare: Welfare | None = None) -> None:
        self.run = run
        self.instance = instance = run.instance
        goods = instance.kind == "goods"
        self.welfare = welfare or (Nash(instance) if goods else Burden(instance))
        self._seed = seed
        self._engine = exact_engine(instance, run)
        self._uses_local = suits_local_search(instance) and not self._enumerates
        self._impossible: set[tuple[Goal, ...]] = set()
        self._optimal_under: set[tuple[Goal, ...]] = set()
        self._round = 0
        self._could_go_on = False
        picking = weighted_picking if goods else reverse_picking
        start = solve(instance, picking).allocation.owners
        self._adopt(start, 1, f"{picking.title} gives a first division.")

    @property
    def _enumerates(self) -> bool:
        return isinstance(self._engine, Enumeration)

    @cached_property
    def _local(self) -> LocalSearch:
        return LocalSearch(self.instance, self.welfare, self.run, self._seed)

    @property
    def _steps(self) -> int:
        return int(_FIRST_STEPS * 1.6**self._round) * (1 + len(self.run.agents) // 20)

    @property
    def _effort(self) -> float:
        """The solver sits out the first round, which local search often wins alone."""
        return _FIRST_EFFORT * 3.0 ** (self._round - 1) if self._round else 0.0

    def rounds(self) -> Iterator[None]:
        """Until time runs out, or the instance is too large for any method to go on with."""
        while not self.run.should_stop():
            self._could_go_on = self._uses_local
            yield
            if not self._could_go_on:
                return
            self._round = min(self._round + 1, _LAST_GROWTH)

    def grade(self, trim: Trim) -> Fraction:
        if trim not in self._grades:
            self._grades[trim] = self._table.grade(trim)
        return self._grades[trim]

    def factor(self, trim: Trim) -> str:
        grade = self.grade(trim)
        if self.instance.kind == "goods":
            return format_factor(grade)
        return format_factor(1 / grade if grade else np.inf)

    def has(self, *goals: Goal) -> bool:
        return all(goal.accepts(self.grade(goal.trim)) for goal in goals)

    def is_impossible(self, *goals: Goal) -> bool:
        return goals in self._impossible

    def is_optimal(self, *goals: Goal) -> bool:
        return goals in self._optimal_under

    def rule_out(self, goals: tuple[Goal, ...], line: int, text: str) -> None:
        self._impossible.add(goals)
        self.run.note(line, text)

    def _adopt(self, owners: Array, line: int, text: str) -> None:
        self.owners = owners
        self._table = BundleTable(self.instance, owners)
        self._grades: dict[Trim, Fraction] = {}
        if self.run.recording:
            rows = [(label(self.instance, trim), self.factor(trim)) for trim in Trim]
            held = [row for row, trim in enumerate(Trim) if self.grade(trim) == 1]
            self.run.show(factors=TableView("The best so far", ("Notion", "Factor"), rows, held))
        changed = np.flatnonzero(owners != self.run.allocation.owners)
        self.run.move(
            dict(zip(changed.tolist(), owners[changed].tolist(), strict=True)), line, text
        )

    def _repair(self, goals: Sequence[Goal]) -> Array | None:
        if not self._uses_local or self.run.should_stop():
            return None
        owners = self._local.repair(self.owners, goals, self._steps)
        return owners if meets(self.instance, owners, goals) else None

    def _find(self, goals: Sequence[Goal]) -> Answer:
        self._could_go_on |= self._engine.can_take(goals)
        return self._engine.find(goals, self._effort)

    def reach(self, goals: tuple[Goal, ...], line: int, what: str) -> bool:
        """Look for an allocation that meets the goals; `what` describes one. True if it has one."""
        if self.has(*goals) or self.is_impossible(*goals) or self.run.should_stop():
            return self.has(*goals)
        if (owners := self._repair(goals)) is not None:
            self._adopt(owners, line, f"Moves and swaps reach {what}.")
        elif (answer := self._find(goals)).owners is not None:
            self._adopt(answer.owners, line, f"Exact search finds {what}.")
        elif answer.proved:
            self.rule_out(goals, line, f"Exact search proves that {what} does not exist.")
        return self.has(*goals)

    def _above(self, trim: Trim, keeping: tuple[Goal, ...]) -> tuple[Goal, ...]:
        return (*keeping, Goal(trim, self.grade(trim), strict=True))

    def is_tightest(self, trim: Trim, keeping: tuple[Goal, ...] = ()) -> bool:
        return self.grade(trim) == 1 or self.is_impossible(*self._above(trim, keeping))

    def tighten(self, trim: Trim, keeping: tuple[Goal, ...], line: int) -> None:
        """Improve a factor for as long as this round's effort finds better ones."""
        name = label(self.instance, trim)
        for _ in range(8 << self._round):
            if self.is_tightest(trim, keeping):
                return
            what = f"a division with a better {name} factor than {self.factor(trim)}"
            halfway = (*keeping, Goal(trim, (self.grade(trim) + 1) / 2))
            if (owners := self._repair(halfway)) is not None:
                self._adopt(owners, line, f"Moves and swaps reach {what}.")
            elif not self.reach(self._above(trim, keeping), line, what):
                return

    def soften(self, goals: tuple[Goal, ...], line: int) -> None:
        """Lower the total excess envy, where one hopeless pair hides all others from the factor."""
        if suits_local_search(self.instance) and not self.run.should_stop():
            owners = self._local.repair(self.owners, goals, self._steps)
            if (owners != self.owners).any():
                self._adopt(owners, line, "Moves and swaps lower the envy that remains.")

    def optimise(self, goals: tuple[Goal, ...], line: int) -> None:
        """Improve the welfare among the allocations that meet the goals, as the best one does."""
        if self.is_optimal(*goals) or self.run.should_stop():
            return
        name = self.welfare.name
        best = self._explore(goals)
        if best is not self.owners:
            self._adopt(best, line, f"Moves and swaps improve the {self._welfare_of(best)}.")
        if not self._engine.can_take(goals):
            return
        self._could_go_on = True
        reached = utilities(self.instance, self.owners)
        answer = self._engine.improve(self.welfare, goals, reached, self._effort)
        if answer.owners is not None:
            self._adopt(
                answer.owners, line, f"Exact search improves the {self._welfare_of(answer.owners)}."
            )
        if answer.proved:
            self._optimal_under.add(goals)
            among = "this fair " if goals else ""
            self.run.note(line, f"Exact search proves that no division {among}has a better {name}.")

    def _welfare_of(self, owners: Array) -> str:
        if not self.run.recording:
            return ""
        return f"{self.welfare.name}: {self.welfare.describe(utilities(self.instance, owners))}"

    def _explore(self, goals: tuple[Goal, ...]) -> Array:
        """The best allocation that this round's heuristics find."""

        def better_of(best: Array, proposal: Array | None) -> Array:
            if proposal is None:
                return best
            new, old = (utilities(self.instance, owners) for owners in (proposal, best))
            improves = self.welfare.better(new, old) and meets(self.instance, proposal, goals)
            return proposal if improves else best

        best = self.owners
        if self._round == 0 and not self._enumerates:
            best = better_of(best, best_matching(self.instance, self.run))
        if not self._uses_local:
            return best
        local = self._local
        best = better_of(best, local.climb(best, goals))
        last_step = local.steps_taken + self._steps
        while local.steps_taken < last_step and not self.run.should_stop():
            owners = local.climb(local.shake(best), ())
            if goals:
                owners = local.repair(owners, goals, self._steps // 2, local.price())
                if not meets(self.instance, owners, goals):
                    continue
                owners = local.climb(owners, goals)
            best = better_of(best, owners)
        return best

    def maximise_welfare(self) -> None:
        """The whole of a search with no fairness goal. Its pseudocode has three lines."""
        for number, _ in enumerate(self.rounds()):
            if number:
                self.run.note(3, "Nothing is proved yet, so the search goes on with more effort.")
            self.run.progress(f"Improving the {self.welfare.name}")
            self.optimise((), 2)
            if self.is_optimal():
                break
        self.run.optimal = self.is_optimal()
        self.report_none(f"with a better {self.welfare.name}", self.run.optimal)
        self.report_trouble()

    def report_trouble(self) -> None:
        if trouble := self._engine.trouble:
            self.run.report(f"{trouble} The search went on without it.", proved=False)

    def report_none(self, quality: str, proved: bool, sort: str = "") -> None:
        """Report that there is no division of some sort, or only that none was found."""
        opening = "Within the rules, no" if self.instance.has_rules else "No"
        ending = "exists." if proved else "was found, but one may exist."
        words = (opening, sort, "division", quality, ending)
        self.run.report(" ".join(word for word in words if word), proved=proved)
