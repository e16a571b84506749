"""Typed parameters, from which the command line and the app build their forms."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import attrs

from evenhand.errors import InputError
from evenhand.model import exact_text, to_exact
from evenhand.wording import join_names, quoted

Setting = bool | int | Fraction | str

# These are keywords of `solve` and `check` themselves.
_RESERVED = {"instance", "allocation", "algorithm", "notion", "time_limit", "trace", "progress"}
_LONGEST = 10**8
_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _default(value: Any) -> Setting:
    return value if isinstance(value, bool | int | str) else to_exact(value)


def _bound(value: Any) -> Fraction | None:
    return None if value is None else to_exact(value)


def _choices(choices: Sequence[str]) -> tuple[str, ...]:
    return tuple(map(str, choices))


@attrs.frozen
class Parameter:
    """An option of an algorithm or notion. Its default sets its type.

    A bool is a switch, an int a whole number, a Fraction or float an exact number, and a str is
    text, or one of `choices`.
    """

    name: str
    default: Setting = attrs.field(converter=_default)
    help: str = attrs.field(default="", converter=str)
    minimum: Fraction | None = attrs.field(default=None, converter=_bound, kw_only=True)
    maximum: Fraction | None = attrs.field(default=None, converter=_bound, kw_only=True)
    choices: tuple[str, ...] = attrs.field(default=(), converter=_choices, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if not self.name.isidentifier() or self.name in _RESERVED:
            raise InputError(f"{self.name!r} cannot be the name of a parameter")
        self.convert(self.default)

    def convert(self, given: object) -> Setting:
        """The typed value of what a caller gave, which may be text."""
        try:
            return self._convert(given)
        except InputError as error:
            raise InputError(f"Parameter {self.name}: {error}.") from None

    def _convert(self, given: object) -> Setting:
        if isinstance(self.default, bool):
            if str(given).lower() not in _SWITCH:
                raise InputError(f"{quoted(given)} is not true or false")
            return _SWITCH[str(given).lower()]
        if isinstance(self.default, str):
            if self.choices and given not in self.choices:
                raise InputError(f"{quoted(given)} is not one of {', '.join(self.choices)}")
            return str(given)
        number = to_exact(given)
        if self.minimum is not None and number < self.minimum:
            raise InputError(f"it must be at least {exact_text(self.minimum)}")
        if self.maximum is not None and number > self.maximum:
            raise InputError(f"it must be at most {exact_text(self.maximum)}")
        if isinstance(self.default, Fraction):
            return number
        if number.denominator != 1:
            raise InputError(f"{quoted(given)} is not a whole number")
        return int(number)


def settle(owner: str, declared: Sequence[Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every declared parameter's value: the one given, or its default."""
    names = [parameter.name for parameter in declared]
    for name in given:
        if name not in names:
            known = f"It takes {join_names(names)}." if names else "It takes none."
            raise InputError(f"{owner} has no parameter {quoted(name)}. {known}")
    return {p.name: p.convert(given[p.name]) if p.name in given else p.default for p in declared}


def parse_assignments(assignments: Sequence[str]) -> dict[str, str]:
    """KEY=VALUE texts as a mapping."""
    for text in assignments:
        if "=" not in text:
            raise InputError(f"Write a parameter as KEY=VALUE, not {quoted(text)}.")
    return {text.partition("=")[0].strip(): text.partition("=")[2] for text in assignments}


def checked_time_limit(seconds: object) -> float:
    if type(seconds) is float and 0 <= seconds <= _LONGEST:
        return seconds
    try:
        exact = to_exact(seconds)
    except InputError as error:
        raise InputError(f"The time limit: {error}.") from None
    if exact < 0:
        raise InputError("The time limit must be 0 seconds or more.")
    return float(min(exact, Fraction(_LONGEST)))
