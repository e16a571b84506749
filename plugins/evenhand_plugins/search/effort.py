"""Rounds of growing effort, which end when more has ceased to pay."""

from collections.abc import Iterator

from evenhand import Run

_FIRST_SOLVER_EFFORT = 0.05
_LAST_GROWTH = 20


class Rounds:
    """Effort is counted, never timed, so a search that ends before its limit repeats exactly.

    A time limit that the user gave is used in full. Otherwise the rounds end once `patience` of
    them in a row have not `paid`, or after the `most`.
    """

    def __init__(self, run: Run, patience: int, most: int = _LAST_GROWTH) -> None:
        self._run, self._patience, self._most = run, patience, most
        self.number = self._last_paid = 0

    def __iter__(self) -> Iterator[int]:
        while not self._run.should_stop():
            yield self.number
            enough = (
                self.number - self._last_paid >= self._patience or self.number + 1 >= self._most
            )
            if enough and not self._run.limit_given:
                return
            self.number += 1

    def paid(self) -> None:
        self._last_paid = self.number

    def steps(self, first: int) -> int:
        return int(first * 1.6 ** min(self.number, _LAST_GROWTH))

    @property
    def solver_effort(self) -> float:
        """The solver sits out the first round, which local search often wins alone."""
        growth = min(self.number, _LAST_GROWTH) - 1
        return _FIRST_SOLVER_EFFORT * 3.0**growth if self.number else 0.0
