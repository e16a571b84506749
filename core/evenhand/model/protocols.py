"""The Instance and Allocation protocols, which everything else is written against.

Inside a plugin, agents and items are positions (0, 1, ...). Names are for people.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, runtime_checkable

from numpy.typing import NDArray

from evenhand.model.money import Money
from evenhand.model.quota import Quota

Kind: TypeAlias = Literal["goods", "chores"]
Array: TypeAlias = NDArray[Any]
KINDS: tuple[Kind, ...] = ("goods", "chores")
Feature: TypeAlias = Literal["rules", "money", "copies", "quotas", "leftovers"]
POOL = -1
SOLD = -2


@runtime_checkable
class Instance(Protocol):
    """Agents with weights, items, and what each item is worth (or costs) to each agent."""

    @property
    def kind(self) -> Kind: ...

    @property
    def title(self) -> str: ...

    @property
    def agents(self) -> tuple[str, ...]: ...

    @property
    def items(self) -> tuple[str, ...]: ...

    @property
    def weights(self) -> tuple[Fraction, ...]: ...

    @property
    def values(self) -> tuple[tuple[Fraction, ...], ...]:
        """`values[agent][item]`, built on first use. On large tables, use `scaled`."""

    @property
    def scaled(self) -> Array:
        """The values times `scale`, as whole numbers.

        The dtype is int64 when every row's sum, signs aside, is below 2**62, and object otherwise.
        """

    @property
    def scale(self) -> int: ...

    @property
    def scaled_weights(self) -> tuple[int, ...]:
        """The smallest whole numbers in the ratio of the weights."""

    @property
    def forbidden(self) -> tuple[tuple[str, str], ...]:
        """(agent name, item name) pairs."""

    @property
    def pinned(self) -> Mapping[str, str]:
        """Item name to agent name."""

    @property
    def has_rules(self) -> bool: ...

    @property
    def allowed(self) -> Array:
        """`allowed[agent, item]`: whether the rules let the agent have the item."""

    def value(self, agent: int, items: Iterable[int] | None = None) -> Fraction:
        """What some items, or by default all copies of all, are worth to an agent."""

    # Hidden from isinstance, which a program's own instance must still pass without them.
    if TYPE_CHECKING:

        @property
        def features(self) -> frozenset[Feature]:
            """What it has beyond a plain table."""

        @property
        def money(self) -> Money | None: ...

        @property
        def copies(self) -> tuple[int, ...]:
            """How many there are of each item."""

        @property
        def item_of(self) -> Array:
            """The item of each copy. The copies are numbered item by item, as `owners` has them."""

        @property
        def quotas(self) -> tuple[Quota, ...]: ...

        @property
        def one_copy_each(self) -> bool: ...

        @property
        def leftovers(self) -> bool: ...

        @property
        def details(self) -> Mapping[str, Mapping[str, str]]:
            """`details[heading][item name]`: text for people to read."""

        def to_frame(self) -> Any:
            """The values as a pandas DataFrame, with a row for each agent."""


@runtime_checkable
class Allocation(Protocol):
    """Who has what."""

    @property
    def owners(self) -> Array:
        """For each item, or each copy of one: an agent, -1 for the pool, or -2 if sold."""

    @property
    def bundles(self) -> Mapping[str, list[str]]:
        """Agent name to item names, for every agent, in the instance's order."""

    def bundle(self, agent: int) -> tuple[int, ...]:
        """The items that an agent holds."""

    if TYPE_CHECKING:

        def __hash__(self) -> int: ...

        @property
        def payments(self) -> Mapping[str, Fraction]:
            """What each agent receives, by name. It is negative for one who pays."""

        @property
        def sold(self) -> list[str]: ...

        @property
        def left_over(self) -> list[str]: ...

        @property
        def counts(self) -> Array:
            """`counts[agent, item]`: how many copies the agent holds."""

        def to_frame(self) -> Any:
            """A pandas DataFrame with a row for each item that an agent holds."""
