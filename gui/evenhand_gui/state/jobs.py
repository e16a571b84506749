"""Functions that the workers run for several screens. Nothing here may import Qt."""

from collections.abc import Sequence

from evenhand.engine import judge
from evenhand.errors import EvenhandError
from evenhand.explaining import why_not
from evenhand.model import Allocation, Instance, Verdict


def failed_verdict(error: EvenhandError) -> Verdict:
    return Verdict(None, text=str(error))


def judge_many(
    instance: Instance,
    allocation: Allocation,
    notions: Sequence[str],
    time_limit: float | None = None,
) -> dict[str, Verdict]:
    verdicts = {}
    for notion in notions:
        try:
            verdicts[notion] = judge(instance, allocation, notion, {}, time_limit)
        except EvenhandError as error:
            verdicts[notion] = failed_verdict(error)
    return verdicts


def reasons_against(instance: Instance, algorithms: Sequence[str]) -> dict[str, str | None]:
    return {name: why_not(instance, name) for name in algorithms}
