"""The one door to OR-Tools, which may be missing or broken. Every search can do without it."""

import importlib
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from evenhand_plugins.search.goals import Clock, OutOfTimeError

_T = TypeVar("_T")

LINEAR = "ortools.linear_solver.pywraplp"
CP_SAT = "ortools.sat.python.cp_model"
# The import cannot be interrupted, so it is not begun close to the deadline.
_IMPORT_SECONDS = 0.5
_POLL_SECONDS = 0.02
# Charged for each call, so that a long series of instant calls also runs out of effort.
_CALL_EFFORT = 0.002


class OrTools:
    """One search's use of OR-Tools. Once it fails, `trouble` says why, and it is left alone."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.trouble = ""

    def load(self, module: str) -> Any:
        """Raises OutOfTimeError if it cannot be had, since the search learns nothing either way."""
        needed = 0 if module in sys.modules else _IMPORT_SECONDS
        if self.trouble or self._clock.time_left() <= needed:
            raise OutOfTimeError
        try:
            return importlib.import_module(module)
        except Exception as error:
            raise self.give_up(_why_not_loaded(error)) from None

    def give_up(self, reason: str) -> OutOfTimeError:
        self.trouble = f"The solver, OR-Tools, {reason}."
        return OutOfTimeError()

    def solve(self, search: Callable[[], _T], stop: Callable[[], object]) -> tuple[_T, bool]:
        """A search's answer, and whether the clock stopped it. It never outlives this call."""
        answers: list[_T] = []
        errors: list[Exception] = []
        # An interrupted Thread.join marks a live thread as dead in Python 3.11, so none is used.
        ended = threading.Event()

        def work() -> None:
            try:
                answers.append(search())
            except Exception as error:
                errors.append(error)
            finally:
                ended.set()

        thread, stopped = threading.Thread(target=work, name="evenhand-solver", daemon=True), False
        try:
            thread.start()
            while not stopped and not ended.wait(_POLL_SECONDS):
                stopped = self._clock.time_left() <= 0
        finally:
            # A stop sent before the search starts is lost, so keep sending it.
            while not ended.is_set() and thread in threading.enumerate():
                with suppress(KeyboardInterrupt):
                    stop()
                    ended.wait(_POLL_SECONDS)
        if errors:
            raise self.give_up(f"failed ({errors[0]!r:.200})")
        return answers[0], stopped


def solve_model(tools: OrTools, model: Any, effort: float) -> tuple[Any, float]:
    """The CP-SAT solver with a solution, or None on proof that there is none; and the effort spent.

    Effort is in CP-SAT's deterministic seconds, so the same effort gives the same answer.
    """
    cp_model = tools.load(CP_SAT)
    if effort <= 0:
        raise OutOfTimeError
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = 1
    settings.max_deterministic_time = effort
    # Presolve has called feasible models infeasible, and "infeasible" is our proof.
    settings.cp_model_presolve = False
    settings.cp_model_probing_level = 0
    settings.symmetry_level = 0
    # Cutting planes cost more than they save on these models.
    settings.cut_level = 0
    settings.catch_sigint_signal = False
    status, stopped = tools.solve(lambda: solver.solve(model), solver.stop_search)
    spent = solver.response_proto.deterministic_time + _CALL_EFFORT
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return solver, spent
    if status == cp_model.MODEL_INVALID:
        raise tools.give_up(f"refused the model ({model.validate():.200})")
    if status == cp_model.INFEASIBLE and not stopped:
        return None, spent
    raise OutOfTimeError


def _why_not_loaded(error: Exception) -> str:
    if isinstance(error, ModuleNotFoundError) and (error.name or "").startswith("ortools"):
        return "is not installed; `pip install ortools` adds it, where it exists for this Python"
    reason = f"could not be loaded ({' '.join(str(error).split()):.200})"
    if "highspy" in sys.modules:
        return f"{reason}; it clashes with highspy, which a plugin or this program has imported"
    if sys.platform == "win32":
        return f"{reason}; it needs Microsoft's Visual C++ runtime"
    return reason
