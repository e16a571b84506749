"""Asking a fairness notion for its verdict."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

import attrs

from evenhand.errors import InputError, NotApplicableError, PluginError
from evenhand.extending import (
    Checker,
    checked_time_limit,
    parse_assignments,
    plugin_call,
    registry,
    settle,
)
from evenhand.model import (
    Allocation,
    AllocationLike,
    Assignment,
    Feature,
    Instance,
    Kind,
    Verdict,
    allocate,
    allocation_as_shown,
    as_instance,
    as_shown,
    fold_verdict,
    is_capped,
    undivided,
    unsupported,
)

# The envy notions that every result reports, strongest first.
DEFAULT_NOTIONS = ("wef", "wefx", "wef1")
QUOTA_NOTIONS = ("fwef", "fwef1")
SLOW_TIME_LIMIT = 5.0
_PATIENCE = 10.0
_Plugin = TypeVar("_Plugin")


def check(
    instance: Instance,
    allocation: AllocationLike,
    notion: str | Checker,
    *,
    time_limit: float | None = None,
    **parameters: Any,
) -> Verdict:
    """Judge an allocation, or a plain `{agent: [items]}` mapping of every item, by one notion.

    An Allocation may be partial, as those of a trace are. A slow notion answers "unknown" to
    that, and after `time_limit` seconds, 5 by default.
    """
    instance = as_instance(instance)
    allocation = allocate(instance, allocation, partial=isinstance(allocation, Assignment))
    if registry().notions.get(notion).slow and (left := undivided(instance, allocation.owners)):
        return Verdict(None, text=f"A slow notion needs a whole division, and nobody has {left}.")
    return judge(instance, allocation, notion, parameters, time_limit)


def default_notions(instance: Instance) -> tuple[str, ...]:
    """The notions reported unless others are asked for, in the order to show them."""
    if instance.money:
        return (*DEFAULT_NOTIONS, "wprop")
    if is_capped(instance):
        return (*QUOTA_NOTIONS, "no-waste", *DEFAULT_NOTIONS)
    return DEFAULT_NOTIONS


def why_not_judged(instance: Instance, supports: Collection[Feature]) -> str | None:
    lacking = unsupported(instance, supports)
    return lacking and f"It does not apply to a division with {lacking}."


def judge(
    instance: Instance,
    allocation: Allocation,
    notion: str | Checker,
    parameters: Mapping[str, Any],
    time_limit: float | None = None,
) -> Verdict:
    """As `check`, for an allocation that fits the instance but may be partial."""
    notions = registry().notions
    checker = notions.get(notion)
    settings = _settings(checker, instance.kind, parameters)
    if reason := why_not_judged(instance, checker.supports):
        raise NotApplicableError(f"{checker.name}: {reason}")
    seconds = SLOW_TIME_LIMIT if time_limit is None else checked_time_limit(time_limit)
    if checker.slow:
        settings["time_limit"] = seconds
    patience = notions.patience(checker, _PATIENCE + settings.get("time_limit", 0))
    supports = checker.supports
    shown = as_shown(instance, supports), allocation_as_shown(instance, allocation, supports)
    with plugin_call(f"The notion {checker.name}", patience, (InputError, NotApplicableError)):
        verdict = checker.check(*shown, **settings)
        if type(verdict) is not Verdict:
            raise PluginError(f"it returned {verdict!r:.60}, not an evenhand.Verdict.")
    verdict = fold_verdict(instance, verdict, supports)
    if verdict.text:
        return verdict
    outcome = {True: "holds", False: "does not hold", None: "is undecided"}[verdict.holds]
    return attrs.evolve(verdict, text=f"{checker.title} {outcome}.")


def _settings(checker: Checker, kind: Kind, parameters: Mapping[str, Any]) -> dict[str, Any]:
    if kind not in checker.kinds:
        raise NotApplicableError(f"{checker.name} judges {checker.kinds[0]}, not {kind}.")
    return settle(checker.name, checker.parameters, parameters)


def validate_request(request: str | Checker, kind: Kind) -> None:
    """Refuse a mistyped request now, and not after a long search."""
    name, parameters = parse_request(request)
    _settings(registry().notions.get(name), kind, parameters)


def parse_request(request: str | _Plugin) -> tuple[str | _Plugin, dict[str, str]]:
    """A plugin as the command line names it: `wefx`, or `wef-xy:x=1,y=0`. An object is itself."""
    if not isinstance(request, str):
        return request, {}
    name, _, settings = request.partition(":")
    return name, parse_assignments(settings.split(",") if settings else [])


def format_request(name: str, parameters: Mapping[str, Any]) -> str:
    settings = ",".join(f"{key}={value}" for key, value in parameters.items())
    return f"{name}:{settings}" if settings else name
