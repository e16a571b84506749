"""A judged division: everything that the terminal, the JSON and the report tell."""

from collections.abc import Mapping
from typing import Any

import attrs

from evenhand.engine import DEFAULT_NOTIONS, Result
from evenhand.explaining.plugin_info import Catalogue
from evenhand.explaining.viewpoints import headline
from evenhand.extending import Document
from evenhand.model import Allocation, Instance, Verdict, broken_rules, json_number
from evenhand.wording import join_names

ANSWERS = {True: "Yes", False: "No", None: "Unknown"}


@attrs.frozen
class Outcome:
    """`result` is None unless an algorithm just made it; `saved_as` is the one a file names."""

    instance: Instance
    allocation: Allocation
    verdicts: Mapping[str, Verdict]
    catalogue: Catalogue
    result: Result | None = None
    saved_as: str | None = None

    @property
    def headline(self) -> str:
        return headline(self.verdicts)

    @property
    def cautions(self) -> list[str]:
        """What a reassuring headline could hide: the worst envy, and people with no values."""
        strongest = self.verdicts.get(DEFAULT_NOTIONS[0])
        cautions = [strongest.text] if strongest is not None and strongest.holds is False else []
        valued = map(bool, self.instance.scaled.sum(axis=1))
        silent = [name for name, gave in zip(self.instance.agents, valued, strict=True) if not gave]
        if silent and self.instance.items:
            anything = "nothing" if self.instance.kind == "goods" else "anything"
            cautions.append(
                f"Every value of {join_names(silent)} is 0, so getting {anything} counts as fair."
            )
        return cautions

    @property
    def warnings(self) -> list[str]:
        """Broken claims and broken rules."""
        broken = [
            f"Broken claim: {self.result.algorithm} promises {claim.notion}, and this division "
            f"fails it. {claim.verdict.text}"
            for claim in (self.result.broken_claims if self.result else ())
            if self.result
        ]
        return broken + broken_rules(self.instance, self.allocation)

    @property
    def findings(self) -> list[str]:
        if self.result is None:
            return []
        found = [
            f"{'Proved' if f.proved else 'Not proved'}: {f.text}" for f in self.result.findings
        ]
        for claim in self.result.claims:
            if claim.kept is None and self.verdicts.get(claim.notion, claim.verdict).holds is None:
                found.append(f"Not confirmed: the method's claim of {claim.notion}.")
        return found

    @property
    def method(self) -> str:
        if self.result is None:
            saved = self.catalogue.algorithms.get(self.saved_as or "")
            if saved is None:
                return "This division was entered or changed by hand, and is judged as it stands."
            return f"{saved.title}, according to the saved document. It was checked afresh."
        info = self.catalogue.algorithms[self.result.algorithm]
        changed = ", ".join(
            f"{parameter.name} = {value}"
            for parameter in info.parameters
            if (value := self.result.parameters[parameter.name]) != parameter.default
        )
        return f"{info.title}{f' ({changed})' if changed else ''}. {info.summary}"

    def to_document(self) -> Document:
        if self.result is None:
            return Document(self.instance, self.allocation)
        parameters = {name: str(value) for name, value in self.result.parameters.items()}
        return Document(
            self.instance, self.allocation, algorithm=self.result.algorithm, parameters=parameters
        )

    def to_json(self) -> dict[str, Any]:
        result, instance = self.result, self.instance
        made = result and {
            "algorithm": result.algorithm,
            "parameters": {name: str(value) for name, value in result.parameters.items()},
            "optimal": result.optimal,
            "stopped": result.stopped,
            "findings": [attrs.asdict(finding) for finding in result.findings],
            "claims": [{"notion": claim.notion, "kept": claim.kept} for claim in result.claims],
        }
        return {
            **(made or {}),
            "kind": instance.kind,
            "weights": dict(zip(instance.agents, map(json_number, instance.weights), strict=True)),
            "bundles": self.allocation.bundles,
            "verdicts": {name: verdict.to_json() for name, verdict in self.verdicts.items()},
        }
