"""The `evenhand-gui` command."""

import argparse
import gc
import os
import signal
import sys
from pathlib import Path

from evenhand_gui import preflight


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="evenhand-gui", description="Open Evenhand's window.")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a table or a document")
    source.add_argument("--example", metavar="NAME", help="open a bundled example, such as estate")
    parser.add_argument("--weights", metavar="LIST", help="each person's share, in order: 2,1,1")
    parser.add_argument("--chores", action="store_true", help="the numbers are costs of chores")
    parser.add_argument("--transpose", action="store_true", help="people are in the columns")
    parser.add_argument("--no-plugins", action="store_true", help="leave third-party plugins off")
    return parser.parse_args()


def _divide_in_terminal(arguments: argparse.Namespace) -> None:
    if arguments.file is None and arguments.example is None:
        sys.exit("There is no display to open a window on. `evenhand solve FILE` works without.")
    from evenhand.cli import main as command

    print("There is no display, so here is the division in the terminal.\n", file=sys.stderr)
    sys.argv[1:] = ["solve", *(word for word in sys.argv[1:] if word != "--no-plugins")]
    command()


def _open_window(arguments: argparse.Namespace) -> None:
    gc.disable()
    from evenhand import Document, EvenhandError, ReadOptions, example
    from evenhand.files import override
    from evenhand_gui.importing.preview import Foreknown
    from evenhand_gui.shell.desktop import Application
    from evenhand_gui.shell.window import Window
    from evenhand_gui.state.work import Work
    from evenhand_gui.widgets.theme import prepare

    application = Application(sys.argv[:1])
    prepare(application)
    window = Window()
    application.file_requested.connect(lambda path: window.files.take([path]))
    options = ReadOptions(
        kind="chores" if arguments.chores else None, transpose=arguments.transpose or None
    )
    weights = arguments.weights.split(",") if arguments.weights else None
    if arguments.example:
        try:
            window.files.begin_example(
                Work.of(override(Document(example(arguments.example)), options, weights))
            )
        except EvenhandError as error:
            window.engine.complain(error)
    window.show()
    # Sweeping all that is loaded so far for garbage would be a visible pause, again and again.
    gc.freeze()
    gc.enable()
    if arguments.file:
        window.files.open(arguments.file, Foreknown(options, weights))
    sys.exit(application.exec())


def main() -> None:
    # Ctrl-C would break an import, or be swallowed by Qt's loop. Unsaved work has a recovery copy.
    usual = signal.signal(signal.SIGINT, signal.SIG_DFL)
    from evenhand.extending import OFF_VARIABLE

    arguments = _arguments()
    if arguments.no_plugins:
        os.environ[OFF_VARIABLE] = "1"
    if not preflight.has_display():
        signal.signal(signal.SIGINT, usual)
        _divide_in_terminal(arguments)
    elif missing := preflight.missing_packages():
        sys.exit(preflight.install_advice(missing))
    else:
        _open_window(arguments)
