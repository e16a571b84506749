"""How a division of a plain table is put to its people. Money and quotas each refine it."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

import attrs

from evenhand.explaining.choices import (
    best_choices,
    describe_choices,
    holds_one_at_most,
    is_a_crowd,
)
from evenhand.explaining.ties import Ties
from evenhand.explaining.viewpoints import Eyes
from evenhand.explaining.welfare import Welfare, summed_up
from evenhand.model import Allocation, Instance, Verdict
from evenhand.wording import counted, format_number, format_percent, grouped, join_names

UNCHECKED = "The fairness of this division could not be checked."
Table = tuple[Sequence[str], Sequence[Sequence[str]]]
_HEADINGS = {
    "goods": {
        "Nash\nwelfare": "The geometric mean, weighted by share, of the part of their total that "
        "each person gets. More is better.",
        "Worst\noff": "The least that anyone gets, as a multiple of their share. More is better.",
    },
    "chores": {
        "Total\nburden": "The sum of the parts of their totals that people bear. Less is better.",
        "Worst\noff": "The most that anyone bears, as a multiple of their share. Less is better.",
    },
}


@attrs.frozen
class Portion:
    """What one person got. `part` is of their own total, or of their favourites under quotas."""

    name: str
    share: Fraction
    items: tuple[str, ...]
    part: Fraction | None
    text: str


@attrs.frozen
class Standing:
    """`on_envy` are the settled verdicts on envy, strongest first."""

    allocation: Allocation
    verdicts: Mapping[str, Verdict]
    on_envy: Sequence[Verdict]
    has_shortfall: bool


class Measure:
    """What people get is a part of their own total, and envy is of whole bundles."""

    # Whether a part is of someone's favourites, so that their share is no mark to hold it against.
    is_against_the_best = False

    def __init__(self, instance: Instance) -> None:
        self.instance, self._goods = instance, instance.kind == "goods"

    def eyes(self, allocation: Allocation, viewer: int) -> Eyes:
        return Eyes(self.instance, allocation, viewer)

    def ties(self, allocation: Allocation) -> Ties:
        return Ties(self.instance, allocation, self.eyes)

    def coveted(self, viewer: int, bundle: Sequence[int]) -> Sequence[int]:
        """The part of another's bundle that counts towards envy."""
        return bundle

    def comparison(self, allocation: Allocation, viewer: int, other: int) -> str:
        """Envy as two numbers per share; empty if more goes into it than the two bundles."""
        instance = self.instance
        own, theirs = (
            instance.value(viewer, allocation.bundle(holder)) / instance.weights[holder]
            for holder in (viewer, other)
        )
        sign = "<" if own < theirs else ">"
        return f"{format_number(own, theirs)} {sign} {format_number(theirs, own)}"

    def portion(self, allocation: Allocation, agent: int) -> Portion:
        instance = self.instance
        share = Fraction(instance.scaled_weights[agent], sum(instance.scaled_weights))
        items = tuple(grouped(instance.items[item] for item in allocation.bundle(agent)))
        return Portion(instance.agents[agent], share, items, *self._part(allocation, agent, share))

    def portions(self, allocation: Allocation) -> list[Portion]:
        return [self.portion(allocation, agent) for agent in range(len(self.instance.agents))]

    def _part(
        self, allocation: Allocation, agent: int, share: Fraction
    ) -> tuple[Fraction | None, str]:
        instance, goods, name = self.instance, self._goods, self.instance.agents[agent]
        if not (total := instance.value(agent)):
            return (
                None,
                f"{name} {'values nothing here' if goods else 'minds none of these chores'}.",
            )
        part = instance.value(agent, allocation.bundle(agent)) / total
        measure, verb = ("values", "gets") if goods else ("costs", "does")
        return part, (
            f"By their own {measure}, {name} {verb} {format_percent(part)} of the total, "
            f"for a share of {format_percent(share)}."
        )

    def table(self, allocation: Allocation) -> Table:
        got = self.portions(allocation)
        if is_a_crowd(self.instance) and holds_one_at_most(self.instance, allocation):
            part = "Their choice (1 is best)"
            figures = [str(rank or "–") for rank in best_choices(self.instance, allocation)]
        else:
            part = (
                "Against their favourites"
                if self.is_against_the_best
                else "Part of the total, as they see it"
            )
            figures = ["–" if each.part is None else format_percent(each.part) for each in got]
        return ("Person", "Share", "Gets" if self._goods else "Does", part), [
            (each.name, format_percent(each.share), ", ".join(each.items) or "nothing", figure)
            for each, figure in zip(got, figures, strict=True)
        ]

    def on_envy(self, allocation: Allocation, verdicts: Sequence[Verdict]) -> str:
        """The strongest of the verdicts that holds, or else the complaint that remains."""
        if not verdicts[0].holds and holds_one_at_most(self.instance, allocation):
            # Without their only item, nobody is envied, so "up to one item" says nothing.
            return describe_choices(self.instance, allocation)
        if (held := next(filter(None, verdicts), None)) is not None:
            return held.text
        if (witness := verdicts[-1].witness) is None:
            return UNCHECKED
        return f"{witness.agent} envies {witness.other} by more than any one item can explain."

    def cautions(self, standing: Standing) -> list[str]:
        instance = self.instance
        noted = [*standing.on_envy[:1], standing.verdicts.get("no-waste")]
        cautions = [each.text for each in noted if each is not None and each.holds is False]
        if self._goods and instance.features - {"rules"}:
            cautions += self._empty_handed(standing.allocation)
        valued = map(bool, instance.scaled.sum(axis=1))
        silent = [name for name, gave in zip(instance.agents, valued, strict=True) if not gave]
        if silent and instance.items:
            anything = "nothing" if self._goods else "anything"
            cautions.append(
                f"Every value of {join_names(silent)} is 0, so getting {anything} counts as fair."
            )
        return cautions

    def _empty_handed(self, allocation: Allocation) -> list[str]:
        value = self.instance.value
        names = [
            name
            for agent, name in enumerate(self.instance.agents)
            if value(agent) and not value(agent, set(allocation.bundle(agent)))
        ]
        verb = "gets" if len(names) == 1 else "get"
        return [f"{join_names(names)} {verb} nothing that they want."] if names else []

    def doubts(self, among: Collection[str] | None = None) -> list[str]:
        """Values that may be slips. On each person's own scale, none can be told."""
        return []

    def why_short(
        self, allocation: Allocation, agent: int, got: Portion
    ) -> tuple[str, str | None, str]:
        """Why someone is far from their share, the item to blame if any, and the way out."""
        instance, goods = self.instance, self._goods
        largest, total = int(instance.scaled[agent].argmax()), instance.value(agent)
        holders = allocation.counts[:, largest].nonzero()[0].tolist()
        part = instance.value(agent, [largest]) / total if total > 0 else Fraction(0)
        outgrows = any(part > instance.weights[h] / sum(instance.weights) for h in holders)
        reason, item = "", None
        if outgrows and (agent in holders) != goods:
            item, whole = instance.items[largest], "everything" if goods else "the work"
            size = f"{item} is {format_percent(part)} of {whole}"
            reason = f"{size}, as {got.name} sees it, and cannot be split."
        elif len(instance.item_of) < len(instance.agents):
            things = counted(len(instance.item_of), "item" if goods else "chore")
            reason = f"{len(instance.agents)} people share {things}."
        return reason, item, f"Money could even this out: {self._payment(item)}"

    def _payment(self, item: str | None) -> str:
        if not self._goods:
            return "the others would pay whoever does more (--money)."
        or_sold = f" Or {item} could be sold (--sell)." if item else ""
        return f"whoever gets {item or 'more'} would pay the others (--money).{or_sold}"

    def welfare(self, allocation: Allocation) -> Welfare | None:
        instance = self.instance
        if instance.features - {"rules"}:
            parts = (each.part for each in self.portions(allocation))
            return summed_up(instance, [None if part is None else float(part) for part in parts])
        # Experiments ask this of every division, and floats are far quicker.
        rows, own = instance.scaled.tolist(), [0] * len(instance.agents)
        for item, owner in enumerate(allocation.owners.tolist()):
            own[owner] += rows[owner][item]
        pairs = zip(own, map(sum, rows), strict=True)
        return summed_up(instance, [got / total if total else None for got, total in pairs])

    @property
    def figure_headings(self) -> Mapping[str, str]:
        """The `figures` by which divisions are compared, each with its meaning."""
        return _HEADINGS[self.instance.kind]

    def figures(self, allocation: Allocation) -> Sequence[str]:
        if (rough := self.welfare(allocation)) is None:
            return "–", "–"
        return f"{rough.nash if self._goods else rough.total:.1%}", f"{rough.worst:.2f}×"
