"""Divide indivisible goods or chores among people with unequal shares, and judge the result.

The names here are the public API. Submodules are private, and may change.
"""

from evenhand.engine import Result, check, solve
from evenhand.errors import (
    CancelledError,
    EvenhandError,
    EvenhandWarning,
    InputError,
    NotApplicableError,
    PluginError,
)
from evenhand.extending import (
    Algorithm,
    Checker,
    Claim,
    Document,
    FileFormat,
    Parameter,
    ReadOptions,
    algorithm,
    hookimpl,
    notion,
    require_api,
)
from evenhand.files import example, load, parse_json, save
from evenhand.lab.conformance import assert_plugin_passes
from evenhand.model import (
    Allocation,
    Instance,
    Kind,
    Verdict,
    Witness,
    allocate,
    check_file_size,
    check_size,
    chores,
    exact_text,
    goods,
    to_exact,
)
from evenhand.steps import GraphView, PilesView, Question, Run, SequenceView, TableView, Trace
from evenhand.wording import format_factor, format_number, join_names

__all__ = [
    "Algorithm",
    "Allocation",
    "CancelledError",
    "Checker",
    "Claim",
    "Document",
    "EvenhandError",
    "EvenhandWarning",
    "FileFormat",
    "GraphView",
    "InputError",
    "Instance",
    "Kind",
    "NotApplicableError",
    "Parameter",
    "PilesView",
    "PluginError",
    "Question",
    "ReadOptions",
    "Result",
    "Run",
    "SequenceView",
    "TableView",
    "Trace",
    "Verdict",
    "Witness",
    "algorithm",
    "allocate",
    "assert_plugin_passes",
    "check",
    "check_file_size",
    "check_size",
    "chores",
    "exact_text",
    "example",
    "format_factor",
    "format_number",
    "goods",
    "hookimpl",
    "join_names",
    "load",
    "notion",
    "parse_json",
    "require_api",
    "save",
    "solve",
    "to_exact",
]
