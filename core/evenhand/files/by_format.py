"""Loading and saving through the format plugins."""

import os
import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, Unpack

import attrs

from evenhand.errors import EvenhandWarning, InputError, PluginError
from evenhand.extending import Content, Document, FileFormat, ReadOptions, plugin_call, registry
from evenhand.files.disk import read_bytes, write_atomically
from evenhand.files.document import DOCUMENT_FORMAT
from evenhand.files.overriding import amend_document, override
from evenhand.model import (
    FEATURES,
    KINDS,
    AdditiveInstance,
    Feature,
    Instance,
    Kind,
    Terms,
    Weights,
    allocation_as_shown,
    as_shown,
    without,
)
from evenhand.wording import quoted

_PATIENCE = 60.0
_TERMS: dict[Feature, str] = {
    "money": "the terms for money (cash, limits and sale prices)",
    "copies": "copies, except as separate items",
    "quotas": "the quotas",
    "leftovers": "that goods may be left over",
}


def load(
    path: str | os.PathLike[str],
    *,
    weights: Weights = None,
    kind: Kind | None = None,
    transpose: bool | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    names: bool | None = None,
    scores: Sequence[Any] | None = None,
    columns: Mapping[str, str] | None = None,
    ranks: bool | None = None,
    scale: Mapping[Any, Any] | None = None,
    people: Sequence[str] | None = None,
    **terms: Unpack[Terms],
) -> Instance:
    """Read an instance from a file. Each guess that matters is an EvenhandWarning.

    `weights`, and terms such as `money`, replace the file's. The other options settle
    what a file leaves unclear.
    """
    options = ReadOptions(
        kind=kind,
        transpose=transpose,
        decimal=decimal,
        sheet=sheet,
        encoding=encoding,
        header=header,
        names=names,
        scores=None if scores is None else tuple(scores),
        columns=columns,
        ranks=ranks,
        scale=scale,
        people=None if people is None else tuple(people),
        money=True if terms.get("money") else None,
    )
    document = amend_document(read_file(Path(path), options, weights), terms)
    for note in document.notes:
        warnings.warn(note, EvenhandWarning, stacklevel=2)
    return document.instance


def all_formats() -> list[FileFormat]:
    return [DOCUMENT_FORMAT, *registry().formats.entries.values()]


def _format_for(name: str, action: Literal["read", "write"]) -> FileFormat:
    able = [candidate for candidate in all_formats() if getattr(candidate, action)]
    for candidate in able:
        if name.lower().endswith(candidate.suffixes):
            return candidate
    suffixes = ", ".join(suffix for candidate in able for suffix in candidate.suffixes)
    raise InputError(f"Evenhand cannot {action} {name}. It can {action} {suffixes}.")


@contextmanager
def _calling(file_format: FileFormat, name: str) -> Iterator[None]:
    patience = registry().formats.patience(file_format, _PATIENCE)
    try:
        with plugin_call(
            f"The file format {file_format.name}",
            None if file_format is DOCUMENT_FORMAT else patience,
            (InputError,),
        ):
            yield
    except InputError as error:
        raise error.reworded(f"{name}: {error}") from None


def read_file(path: Path, options: ReadOptions, weights: Weights = None) -> Document:
    return read_data(read_bytes(path), path.name, options, weights)


def read_data(data: bytes, name: str, options: ReadOptions, weights: Weights = None) -> Document:
    """Read bytes as the format that a file called `name` would have."""
    if options.kind not in (None, *KINDS):
        raise InputError(f"The kind must be goods or chores, not {quoted(options.kind)}.")
    if options.decimal not in (None, ".", ","):
        raise InputError(f"The decimal mark must be '.' or ',', not {quoted(options.decimal)}.")
    for option, given in (("columns", options.columns), ("scale", options.scale)):
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{option} must be a mapping, not {quoted(given)}.")
    file_format = _format_for(name, "read")
    assert file_format.read is not None
    with _calling(file_format, name):
        document = file_format.read(data, options)
        if not isinstance(document, Document) or type(document.instance) is not AdditiveInstance:
            raise PluginError("it did not return an evenhand.Document that holds an instance.")
    return override(document, options, weights, file_format.heeds)


def write_file(document: Document, path: Path) -> list[str]:
    """Write a file, and return a note on each thing that its format cannot hold."""
    file_format = _format_for(path.name, "write")
    assert file_format.write is not None
    shown = _as_supported(document, file_format)
    with _calling(file_format, path.name):
        data = file_format.write(shown)
        if not isinstance(data, bytes):
            raise PluginError("it did not return bytes.")
    write_atomically(path, data)
    kept = file_format.keeps if shown.allocation else file_format.keeps - {"allocation"}
    losses = _losses(document, kept)
    return [f"{path.name} cannot hold {what}; an .evenhand document can." for what in losses]


def _losses(document: Document, kept: Collection[Content]) -> list[str]:
    instance = document.instance
    contents: list[tuple[Content, object, str]] = [
        ("kind", instance.kind == "chores", "that these are chores"),
        ("title", instance.title, "the title"),
        ("rules", instance.has_rules, "the rules (pinned items and forbidden pairs)"),
        ("details", instance.details, "the items' details"),
        ("allocation", document.allocation, "the division"),
    ]
    losses = [what for content, present, what in contents if present and content not in kept]
    terms = [
        what for term, what in _TERMS.items() if term in instance.features and term not in kept
    ]
    return losses + [", nor ".join(terms)] * bool(terms)


def _as_supported(document: Document, file_format: FileFormat) -> Document:
    """The document without the features that a format has not declared; copies are laid out."""
    instance = document.instance
    declared = FEATURES.keys() & {"rules", *file_format.supports, *file_format.keeps}
    if lost := instance.features - declared - {"copies"}:
        assert isinstance(instance, AdditiveInstance)
        if "money" in lost and (instance.scaled < 0).any():
            raise InputError("This format cannot hold negative values. An .evenhand document can.")
        # A division means something else without its terms.
        document = Document(instance := without(instance, lost))
    allocation = document.allocation and allocation_as_shown(
        instance, document.allocation, declared
    )
    return attrs.evolve(document, instance=as_shown(instance, declared), allocation=allocation)
