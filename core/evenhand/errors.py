"""The exceptions that Evenhand raises. Each message is written for the person who will read it."""


class EvenhandError(Exception):
    """The base of every error that Evenhand raises on purpose."""


class InputError(EvenhandError, ValueError):
    """A table, file, allocation or option is wrong. The message names the place."""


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
