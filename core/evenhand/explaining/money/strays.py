"""Values so far from everyone else's that they may be slips."""

from collections.abc import Collection
from statistics import median

import numpy as np

from evenhand.model import Instance, appraised_values, money_of

_MOST_PEOPLE, _MOST_ITEMS, _MOST_TOLD = 30, 2000, 2
# A value is stray at this many times the usual one, if the gap is this part of everything.
_TIMES, _PART = 4, 10


def stray_values(instance: Instance, among: Collection[str] | None = None) -> list[str]:
    people, items = instance.scaled.shape
    if instance.kind != "goods" or people > _MOST_PEOPLE or items > _MOST_ITEMS:
        return []
    appraisals, shown, told = appraised_values(instance), money_of(instance).format, []
    whole = median(abs(instance.value(agent)) for agent in range(people))
    largest = np.argsort(-abs(instance.scaled).max(axis=0), kind="stable")[:_PART].tolist()
    for item in largest:
        name = instance.items[item]
        values = [instance.value(agent, [item]) for agent in range(people)]
        if name not in appraisals and people < 3:
            continue
        usual = appraisals.get(name, median(values))
        source = "it was appraised at" if name in appraisals else "the middle value is"
        for person, value in zip(instance.agents, values, strict=True):
            low, high = sorted((abs(value), abs(usual)))
            is_stray = low * _TIMES <= high and (high - low) * _PART > whole
            if (
                is_stray
                and (among is None or person in among)
                and (person, name) not in instance.forbidden
            ):
                told.append(
                    f"{person} values {name} at {shown(value)}, though {source} {shown(usual)}. "
                    "Check that this is meant."
                )
    return told[:_MOST_TOLD]
