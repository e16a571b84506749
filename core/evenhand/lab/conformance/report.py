"""What a plugin's test found."""

import attrs

from evenhand.extending import Document
from evenhand.lab.case import Case
from evenhand.wording import counted


@attrs.frozen
class Trial:
    """One property, and how many cases it was tried on. `fault` is what went wrong on `case`."""

    title: str
    tried: int
    fault: str | None = None
    case: Case | None = None
    # The most agents and the most items among the cases.
    reach: tuple[int, int] = (0, 0)
    why_untested: str = "no case that it applies to was reached"

    def line(self) -> str:
        if self.fault is not None:
            return f"FAILED    {self.title}. {self.fault}"
        if not self.tried:
            return f"untested  {self.title}: {self.why_untested}"
        sizes = f"{counted(self.reach[0], 'agent')} and {counted(self.reach[1], 'item')}"
        return f"passed    {self.title} ({counted(self.tried, 'case')}, up to {sizes})"


@attrs.frozen
class Report:
    name: str
    is_algorithm: bool
    trials: tuple[Trial, ...]

    @classmethod
    def of_loss(cls, name: str, is_algorithm: bool, reason: str, case: Case) -> "Report":
        """For a plugin that took its process with it."""
        return cls(name, is_algorithm, (Trial("Running to the end", 1, reason, case),))

    @property
    def passed(self) -> bool:
        """Nothing failed, and something was really tried."""
        return all(t.fault is None for t in self.trials) and any(t.tried for t in self.trials)

    @property
    def failing_case(self) -> Case | None:
        return next((trial.case for trial in self.trials if trial.case is not None), None)

    @property
    def counterexample(self) -> Document | None:
        if (case := self.failing_case) is None:
            return None
        instance = attrs.evolve(case.instance, title=f"A counterexample for {self.name}")
        if not self.is_algorithm:
            return Document(instance, case.allocation)
        parameters = {name: str(value) for name, value in case.parameters.items()}
        return Document(instance, algorithm=self.name, parameters=parameters)

    def lines(self) -> list[str]:
        lines = [trial.line() for trial in self.trials]
        if (case := self.failing_case) is not None:
            return [*lines, "", "The counterexample:", *(f"  {line}" for line in case.lines())]
        if any(trial.fault for trial in self.trials):
            return lines
        if not self.passed:
            return [*lines, "", f"{self.name} could not be tested on any case."]
        return [*lines, "", f"No fault was found in {self.name}. That is evidence, not proof."]
