"""Functions that the workers run for several screens. Nothing here may import Qt."""

from collections.abc import Sequence
from pathlib import Path

from evenhand.engine import judge
from evenhand.errors import EvenhandError, InputError
from evenhand.explaining import why_not
from evenhand.files import Reply, read_reply
from evenhand.model import Allocation, Instance, Verdict
from evenhand.wording import without_flags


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


def read_replies(paths: Sequence[Path]) -> tuple[list[Reply], list[str]]:
    """The replies among some files, and a remark on each other file."""
    replies, remarks = [], []
    for path in paths:
        try:
            if (reply := read_reply(path)) is None:
                raise InputError(f"{path.name} is not a reply, and was left out.")
            replies.append(reply)
        except InputError as error:
            remarks.append(without_flags(str(error)))
    return replies, remarks
