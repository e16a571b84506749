"""How a plugin declares an algorithm or a fairness notion: as data, around one function."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import attrs

from evenhand.errors import InputError, PluginError
from evenhand.extending.parameters import Parameter
from evenhand.extending.protocols import Algorithm, Checker, Claim
from evenhand.model import (
    FEATURES,
    KINDS,
    Allocation,
    Feature,
    Instance,
    Kind,
    Verdict,
    checked_features,
)
from evenhand.steps import Run

API_VERSION = 2

_Declared = TypeVar("_Declared", "DeclaredAlgorithm", "DeclaredNotion")


def require_api(version: int) -> None:
    """Call at the top of a plugin, so that an older Evenhand refuses it with a clear reason."""
    if version > API_VERSION:
        raise PluginError(
            f"it needs plugin API {version}, and this Evenhand has {API_VERSION}. Upgrade Evenhand."
        )


def valid_name(_owner: object, _field: object, name: str) -> None:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]*", name):
        raise InputError(f"{name!r} cannot be a name; use letters, digits and hyphens")


def _kinds(kinds: Kind | Iterable[Kind]) -> tuple[Kind, ...]:
    given = {kinds} if isinstance(kinds, str) else set(kinds)
    if not given or not given <= set(KINDS):
        raise InputError(f"kinds must be 'goods', 'chores' or ('goods', 'chores'), not {kinds!r}")
    return tuple(kind for kind in KINDS if kind in given)


def _lines(pseudocode: str | Iterable[str]) -> tuple[str, ...]:
    if isinstance(pseudocode, str):
        return tuple(textwrap.dedent(pseudocode).strip().splitlines())
    return tuple(map(str, pseudocode))


def _claims(claims: Iterable[Claim | str | Checker]) -> tuple[Claim, ...]:
    listed = [claims] if isinstance(claims, str | Claim | Checker) else claims
    return tuple(claim if isinstance(claim, Claim) else Claim(claim) for claim in listed)


def _parameters(parameters: Iterable[Parameter]) -> tuple[Parameter, ...]:
    listed = tuple(parameters)
    if not all(type(parameter) is Parameter for parameter in listed):
        raise InputError("parameters must be a list of evenhand.Parameter")
    return listed


def _labels(label: str | Mapping[Kind, str]) -> Mapping[Kind, str]:
    return {kind: str(label if isinstance(label, str) else label.get(kind, "")) for kind in KINDS}


@attrs.frozen(kw_only=True, eq=False)
class _Declaration:
    name: str = attrs.field(validator=valid_name)
    title: str = attrs.field(converter=str)
    summary: str = attrs.field(converter=str)
    kinds: tuple[Kind, ...] = attrs.field(converter=_kinds)
    parameters: tuple[Parameter, ...] = attrs.field(converter=_parameters)
    citation: str = attrs.field(default="", converter=str)
    supports: frozenset[Feature] = attrs.field(default=(), converter=checked_features)


@attrs.frozen(kw_only=True, eq=False)
class DeclaredAlgorithm(_Declaration):
    function: Callable[..., object]
    pseudocode: tuple[str, ...] = attrs.field(converter=_lines)
    claims: tuple[Claim, ...] = attrs.field(converter=_claims)
    guarantee: str = attrs.field(default="", converter=str)
    declines: Callable[[Instance], str | None] | None = None
    supports_rules: bool = attrs.field(default=False, converter=bool)
    time_limit: float | None = attrs.field(default=None, converter=attrs.converters.optional(float))
    optimal_for: Callable[[Instance, Allocation], Any] | None = None

    def __attrs_post_init__(self) -> None:
        rules = self.supports_rules or "rules" in self.supports
        object.__setattr__(self, "supports_rules", rules)
        object.__setattr__(self, "supports", self.supports.union(["rules"] * rules))

    def divide(self, run: Run, /, **parameters: Any) -> None:
        self.function(run, **parameters)


@attrs.frozen(kw_only=True, eq=False)
class DeclaredNotion(_Declaration):
    function: Callable[..., Verdict]
    label: Mapping[Kind, str] = attrs.field(default="", converter=_labels)
    slow: bool = attrs.field(default=False, converter=bool)
    listed_with: frozenset[Feature] = attrs.field(default=(), converter=checked_features)

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "supports", self.supports | {"rules"})

    def check(self, instance: Instance, allocation: Allocation, /, **parameters: Any) -> Verdict:
        return self.function(instance, allocation, **parameters)


def _described(name: str, title: str, summary: str, function: object) -> dict[str, Any]:
    first_paragraph = (inspect.getdoc(function) or "").split("\n\n")[0]
    return {
        "name": name,
        "title": title or name.replace("-", " ").replace("_", " ").capitalize(),
        "summary": summary or " ".join(first_paragraph.split()),
        "function": function,
    }


def algorithm(
    name: str,
    *,
    title: str = "",
    summary: str = "",
    citation: str = "",
    kinds: Kind | Sequence[Kind] = KINDS,
    parameters: Sequence[Parameter] = (),
    pseudocode: str | Sequence[str] = (),
    claims: Sequence[Claim | str | Checker] = (),
    guarantee: str = "",
    declines: Callable[[Instance], str | None] | None = None,
    supports: Feature | Iterable[Feature] = (),
    supports_rules: bool = False,
    time_limit: float | None = None,
    optimal_for: Callable[[Instance, Allocation], Any] | None = None,
) -> Callable[[Callable[..., None]], Algorithm]:
    """Declare `function(run, **parameters)` as an Algorithm.

    `summary` defaults to the docstring's first paragraph. `guarantee` puts the claims in plain
    words. `declines` returns the reason when an instance does not suit. A `time_limit` in seconds
    makes it a search, which should return its best so far once `run.should_stop()`.
    `supports` names the features, such as "money", that it can be shown. `optimal_for` gives
    the score that no allocation exceeds once it sets `run.optimal`, for `plugin check` to test.
    """
    valid_name(None, None, name)
    return lambda function: DeclaredAlgorithm(
        **_described(name, title, summary, function),
        citation=citation,
        kinds=kinds,
        parameters=parameters,
        pseudocode=pseudocode,
        claims=claims,
        guarantee=guarantee,
        declines=declines,
        supports=supports,
        supports_rules=supports_rules,
        time_limit=time_limit,
        optimal_for=optimal_for,
    )


def notion(
    name: str,
    *,
    title: str = "",
    summary: str = "",
    citation: str = "",
    kinds: Kind | Sequence[Kind] = KINDS,
    parameters: Sequence[Parameter] = (),
    label: str | Mapping[Kind, str] = "",
    slow: bool = False,
    listed_with: Feature | Iterable[Feature] = (),
    supports: Feature | Iterable[Feature] = (),
) -> Callable[[Callable[..., Verdict]], Checker]:
    """Declare `function(instance, allocation, **parameters)` as a Checker.

    `label` is its abbreviation, or one for each kind. A `slow` notion runs only when asked for,
    is also passed `time_limit`, and answers `Verdict(None)` when that runs out. One that is
    `listed_with` some features stays out of the app's lists on an instance with none of them.
    """
    valid_name(None, None, name)
    return lambda function: DeclaredNotion(
        **_described(name, title, summary, function),
        citation=citation,
        kinds=kinds,
        parameters=parameters,
        label=label,
        slow=slow,
        listed_with=listed_with,
        supports=supports,
    )


def _names_a_feature(supports: object) -> bool:
    listed = supports if isinstance(supports, list | tuple | set | frozenset) else [supports]
    return any(isinstance(entry, str) and entry in FEATURES for entry in listed)


def _adapt(given: object, declared: type[_Declared], protocol: type, method: str) -> _Declared:
    """Any object that meets a protocol, validated and with the extras' defaults filled in."""
    if isinstance(given, declared):
        return given
    if not isinstance(given, protocol):
        raise PluginError(f"{given!r} is not an evenhand.{protocol.__name__}.")
    names = (field.name for field in attrs.fields(declared) if field.name != "function")
    found = {name: getattr(given, name) for name in names if hasattr(given, name)}
    if not _names_a_feature(found.get("supports")):
        # An older plugin may have a member of this name that means something else.
        found.pop("supports", None)
    return declared(function=getattr(given, method), **found)


def as_algorithm(given: object) -> DeclaredAlgorithm:
    return _adapt(given, DeclaredAlgorithm, Algorithm, "divide")


def as_notion(given: object) -> DeclaredNotion:
    return _adapt(given, DeclaredNotion, Checker, "check")
