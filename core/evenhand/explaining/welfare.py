"""Rough figures for comparing divisions. They are for reading, never for verdicts."""

import math
from collections.abc import Sequence

import attrs

from evenhand.model import Instance

_MOST = 1e9


@attrs.frozen
class Welfare:
    """Over the parts of their own totals that people get, or bear.

    `total` is their sum, and `nash` their geometric mean, weighted by share. `worst` is the part
    of the worst off, as a multiple of their share.
    """

    total: float
    nash: float
    worst: float


def summed_up(instance: Instance, parts: Sequence[float | None]) -> Welfare | None:
    """People who value nothing are left out. None if that is everyone."""
    weights = instance.scaled_weights
    counted = [
        (part, weight) for part, weight in zip(parts, weights, strict=True) if part is not None
    ]
    if not counted:
        return None
    whole, present = sum(weights), sum(weight for _, weight in counted)
    multiples = (min(part / max(weight / whole, 1e-300), _MOST) for part, weight in counted)
    return Welfare(
        sum(part for part, _ in counted),
        math.prod(part ** (weight / present) for part, weight in counted),
        (min if instance.kind == "goods" else max)(multiples),
    )
