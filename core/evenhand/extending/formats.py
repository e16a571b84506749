"""What a file format plugin is given, and what it gives back."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, Literal, Self

import attrs

from evenhand.errors import InputError
from evenhand.extending.declarations import valid_name
from evenhand.model import Allocation, Feature, Instance, Kind, checked_features

Content = Literal["kind", "title", "allocation", "details"] | Feature
_FIRST_OPTIONS = ("decimal", "sheet", "encoding", "header", "names", "scores")


@attrs.frozen(kw_only=True)
class ReadOptions:
    """What the caller has settled about a file. None leaves the matter to the reader."""

    kind: Kind | None = None
    transpose: bool | None = None
    decimal: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    header: bool | None = None
    names: bool | None = None
    scores: tuple[Any, ...] | None = None
    # True if the numbers are sums of money, which may be negative.
    money: bool | None = None
    # The role of a table's column or row, by its heading, or as "column C" or "row 7".
    columns: Mapping[str, str] | None = attrs.field(default=None, hash=False)
    ranks: bool | None = None
    # What each answer is worth: a number, or "forbidden".
    scale: Mapping[str, Any] | None = attrs.field(default=None, hash=False)
    # Who takes part, for a list of items that has nobody yet.
    people: tuple[str, ...] | None = None


class Doubt(str):
    """A note that a person should answer. Each of the `answers` has the options that it sets."""

    answers: Mapping[str, Mapping[str, Any]]

    def __new__(cls, text: str, answers: Mapping[str, Mapping[str, Any]] | None = None) -> Self:
        doubt = super().__new__(cls, text)
        doubt.answers = dict(answers or {})
        return doubt

    def refusal(self) -> InputError:
        """For when nothing can be read until it is answered."""
        error = InputError(str(self))
        error.answers = self.answers
        return error


@attrs.frozen(kw_only=True)
class Description:
    """How a table was read, to be shown and corrected. It covers the start of a large one.

    `columns` and `rows` have the roles by the keys that `ReadOptions.columns` takes. `scale` has
    None for an answer of unknown worth. `summary` is empty for a plain table. `appraised` lists
    the (person, item) cells that were empty where an appraised value could stand in.
    """

    headings: Sequence[str]
    cells: Sequence[Sequence[str]]
    columns: Mapping[str, str]
    rows: Mapping[str, str]
    scale: Mapping[str, str | None]
    summary: str
    lacks_people: bool
    appraised: Sequence[tuple[int, int]] = ()
    # What stands above the table, if it reads like a title.
    title: str = ""


@attrs.frozen
class Document:
    """The content of a file: an instance, and perhaps a division of it and the method used.

    A reader also reports its guesses as `notes`, the options that it `understood` the file with,
    a workbook's `sheets`, and a table's `description`. Those are not saved.
    """

    instance: Instance
    allocation: Allocation | None = None
    algorithm: str | None = attrs.field(default=None, kw_only=True)
    parameters: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    # The seed of the lots that were drawn for the order of the people.
    lots: int | None = attrs.field(default=None, kw_only=True)
    notes: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False)
    understood: ReadOptions = attrs.field(factory=ReadOptions, kw_only=True, eq=False)
    sheets: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False)
    description: Description | None = attrs.field(default=None, kw_only=True, eq=False)


def _suffixes(suffixes: Iterable[str]) -> tuple[str, ...]:
    listed = [suffixes] if isinstance(suffixes, str) else suffixes
    return tuple("." + suffix.lower().lstrip(".") for suffix in listed)


def _contents(contents: Iterable[Content]) -> frozenset[Content]:
    return frozenset(contents)


@attrs.frozen(eq=False)
class FileFormat:
    """A file format, chosen by suffix. It reads and writes bytes; the core handles the disk.

    `keeps` lists what `write` stores beyond names, weights and values, so that the core can say
    what a file leaves out. It is shown rules, and the features that it keeps or `supports`.
    `heeds` lists the options that `read` looks at, so that the core can warn of any other.
    """

    name: str = attrs.field(validator=valid_name)
    title: str = attrs.field(converter=str)
    suffixes: tuple[str, ...] = attrs.field(converter=_suffixes)
    read: Callable[[bytes, ReadOptions], Document] | None = attrs.field(default=None, kw_only=True)
    write: Callable[[Document], bytes] | None = attrs.field(default=None, kw_only=True)
    keeps: frozenset[Content] = attrs.field(default=(), converter=_contents, kw_only=True)
    supports: frozenset[Feature] = attrs.field(default=(), converter=checked_features, kw_only=True)
    heeds: Collection[str] = attrs.field(default=_FIRST_OPTIONS, kw_only=True)
