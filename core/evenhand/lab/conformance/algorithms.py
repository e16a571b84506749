"""What is asked of every algorithm."""

from collections.abc import Iterator, Sequence
from functools import partial

import attrs

from evenhand.engine import Result, execute, judge, parse_request, validate_request
from evenhand.errors import InputError, NotApplicableError
from evenhand.extending import Checker, Claim, DeclaredAlgorithm, Parameter, plugin_call, registry
from evenhand.lab.case import Case
from evenhand.lab.conformance import cases
from evenhand.lab.conformance.prober import Draw, Prober
from evenhand.lab.conformance.report import Report, Trial
from evenhand.lab.listing import allocations
from evenhand.model import Feature, allocation_as_shown, as_shown
from evenhand.steps import TableView

_SEARCH_SECONDS = 2.0
_RUN_CASES, _CLAIM_CASES = 300, 10_000
_MOST_LISTED = 300
_OPTIMAL = "Nothing is better than what it calls optimal"


def _run(algorithm: DeclaredAlgorithm, case: Case, trace: bool = False) -> Result:
    """The core itself refuses illegal moves, broken limits, wrong sums and unfinished work."""
    limit = None if algorithm.time_limit is None else min(algorithm.time_limit, _SEARCH_SECONDS)
    return execute(case.instance, algorithm, case.parameters, time_limit=limit, trace=trace)


def _runs_properly(algorithm: DeclaredAlgorithm, case: Case, said: set[bool]) -> str | None:
    """`said` gathers whether it called its division optimal."""
    first, second, traced = (_run(algorithm, case, trace) for trace in (False, False, True))
    said.add(first.optimal)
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
    return _runs_properly(algorithm, case, set())


def _keeps(algorithm: DeclaredAlgorithm, claim: Claim, case: Case) -> str | None:
    checked = _run(attrs.evolve(algorithm, claims=[claim]), case).claims
    if not checked or checked[0].kept is None:
        raise NotApplicableError
    return None if checked[0].kept else checked[0].verdict.text


def _meets(algorithm: DeclaredAlgorithm, request: str | Checker, case: Case) -> str | None:
    allocation = _run(algorithm, case).allocation
    verdict = judge(case.instance, allocation, *parse_request(request), _SEARCH_SECONDS)
    if verdict.holds is None:
        raise NotApplicableError
    return None if verdict.holds else verdict.text


def _is_best(algorithm: DeclaredAlgorithm, case: Case) -> str | None:
    instance, score = case.instance, algorithm.optimal_for
    assert score is not None
    if (len(instance.agents) + instance.leftovers) ** len(instance.item_of) > _MOST_LISTED:
        raise NotApplicableError
    if not (result := _run(algorithm, case)).optimal:
        raise NotApplicableError
    # As the algorithm is, its score is shown copies only if it has declared them.
    shown = as_shown(instance, algorithm.supports)
    own = allocation_as_shown(instance, result.allocation, algorithm.supports)
    with plugin_call(f"optimal_for of {algorithm.name}", passing=(NotApplicableError,)):
        reached, best = score(shown, own), max(allocations(shown), key=partial(score, shown))
        if score(shown, best) > reached:
            return (
                f"It calls {own.bundles} optimal, at {reached}, "
                f"but {best.bundles} scores {score(shown, best)}."
            )
    return None


def _mistyped_claims(algorithm: DeclaredAlgorithm) -> Iterator[Trial]:
    """No instance is to blame for these."""
    for claim in algorithm.claims:
        try:
            registry().notions.get(claim.notion)
        except InputError as error:
            yield Trial(f"Claim: {claim.name}", 0, str(error))


def check_algorithm(
    algorithm: DeclaredAlgorithm, extra: Sequence[str | Checker], prober: Prober
) -> Report:
    tried = [(r, registry().notions.get(parse_request(r)[0])) for r in extra]
    for request, notion in tried:
        shared = [kind for kind in algorithm.kinds if kind in notion.kinds]
        validate_request(request, (shared or algorithm.kinds)[0])
    if mistyped := tuple(_mistyped_claims(algorithm)):
        return Report(algorithm.name, True, mistyped)
    bare, every = attrs.evolve(algorithm, claims=[]), algorithm.parameters

    def drawn(features: frozenset[Feature], varied: Sequence[Parameter] = every) -> Draw:
        return lambda source: Case(
            cases.random_instance(
                source, prober.sizes.draw(source), algorithm.kinds, features & algorithm.supports
            ),
            cases.random_settings(source, varied),
        )

    # A claim that is only tried is meant for the defaults, but must not rest on luck.
    guarantees = [
        (
            f"Tried claim: {request if isinstance(request, str) else notion.name}",
            drawn(notion.supports - {"rules"}, list(filter(cases.is_seed, every))),
            partial(_meets, bare, request),
        )
        for request, notion in tried
    ]
    guarantees += [
        (f"Claim: {c.name} {c.condition}".strip(), drawn(c.features), partial(_keeps, algorithm, c))
        for c in algorithm.claims
    ]
    if algorithm.optimal_for is not None:
        guarantees.append(
            (_OPTIMAL, drawn(algorithm.supports - {"money"}), partial(_is_best, bare))
        )
    title, said_optimal = "Complete, legal and repeatable, with a trace that replays", set[bool]()
    runs = partial(_runs_properly, bare, said=said_optimal)
    trials = [
        prober.search(title, drawn(algorithm.supports), runs, _RUN_CASES, 0.25 if guarantees else 1)
    ]
    for place, guarantee in enumerate(guarantees if trials[0].fault is None else ()):
        trials.append(prober.search(*guarantee, _CLAIM_CASES, 1 / (len(guarantees) - place)))
    if True in said_optimal and algorithm.optimal_for is None:
        reason = "it sets run.optimal, but does not say what it is optimal_for"
        trials.append(Trial(_OPTIMAL, 0, why_untested=reason))
    edges = map(Case, cases.edge_cases(algorithm.kinds, algorithm.supports))
    trials.append(prober.each("Edge cases", edges, partial(_edge_case, algorithm)))
    return Report(algorithm.name, True, tuple(trials))
