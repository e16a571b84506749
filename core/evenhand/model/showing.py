"""How the public objects show themselves: in a notebook, in print, and as a DataFrame.

The notebook room, above this one, says what each holds.
"""

import importlib
import sys
from functools import singledispatch
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from pandas import DataFrame


class Display(Protocol):
    def html(self) -> str: ...

    def text(self) -> str: ...

    def frame(self) -> "DataFrame": ...


@singledispatch
def display_of(shown: object) -> Display:
    # A program that has only unpickled an object has not loaded that room yet.
    if "evenhand.notebook" in sys.modules:
        raise TypeError(f"{type(shown).__name__} has no display")
    importlib.import_module("evenhand.notebook")
    return display_of(shown)


class Shown:
    __slots__ = ()

    def _repr_html_(self) -> str:
        return display_of(self).html()

    def __str__(self) -> str:
        return display_of(self).text()

    def to_frame(self) -> "DataFrame":
        """As a pandas DataFrame."""
        return display_of(self).frame()
