"""Building instances from the shapes that callers have, refusing bad input by place."""

import warnings
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, Unpack

import numpy as np

from evenhand.errors import EvenhandWarning, InputError
from evenhand.model.frozen import checked_text, positions
from evenhand.model.instance import AdditiveInstance
from evenhand.model.limits import check_size
from evenhand.model.protocols import Array, Instance, Kind
from evenhand.model.scaling import scale_table, to_weight
from evenhand.model.terms import Terms, with_terms
from evenhand.wording import counted, quoted

Weights = Mapping[Any, Any] | Iterable[Any] | None


class Keywords(Terms, total=False):
    """The keywords of `goods` and `chores`."""

    agents: Iterable[Any] | None
    items: Iterable[Any] | None
    title: str


def goods(values: Any, weights: Weights = None, **keywords: Unpack[Keywords]) -> Instance:
    """An instance of goods.

    `values` is `{agent: {item: value}}`, rows of numbers, a NumPy array or a pandas DataFrame; a
    row is an agent. A good missing from an agent's mapping is worth 0. `weights` is a list or
    `{agent: weight}`, equal by default. `agents` and `items` name plain rows and columns, and
    reorder named ones. `forbidden` lists (agent, item) pairs, and `pinned` maps items to agents.
    `money` takes a `Money`, `copies` a count for each item or for all, and `quotas` a list of
    `Quota`. With `one_copy_each` nobody gets two alike; with `leftovers` goods may go to nobody.
    `details` is `{heading: {item: text}}`, for people to read.
    """
    return build("goods", values, weights, **keywords)


def chores(values: Any, weights: Weights = None, **keywords: Unpack[Keywords]) -> Instance:
    """An instance of chores. As `goods`, but values are costs and none may be missing."""
    return build("chores", values, weights, **keywords)


def build(
    kind: Kind,
    values: Any,
    weights: Weights = None,
    *,
    agents: Iterable[Any] | None = None,
    items: Iterable[Any] | None = None,
    title: str = "",
    **terms: Unpack[Terms],
) -> AdditiveInstance:
    rows, own_agents, own_items = _unpack(kind, values)
    if not len(rows):
        raise InputError("The table has no people. At least one is needed.")
    check_size(len(rows), len(rows[0]))
    if own_agents is not None and agents is not None:
        agents = list(agents)
        rows = [rows[position] for position in _order(own_agents, agents, "people")]
    if own_items is not None and items is not None:
        items = list(items)
        order = _order(own_items, items, "items")
        rows = [[row[position] for position in order] for row in rows]
    agent_names = checked_names(own_agents if agents is None else agents, len(rows), "Agent")
    for name, row in zip(agent_names, rows, strict=True):
        if len(row) != len(rows[0]):
            raise InputError(
                f"The row of {name} has {counted(len(row), 'value')}, "
                f"but the row of {agent_names[0]} has {len(rows[0])}."
            )
    item_names = checked_names(own_items if items is None else items, len(rows[0]), "Item")
    scaled, scale = scale_table(
        rows,
        lambda agent, item: f"The value of {item_names[item]} for {agent_names[agent]}",
        signed=terms.get("money") is not None,
    )
    instance = AdditiveInstance(
        kind,
        agent_names,
        item_names,
        checked_weights(weights, agent_names),
        scaled,
        scale,
        checked_text(title, "The title"),
    )
    return with_terms(instance, **terms) if terms else instance


def _order(own: Iterable[Any], wanted: list[Any], plural: str) -> list[int]:
    """Values that carry names are matched by them, since relabelling would change their meaning."""
    position = positions(map(str, own))
    if sorted(position) != sorted(map(str, wanted)):
        raise InputError(f"The values name their {plural}, and the list of {plural} differs.")
    return [position[str(name)] for name in wanted]


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


def _unpack(
    kind: Kind, values: Any
) -> tuple[Array | Sequence[Sequence[Any]], Iterable[Any] | None, Iterable[Any] | None]:
    """The rows, with the names of agents and items if the table carries them."""
    if hasattr(values, "columns") and hasattr(values, "index"):
        return _unpack_frame(values)
    if isinstance(values, np.ndarray):
        if values.ndim != 2:
            raise InputError(f"The array has {counted(values.ndim, 'dimension')}; it needs 2.")
        if np.ma.is_masked(values):
            raise InputError("The array has masked values. Fill them in first.")
        return np.asarray(values), None, None
    if not isinstance(values, Mapping) and not _is_list(values):
        raise InputError("The values must be a mapping, a list of rows or an array.")
    agents = list(values) if isinstance(values, Mapping) else None
    rows = list(values.values() if isinstance(values, Mapping) else values)
    check_size(len(rows), len(rows[0]) if rows and isinstance(rows[0], Mapping | list) else 0)
    if rows and all(isinstance(row, Mapping) for row in rows):
        items = list(dict.fromkeys(item for row in rows for item in row))
        check_size(len(rows), len(items))
        for name, row in zip(checked_names(agents, len(rows), "Agent"), rows, strict=True):
            if kind == "chores" and len(row) < len(items):
                missing = next(item for item in items if item not in row)
                raise InputError(f"{name} has no cost for {missing}, which would make it free.")
        return [[row.get(item, 0) for item in items] for row in rows], agents, items
    for position, row in enumerate(rows):
        if not _is_list(row):
            place = f"The row of {agents[position]}" if agents else f"Row {position + 1}"
            raise InputError(f"{place} is not a list of values.")
    return [row if isinstance(row, Sequence) else list(row) for row in rows], agents, None


def _unpack_frame(frame: Any) -> tuple[Array, list[Any] | None, list[Any] | None]:
    check_size(*frame.shape)
    # Mixed columns would otherwise be rounded to a common float type.
    rows = frame.to_numpy() if len(set(frame.dtypes)) == 1 else frame.astype(object).to_numpy()
    agents, items = (
        None if list(labels) == list(range(len(labels))) else list(labels)
        for labels in (frame.index, frame.columns)
    )
    for label in items or ():
        if str(label).lower() in ("weight", "weights", "share", "entitlement"):
            message = (
                f"The column {label!r} is read as an item. If it holds the weights, pop it first."
            )
            warnings.warn(message, EvenhandWarning, stacklevel=5)
    return rows, agents, items


def checked_names(names: Iterable[Any] | None, count: int, stem: str) -> tuple[str, ...]:
    if names is None:
        return tuple([f"{stem} {number}" for number in range(1, count + 1)])
    noun, plural = ("Person", "people") if stem == "Agent" else ("Item", "items")
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"The names of the {plural} must be a list.")
    seen: dict[str, int] = {}
    for number, given in enumerate(names, 1):
        name = checked_text(given, f"The name of {noun.lower()} {number}")
        if given is None or not name.strip():
            raise InputError(f"{noun} {number} has no name.")
        if seen.setdefault(name, number) != number:
            raise InputError(
                f"Two {plural} are named {quoted(name)} (numbers {seen[name]} and {number})."
            )
    if len(seen) != count:
        raise InputError(f"The table has {count} {plural}, but {counted(len(seen), 'name')}.")
    return tuple(seen)


def checked_weights(weights: Weights, agents: tuple[str, ...]) -> tuple[Fraction, ...]:
    if weights is None:
        return (Fraction(1),) * len(agents)
    series: Any = weights
    if hasattr(series, "to_dict") and list(series.keys()) != list(range(len(agents))):
        weights = series.to_dict()
    if isinstance(weights, Mapping):
        by_name = {str(name): weight for name, weight in weights.items()}
        if strangers := sorted(by_name.keys() - set(agents)):
            raise InputError(f"There is a weight for {strangers[0]}, who is not in the table.")
        if missing := [agent for agent in agents if agent not in by_name]:
            raise InputError(f"There is no weight for {missing[0]}.")
        weights = [by_name[agent] for agent in agents]
    if weights is None or not _is_list(weights):
        raise InputError("The weights must be a list, or a mapping from names to weights.")
    given = list(weights)
    if len(given) != len(agents):
        raise InputError(
            f"The table has {counted(len(agents), 'person', 'people')}, "
            f"but {counted(len(given), 'weight')}."
        )
    exact = []
    for agent, weight in zip(agents, given, strict=True):
        try:
            exact.append(to_weight(weight))
        except InputError as error:
            raise InputError(f"The weight of {agent}: {error}.") from None
    return tuple(exact)
