"""Running an algorithm, and checking its claims before anyone sees the result."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any

import attrs

from evenhand.engine.checking import format_request, judge
from evenhand.engine.interrupts import ctrl_c_sets
from evenhand.errors import CancelledError, InputError, NotApplicableError, PluginError
from evenhand.extending import (
    Algorithm,
    AlgorithmInfo,
    Claim,
    DeclaredAlgorithm,
    Source,
    checked_time_limit,
    describe_algorithm,
    plugin_call,
    registry,
    settle,
)
from evenhand.model import (
    Allocation,
    Instance,
    Shown,
    Verdict,
    as_instance,
    as_shown,
    broken_terms,
    fold,
    require_a_division,
    unbalanced,
    undivided,
    unsupported,
)
from evenhand.steps import Finding, Run, Trace, finish_trace

DEFAULT_ALGORITHM = "auto"
# A claim on a slow notion gets a quick look only; unsettled, it is reported as unconfirmed.
_SLOW_CLAIM_SECONDS = 0.2
_PATIENCE = 30.0
_GRACE = 3.0
_INTERIM_SECONDS = 0.4
_AN_OBJECT = Source("object", "an object")


@attrs.frozen
class CheckedClaim:
    """A claim that applied to a result. `kept` is None if a slow notion did not settle it."""

    notion: str
    kept: bool | None
    verdict: Verdict


@attrs.frozen(kw_only=True)
class Result(Shown):
    """A division. `optimal` is True only when a search proved that nothing is fairer.

    `stopped` says that the time limit or a cancellation ended the search.
    """

    instance: Instance
    allocation: Allocation
    algorithm: str
    parameters: Mapping[str, Any]
    optimal: bool
    stopped: bool
    findings: tuple[Finding, ...]
    claims: tuple[CheckedClaim, ...]
    seconds: float = attrs.field(eq=False)
    trace: Trace | None = attrs.field(repr=False)
    # True if it was run again with the people in reverse, and then divided differently.
    order_mattered: bool = attrs.field(default=False, eq=False, repr=False)
    # What an algorithm that is no loaded plugin says of itself. It holds none of its code.
    unloaded: AlgorithmInfo | None = attrs.field(default=None, eq=False, repr=False)

    @property
    def broken_claims(self) -> tuple[CheckedClaim, ...]:
        return tuple(claim for claim in self.claims if claim.kept is False)


def solve(
    instance: Instance,
    algorithm: str | Algorithm = DEFAULT_ALGORITHM,
    *,
    time_limit: float | None = None,
    trace: bool = False,
    progress: Callable[[str], None] | None = None,
    **parameters: Any,
) -> Result:
    """Divide an instance. Other keywords are the algorithm's parameters.

    A search gives its best so far after `time_limit` seconds, or on Ctrl-C. With `trace`, the
    result carries every step.
    """
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function that takes a line of text, such as print.")
    result = execute(
        as_instance(instance),
        algorithm,
        parameters,
        time_limit=time_limit,
        trace=trace,
        progress=progress,
    )
    return attrs.evolve(result, instance=instance)


def reason_to_decline(algorithm: DeclaredAlgorithm, instance: Instance) -> str | None:
    if instance.kind not in algorithm.kinds:
        return f"It divides {algorithm.kinds[0]}, not {instance.kind}."
    if lacking := unsupported(instance, algorithm.supports):
        return f"It cannot honour {lacking}."
    if algorithm.declines is None:
        return None
    shown = as_shown(instance, algorithm.supports)
    with _calling(algorithm, _GRACE):
        reason = algorithm.declines(shown)
        return str(reason) if reason else None


def _calling(algorithm: DeclaredAlgorithm, seconds: float) -> Any:
    patience = registry().algorithms.patience(algorithm, seconds)
    return plugin_call(f"The algorithm {algorithm.name}", patience, (NotApplicableError,))


def execute(
    instance: Instance,
    wanted: str | Algorithm,
    parameters: Mapping[str, Any],
    *,
    time_limit: float | None = None,
    trace: bool = False,
    progress: Callable[[str], None] | None = None,
    cancel: threading.Event | None = None,
    interim: Callable[[Allocation], None] | None = None,
) -> Result:
    """`interim` hears of the whole divisions that a search holds on its way."""
    algorithm = registry().algorithms.get(wanted)
    settings = settle(algorithm.name, algorithm.parameters, parameters)
    limit = algorithm.time_limit if time_limit is None else checked_time_limit(time_limit)
    if reason := reason_to_decline(algorithm, instance):
        raise NotApplicableError(f"{algorithm.name} does not apply. {reason}")
    cancel = cancel or threading.Event()
    started = time.monotonic()
    # Quotas that cannot be met are the input's fault, and not the algorithm's.
    require_a_division(instance)
    run = Run(
        as_shown(instance, algorithm.supports),
        settings,
        pseudocode=algorithm.pseudocode,
        trace=trace,
        time_limit=limit,
        limit_given=time_limit is not None,
        cancelled=cancel.is_set,
        progress=progress,
        adopted=interim and _sampled(instance, interim),
    )
    is_search = algorithm.time_limit is not None
    with (
        ctrl_c_sets(cancel) if is_search else nullcontext(),
        _calling(algorithm, _PATIENCE if limit is None else limit + _GRACE),
    ):
        returned = algorithm.function(run, **settings)
        if returned is not None:
            raise PluginError(
                f"it returned {returned!r:.60}; it should return nothing, and use run.give."
            )
        allocation = fold(instance, run.allocation)
        if (fault := _fault(instance, allocation)) and not cancel.is_set():
            raise PluginError(fault)
    if fault:
        raise CancelledError(f"{algorithm.name} was stopped before it had a division.")
    seconds, stopped = time.monotonic() - started, is_search and run.should_stop()
    checked = (
        _check_claim(algorithm, claim, run, instance, allocation) for claim in algorithm.claims
    )
    recorded, is_loaded = finish_trace(run), registry().algorithms.source_of(algorithm)
    return Result(
        instance=instance,
        allocation=allocation,
        algorithm=algorithm.name,
        parameters=settings,
        optimal=bool(run.optimal),
        stopped=stopped,
        findings=tuple(_folded(instance, finding) for finding in run.findings),
        claims=tuple(claim for claim in checked if claim is not None),
        seconds=seconds,
        trace=recorded and attrs.evolve(recorded, instance=instance),
        unloaded=None if is_loaded else describe_algorithm(algorithm, _AN_OBJECT),
    )


def _sampled(
    instance: Instance, tell: Callable[[Allocation], None]
) -> Callable[[Allocation], None]:
    due = 0.0

    def offer(held: Allocation) -> None:
        nonlocal due
        if time.monotonic() >= due and not _fault(instance, whole := fold(instance, held)):
            tell(whole)
            due = time.monotonic() + _INTERIM_SECONDS

    return offer


def _folded(instance: Instance, finding: Finding) -> Finding:
    return attrs.evolve(
        finding, alternative=finding.alternative and fold(instance, finding.alternative)
    )


def _fault(instance: Instance, allocation: Allocation) -> str | None:
    """What keeps an algorithm's allocation from being a division."""
    if left := undivided(instance, allocation.owners):
        return f"it gave {left} to nobody."
    if not instance.features:
        return None
    if problem := unbalanced(instance, allocation.owners, allocation.payments.values()):
        return f"its payments {problem}"
    broken = broken_terms(instance, allocation)
    return f"it broke the terms. {broken[0]}" if broken else None


def _check_claim(
    algorithm: DeclaredAlgorithm, claim: Claim, run: Run, instance: Instance, allocation: Allocation
) -> CheckedClaim | None:
    with _calling(algorithm, _GRACE):
        notion = registry().notions.get(claim.notion)
        if (
            instance.kind not in notion.kinds
            or unsupported(instance, claim.features & notion.supports)
            or (claim.when is not None and not claim.when(run))
        ):
            return None
        arguments = dict(claim.arguments(run)) if claim.arguments else {}
    try:
        verdict = judge(instance, allocation, notion, arguments, _SLOW_CLAIM_SECONDS)
    except InputError as error:
        raise PluginError(f"The algorithm {algorithm.name} has a faulty claim. {error}") from error
    kept = verdict.holds
    if claim.met is not None and kept is not None:
        with _calling(algorithm, _GRACE):
            kept = bool(claim.met(run, verdict))
    notions = registry().notions
    is_namesake = notion.name in notions.entries and notions.source_of(notion) is None
    name = f"its own {notion.name}" if is_namesake else notion.name
    return CheckedClaim(format_request(name, arguments), kept, verdict)
