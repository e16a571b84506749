"""Seeded random instances. Each one's title is its recipe, from which it can be made again."""

import re
from collections.abc import Callable
from fractions import Fraction

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model import AdditiveInstance, Array, Kind, build, check_size, exact_text, to_exact

_Size = tuple[int, int]
_MOST = 1000
VALUES: dict[str, Callable[[np.random.Generator, _Size], Array]] = {
    "uniform": lambda random, size: random.integers(1, _MOST + 1, size),
    "correlated": lambda random, size: (
        random.integers(1, 801, size[1]) + random.integers(0, 201, size)
    ),
    "identical": lambda random, size: np.tile(random.integers(1, _MOST + 1, size[1]), (size[0], 1)),
    "binary": lambda random, size: random.integers(0, 2, size),
    "two-valued": lambda random, size: 1 + 4 * random.integers(0, 2, size),
    "same-ranking": lambda random, size: -np.sort(-random.integers(1, _MOST + 1, size)),
}
WEIGHTS = ("equal", "random", "skewed")
_TITLE = re.compile(
    rf"(goods|chores)-({'|'.join(VALUES)})-({'|'.join(WEIGHTS)})([0-9./]{{1,20}})?"
    r"-(\d{1,9})x(\d{1,9})-seed(\d{1,30})-(\d{1,9})"
)


@attrs.frozen
class Recipe:
    """With a `table`, the values are those of some of its agents for some of its items.

    With skewed weights, each agent's is `skew` times the one before.
    """

    kind: Kind
    values: str
    weights: str
    skew: Fraction | None
    agents: int
    items: int
    seed: int
    sample: int
    table: AdditiveInstance | None = None

    @classmethod
    def named(cls, title: str) -> "Recipe | None":
        if (found := _TITLE.fullmatch(title)) is None or (found[3] == "skewed") != bool(found[4]):
            return None
        kind: Kind = "goods" if found[1] == "goods" else "chores"
        agents, items, seed, sample = map(int, found.groups()[4:])
        skew = to_exact(found[4]) if found[4] else None
        return cls(kind, found[2], found[3], skew, agents, items, seed, sample)

    @property
    def title(self) -> str:
        weights = self.weights + (exact_text(self.skew) if self.skew else "")
        size = f"{self.agents}x{self.items}"
        return f"{self.kind}-{self.values}-{weights}-{size}-seed{self.seed}-{self.sample}"

    def make(self) -> AdditiveInstance:
        """The values do not depend on the weights, so that weights are compared like for like."""
        check_size(self.agents, self.items)
        random = np.random.default_rng([self.seed, self.agents, self.items, self.sample])
        size = (self.agents, self.items)
        if (table := self.table) is None:
            return build(
                self.kind,
                VALUES[self.values](random, size),
                self._weights(random),
                title=self.title,
            )
        if self.agents > len(table.agents) or self.items > len(table.items):
            raise InputError(
                f"The table has {len(table.agents):,} agents and {len(table.items):,} items, "
                f"too few for a sample of {self.agents:,} and {self.items:,}."
            )
        rows, columns = (
            random.choice(most, count, replace=False)
            for most, count in zip(table.scaled.shape, size, strict=True)
        )
        return build(
            self.kind,
            [
                [Fraction(v, table.scale) for v in row]
                for row in table.scaled[np.ix_(rows, columns)].tolist()
            ],
            [table.weights[row] for row in rows]
            if self.weights == "own"
            else self._weights(random),
            agents=[table.agents[row] for row in rows],
            items=[table.items[column] for column in columns],
            title=self.title,
        )

    def _weights(self, random: np.random.Generator) -> list[Fraction] | None:
        if self.skew is not None:
            return [self.skew**agent for agent in range(self.agents)]
        return random.integers(1, 11, self.agents).tolist() if self.weights == "random" else None
