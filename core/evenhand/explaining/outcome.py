"""A judged division: everything that the terminal, the JSON and the report tell."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

import attrs

from evenhand.engine import DEFAULT_NOTIONS, QUOTA_NOTIONS, Result, default_notions, judge
from evenhand.explaining.catalogue import Catalogue, catalogue
from evenhand.explaining.measure import UNCHECKED, Measure, Standing, Table
from evenhand.explaining.measuring import find_tie, measure_of
from evenhand.explaining.money.settlement import Statement, statement
from evenhand.explaining.shortfall import Shortfall, find_shortfall
from evenhand.explaining.ties import Tie
from evenhand.extending import Document
from evenhand.model import (
    Allocation,
    Instance,
    Verdict,
    broken_terms,
    drawn_order,
    unsupported,
)
from evenhand.steps import Finding
from evenhand.wording import grouped, join_names

_MOST_DRAWN = 8
ANSWERS = {True: "Yes", False: "No", None: "Unknown"}


@attrs.frozen(slots=False)
class Outcome:
    """`result` is None unless an algorithm just made it; `saved_as` is the one a file names."""

    instance: Instance
    allocation: Allocation
    verdicts: Mapping[str, Verdict]
    catalogue: Catalogue
    result: Result | None = None
    saved_as: str | None = None
    # How it came about, if it is neither a result nor made by hand.
    origin: str = ""
    # The seed of the lots that were drawn for the order of the people.
    lots: int | None = None

    @property
    def _measure(self) -> Measure:
        return measure_of(self.instance)

    @property
    def _envy_verdicts(self) -> list[Verdict]:
        """Strongest first. With quotas, those that allow for them."""

        def among(names: Iterable[str]) -> list[Verdict]:
            found = (self.verdicts[name] for name in names if name in self.verdicts)
            return [verdict for verdict in found if verdict.holds is not None]

        leading = [name for name in default_notions(self.instance) if name in QUOTA_NOTIONS]
        return among(leading) or among(DEFAULT_NOTIONS)

    @cached_property
    def shortfall(self) -> Shortfall | None:
        return find_shortfall(self.instance, self.allocation)

    @property
    def headline(self) -> str:
        return self.shortfall.headline if self.shortfall else self.on_envy

    @cached_property
    def tie(self) -> Tie | None:
        return find_tie(self.result) if self.result and not self.drawn else None

    @property
    def drawn(self) -> str:
        """A sentence on the lots, if the people still stand in the order that was drawn."""
        names = self.instance.agents
        if self.lots is None or drawn_order(names, self.lots) != list(range(len(names))):
            return ""
        order = join_names(names, _MOST_DRAWN)
        return f"Lots were drawn with the seed {self.lots}, and listed the people as: {order}."

    @property
    def on_envy(self) -> str:
        """The strongest thing that was checked and holds, or else the complaint that remains."""
        if known := self._envy_verdicts:
            return self._measure.on_envy(self.allocation, known)
        return UNCHECKED

    @cached_property
    def statement(self) -> Statement | None:
        return statement(self.instance, self.allocation) if self.instance.money else None

    @property
    def table(self) -> Table:
        """Who gets what: headings, and rows that start with the name, the share and the items."""
        return self._measure.table(self.allocation)

    def answer(self, request: str) -> str:
        notion = self.catalogue.notions[request.partition(":")[0]]
        if unsupported(self.instance, notion.supports):
            return "Does not apply"
        return ANSWERS[self.verdicts[request].holds]

    @property
    def unjudged(self) -> str:
        """A sentence on the notions that do not apply to a division of this sort."""
        notions = self.catalogue.notions_for(self.instance.kind)
        listed = (notion for notion in notions if notion.is_listed_for(self.instance))
        apart = [notion for notion in listed if unsupported(self.instance, notion.supports)]
        if not apart:
            return ""
        labels = join_names([notion.label(self.instance.kind) for notion in apart], len(apart))
        common = frozenset.intersection(*(notion.supports for notion in apart))
        return f"These checks do not apply with {unsupported(self.instance, common)}: {labels}."

    @property
    def advice(self) -> list[Finding]:
        return (
            [finding for finding in self.result.findings if finding.advice] if self.result else []
        )

    @cached_property
    def doubts(self) -> list[str]:
        """For whoever makes the division to look into, and so not for its report."""
        return self._measure.doubts()

    @property
    def cautions(self) -> list[str]:
        """What a reassuring headline could hide: the worst envy, and people with no values."""
        reasons = [self.shortfall.reason] if self.shortfall and self.shortfall.reason else []
        standing = Standing(
            self.allocation, self.verdicts, self._envy_verdicts, bool(self.shortfall)
        )
        return reasons + self._measure.cautions(standing)

    @property
    def left_over(self) -> str:
        """In words, or empty if nothing is."""
        return ", ".join(grouped(self.allocation.left_over))

    @property
    def warnings(self) -> list[str]:
        """Broken claims and broken rules."""
        broken = [
            f"Broken claim: {self.result.algorithm} promises {claim.notion}, and this division "
            f"fails it. {claim.verdict.text}"
            for claim in (self.result.broken_claims if self.result else ())
            if self.result
        ]
        return broken + broken_terms(self.instance, self.allocation)

    @property
    def findings(self) -> list[str]:
        if self.result is None:
            return []
        found = [
            f"{'Proved' if f.proved else 'Not proved'}: {f.text}"
            for f in self.result.findings
            if not f.advice
        ]
        for claim in self.result.claims:
            if claim.kept is None and self.verdicts.get(claim.notion, claim.verdict).holds is None:
                found.append(f"Not confirmed: the method's claim of {claim.notion}.")
        return found

    @property
    def plain_findings(self) -> list[str]:
        """Those that name no check by its abbreviation."""
        labels = {notion.label(self.instance.kind) for notion in self.catalogue.notions.values()}
        return [text for text in self.findings if labels.isdisjoint(re.findall(r"\w+", text))]

    @property
    def method(self) -> str:
        if self.origin:
            return self.origin
        if self.result is None:
            saved = self.catalogue.algorithms.get(self.saved_as or "")
            if saved is None:
                return "This division was entered or changed by hand, and is judged as it stands."
            return f"{saved.title}, according to the saved document. It was checked afresh."
        info = self.catalogue.about(self.result)
        changed = ", ".join(
            f"{parameter.name} = {value}"
            for parameter in info.parameters
            if (value := self.result.parameters[parameter.name]) != parameter.default
        )
        return f"{info.title}{f' ({changed})' if changed else ''}. {info.summary}"

    def to_document(self) -> Document:
        if self.result is None:
            return Document(self.instance, self.allocation, lots=self.lots)
        parameters = {name: str(value) for name, value in self.result.parameters.items()}
        return Document(
            self.instance,
            self.allocation,
            algorithm=self.result.algorithm,
            parameters=parameters,
            lots=self.lots,
        )


def judged(instance: Instance, allocation: Allocation, result: Result | None = None) -> Outcome:
    """By the usual notions, in this process."""
    known = catalogue()
    able = {notion.name for notion in known.notions_of(instance)}
    verdicts = {
        n: judge(instance, allocation, n, {}) for n in default_notions(instance) if n in able
    }
    return Outcome(instance, allocation, verdicts, known, result)
