"""How an algorithm acts and is watched: the Run, its trace, and the views that it shows."""

from evenhand.steps.patches import Patch
from evenhand.steps.run import Finding, Run, finish_trace
from evenhand.steps.trace import Trace, shown_changes
from evenhand.steps.views import (
    BarsView,
    GraphView,
    NetworkView,
    PilesView,
    Question,
    SequenceView,
    TableView,
    View,
)

__all__ = [
    "BarsView",
    "Finding",
    "GraphView",
    "NetworkView",
    "Patch",
    "PilesView",
    "Question",
    "Run",
    "SequenceView",
    "TableView",
    "Trace",
    "View",
    "finish_trace",
    "shown_changes",
]
