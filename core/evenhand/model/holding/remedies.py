"""Refusing quotas that cannot be met, with only such ways out as were tried and found to work."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import attrs

from evenhand.errors import InfeasibleError
from evenhand.model.holding.completion import Completion, find_completion
from evenhand.model.holding.shortfalls import check_counts
from evenhand.model.instance import AdditiveInstance, once_for_each_instance
from evenhand.model.protocols import Array, Instance
from evenhand.model.quota import Quota, split_quotas, with_general
from evenhand.wording import join_names

_MOST_VALUES = 200_000
_MOST_QUOTAS_TRIED = 8
_MOST_OFFERED = 3


@contextmanager
def with_ways_out(instance: Instance) -> Iterator[None]:
    try:
        yield
    except InfeasibleError as error:
        tried = isinstance(instance, AdditiveInstance) and instance.scaled.size <= _MOST_VALUES
        ways = list(islice(_ways_out(instance), _MOST_OFFERED)) if tried else []
        advice = (
            f"To mend that, {', or '.join(ways)}." if ways else "Several limits need loosening."
        )
        raise InfeasibleError(f"{error} {advice if tried else 'Loosen a limit.'}") from None


def _ways_out(instance: Any) -> Iterator[str]:
    def works(**changes: Any) -> bool:
        try:
            check_counts(changed := attrs.evolve(instance, **changes))
            return find_completion(changed) is not None
        except InfeasibleError:
            return False

    def first(counts: range, quota: Callable[[int], Quota]) -> int | None:
        def fits(count: int) -> bool:
            return works(quotas=with_general(instance.quotas, quota(count)))

        if not counts or not fits(counts[-1]):
            return None
        return counts[0] if fits(counts[0]) else counts[bisect_left(counts, True, key=fits)]

    general, others = split_quotas(instance.quotas)
    if instance.kind == "goods" and not instance.leftovers and works(leftovers=True):
        yield "let items be left over (--leftovers)"
    each = -(-general.least * len(instance.agents) // max(1, len(instance.items)))
    if each > min(instance.copies, default=each):
        more = partial(works, stock=tuple(max(each, count) for count in instance.copies))
        have = f"have {'at least ' * (max(instance.copies) > each)}{each:,} of each item"
        if more():
            yield f"{have} (--copies {each})"
        elif instance.kind == "goods" and more(leftovers=True):
            yield f"{have} with some left over (--copies {each} --leftovers)"
    highs = range(0) if general.most is None else range(general.most + 1, sum(instance.copies) + 1)
    if (most := first(highs, lambda count: attrs.evolve(general, most=count))) is not None:
        yield f"let everyone get up to {most:,} (--most {most})"
    lows = range(min(general.least - 1, sum(instance.copies)), -1, -1)
    if (least := first(lows, lambda count: attrs.evolve(general, least=count))) is not None:
        yield f"let people get as few as {least:,} (--least {least})"
    if instance.one_copy_each and works(one_copy_each=False):
        yield "let people have two of the same"
    for quota in others[:_MOST_QUOTAS_TRIED]:
        if works(quotas=tuple(each for each in instance.quotas if each is not quota)):
            whom = f" for {join_names(quota.agents, 3)}" if quota.agents else ""
            what = f" on {join_names(quota.items, 3)}" if quota.items else ""
            yield f"drop the limit{whom}{what}"
    if instance.forbidden and works(forbidden=()):
        yield "lift the bans"
    if instance.pins and works(pins=()):
        yield "take back the promises"
    if len(others) > 1 and works(quotas=with_general((), general)):
        yield "drop the limits on particular people and items"


@once_for_each_instance
def first_completion(instance: Instance) -> Completion | None:
    """Raises InfeasibleError if there is none. None if crossing quotas are too hard to settle."""
    with with_ways_out(instance):
        return find_completion(instance)


def some_division(instance: Instance) -> Array | None:
    """`counts[agent, item]` that keep the rules and quotas. Raises InfeasibleError if none can."""
    found = first_completion(instance)
    return None if found is None else found.network.counts.copy()
