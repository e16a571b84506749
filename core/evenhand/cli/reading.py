"""The options shared by every command that reads an instance."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import attrs

from evenhand.cli.running import report_failures, run
from evenhand.cli.terminal import tell
from evenhand.cli.terms import TermOptions, option
from evenhand.errors import InputError
from evenhand.extending import Document, ReadOptions
from evenhand.files import amend_document, example, override, read_file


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
        option("--scores", "Values of PrefLib ranks or categories, best first.", "LIST"),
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
            money=self.uses_money or None,
        )
        weights = None if self.weights is None else self.weights.split(",")
        if file is None:
            document = override(Document(example(self.example or "")), options, weights)
        else:
            document = run(read_file, file, options, weights)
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
