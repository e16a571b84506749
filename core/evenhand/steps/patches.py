"""Differences between nested tuples, so that a trace stores changes and not copies."""

from typing import Any

import attrs


@attrs.frozen
class Patch:
    """The new length of a tuple, and its changed entries: each a value or a Patch in turn."""

    length: int
    entries: tuple[tuple[int, Any], ...]


def plain(value: Any) -> Any:
    """A copy made only of tuples, text, whole numbers and None, so any process can hold it."""
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    return value if value is None or type(value) in (str, int) else str(value)


def size(value: Any) -> int:
    return 1 + sum(map(size, value)) if isinstance(value, tuple) else 1


def difference(old: Any, new: Any) -> Any:
    if not (isinstance(old, tuple) and isinstance(new, tuple)):
        return plain(new)
    start = len(old) if new[: len(old)] == old else 0
    return Patch(
        len(new),
        tuple(
            (index, difference(old[index] if index < len(old) else None, new[index]))
            for index in range(start, len(new))
            if index >= len(old) or (old[index] is not new[index] and old[index] != new[index])
        ),
    )


def patched(old: Any, change: Any) -> Any:
    """Apply a difference. Touched tuples become lists, which later calls change in place."""
    if not isinstance(change, Patch):
        return change
    entries = old if isinstance(old, list) else list(old)
    del entries[change.length :]
    entries.extend([None] * (change.length - len(entries)))
    for index, entry in change.entries:
        entries[index] = patched(entries[index], entry)
    return entries
