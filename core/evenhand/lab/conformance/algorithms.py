"""What is asked of every algorithm."""

from collections.abc import Sequence
from functools import partial

import attrs

from evenhand.engine import Result, execute, judge, parse_request, validate_request
from evenhand.errors import NotApplicableError
from evenhand.extending import Claim, DeclaredAlgorithm, registry
from evenhand.lab.conformance import cases
from evenhand.lab.conformance.prober import Draw, Prober
from evenhand.lab.conformance.report import Case, Report
from evenhand.model import Feature
from evenhand.steps import TableView

_SEARCH_SECONDS = 2.0
_RUN_CASES, _CLAIM_CASES = 300, 10_000


def _run(algorithm: DeclaredAlgorithm, case: Case, trace: bool = False) -> Result:
    """The core itself refuses illegal moves, broken limits, wrong sums and unfinished work."""
    limit = None if algorithm.time_limit is None else min(algorithm.time_limit, _SEARCH_SECONDS)
    return execute(case.instance, algorithm, case.parameters, time_limit=limit, trace=trace)


def _runs_properly(algorithm: DeclaredAlgorithm, case: Case) -> str | None:
    first, second, traced = (_run(algorithm, case, trace) for trace in (False, False, True))
    trace = traced.trace
    assert trace is not None
    if not any(result.stopped for result in (first, second, traced)):
        if first.allocation != second.allocation:
            return "Two runs gave different divisions. Take a seed, and do not rely on set order."
        if traced.allocation != first.allocation:
            return "Recording the steps changed the division."
    if trace.allocation_after(len(trace.steps)) != traced.allocation:
        return "The steps do not replay to the division."
    for count, step in enumerate(trace.steps, 1):
        if step.question is not None and step.question.choices:
            right, places = set(step.question.right), set(range(len(step.question.choices)))
            if not right or not right <= places:
                return f"Step {count} asks a question, and none of its choices is the right one."
        elif step.question is not None:
            table = trace.state_after(count).views.get(step.question.table)
            if not isinstance(table, TableView) or not table.marked:
                return (
                    f"Step {count} asks about {step.question.table}, which is not a marked table."
                )
    return None


def _edge_case(algorithm: DeclaredAlgorithm, case: Case) -> str | None:
    for claim in _run(algorithm, case).broken_claims:
        return f"Its claim of {claim.notion} fails. {claim.verdict.text}"
    return _runs_properly(algorithm, case)


def _keeps(algorithm: DeclaredAlgorithm, claim: Claim, case: Case) -> str | None:
    checked = _run(attrs.evolve(algorithm, claims=[claim]), case).claims
    if not checked or checked[0].kept is None:
        raise NotApplicableError
    return None if checked[0].kept else checked[0].verdict.text


def _meets(algorithm: DeclaredAlgorithm, request: str, case: Case) -> str | None:
    allocation = _run(algorithm, case).allocation
    verdict = judge(case.instance, allocation, *parse_request(request), _SEARCH_SECONDS)
    if verdict.holds is None:
        raise NotApplicableError
    return None if verdict.holds else verdict.text


def check_algorithm(algorithm: DeclaredAlgorithm, extra: Sequence[str], prober: Prober) -> Report:
    for request in extra:
        shared = [
            k
            for k in algorithm.kinds
            if k in registry().notions.get(parse_request(request)[0]).kinds
        ]
        validate_request(request, (shared or algorithm.kinds)[0])
    bare = attrs.evolve(algorithm, claims=[])

    def drawn(features: frozenset[Feature], vary: bool = True) -> Draw:
        return lambda source: Case(
            cases.random_instance(source, algorithm.kinds, features & algorithm.supports),
            cases.random_settings(source, algorithm.parameters if vary else ()),
        )

    def judged_by(request: str) -> frozenset[Feature]:
        return registry().notions.get(parse_request(request)[0]).supports - {"rules"}

    guarantees = [
        (f"Tried claim: {r}", drawn(judged_by(r), vary=False), partial(_meets, bare, r))
        for r in extra
    ]
    guarantees += [
        (
            f"Claim: {c.notion} {c.condition}".strip(),
            drawn(c.features),
            partial(_keeps, algorithm, c),
        )
        for c in algorithm.claims
    ]
    title = "Complete, legal and repeatable, with a trace that replays"
    share = 0.25 if guarantees else 1
    trials = [
        prober.search(
            title, drawn(algorithm.supports), partial(_runs_properly, bare), _RUN_CASES, share
        )
    ]
    for place, guarantee in enumerate(guarantees if trials[0].fault is None else ()):
        trials.append(prober.search(*guarantee, _CLAIM_CASES, 1 / (len(guarantees) - place)))
    edges = map(Case, cases.edge_cases(algorithm.kinds, algorithm.supports))
    trials.append(prober.each("Edge cases", edges, partial(_edge_case, algorithm)))
    return Report(algorithm.name, True, tuple(trials))
