"""Algorithm 1 of the paper: WEFX for two agents with weights 1 : W."""

import heapq
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from evenhand import BarsView, Instance, PilesView, Question, Run, algorithm, format_number
from evenhand_plugins.algorithms._conditions import needs_two_people
from evenhand_plugins.citations import ENTITLEMENTS
from evenhand_plugins.turns import take_favourite

_MOST_DRAWN = 60


def _declines(instance: Instance) -> str | None:
    if reason := needs_two_people(instance):
        return reason
    light, heavy = sorted(instance.scaled_weights)
    if light != 1:
        return f"One share must be a whole multiple of the other, and these are {light} : {heavy}."
    return None


@algorithm(
    "cut-and-choose",
    citation=f"{ENTITLEMENTS}, Algorithm 1",
    kinds="goods",
    pseudocode="""
        the shares are 1 : W; the heavier person cuts, and the lighter chooses
        if there are at most W goods:
            the chooser takes their most valued good
        otherwise, start W + 1 empty piles, and for each good, the cutter's best first:
            the cutter puts it on the pile that they value least
        the chooser takes the pile that they value most
        the cutter takes the rest
    """,
    claims=["wefx"],
    guarantee="Any envy ends without one item, whichever item (WEFX).",
    declines=_declines,
)
def cut_and_choose(run: Run) -> None:
    """For two people with shares 1 : W. One deals W + 1 piles, and the other chooses one.

    Takes O(m log m) time, however large W is.
    """
    names, weights = run.instance.agents, run.instance.scaled_weights
    chooser, cutter = (0, 1) if weights[0] == 1 else (1, 0)
    ratio = weights[cutter]
    run.show(W=ratio, cutter=names[cutter], chooser=names[chooser])
    run.note(
        1, f"The shares are 1 : {ratio}, so {names[cutter]} cuts and {names[chooser]} chooses."
    )
    if len(run.items) <= ratio:
        run.note(2, f"There are too few goods for {ratio + 1} piles.")
        take_favourite(run, chooser, line=3)
    else:
        piles = _deal(run, cutter, ratio + 1)
        worths = [run.instance.value(chooser, pile) for pile in piles]
        best = worths.index(max(worths))
        _show_piles(run, chooser, piles, worths, [])
        run.note(6, f"{names[chooser]} looks at the piles by their own values.")
        _show_piles(run, chooser, piles, worths, [best])
        run.move(
            dict.fromkeys(piles[best], chooser),
            6,
            f"{names[chooser]} takes pile {best + 1}, worth {format_number(worths[best])} to them; "
            "no pile is worth more.",
            _which_pile(f"Which pile does {names[chooser]} take?", worths, worths[best]),
        )
    run.move(dict.fromkeys(run.pool, cutter), 7, f"{names[cutter]} takes the rest.")


def _deal(run: Run, cutter: int, count: int) -> list[list[int]]:
    instance = run.instance
    values = instance.scaled[cutter].tolist()
    piles: list[list[int]] = [[] for _ in range(count)]
    worths = [Fraction(0)] * count
    poorest_first = [(0, pile) for pile in range(count)]
    _show_piles(run, cutter, piles, worths, [])
    run.note(4, f"{instance.agents[cutter]} lays out {count} empty piles.")
    for item in np.argsort(-instance.scaled[cutter], kind="stable").tolist():
        worth, pile = poorest_first[0]
        heapq.heapreplace(poorest_first, (worth + values[item], pile))
        piles[pile].append(item)
        if run.recording:
            before, value = worths[pile], instance.value(cutter, [item])
            prompt = f"Which pile does {instance.items[item]} ({format_number(value)}) go on?"
            question = _which_pile(prompt, worths, before)
            worths[pile] += value
            _show_piles(run, cutter, piles, worths, [pile])
            run.note(
                5,
                f"{instance.items[item]} ({format_number(value)}) goes on pile {pile + 1}, "
                f"the poorest at {format_number(before)}.",
                question,
            )
    return piles


def _which_pile(prompt: str, worths: Sequence[Fraction], wanted: Fraction) -> Question | None:
    if len(worths) > _MOST_DRAWN:
        return None
    right = [pile for pile, worth in enumerate(worths) if worth == wanted]
    return Question(prompt, choices=[f"Pile {n + 1}" for n in range(len(worths))], right=right)


def _show_piles(
    run: Run, viewer: int, piles: list[list[int]], worths: Sequence[Fraction], marked: list[int]
) -> None:
    if run.recording:
        instance = run.instance
        labels = [f"Pile {n}: {format_number(worth)}" for n, worth in enumerate(worths, 1)]
        named = [map(instance.items.__getitem__, pile) for pile in piles]
        title = f"The piles, as {instance.agents[viewer]} values them"
        run.show(piles=PilesView(title, labels, named, marked))
        if len(instance.items) <= _MOST_DRAWN:
            sized = [
                [(instance.items[i], instance.value(viewer, [i])) for i in pile] for pile in piles
            ]
            names, notes = (f"Pile {n + 1}" for n in range(len(piles))), map(format_number, worths)
            run.show(heights=BarsView(title, names, sized, marked, notes, upright=True))
