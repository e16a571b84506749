"""What a file format plugin is given, and what it gives back."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

import attrs

from evenhand.extending.declarations import valid_name
from evenhand.model import Allocation, Feature, Instance, Kind, checked_features

Content = Literal["kind", "title", "allocation"] | Feature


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


@attrs.frozen
class Document:
    """The content of a file: an instance, and perhaps a division of it and the method used.

    A reader also reports its guesses as `notes`, the options that it `understood` the file with,
    and a workbook's `sheets`. Those three are not saved.
    """

    instance: Instance
    allocation: Allocation | None = None
    algorithm: str | None = attrs.field(default=None, kw_only=True)
    parameters: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    notes: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False)
    understood: ReadOptions = attrs.field(factory=ReadOptions, kw_only=True, eq=False)
    sheets: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False)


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
    """

    name: str = attrs.field(validator=valid_name)
    title: str = attrs.field(converter=str)
    suffixes: tuple[str, ...] = attrs.field(converter=_suffixes)
    read: Callable[[bytes, ReadOptions], Document] | None = attrs.field(default=None, kw_only=True)
    write: Callable[[Document], bytes] | None = attrs.field(default=None, kw_only=True)
    keeps: frozenset[Content] = attrs.field(default=(), converter=_contents, kw_only=True)
    supports: frozenset[Feature] = attrs.field(default=(), converter=checked_features, kw_only=True)
