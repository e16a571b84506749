"""Running algorithms and notions, here or in a child process."""

from evenhand.engine.checking import (
    DEFAULT_NOTIONS,
    check,
    judge,
    parse_request,
    require_instance,
    validate_request,
)
from evenhand.engine.solving import (
    DEFAULT_ALGORITHM,
    Result,
    ctrl_c_sets,
    execute,
    reason_to_decline,
    solve,
)

__all__ = [
    "DEFAULT_ALGORITHM",
    "DEFAULT_NOTIONS",
    "Result",
    "check",
    "ctrl_c_sets",
    "execute",
    "judge",
    "parse_request",
    "reason_to_decline",
    "require_instance",
    "solve",
    "validate_request",
]
