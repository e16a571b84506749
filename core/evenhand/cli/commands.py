"""The table of commands, and their exit statuses: 1 if a plugin fails, and 2 on bad input."""

import atexit
import gc
import importlib.metadata
import os
import sys
from typing import Annotated

import typer

from evenhand.cli import collecting, dividing, experiments, plugins, research
from evenhand.cli.terminal import prepare_streams, say, tell
from evenhand.errors import CancelledError, EvenhandError, PluginError
from evenhand.extending import OFF_VARIABLE

app = typer.Typer(
    help="Divide goods or chores among people with unequal shares, and see how fair the result is.",
    no_args_is_help=True,
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (dividing.solve, dividing.check, dividing.trace, dividing.convert, plugins.plugins):
    app.command()(command)
for command in (collecting.ask, collecting.collect, experiments.experiment, research.hunt):
    app.command()(command)
app.add_typer(research.plugin, name="plugin")


def _print_version(is_asked: bool) -> None:
    if is_asked:
        say(f"evenhand {importlib.metadata.version('evenhand')}")
        raise typer.Exit


@app.callback()
def _options(
    no_plugins: Annotated[
        bool, typer.Option("--no-plugins", help="Leave third-party plugins off.")
    ] = False,
    _version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    if no_plugins:
        os.environ[OFF_VARIABLE] = "1"


def run_command() -> None:
    # Sweeping the imported modules for garbage, now and at exit, is a tenth of a short run.
    gc.freeze()
    gc.enable()
    atexit.register(gc.freeze)
    prepare_streams()
    try:
        app(prog_name="evenhand")
    except EvenhandError as error:
        tell(f"Error: {error}")
        if isinstance(error, CancelledError):
            sys.exit(130)
        sys.exit(1 if isinstance(error, PluginError) else 2)
