"""Searching for a case that breaks a property."""

import random
import time
from collections.abc import Callable, Iterable, Mapping
from threading import Event
from typing import Any

import attrs

from evenhand.errors import CancelledError, EvenhandError, NotApplicableError
from evenhand.extending import StillRunning
from evenhand.lab.case import Case
from evenhand.lab.conformance.report import Trial
from evenhand.lab.conformance.sizes import Sizes
from evenhand.lab.shrinking import shrink_case
from evenhand.lab.watching import Watch

# Returns what is wrong, or None. Raises NotApplicableError to pass over a case.
Property = Callable[[Case], str | None]
Draw = Callable[[random.Random], Case]

_SHRINK_SECONDS = 5.0


@attrs.frozen(kw_only=True)
class Prober:
    """`fixed` parameters are the same on every case. `progress` gets each title and case."""

    deadline: float
    seed: int
    sizes: Sizes
    fixed: Mapping[str, Any]
    watch: Watch
    cancel: Event
    progress: Callable[[Any], None]

    def _attempt(self, holds: Property, case: Case) -> tuple[bool, str | None]:
        """Whether the case applied, and the fault."""
        if self.cancel.is_set():
            raise CancelledError("The test was cancelled.")
        self.progress(case := self._whole(case))
        try:
            with self.watch.timing():
                return True, holds(case)
        except NotApplicableError:
            return False, None
        except (EvenhandError, StillRunning) as error:
            return True, str(error)

    def _whole(self, case: Case) -> Case:
        return attrs.evolve(case, parameters={**case.parameters, **self.fixed})

    def each(self, title: str, cases: Iterable[Case], holds: Property) -> Trial:
        self.progress(title)
        tried = most_agents = most_items = 0
        # One wait for a plugin that loops is enough.
        for case in () if self.watch.has_struck else cases:
            started = time.process_time()
            applied, fault = self._attempt(holds, case)
            if applied:
                agents, items = case.instance.scaled.shape
                self.sizes.learn(agents, items, time.process_time() - started)
                tried = tried + 1
                most_agents = max(agents, most_agents)
                most_items = max(items, most_items)
            if fault is not None:
                return Trial(title, tried, fault, self._whole(case))
        return Trial(title, tried, reach=(most_agents, most_items))

    def search(self, title: str, draw: Draw, holds: Property, count: int, share: float) -> Trial:
        """Try up to `count` cases, in at most a `share` of the time left, and shrink a failure."""
        stop_at = time.monotonic() + share * (self.deadline - time.monotonic())
        source = random.Random(self.seed)
        cases = (draw(source) for _ in range(count) if time.monotonic() < stop_at)
        trial = self.each(title, cases, holds)
        if trial.case is None or self.watch.has_struck:
            return trial
        fault, stop_at = trial.fault, time.monotonic() + _SHRINK_SECONDS

        def still_fails(case: Case) -> bool:
            nonlocal fault
            is_new = self.fixed.keys() <= case.parameters.keys()
            found = self._attempt(holds, case)[1] if is_new and time.monotonic() < stop_at else None
            fault = found or fault
            return found is not None

        smallest = shrink_case(trial.case, still_fails)
        return Trial(title, trial.tried, fault, smallest)
