"""Algorithm 2 of the paper: α-WEFX for two agents with any weights."""

from fractions import Fraction
from itertools import accumulate

import numpy as np

from evenhand import (
    BarsView,
    Claim,
    Instance,
    Question,
    Run,
    SequenceView,
    TableView,
    algorithm,
    format_factor,
    format_number,
    join_names,
)
from evenhand_plugins.algorithms._conditions import needs_two_people
from evenhand_plugins.arithmetic import times
from evenhand_plugins.bundles import BundleTable, Trim
from evenhand_plugins.citations import ENTITLEMENTS

_MOST_DRAWN = 60
_TITLE = "S, best first"


def _share(instance: Instance, agent: int) -> Fraction:
    return instance.weights[agent] / sum(instance.weights)


def _alpha_cubed(instance: Instance) -> Fraction:
    """α = w / (2·∛m) is irrational, but its cube can be compared exactly."""
    larger = max(_share(instance, 0), _share(instance, 1))
    return larger**3 / (8 * max(1, len(instance.items)))


@algorithm(
    "moving-knife",
    citation=f"{ENTITLEMENTS}, Algorithm 2",
    kinds="goods",
    pseudocode="""
        if someone values nothing, the other takes everything; stop
        scale each person's values, and the two weights, to total 1
        S is the goods that A values at least as highly as B does
        if A values S below A's weight, swap A and B and rebuild S
        sort S by A's values; k is where their sum passes A's weight, or else the end of S
        case I: A gets the first good; stop if that is α-WEFX
        case II: A gets the first k − 1; stop if that is α-WEFX
        case III: A gets the first k; stop if that is α-WEFX
        case IV: B gets only their favourite of the first k
    """,
    claims=[
        Claim(
            "wefx",
            condition="with a factor of at least w / (2·∛m)",
            met=lambda run, verdict: (verdict.factor or 0) ** 3 >= _alpha_cubed(run.instance),
        )
    ],
    guarantee="Only a weak bound on envy: a WEFX factor of w / (2·∛m), w being the larger share.",
    declines=needs_two_people,
)
def moving_knife(run: Run) -> None:
    """For two people. A knife moves along one person's best goods, and four cuts are tried.

    Takes O(m log m) time.
    """
    instance, names = run.instance, run.instance.agents
    for idle in (1, 0):
        if instance.value(idle) == 0:
            text = f"{names[idle]} values nothing, so {names[1 - idle]} takes everything."
            run.move(dict.fromkeys(run.items, 1 - idle), 1, text)
            return
    run.show(α=f"≈{float(_alpha_cubed(instance)) ** (1 / 3):.4f}")
    run.note(2, "Values and weights are read as parts of a whole from here on.")
    first, second = 0, 1
    goods = _starting_set(run, first)
    if instance.value(first, goods) < _share(instance, first) * instance.value(first):
        run.note(4, f"That is below {names[first]}'s weight, so the roles are swapped.")
        first, second = second, first
        goods = _starting_set(run, first)
    k = _move_knife(run, first, goods)
    favourite = max(sorted(goods[:k]), key=lambda item: instance.scaled[second, item])
    all_but_favourite = [item for item in run.items if item != favourite]
    outcomes: list[tuple[str, str, str]] = []
    for line, case, bundle in (
        (6, "I", goods[:1]),
        (7, "II", goods[: k - 1]),
        (8, "III", goods[:k]),
        (9, "IV", all_but_favourite),
    ):
        owners = np.full(len(run.items), second)
        owners[bundle] = first
        factor = BundleTable(instance, owners).grade(Trim.LEAST)
        passes = factor**3 >= _alpha_cubed(instance)
        outcomes.append((case, format_factor(factor), "passes" if passes else "fails"))
        columns = ("Case", "WEFX factor", "Against α")
        run.show(cases=TableView("The four cases", columns, outcomes, [len(outcomes) - 1]))
        _show_knife(run, first, goods, bundle, None if case == "IV" else len(bundle))
        run.move(
            dict(enumerate(owners.tolist())),
            line,
            f"Case {case} {outcomes[-1][2]}: with {len(bundle)} of the goods for {names[first]}, "
            f"the factor is {format_factor(factor)}, {'at least' if passes else 'below'} α.",
            Question(
                f"Case {case} gives {names[first]} "
                f"{join_names([instance.items[i] for i in bundle], 5)}. Is that α-WEFX?",
                choices=["Yes", "No"],
                right=[not passes],
            )
            if run.recording
            else None,
        )
        if passes:
            return


def _starting_set(run: Run, agent: int) -> list[int]:
    instance = run.instance
    mine, theirs = instance.scaled[agent], instance.scaled[1 - agent]
    keener = np.flatnonzero(times(mine, int(theirs.sum())) >= times(theirs, int(mine.sum())))
    goods: list[int] = keener[np.argsort(-mine[keener], kind="stable")].tolist()
    part, share = instance.value(agent, goods) / instance.value(agent), _share(instance, agent)
    run.show(A=instance.agents[agent], B=instance.agents[1 - agent])
    _show_knife(run, agent, goods, [], None)
    run.note(
        3,
        f"{instance.agents[agent]} values S at {format_number(part, share)}, "
        f"against a weight of {format_number(share, part)}.",
    )
    return goods


def _move_knife(run: Run, agent: int, goods: list[int]) -> int:
    """k: the count of goods at which their sum passes the agent's weight, or all of them."""
    values, share = run.instance.scaled[agent], _share(run.instance, agent)
    total = int(values.sum())
    labels = _labels(run, agent, goods)
    for k, worth in enumerate(accumulate(values[goods].tolist()), 1):
        passed = worth * share.denominator > total * share.numerator
        if run.recording:
            part = Fraction(worth, total)
            run.show(k=k, knife=SequenceView(_TITLE, labels, [k - 1], cut=k))
            _show_bar(run, agent, goods, k)
            name = run.instance.items[goods[k - 1]]
            run.note(
                5,
                f"At k = {k} the sum is {format_number(part, share)}, "
                f"{'past' if passed else 'not past'} the weight {format_number(share, part)}."
                + " But S ends here, so this is k."
                * (k == len(goods) and not passed),
                Question(
                    f"Does {name} take the knife past the weight?",
                    choices=["Yes", "No"],
                    right=[not passed],
                ),
            )
        if passed:
            return k
    return len(goods)


def _labels(run: Run, agent: int, goods: list[int]) -> tuple[str, ...]:
    if not run.recording:
        return ()
    instance, total = run.instance, run.instance.value(agent)
    return tuple(
        f"{instance.items[item]} ({format_number(instance.value(agent, [item]) / total)})"
        for item in goods
    )


def _show_knife(run: Run, agent: int, goods: list[int], bundle: list[int], cut: int | None) -> None:
    if run.recording:
        held = set(bundle)
        marked = [position for position, item in enumerate(goods) if item in held]
        run.show(knife=SequenceView(_TITLE, _labels(run, agent, goods), marked, cut))
        _show_bar(run, agent, goods, cut if bundle else 0)


def _show_bar(run: Run, agent: int, goods: list[int], cut: int | None) -> None:
    instance = run.instance
    if len(instance.items) <= _MOST_DRAWN:
        total, share = instance.value(agent), _share(instance, agent)
        parts = [(instance.items[item], instance.value(agent, [item]) / total) for item in goods]
        knife = None if cut is None else sum(size for _, size in parts[:cut])
        weight = [(f"weight {format_number(share)}", share)]
        run.show(bar=BarsView(_TITLE, [instance.agents[agent]], [parts], (), [""], weight, knife))
