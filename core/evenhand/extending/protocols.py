"""The Algorithm and Checker protocols, which plugins meet, and the claims that they make."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

import attrs

from evenhand.errors import InputError
from evenhand.extending.parameters import Parameter
from evenhand.model import Allocation, Feature, Instance, Kind, Verdict, checked_features
from evenhand.steps import Run


class Declared(Protocol):
    """What algorithms and fairness notions both say about themselves."""

    @property
    def name(self) -> str: ...

    @property
    def title(self) -> str: ...

    @property
    def summary(self) -> str: ...

    @property
    def kinds(self) -> Sequence[Kind]: ...

    @property
    def parameters(self) -> Sequence[Parameter]: ...


@runtime_checkable
class Checker(Declared, Protocol):
    """A fairness notion. `evenhand.notion` makes one from a function, and lists the extras."""

    def check(self, instance: Instance, allocation: Allocation, /, **parameters: Any) -> Verdict:
        """Judge an allocation, which is partial while a trace is being stepped through."""


def _is_a_notion(_claim: object, _field: object, given: Any) -> None:
    if not isinstance(given, str | Checker):
        raise InputError(
            f"A claim needs a notion's name, or what @evenhand.notion makes, not {given!r:.60}."
        )


@attrs.frozen
class Claim:
    """A guarantee: a notion, by name or as an object, holds. The core checks it on every result.

    Each callable takes the finished run. `when` narrows the claim, and `condition` says so in
    words. `arguments` gives the notion's parameters. `met` replaces "holds" with a test of the
    verdict, such as a bound on its factor. A claim lapses on an instance with a feature that
    it is not made `under`; `with_rules` is short for under="rules".
    """

    notion: str | Checker = attrs.field(validator=_is_a_notion)
    when: Callable[[Run], bool] | None = attrs.field(default=None, kw_only=True)
    condition: str = attrs.field(default="", converter=str, kw_only=True)
    arguments: Callable[[Run], Mapping[str, Any]] | None = attrs.field(default=None, kw_only=True)
    met: Callable[[Run, Verdict], bool] | None = attrs.field(default=None, kw_only=True)
    with_rules: bool = attrs.field(default=False, kw_only=True)
    under: frozenset[Feature] = attrs.field(default=(), converter=checked_features, kw_only=True)

    @property
    def name(self) -> str:
        return self.notion if isinstance(self.notion, str) else self.notion.name

    @property
    def features(self) -> frozenset[Feature]:
        return self.under.union(["rules"] * self.with_rules)


@runtime_checkable
class Algorithm(Declared, Protocol):
    """A way to divide. `evenhand.algorithm` makes one from a function, and lists the extras."""

    @property
    def pseudocode(self) -> Sequence[str]: ...

    @property
    def claims(self) -> Sequence[Claim]: ...

    def divide(self, run: Run, /, **parameters: Any) -> None:
        """Hand out every item through `run`."""
