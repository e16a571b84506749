"""Spreading a fixed number of points."""

from collections.abc import Sequence

BUDGET = 1000


def scale_to_budget(points: Sequence[int]) -> list[int]:
    """The same proportions, adding up to the budget; spare points go to the largest remainders."""
    parts = list(points) if any(points) else [1] * len(points)
    shares = [divmod(part * BUDGET, sum(parts)) for part in parts]
    scaled = [whole for whole, _ in shares]
    by_remainder = sorted(range(len(parts)), key=lambda index: -shares[index][1])
    for index in by_remainder[: BUDGET - sum(scaled)]:
        scaled[index] += 1
    return scaled
