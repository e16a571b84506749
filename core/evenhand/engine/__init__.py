"""Running algorithms and notions, here or in a child process."""

from evenhand.engine.checking import (
    DEFAULT_NOTIONS,
    QUOTA_NOTIONS,
    check,
    default_notions,
    judge,
    parse_request,
    validate_request,
    why_not_judged,
)
from evenhand.engine.interrupts import ctrl_c_sets
from evenhand.engine.presenting import divide
from evenhand.engine.solving import DEFAULT_ALGORITHM, Result, execute, reason_to_decline, solve

__all__ = [
    "DEFAULT_ALGORITHM",
    "DEFAULT_NOTIONS",
    "QUOTA_NOTIONS",
    "Result",
    "check",
    "ctrl_c_sets",
    "default_notions",
    "divide",
    "execute",
    "judge",
    "parse_request",
    "reason_to_decline",
    "solve",
    "validate_request",
    "why_not_judged",
]
