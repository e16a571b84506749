"""The pluggy hooks. A plugin marks its implementations with `@evenhand.hookimpl`."""

from collections.abc import Iterable

import pluggy

from evenhand.extending.formats import FileFormat
from evenhand.extending.protocols import Algorithm, Checker

PROJECT = "evenhand"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def evenhand_algorithms() -> Iterable[Algorithm]:
    """Return the plugin's algorithms."""
    raise NotImplementedError


@hookspec
def evenhand_notions() -> Iterable[Checker]:
    """Return the plugin's fairness notions."""
    raise NotImplementedError


@hookspec
def evenhand_formats() -> Iterable[FileFormat]:
    """Return the plugin's file formats."""
    raise NotImplementedError
