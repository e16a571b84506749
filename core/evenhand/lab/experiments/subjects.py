"""The instances of an experiment: from families, from samples of a table, or the caller's own."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any, overload

import attrs

from evenhand.errors import InputError
from evenhand.extending import Parameter
from evenhand.files import VALUES, WEIGHTS, Recipe
from evenhand.model import KINDS, AdditiveInstance, Instance, Kind, terms_of
from evenhand.wording import quoted

FACTORS = ("kind", "values", "weights", "skew", "agents", "items")
_MOST_INSTANCES = 2_000_000


@attrs.frozen
class Given:
    """An instance that the caller made. Its title has a digest, so no other passes for it."""

    title: str
    instance: AdditiveInstance

    def make(self) -> AdditiveInstance:
        return self.instance


Subject = Recipe | Given


def factors_of(subject: Subject) -> tuple[str, str, str, float | str, int, int]:
    if isinstance(subject, Given):
        instance = subject.instance
        return instance.kind, "", "", "", len(instance.agents), len(instance.items)
    skew = float(subject.skew) if subject.skew else ""
    return subject.kind, subject.values, subject.weights, skew, subject.agents, subject.items


def _digest(instance: AdditiveInstance) -> str:
    parts = instance.kind, instance.scaled.tolist(), instance.scale, instance.weights
    return hashlib.sha256(repr((parts, terms_of(instance))).encode()).hexdigest()[:8]


class Family(Sequence[Instance]):
    """Instances that are made as they are asked for."""

    def __init__(self, recipes: list[Recipe]) -> None:
        self.recipes = recipes

    def __len__(self) -> int:
        return len(self.recipes)

    @overload
    def __getitem__(self, place: int | str) -> Instance: ...

    @overload
    def __getitem__(self, place: slice) -> "Family": ...

    def __getitem__(self, place: int | str | slice) -> "Instance | Family":
        if isinstance(place, str):
            return {recipe.title: recipe for recipe in self.recipes}[place].make()
        return (
            Family(self.recipes[place]) if isinstance(place, slice) else self.recipes[place].make()
        )

    def __add__(self, other: "Family") -> "Family":
        return Family(self.recipes + other.recipes)

    def __repr__(self) -> str:
        return f"<{len(self):,} instances>"


def _levels(given: Any, parameter: Parameter) -> list[Any]:
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not (levels := list(dict.fromkeys(map(parameter.convert, listed)))):
        raise InputError(f"Give at least one choice of {parameter.name}.")
    return levels


def instances(
    agents: int | Iterable[int | str],
    items: int | Iterable[int | str],
    samples: int = 100,
    *,
    values: str | Iterable[str] | Instance = "uniform",
    weights: str | Iterable[str] | None = None,
    skew: Any = None,
    kind: Kind | None = None,
    seed: int = 0,
) -> Family:
    """`samples` seeded instances for each combination of the choices, as a sequence.

    `values` are uniform, correlated, identical, binary, two-valued or same-ranking, or an instance
    to take samples of. `weights` are equal, random or skewed, or a sample's own.
    With skewed weights, each agent's is `skew` times the one before: 2 by default.
    """
    table = values if isinstance(values, AdditiveInstance) else None
    if kind not in (None, *KINDS):
        raise InputError(f"The kind must be goods or chores, not {quoted(kind)}.")
    if table is not None and table.features:
        raise InputError(
            f"Only a plain table can be sampled, and this has {', '.join(sorted(table.features))}."
        )
    usual = "skewed" if skew is not None else "own" if table else "equal"
    known = Parameter("weights", usual, choices=(*WEIGHTS, *["own"] * bool(table)))
    shapes = _levels(usual if weights is None else weights, known)
    if skew is not None and "skewed" not in shapes:
        raise InputError("A skew is for skewed weights, so name those too.")
    skews = _levels(2 if skew is None else skew, Parameter("skew", Fraction(2), minimum=1))
    (count,) = _levels(samples, Parameter("samples", 1, minimum=1))
    (seed,) = _levels(seed, Parameter("seed", 0, minimum=0))
    cells = list(
        product(
            [f"table{_digest(table)}"]
            if table
            else _levels(values, Parameter("values", "uniform", choices=tuple(VALUES))),
            [
                (shape, each)
                for shape in shapes
                for each in (skews if shape == "skewed" else [None])
            ],
            _levels(agents, Parameter("agents", 1, minimum=1)),
            _levels(items, Parameter("items", 1, minimum=1)),
        )
    )
    if len(cells) * count > _MOST_INSTANCES:
        raise InputError(
            f"That is {len(cells) * count:,} instances. The most is {_MOST_INSTANCES:,}."
        )
    kind = kind or (table.kind if table else "goods")
    recipes = [
        Recipe(kind, family, shape, ratio, people, things, seed, sample, table)
        for family, (shape, ratio), people, things in cells
        for sample in range(1, count + 1)
    ]
    # What cannot be made is refused now, and not in the middle of a long run.
    for recipe in recipes[::count]:
        recipe.make()
    return Family(recipes)


def subjects_of(given: Iterable[Instance]) -> list[Subject]:
    if isinstance(given, Family):
        return list({recipe.title: recipe for recipe in given.recipes}.values())
    if not isinstance(given, Iterable):
        raise InputError(
            "An experiment needs a list of instances, such as evenhand.instances gives."
        )
    return list(_given(given))


def _given(given: Iterable[Instance]) -> Iterator[Given]:
    for number, instance in enumerate(given, 1):
        if not isinstance(instance, AdditiveInstance):
            raise InputError(f"Instance {number} is not one that goods, chores or load made.")
        words = [str(number), *instance.title.split(), _digest(instance)]
        yield Given("-".join(words), instance)
