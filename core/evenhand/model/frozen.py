"""Keeping arrays unchangeable, in this process and across a pickle."""

from typing import Any

import attrs

from evenhand.model.protocols import Array


def read_only(array: Array) -> Array:
    """A view that cannot be made writable again, as the array itself could be."""
    array.setflags(write=False)
    return array.view()


def rebuild(self: Any) -> tuple[type, tuple[Any, ...]]:
    """Pickle through the constructor, so that arrays come back read-only and caches stay home."""
    return type(self), tuple(getattr(self, field.name) for field in attrs.fields(type(self)))
