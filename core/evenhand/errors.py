"""The exceptions that Evenhand raises. Each message is written for the person who will read it."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any


class EvenhandError(Exception):
    """The base of every error that Evenhand raises on purpose."""


class InputError(EvenhandError, ValueError):
    """A table, file, allocation or option is wrong. The message names the place.

    A file's reader may add its `description` of a table, and `answers` as a Doubt has them.
    """

    description: Any = None
    answers: Mapping[str, Mapping[str, Any]] = MappingProxyType({})

    def reworded(self, text: str) -> "InputError":
        error = InputError(text)
        error.__dict__.update(self.__dict__)
        return error


class NotApplicableError(EvenhandError):
    """An algorithm or a fairness notion does not apply to this instance."""


class InfeasibleError(InputError, NotApplicableError):
    """No division can meet the quotas, so no algorithm applies. The message has the arithmetic."""


class PluginError(EvenhandError):
    """A plugin raised, made an illegal move, returned nonsense, hung or died."""


class CancelledError(EvenhandError):
    """Work was stopped before it had any result to give."""


class EvenhandWarning(UserWarning):
    """A guess made while reading a file, or something that a format could not hold."""
