"""A proof by picture: every division of a small instance at once, each with the pair that fails."""

import math
from collections.abc import Iterator, Sequence

from evenhand.explaining import Box, Columns, Mark, Picture, Text
from evenhand.model import Instance
from evenhand.teaching.computing import Judged
from evenhand.wording import counted, format_factor, join_names


class Proof:
    caption = "Upper bar: the envious side. Lower: the envied."

    def __init__(self, instance: Instance, judged: Sequence[Judged], label: str) -> None:
        self.instance, self.judged, self._label = instance, judged, label
        self._people = {name: person for person, name in enumerate(instance.agents)}

    @property
    def summary(self) -> str:
        passing = sum(bool(entry.verdict) for entry in self.judged)
        best = self.judged[0].verdict.factor
        tally = f"{passing:,} are" if passing > 1 else f"{passing or 'none'} is"
        text = f"Of {counted(len(self.judged), 'division')}, {tally} {self._label}."
        return text if best in (None, 1) else f"{text} The best factor is {format_factor(best)}."

    def describe(self, place: int) -> str:
        entry = self.judged[place]
        bundles = (
            f"{name} has {join_names(items, len(items))}"
            for name, items in entry.allocation.bundles.items()
        )
        return f"Division {place + 1:,}: {'; '.join(bundles)}."

    def columns(self, place: int, width: float, height: float) -> Picture:
        """Through the eyes of whoever is wronged."""
        entry = self.judged[place]
        wronged = next((v.witness.agent for v in entry.verdicts.values() if v.witness), None)
        columns = Columns(self.instance, entry.allocation, self._people.get(wronged or "", 0))
        return Picture(columns.title, columns.description, columns.marks(width, height), height)

    def grid(self, width: float, height: float) -> tuple[int, float, float]:
        """How many tiles go across, and their width and height."""
        count = len(self.judged)
        across = max(1, min(count, round(math.sqrt(count * width / height / 1.35))))
        return across, width / across, min(7, height / math.ceil(count / across))

    def picture(self, width: float, height: float) -> Picture:
        across, wide, tall = self.grid(width, height)
        gap = min(0.3, wide / 8)
        marks = [
            mark
            for place, entry in enumerate(self.judged)
            for mark in self._tile(
                entry,
                place % across * wide + gap / 2,
                place // across * tall + gap / 2,
                wide - gap,
                tall - gap,
            )
        ]
        return Picture("Every division, fairest first", self.summary, marks, height, self.caption)

    def _tile(self, entry: Judged, x: float, y: float, wide: float, tall: float) -> Iterator[Mark]:
        verdict, witness = entry.verdict, entry.verdict.witness
        worded, names = wide >= 4.5 and tall >= 3, [witness.agent, witness.other] if witness else []
        if worded or verdict.holds or not names:
            yield Box(
                x,
                y,
                wide,
                tall,
                "raised" if worded else "good" if verdict.holds else "bad",
                "good" if verdict.holds else "",
            )
        if worded:
            pair = " → ".join(filter(None, names))
            words = f"✓ {self._label}" if verdict.holds else f"✗ {pair or self._label}"
            yield Text(x, y + 0.1, wide, words, "good" if verdict.holds else "bad", True)
            x, y, wide, tall = x + 0.25, y + 1.25, wide - 0.5, tall - 1.45
        if verdict.holds:
            bundles = list(entry.allocation.bundles.values())[: int(tall) * worded]
            for person, items in enumerate(bundles):
                yield Text(x, y + person, wide, ", ".join(items) or "–", person)
            return
        factor = 1.0 if verdict.factor is None else float(min(verdict.factor, 1e9))
        for row, (name, part) in enumerate(
            zip(names, (min(1, factor), 1 / max(1, factor)), strict=False)
        ):
            if name in self._people:
                yield Box(
                    x, y + row * tall / 2, wide * max(part, 0.06), tall * 0.47, self._people[name]
                )
