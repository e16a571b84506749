"""Replacing a ratio by a small one that whole numbers up to a bound cannot tell from it."""

from fractions import Fraction


def least_ratio_reaching(target: Fraction, bound: int, strict: bool) -> tuple[int, int]:
    """The least p/q with p, q ≤ bound that is at least the target, or above it if `strict`.

    For a, b ≤ bound, a/b reaches the target exactly when a·q ≥ b·p. So weights such as
    1 : 10^9 cost a solver no precision. (1, 0) means that no such ratio is large enough.
    """
    if target == 0 and not strict:
        return 0, 1
    top, bottom = target.numerator, target.denominator
    low, high = (0, 1), (1, 0)
    # A descent of the Stern-Brocot tree, taking each run of equal turns in one stride.
    while max(low[0] + high[0], low[1] + high[1]) <= bound:
        below = top * low[1] - bottom * low[0]
        above = bottom * high[0] - top * high[1]
        if above > below or (above == below and not strict):
            most = (above - strict) // below if below else bound
            high = _stride(high, low, most, bound)
        else:
            most = (below - (not strict)) // above if above else bound
            low = _stride(low, high, most, bound)
    return high


def _stride(
    start: tuple[int, int], step: tuple[int, int], most: int, bound: int
) -> tuple[int, int]:
    count = min([most, *((bound - at) // by for at, by in zip(start, step, strict=True) if by)])
    return start[0] + count * step[0], start[1] + count * step[1]
