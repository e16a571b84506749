"""Printing. Names are data: never markup, and never terminal control codes."""

import errno
import io
import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TextIO

from evenhand.engine.isolation import Progress
from evenhand.errors import InputError
from evenhand.wording import on_one_line

# Rich lays out about a thousand rows a second.
_MOST_RICH_ROWS = 200


def prepare_streams() -> None:
    """Keep every name distinct, where a legacy code page would turn its letters into "?"."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def write(text: str, stream: TextIO | None = None, end: str = "\n") -> None:
    """Print. A reader that has left, as `head` does, must not stop the rest of the work."""
    stream = stream or sys.stdout
    try:
        print(text, file=stream, end=end, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # Windows calls a closed pipe an invalid argument.
        if stream is sys.stdout and error.errno not in (errno.EPIPE, errno.EINVAL):
            raise InputError(f"Cannot print: {error.strerror}.") from None


def say(text: str = "", indent: int = 0) -> None:
    lead = " " * indent
    if sys.stdout.isatty():
        width = shutil.get_terminal_size().columns
        write(textwrap.fill(on_one_line(text), width, initial_indent=lead, subsequent_indent=lead))
    else:
        write(lead + on_one_line(text))


def tell(text: str) -> None:
    write(on_one_line(text), sys.stderr)


def json_text(data: Any) -> str:
    return json.dumps(data, indent=2)


def print_table(
    columns: Sequence[str], rows: Iterable[Sequence[str]], width: int | None = None
) -> None:
    """With a `width`, a terminal wraps whole lines, and no cell is broken."""
    cells = [[on_one_line(cell) for cell in row] for row in rows]
    if len(cells) > _MOST_RICH_ROWS:
        write("\n".join("\t".join(row) for row in (columns, *cells)))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    headings = (Column(Text(on_one_line(column)), overflow="fold") for column in columns)
    table = Table(*headings, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in cells:
        table.add_row(*map(Text, row))
    console = Console(width=width or (None if sys.stdout.isatty() else 100))
    with console.capture() as drawn:
        console.print(table)
    write(drawn.get(), end="")


@contextmanager
def status_line() -> Iterator[Progress]:
    """Progress on one line of a terminal, wiped at the end."""

    def show(text: str) -> None:
        if sys.stderr.isatty():
            line = on_one_line(text and f"{text} (Ctrl-C stops)")
            width = shutil.get_terminal_size().columns - 1
            write(f"\r{line[:width]:{width}}\r", sys.stderr, end="")

    try:
        yield show
    finally:
        show("")
