"""A search in progress: the best allocation so far, and the three ways to better it."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from evenhand import Instance, Parameter, Run, TableView, allocate, format_factor
from evenhand_plugins.arithmetic import Array
from evenhand_plugins.bundles import Trim
from evenhand_plugins.features import is_capped
from evenhand_plugins.quotas.one_each import is_best_assignment
from evenhand_plugins.quotas.starts import everyone_at_their_best
from evenhand_plugins.search.burden import Burden
from evenhand_plugins.search.effort import Rounds
from evenhand_plugins.search.engine import exact_engine
from evenhand_plugins.search.enumeration import Enumeration
from evenhand_plugins.search.exploring import Explorer, first_division
from evenhand_plugins.search.goals import Answer, Goal
from evenhand_plugins.search.grading import Grades
from evenhand_plugins.search.local import suits_local_search
from evenhand_plugins.search.nash import Nash
from evenhand_plugins.search.objective import Welfare
from evenhand_plugins.search.utilities import utilities

TIME_LIMIT = 5.0
SEED = Parameter("seed", 0, "Another seed makes the local search try other paths.", minimum=0)
BETTER_OVERALL = "that passes the same checks and that people like better overall"

_FIRST_STEPS = 150
_VALUES_PER_STEP = 2000
# A round that gains less than this part of the welfare was not worth waiting for.
_WORTHWHILE = 0.002
# Up to so many values: the idle rounds to sit through, and the most rounds. Rounds are cheap on a
# small table, and may end in a proof.
_EFFORT = ((150, 6, 20), (400, 3, 20), (20_000, 2, 3), (50_000, 1, 3), (math.inf, 0, 1))
_MOST_PROVABLE = 400
_MOST_WORTH_SAYING = 0.1


def label(instance: Instance, trim: Trim) -> str:
    goods = instance.kind == "goods"
    if is_capped(instance):
        return "FWEF" if trim is Trim.NOTHING else "FWEF1"
    if trim is Trim.NOTHING:
        return "WEF"
    if trim is Trim.LEAST:
        return "WEFX" if goods else "XWEF"
    return "WEF1" if goods else "1WEF"


class Search:
    """Works in rounds of growing effort, so that no hard question starves an easier one."""

    def __init__(self, run: Run, seed: int, welfare: Welfare | None = None) -> None:
        self.run = run
        self.instance = instance = run.instance
        self.welfare = welfare or (Nash(instance) if instance.kind == "goods" else Burden(instance))
        self._engine = exact_engine(instance, run)
        enumerates = isinstance(self._engine, Enumeration)
        self._explorer = Explorer(instance, self.welfare, run, seed)
        self._uses_local = suits_local_search(instance) and not enumerates
        self._impossible: set[tuple[Goal, ...]] = set()
        self._optimal_under: set[tuple[Goal, ...]] = set()
        self._rounds = Rounds(
            run, *next(rest for most, *rest in _EFFORT if instance.scaled.size <= most)
        )
        self._could_go_on = False
        self._adopt(*first_division(instance, self._engine), line=1)
        # Nothing can be better for anyone.
        self._is_ideal = False
        if instance.kind == "goods" and (ideal := everyone_at_their_best(instance)) is not None:
            self._adopt(
                ideal, "There is enough for everyone to have the best that they can hold.", line=1
            )
            self._is_ideal = True

    @property
    def _steps(self) -> int:
        return self._rounds.steps(_FIRST_STEPS) * (1 + min(len(self.run.agents), 400) // 20)

    def rounds(self) -> Iterator[int]:
        """Until time runs out, effort ceases to pay, or no method is left to go on with."""
        for number in self._rounds:
            self._could_go_on = self._uses_local
            yield number
            if not self._could_go_on:
                return

    def grade(self, trim: Trim) -> Fraction:
        return self._grades.of(trim)

    def factor(self, trim: Trim) -> str:
        grade = self.grade(trim)
        if self.instance.kind == "goods":
            return format_factor(grade)
        return format_factor(1 / grade if grade else np.inf)

    def has(self, *goals: Goal) -> bool:
        return self._grades.meet(goals)

    def is_impossible(self, *goals: Goal) -> bool:
        return goals in self._impossible

    def is_optimal(self, *goals: Goal) -> bool:
        return goals in self._optimal_under or self._is_ideal

    def rule_out(self, goals: tuple[Goal, ...], line: int, text: str) -> None:
        self._impossible.add(goals)
        self.run.note(line, text)

    def _adopt(self, owners: Array, text: str, *, line: int) -> None:
        self.owners, self._grades, self._is_ideal = owners, Grades(self.instance, owners), False
        if self.run.recording:
            trims = [t for t in Trim if t is not Trim.LEAST or not is_capped(self.instance)]
            rows = [(label(self.instance, trim), self.factor(trim)) for trim in trims]
            held = [row for row, trim in enumerate(trims) if self.grade(trim) == 1]
            self.run.show(factors=TableView("The best so far", ("Notion", "Factor"), rows, held))
        self.run.adopt(allocate(self.instance, owners), line, text)

    def _repair(self, goals: Sequence[Goal]) -> Array | None:
        if not self._uses_local or self.run.should_stop():
            return None
        steps = self._steps
        if is_capped(self.instance) and goals[0].trim is Trim.NOTHING:
            # Where seats are scarce some envy nearly always stays, and each step is dear.
            steps //= 1 + self.instance.scaled.size // _VALUES_PER_STEP
        return self._explorer.reach(self.owners, goals, steps)

    def _find(self, goals: Sequence[Goal]) -> Answer:
        self._could_go_on |= self._engine.can_take(goals)
        return self._engine.find(goals, self._rounds.solver_effort) if self._may_ask() else Answer()

    def _may_ask(self, is_heavy: bool = False) -> bool:
        """With no time limit given, the solver is spared what it is very unlikely to settle."""
        if self.run.limit_given or isinstance(self._engine, Enumeration):
            return True
        return self.instance.scaled.size <= _MOST_PROVABLE * (1 if is_heavy else 2)

    def leap(self, goals: tuple[Goal, ...], line: int, what: str) -> None:
        """Try for the goals from the most efficient division, before the slower ways."""
        if self._uses_local and not self._is_ideal and not self.run.should_stop():
            owners = self._explorer.from_the_top(self.owners, goals, self._steps)
            if owners is not None and (
                not self.has(*goals) or self._explorer.is_better(owners, self.owners)
            ):
                self._adopt(
                    owners, f"Starting from the most efficient division gives {what}.", line=line
                )

    def reach(self, goals: tuple[Goal, ...], line: int, what: str) -> bool:
        """Look for an allocation that meets the goals; `what` describes one. True if it has one."""
        if self.has(*goals) or self.is_impossible(*goals) or self.run.should_stop():
            return self.has(*goals)
        if (owners := self._repair(goals)) is not None:
            self._adopt(owners, f"Moves and swaps reach {what}.", line=line)
        elif (answer := self._find(goals)).owners is not None:
            self._adopt(answer.owners, f"Exact search finds {what}.", line=line)
        elif answer.proved:
            self.rule_out(goals, line, f"Exact search proves that {what} does not exist.")
        if self.has(*goals) or self.is_impossible(*goals):
            self._rounds.paid()
        return self.has(*goals)

    def _above(self, trim: Trim, keeping: tuple[Goal, ...]) -> tuple[Goal, ...]:
        return (*keeping, Goal(trim, self.grade(trim), strict=True))

    def is_tightest(self, trim: Trim, keeping: tuple[Goal, ...] = ()) -> bool:
        return self.grade(trim) == 1 or self.is_impossible(*self._above(trim, keeping))

    def tighten(self, trim: Trim, keeping: tuple[Goal, ...], line: int) -> None:
        """Improve a factor for as long as this round's effort finds better ones."""
        name = label(self.instance, trim)
        for _ in range(8 << min(self._rounds.number, 20)):
            if self.is_tightest(trim, keeping):
                return
            what = f"a division with a better {name} factor than {self.factor(trim)}"
            halfway = (*keeping, Goal(trim, (self.grade(trim) + 1) / 2))
            if (owners := self._repair(halfway)) is not None:
                self._adopt(owners, f"Moves and swaps reach {what}.", line=line)
                self._rounds.paid()
            elif not self.reach(self._above(trim, keeping), line, what):
                return

    def soften(self, goals: tuple[Goal, ...], line: int) -> None:
        """Lower the total excess envy, where one hopeless pair hides all others from the factor."""
        if suits_local_search(self.instance) and not self.run.should_stop():
            owners = self._explorer.local.repair(self.owners, goals, self._steps)
            if (owners != self.owners).any():
                self._adopt(owners, "Moves and swaps lower the envy that remains.", line=line)

    def optimise(self, goals: tuple[Goal, ...], line: int) -> None:
        """Improve the welfare among the allocations that meet the goals, as the best one does."""
        if self.is_optimal(*goals) or self.run.should_stop():
            return
        name, before = self.welfare.name, utilities(self.instance, self.owners)
        if not isinstance(self._engine, Enumeration):
            steps = self._steps if self._uses_local else 0
            best = self._explorer.improve(self.owners, goals, steps, self._rounds.number)
            if best is not self.owners:
                self._adopt(
                    best, f"Moves and swaps improve the {self._welfare_of(best)}.", line=line
                )
        if type(self.welfare) is Nash and is_best_assignment(self.instance, self.owners):
            self._optimal_under.add(goals)
            self.run.note(line, f"No round of exchanges raises the {name}, so it is the greatest.")
        elif self._engine.can_take(goals) and self._may_ask(is_heavy=bool(goals)):
            self._could_go_on = True
            reached = utilities(self.instance, self.owners)
            answer = self._engine.improve(self.welfare, goals, reached, self._rounds.solver_effort)
            if answer.owners is not None:
                text = f"Exact search improves the {self._welfare_of(answer.owners)}."
                self._adopt(answer.owners, text, line=line)
            if answer.proved:
                self._optimal_under.add(goals)
                among = "this fair " if goals else ""
                self.run.note(
                    line, f"Exact search proves that no division {among}has a better {name}."
                )
        if self.welfare.progress(utilities(self.instance, self.owners), before) > _WORTHWHILE:
            self._rounds.paid()

    def _welfare_of(self, owners: Array) -> str:
        if not self.run.recording:
            return ""
        return f"{self.welfare.name}: {self.welfare.describe(utilities(self.instance, owners))}"

    def maximise_welfare(self) -> None:
        """The whole of a search with no fairness goal. Its pseudocode has three lines."""
        if self.instance.scaled.size <= 2 * _MOST_PROVABLE:
            # With no fairness to keep, the model is lighter, and the proof is what was asked for.
            self._rounds = Rounds(self.run, *_EFFORT[0][1:])
        for number in self.rounds():
            if number:
                self.run.note(3, "Nothing is proved yet, so the search goes on with more effort.")
            self.run.progress(f"Improving the {self.welfare.name}")
            self.optimise((), 2)
            if self.is_optimal():
                break
        self.run.optimal = self.is_optimal()
        self.report_none(f"with a better {self.welfare.name}", self.run.optimal)
        self.report_bound(self.run.optimal)
        self.report_trouble()

    def report_bound(self, proved: bool) -> None:
        """Where efficiency is not proved, say how little could be left."""
        if not proved and (lacking := self._explorer.shortfall(self.owners)) < _MOST_WORTH_SAYING:
            percent = f"{math.ceil(lacking * 10_000) / 100:g}%"
            self.run.report(f"Overall, it is within {percent} of the best possible.", proved=True)

    def report_trouble(self) -> None:
        if trouble := self._engine.trouble:
            self.run.report(f"{trouble} The search went on without it.", proved=False)

    def report_none(self, quality: str, proved: bool, sort: str = "") -> None:
        """Report that there is no division of some sort, or only that none was found."""
        what = " ".join(filter(None, (sort, "division", quality)))
        text = f"there is no {what}." if proved else f"no {what} was found, but one may exist."
        if self.instance.features - {"copies"}:
            text = f"within the rules, {text}"
        self.run.report(text[0].upper() + text[1:], proved=proved)
