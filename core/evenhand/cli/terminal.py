"""Printing. Names are data: never markup, and never terminal control codes."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from evenhand.engine.isolation import Progress

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
# Rich lays out about a thousand rows a second.
_MOST_RICH_ROWS = 200


def _inert(text: str) -> str:
    return _CONTROL.sub(" ", text)


def say(text: str = "", indent: int = 0) -> None:
    lead = " " * indent
    if sys.stdout.isatty():
        width = shutil.get_terminal_size().columns
        print(textwrap.fill(_inert(text), width, initial_indent=lead, subsequent_indent=lead))
    else:
        print(lead + _inert(text))


def tell(text: str) -> None:
    print(_inert(text), file=sys.stderr)


def json_text(data: Any) -> str:
    return json.dumps(data, indent=2)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    cells = [[_inert(cell) for cell in row] for row in rows]
    if len(cells) > _MOST_RICH_ROWS:
        print("\n".join("\t".join(row) for row in (columns, *cells)))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    headings = (Column(Text(_inert(column)), overflow="fold") for column in columns)
    table = Table(*headings, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in cells:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 100).print(table)


@contextmanager
def status_line() -> Iterator[Progress]:
    """Progress on one line of a terminal, wiped at the end."""

    def show(text: str) -> None:
        if sys.stderr.isatty():
            line = _inert(text and f"{text} (Ctrl-C stops)")
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:width]:{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
