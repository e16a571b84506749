"""What a fairness notion says about an allocation."""

import math
from fractions import Fraction
from typing import Any

import attrs
import numpy as np

from evenhand.model.allocation import Assignment
from evenhand.model.exact import json_number
from evenhand.model.protocols import Allocation
from evenhand.model.showing import Shown


def _optional_exact(number: Fraction | int | None) -> Fraction | None:
    if number is None or (
        type(number) is Fraction and type(number.numerator) is type(number.denominator) is int
    ):
        return number
    if not isinstance(number, Fraction | int | np.integer):
        raise TypeError(f"{number!r} is not exact; use a Fraction or an int")
    return Fraction(int(number.numerator), int(number.denominator))


def _factor(number: Any) -> Fraction | float | None:
    return (
        math.inf if type(number) is not Fraction and number == math.inf else _optional_exact(number)
    )


def _answer(holds: object) -> bool | None:
    if holds is not None and not isinstance(holds, bool | np.bool_):
        raise TypeError(f"holds must be True, False or None, not {holds!r}")
    return None if holds is None else bool(holds)


_NAME = attrs.validators.optional(attrs.validators.instance_of(str))


@attrs.frozen
class Witness:
    """Why a notion fails, by name: who is wronged, against whom, and the item set aside.

    `left` is the agent's own side of the inequality and `right` the side it is held against.
    `allocation` is a division that shows the failure, where the notion compares divisions.
    With money, `amount` is what the agent would have to be given.
    """

    agent: str | None = attrs.field(default=None, validator=_NAME)
    other: str | None = attrs.field(default=None, validator=_NAME)
    item: str | None = attrs.field(default=None, validator=_NAME)
    left: Fraction | None = attrs.field(default=None, converter=_optional_exact)
    right: Fraction | None = attrs.field(default=None, converter=_optional_exact)
    allocation: Allocation | None = attrs.field(
        default=None, validator=attrs.validators.optional(attrs.validators.instance_of(Assignment))
    )
    amount: Fraction | None = attrs.field(default=None, converter=_optional_exact, kw_only=True)

    def to_json(self) -> dict[str, Any]:
        return {
            "agent": self.agent,
            "other": self.other,
            "item": self.item,
            "left": json_number(self.left),
            "right": json_number(self.right),
            "amount": json_number(self.amount),
            "bundles": None if self.allocation is None else self.allocation.bundles,
        }


@attrs.frozen
class Verdict(Shown):
    """Whether a notion holds (None: unknown), its exact factor if it has one, and why."""

    holds: bool | None = attrs.field(converter=_answer)
    factor: Fraction | float | None = attrs.field(default=None, converter=_factor)
    witness: Witness | None = attrs.field(
        default=None, validator=attrs.validators.optional(attrs.validators.instance_of(Witness))
    )
    text: str = attrs.field(default="", converter=str)

    def __bool__(self) -> bool:
        """True only when the notion is known to hold, so `if verdict:` never overclaims."""
        return self.holds is True

    def to_json(self) -> dict[str, Any]:
        return {
            "holds": self.holds,
            "factor": json_number(self.factor),
            "witness": None if self.witness is None else self.witness.to_json(),
            "text": self.text,
        }
