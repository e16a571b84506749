"""How the public objects show themselves: in a notebook, in print, and as a DataFrame.

The notebook room, above this one, says what each holds.
"""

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
    raise NotImplementedError


class Shown:
    __slots__ = ()

    def _repr_html_(self) -> str:
        return display_of(self).html()

    def __str__(self) -> str:
        return display_of(self).text()

    def to_frame(self) -> "DataFrame":
        """As a pandas DataFrame."""
        return display_of(self).frame()
