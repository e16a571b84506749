"""An instance to try something on, with any parameters and allocation."""

from collections.abc import Mapping
from typing import Any

import attrs

from evenhand.explaining import describe_terms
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
        if self.allocation:
            lines += [f"{item} is sold" for item in self.allocation.sold]
            lines += [
                f"{name} receives {paid}" for name, paid in self.allocation.payments.items() if paid
            ]
        return lines
