"""Running plugin code in a child process, which can hang or die without harm to its parent."""

from evenhand.engine.isolation.worker import Progress, Worker

__all__ = ["Progress", "Worker"]
