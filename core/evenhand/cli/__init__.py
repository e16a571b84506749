"""The `evenhand` command."""

import gc
import os
import signal


def main() -> None:
    usual = signal.getsignal(signal.SIGINT)
    # An interrupted import prints a traceback, or turns into an ImportError.
    at_once = usual if usual == signal.SIG_IGN else lambda *_: os._exit(130)
    signal.signal(signal.SIGINT, at_once)
    gc.disable()
    from evenhand.cli.commands import run_command

    try:
        signal.signal(signal.SIGINT, usual)
        run_command()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    finally:
        signal.signal(signal.SIGINT, at_once)
