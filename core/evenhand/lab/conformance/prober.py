"""Searching for a case that breaks a property."""

import random
import threading
import time
from collections.abc import Callable, Iterable

from evenhand.errors import CancelledError, EvenhandError, NotApplicableError
from evenhand.lab.conformance.report import Case, Trial
from evenhand.lab.conformance.shrinking import shrink

# Returns what is wrong, or None. Raises NotApplicableError to pass over a case.
Property = Callable[[Case], str | None]
Draw = Callable[[random.Random], Case]

_SHRINK_SECONDS = 5.0


class Prober:
    def __init__(
        self, seconds: float, seed: int, cancel: threading.Event, progress: Callable[[str], None]
    ) -> None:
        self._deadline = time.monotonic() + seconds
        self._seed, self._cancel, self._progress = seed, cancel, progress

    def _attempt(self, holds: Property, case: Case) -> tuple[bool, str | None]:
        """Whether the case applied, and the fault."""
        if self._cancel.is_set():
            raise CancelledError("The test was cancelled.")
        try:
            return True, holds(case)
        except NotApplicableError:
            return False, None
        except EvenhandError as error:
            return True, str(error)

    def each(self, title: str, cases: Iterable[Case], holds: Property) -> Trial:
        self._progress(title)
        tried = 0
        for case in cases:
            applied, fault = self._attempt(holds, case)
            tried += applied
            if fault is not None:
                return Trial(title, tried, fault, case)
        return Trial(title, tried)

    def search(self, title: str, draw: Draw, holds: Property, count: int, share: float) -> Trial:
        """Try up to `count` cases, in at most a `share` of the time left, and shrink a failure."""
        stop_at = time.monotonic() + share * (self._deadline - time.monotonic())
        source = random.Random(self._seed)
        cases = (draw(source) for _ in range(count) if time.monotonic() < stop_at)
        trial = self.each(title, cases, holds)
        if trial.case is None:
            return trial
        fault, stop_at = trial.fault, time.monotonic() + _SHRINK_SECONDS

        def still_fails(case: Case) -> bool:
            nonlocal fault
            found = self._attempt(holds, case)[1] if time.monotonic() < stop_at else None
            fault = found or fault
            return found is not None

        smallest = shrink(trial.case, still_fails)
        return Trial(title, trial.tried, fault, smallest)
