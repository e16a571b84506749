"""The options shared by every command that reads an instance."""

import functools
import inspect
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import attrs

from evenhand.cli.running import report_failures, run
from evenhand.cli.terminal import tell
from evenhand.cli.terms import TermOptions, option
from evenhand.errors import InputError
from evenhand.extending import Description, Document, ReadOptions
from evenhand.files import amend_document, example, override, read_file
from evenhand.wording import quoted


@attrs.frozen(kw_only=True)
class Input(TermOptions):
    example: Annotated[
        str | None, option("--example", "Use a bundled example in place of FILE.", "NAME")
    ] = None
    weights: Annotated[
        str | None, option("--weights", "Each person's share, in order: 2,1,1.", "LIST")
    ] = None
    chores: Annotated[
        bool | None, option("--chores/--goods", "Whether the numbers are costs or values.")
    ] = None
    transpose: Annotated[
        bool | None, option("--transpose/--no-transpose", "Whether people are in the columns.")
    ] = None
    decimal: Annotated[
        str | None, option("--decimal", "The decimal mark: point or comma.", "MARK")
    ] = None
    sheet: Annotated[
        str | None, option("--sheet", "A workbook's sheet, by name or number.", "NAME")
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "The text encoding, such as cp1252.", "NAME")
    ] = None
    header: Annotated[
        bool | None, option("--header/--no-header", "Whether the first row holds names.")
    ] = None
    names: Annotated[
        bool | None, option("--names/--no-names", "Whether the first column holds names.")
    ] = None
    scores: Annotated[
        str | None,
        option("--scores", "Values of ranks or PrefLib categories, best first.", "LIST"),
    ] = None
    column: Annotated[
        list[str] | None,
        option(
            "--column",
            "What a column or row holds: person, item, value, weight, copies, least, most, "
            "appraisal, detail, ignore, id, time, choice, wanted or conflict.",
            "HEADING=ROLE",
        ),
    ] = None
    ranks: Annotated[
        bool | None, option("--ranks/--no-ranks", "Whether the numbers are ranks, with 1 best.")
    ] = None
    scale: Annotated[
        list[str] | None,
        option("--scale", 'What each answer is worth: a number, or "forbidden".', "WORD=VALUE,..."),
    ] = None
    people: Annotated[
        str | None, option("--people", "Who takes part, if the file lists only items.", "LIST")
    ] = None

    def read(self, file: Path | None) -> Document:
        if (file is None) == (self.example is None):
            raise InputError("Name one FILE, or use --example NAME (try --example estate).")
        report_failures()
        options = ReadOptions(
            kind=None if self.chores is None else "chores" if self.chores else "goods",
            transpose=self.transpose,
            decimal={"point": ".", "comma": ","}.get(self.decimal or "", self.decimal),
            sheet=self.sheet,
            encoding=self.encoding,
            header=self.header,
            names=self.names,
            scores=None if self.scores is None else tuple(self.scores.split(",")),
            columns=_pairs("--column", "HEADING=ROLE", self.column or ()),
            ranks=self.ranks,
            scale=_pairs("--scale", "WORD=VALUE", _entries(self.scale or ())),
            people=None if self.people is None else tuple(map(str.strip, self.people.split(","))),
            money=self.uses_money or None,
        )
        weights = None if self.weights is None else self.weights.split(",")
        if file is None:
            document = override(Document(example(self.example or "")), options, weights)
        else:
            try:
                document = run(read_file, file, options, weights)
            except InputError as error:
                _describe(error.description)
                raise
            _describe(document.description)
        document = amend_document(document, self.over(document.instance, options.decimal))
        for note in document.notes:
            tell(f"Note: {note}")
        return document

    def split(self, first: Path | None, second: Path | None, what: str) -> tuple[Path | None, Path]:
        """FILE and the path after it. With --example, the only path given is the second."""
        if second is not None:
            return first, second
        if self.example is None or first is None:
            raise InputError(f"Name FILE and {what}, or use --example NAME and {what}.")
        return None, first


def _entries(texts: Sequence[str]) -> list[str]:
    """Split at the comma after each value, since an answer may hold commas itself."""
    return [entry for text in texts for entry in re.findall(r"([^=]*=[^,]*|.+),?", text)]


def _pairs(flag: str, form: str, texts: Sequence[str]) -> dict[str, str] | None:
    if malformed := [text for text in texts if "=" not in text]:
        raise InputError(f"Write {flag} as {form}, not {quoted(malformed[0])}.")
    pairs = (text.rpartition("=") for text in texts)
    return {key.strip(): value.strip() for key, _, value in pairs} or None


def _describe(description: Description | None) -> None:
    if description is not None and description.summary:
        tell(f"Read as: {description.summary}\nTo change that, use --column HEADING=ROLE.")


def reads_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command every Input option, gathered into its first parameter."""
    shared = inspect.signature(Input).parameters
    parameters = [*list(inspect.signature(command).parameters.values())[1:], *shared.values()]

    @functools.wraps(command)
    def with_input(**given: Any) -> None:
        command(Input(**{name: given.pop(name) for name in shared}), **given)

    with_input.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_input.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_input
