"""What the frozen classes share: read-only arrays, pickling, and finding names."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import attrs
import numpy as np

from evenhand.errors import InputError
from evenhand.model.protocols import Array

_Name = TypeVar("_Name")


def read_only(array: Array) -> Array:
    """A view that cannot be made writable again, as the array itself could be."""
    array.setflags(write=False)
    return array.view()


def rebuild(self: Any) -> tuple[type, tuple[Any, ...]]:
    """Pickle through the constructor, so that arrays come back read-only and caches stay home."""
    return type(self), tuple(getattr(self, field.name) for field in attrs.fields(type(self)))


def positions(names: Iterable[_Name]) -> dict[_Name, int]:
    return {name: position for position, name in enumerate(names)}


def items_of_copies(items: int, stock: tuple[int, ...]) -> Array:
    return read_only(np.repeat(np.arange(items), stock or 1))


def checked_text(text: object, place: str) -> str:
    try:
        return str(text).encode().decode()
    except UnicodeError:
        raise InputError(f"{place} is not valid Unicode text.") from None


def rekeyed(entries: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {names[old]: entry for old, entry in entries.items() if old in names}
