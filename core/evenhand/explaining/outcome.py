"""A judged division: everything that the terminal, the JSON and the report tell."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import attrs

from evenhand.engine import DEFAULT_NOTIONS, QUOTA_NOTIONS, Result, default_notions, judge
from evenhand.explaining.choices import describe_choices, holds_one_at_most
from evenhand.explaining.plugin_info import Catalogue, catalogue
from evenhand.explaining.settlement import Statement, account_table, statement
from evenhand.explaining.shares import part_heading, portions
from evenhand.explaining.shortfall import Shortfall, find_shortfall
from evenhand.explaining.strays import stray_values
from evenhand.explaining.ties import Tie, find_tie
from evenhand.explaining.viewpoints import eyes_of
from evenhand.extending import Document
from evenhand.files import unanswered
from evenhand.model import (
    Allocation,
    Instance,
    Verdict,
    broken_terms,
    drawn_order,
    unsupported,
)
from evenhand.steps import Finding
from evenhand.wording import format_percent, grouped, join_names

_MOST_DRAWN = 30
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
        order = ", ".join(names[:_MOST_DRAWN]) + ", …" * (len(names) > _MOST_DRAWN)
        return f"Lots were drawn with the seed {self.lots}, and listed the people as: {order}."

    @property
    def on_envy(self) -> str:
        """The strongest thing that was checked and holds, or else the complaint that remains."""
        known = self._envy_verdicts
        if self.instance.money and known:
            # Where one item is a house, "up to one item" is no comfort.
            return known[0].text
        if known and not known[0].holds and holds_one_at_most(self.instance):
            # Without their only item, nobody is envied, so "up to one item" says nothing.
            return describe_choices(self.instance, self.allocation)
        for verdict in known:
            if verdict.holds:
                return verdict.text
        witness = known[-1].witness if known else None
        if witness is None:
            return "The fairness of this division could not be checked."
        return f"{witness.agent} envies {witness.other} by more than any one item can explain."

    @cached_property
    def statement(self) -> Statement | None:
        return statement(self.instance, self.allocation) if self.instance.money else None

    @property
    def table(self) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
        """Who gets what: headings, and rows that start with the name, the share and the items."""
        instance = self.instance
        if self.statement is not None:
            return account_table(instance, self.statement)
        headings = (
            "Person",
            "Share",
            "Gets" if instance.kind == "goods" else "Does",
            part_heading(instance),
        )
        return headings, [
            (
                each.name,
                format_percent(each.share),
                ", ".join(each.items) or "nothing",
                "–" if each.part is None else format_percent(each.part),
            )
            for each in portions(instance, self.allocation)
        ]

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
        return stray_values(self.instance)

    @property
    def cautions(self) -> list[str]:
        """What a reassuring headline could hide: the worst envy, and people with no values."""
        reasons = [self.shortfall.reason] if self.shortfall and self.shortfall.reason else []
        if self.instance.money:
            share = self.verdicts["wprop"].text if "wprop" in self.verdicts else ""
            return [
                *reasons,
                *filter(
                    None,
                    [self.on_envy if self.shortfall else share, self._also_envious, self._unasked],
                ),
            ]
        noted = [*self._envy_verdicts[:1], self.verdicts.get("no-waste")]
        cautions = reasons + [
            each.text for each in noted if each is not None and each.holds is False
        ]
        if self.instance.kind == "goods" and self.instance.features - {"rules"}:
            cautions += self._empty_handed
        valued = map(bool, self.instance.scaled.sum(axis=1))
        silent = [name for name, gave in zip(self.instance.agents, valued, strict=True) if not gave]
        if silent and self.instance.items:
            anything = "nothing" if self.instance.kind == "goods" else "anything"
            cautions.append(
                f"Every value of {join_names(silent)} is 0, so getting {anything} counts as fair."
            )
        return cautions

    @property
    def _also_envious(self) -> str:
        """The verdict names the worst envy only."""
        verdict, names = self.verdicts.get("wef"), self.instance.agents
        if verdict is None or verdict.witness is None or len(names) > _MOST_DRAWN:
            return ""
        everyone = range(len(names))
        others = [
            name
            for agent, name in enumerate(names)
            if name != verdict.witness.agent
            and any(map(eyes_of(self.instance, self.allocation, agent).envy, everyone))
        ]
        return (
            f"{join_names(others)} {'has' if len(others) == 1 else 'have'} some envy too."
            * bool(others)
        )

    @property
    def _unasked(self) -> str:
        names = unanswered(self.instance)
        if not names or len(names) == len(self.instance.agents):
            return ""
        return f"{join_names(names)} gave no values of their own."

    @property
    def _empty_handed(self) -> list[str]:
        instance, allocation = self.instance, self.allocation
        names = [
            name
            for agent, name in enumerate(instance.agents)
            if instance.value(agent) and not instance.value(agent, set(allocation.bundle(agent)))
        ]
        verb = "gets nothing that they want" if len(names) == 1 else "get nothing that they want"
        return [f"{join_names(names)} {verb}."] if names else []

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
