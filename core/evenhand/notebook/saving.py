"""Saving from Python."""

import os
import warnings
from pathlib import Path

from evenhand.engine import Result
from evenhand.errors import EvenhandWarning, InputError
from evenhand.explaining import REPORT_SUFFIXES, Catalogue, Outcome, judged, report_html
from evenhand.extending import Document
from evenhand.files import all_formats, write_atomically, write_file
from evenhand.model import Allocation, AllocationLike, Instance, allocate, as_instance


def save(
    instance: Instance | Result,
    path: str | os.PathLike[str],
    allocation: AllocationLike | Result | None = None,
) -> None:
    """Write an instance, and perhaps its division, in the format that the suffix names.

    A Result stands for its instance and its division. An .html file is the report. Whatever a
    format cannot hold is named in an EvenhandWarning.
    """
    if isinstance(instance, Result):
        allocation = instance if allocation is None else allocation
        instance = instance.instance
    result = None
    if isinstance(allocation, Result):
        result, allocation = allocation, allocation.allocation
    instance, name = as_instance(instance), Path(path).name.lower()
    division = None if allocation is None else allocate(instance, allocation)
    own = result if result and as_instance(result.instance) == instance else None
    is_claimed = any(each.write and name.endswith(each.suffixes) for each in all_formats())
    if not (is_claimed or name.endswith(REPORT_SUFFIXES)):
        known = [*(s for each in all_formats() if each.write for s in each.suffixes), ".html"]
        raise InputError(
            f"Evenhand cannot write {Path(path).name}. It can write {', '.join(known)}."
        )
    if is_claimed:
        for note in write_file(_document(instance, division, own), Path(path)):
            warnings.warn(note, EvenhandWarning, stacklevel=2)
    elif division is None:
        raise InputError("A report needs a division. Give a result, or an allocation too.")
    else:
        write_atomically(Path(path), report_html(judged(instance, division, own)).encode())


def _document(instance: Instance, division: Allocation | None, result: Result | None) -> Document:
    if result is None or division is None:
        return Document(instance, division)
    return Outcome(instance, division, {}, Catalogue(), result).to_document()
