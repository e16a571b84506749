"""Signs, in a finished instance, that its file may have meant something else."""

import re
from collections.abc import Iterator

from evenhand import Instance, exact_text

_WEIGHTY = re.compile(r"(?<![a-z])(weight|share|entitlement|stake|ownership)s?(?![a-z])", re.I)
_SIMPLE_DENOMINATOR = 30
_ROUNDED_DENOMINATOR = 10**4


def doubts(instance: Instance, has_weights: bool) -> Iterator[str]:
    for names, role in ((instance.items, "an item"), (instance.agents, "a person")):
        if not has_weights and (name := next(filter(_WEIGHTY.search, names), None)):
            yield (
                f"{name!r} was read as {role}, and the shares are equal. "
                "If it holds the shares, they should be the weights."
            )
    for values, names, role in (
        (instance.scaled, instance.agents, "a person"),
        (instance.scaled.T, instance.items, "an item"),
    ):
        large_enough = len(values) > 2 and (values[-1] > 0).sum() > 1
        if large_enough and (values[:-1].sum(axis=0) == values[-1]).all():
            yield f"{names[-1]!r} was read as {role}, but equals the sum of the others."
    for weight in instance.weights:
        simple = weight.limit_denominator(_SIMPLE_DENOMINATOR)
        near = 0 < abs(weight - simple) * weight.denominator <= 1 and simple.denominator > 1
        if near and weight.denominator >= _ROUNDED_DENOMINATOR:
            yield f"{exact_text(weight)} was read exactly. If it means {simple}, write that."
            break
