"""Divide indivisible goods or chores among people with unequal shares, and judge the result.

The names here are the public API. Submodules are private, and may change.
"""

from evenhand.allocating import allocate
from evenhand.building import chores, goods
from evenhand.checking import check
from evenhand.conformance import assert_plugin_passes
from evenhand.declarations import Claim, algorithm, notion, require_api
from evenhand.errors import (
    CancelledError,
    EvenhandError,
    EvenhandWarning,
    InputError,
    NotApplicableError,
    PluginError,
)
from evenhand.exact import exact_text, to_exact
from evenhand.examples import example
from evenhand.files import load, save
from evenhand.formats import Document, FileFormat, ReadOptions
from evenhand.hooks import hookimpl
from evenhand.limits import check_file_size, check_size
from evenhand.parameters import Parameter
from evenhand.protocols import Algorithm, Allocation, Checker, Instance, Kind
from evenhand.run import Run
from evenhand.solving import Result, solve
from evenhand.strict_json import parse_json
from evenhand.trace import Trace
from evenhand.verdict import Verdict, Witness
from evenhand.views import GraphView, PilesView, Question, SequenceView, TableView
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
