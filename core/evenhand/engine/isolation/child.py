"""The worker process: it loads the plugins, then runs one job at a time for its parent."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
from contextlib import suppress
from typing import IO, Any

from evenhand.errors import EvenhandError, PluginError
from evenhand.extending import guard, loading


def _claim_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes for ourselves, so that a plugin's print() or input() cannot reach them."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, replies


def _listen(requests: IO[bytes], jobs: queue.SimpleQueue[Any]) -> None:
    cancel = threading.Event()
    try:
        while True:
            message = pickle.load(requests)
            if message == "cancel":
                cancel.set()
            else:
                cancel = threading.Event()
                jobs.put((message, cancel))
    finally:
        # The parent has gone. Leave at once, even if a plugin is still looping.
        os._exit(0)


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = _claim_pipes()
    lock = threading.Lock()

    def send(*message: Any) -> None:
        data = pickle.dumps(message)
        with lock:
            replies.write(data)
            replies.flush()

    loading.known_failures.update(pickle.load(requests))
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, jobs), daemon=True).start()
    guard.watcher = lambda *status: send("watch", *status)
    loading.registry()
    gc.freeze()
    send("done", None)
    while True:
        job, cancel = jobs.get()
        try:
            function, arguments, keywords, interruptible = pickle.loads(job)
            if interruptible:
                keywords |= {"cancel": cancel, "progress": lambda text: send("progress", text)}
            send("done", function(*arguments, **keywords))
        except EvenhandError as error:
            known = type(error).__module__ == EvenhandError.__module__
            send("error", error if known else PluginError(str(error)))
        except Exception as error:
            send("error", PluginError(f"The work failed: {guard.describe_failure(error)}"))


def main() -> None:
    # The parent may be gone before the first word.
    with suppress(EOFError, BrokenPipeError):
        _serve()


if __name__ == "__main__":
    main()
