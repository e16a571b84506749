"""A progress bar, for a terminal or a notebook."""

import importlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn


@contextmanager
def progress_bar(is_wanted: bool) -> Iterator[Callable[[int, int], None]]:
    if is_wanted and "ipykernel" in sys.modules:
        yield _notebook_bar()
        return
    console = Console(stderr=True)
    columns = (
        BarColumn(),
        MofNCompleteColumn(),
        "rows",
        TimeRemainingColumn(elapsed_when_finished=True),
    )
    is_shown = is_wanted and console.is_terminal
    with Progress(*columns, console=console, auto_refresh=False, disable=not is_shown) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def _notebook_bar() -> Callable[[int, int], None]:
    """Rich's own would need ipywidgets."""
    display = importlib.import_module("IPython.display").display
    handle = display({"text/plain": ""}, raw=True, display_id=True)

    def show(done: int, total: int) -> None:
        text = f"{done:,} of {total:,} rows"
        bar = f'<progress value="{done}" max="{total}"></progress> {text}'
        if handle is not None:
            handle.update({"text/plain": text, "text/html": bar}, raw=True)

    return show
