"""Results and plugins put into words: sentences, reports and the lecture page."""

from evenhand.explaining.lecture import lecture_html, verdicts_by_step
from evenhand.explaining.outcome import ANSWERS, Outcome
from evenhand.explaining.plugin_info import (
    AlgorithmInfo,
    Catalogue,
    FormatInfo,
    NotionInfo,
    PluginInfo,
    catalogue,
    why_not,
)
from evenhand.explaining.report import report_html
from evenhand.explaining.settlement import (
    Statement,
    account_table,
    cash_labels,
    describe_cash,
    statement,
)
from evenhand.explaining.shares import HEAPS, Portion, heaps_of, portion, portions
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.term_sentences import describe_terms
from evenhand.explaining.viewpoints import Envy, eyes_of

__all__ = [
    "ANSWERS",
    "HEAPS",
    "AlgorithmInfo",
    "Catalogue",
    "Envy",
    "FormatInfo",
    "NotionInfo",
    "Outcome",
    "PluginInfo",
    "Portion",
    "Statement",
    "account_table",
    "cash_labels",
    "catalogue",
    "describe_cash",
    "describe_terms",
    "eyes_of",
    "heaps_of",
    "lecture_html",
    "person_colour",
    "portion",
    "portions",
    "render",
    "report_html",
    "statement",
    "verdicts_by_step",
    "why_not",
]
