"""What a plugin's test found."""

from collections.abc import Mapping
from typing import Any

import attrs

from evenhand.explaining import describe_terms
from evenhand.extending import Document
from evenhand.files import value_texts
from evenhand.model import AdditiveInstance, Allocation, exact_text, terms_of
from evenhand.wording import grouped, join_names


@attrs.frozen
class Case:
    instance: AdditiveInstance
    parameters: Mapping[str, Any] = attrs.field(factory=dict)
    allocation: Allocation | None = None

    def lines(self) -> list[str]:
        instance, rows = self.instance, value_texts(self.instance)
        copies = grouped(instance.items[item] for item in instance.item_of)
        lines = [f"{instance.kind.capitalize()}: {join_names(copies)}"]
        for name, weight, row in zip(instance.agents, instance.weights, rows, strict=True):
            lines.append(f"{name}, weight {exact_text(weight)}: {', '.join(row)}")
        lines += [f"{item} is pinned to {agent}" for item, agent in instance.pinned.items()]
        lines += [f"{item} is forbidden to {agent}" for agent, item in instance.forbidden]
        lines += describe_terms(terms_of(instance), len(instance.agents))
        lines += [f"Parameter {name} = {value}" for name, value in self.parameters.items()]
        bundles = self.allocation.bundles if self.allocation else {}
        lines += [f"{agent} has {join_names(items)}" for agent, items in bundles.items()]
        if self.allocation and instance.money:
            lines += [f"{item} is sold" for item in self.allocation.sold]
            lines += [f"{name} receives {paid}" for name, paid in self.allocation.payments.items()]
        return lines


@attrs.frozen
class Trial:
    """One property, and how many cases it was tried on. `fault` is what went wrong on `case`."""

    title: str
    tried: int
    fault: str | None = None
    case: Case | None = None

    def line(self) -> str:
        if self.fault is not None:
            return f"FAILED    {self.title}. {self.fault}"
        if not self.tried:
            return f"untested  {self.title}: no case that it applies to was reached"
        return f"passed    {self.title} ({self.tried:,} cases)"


@attrs.frozen
class Report:
    name: str
    is_algorithm: bool
    trials: tuple[Trial, ...]

    @property
    def passed(self) -> bool:
        """Nothing failed, and something was really tried."""
        return all(t.fault is None for t in self.trials) and any(t.tried for t in self.trials)

    @property
    def _failing_case(self) -> Case | None:
        return next((trial.case for trial in self.trials if trial.case is not None), None)

    @property
    def counterexample(self) -> Document | None:
        if (case := self._failing_case) is None:
            return None
        instance = attrs.evolve(case.instance, title=f"A counterexample for {self.name}")
        if not self.is_algorithm:
            return Document(instance, case.allocation)
        parameters = {name: str(value) for name, value in case.parameters.items()}
        return Document(instance, algorithm=self.name, parameters=parameters)

    def lines(self) -> list[str]:
        lines = [trial.line() for trial in self.trials]
        if (case := self._failing_case) is not None:
            return [*lines, "", "The counterexample:", *(f"  {line}" for line in case.lines())]
        if not self.passed:
            return [*lines, "", f"{self.name} could not be tested on any case."]
        return [*lines, "", f"No fault was found in {self.name}. That is evidence, not proof."]
