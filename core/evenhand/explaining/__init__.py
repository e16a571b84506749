"""Results and plugins put into words: sentences, reports and the lecture page."""

from evenhand.explaining.changes import describe_changes
from evenhand.explaining.choices import best_choices, choice_counts, describe_choices, is_a_crowd
from evenhand.explaining.columns import CASH_COLOUR, Columns, Mark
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
from evenhand.explaining.shares import (
    HEAPS,
    Portion,
    heaps_of,
    holders_by_item,
    measures_against_the_best,
    part_heading,
    portion,
    portions,
)
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.term_sentences import describe_quota, describe_terms
from evenhand.explaining.viewpoints import Envy, eyes_of

__all__ = [
    "ANSWERS",
    "CASH_COLOUR",
    "HEAPS",
    "AlgorithmInfo",
    "Catalogue",
    "Columns",
    "Envy",
    "FormatInfo",
    "Mark",
    "NotionInfo",
    "Outcome",
    "PluginInfo",
    "Portion",
    "Statement",
    "account_table",
    "best_choices",
    "cash_labels",
    "catalogue",
    "choice_counts",
    "describe_cash",
    "describe_changes",
    "describe_choices",
    "describe_quota",
    "describe_terms",
    "eyes_of",
    "heaps_of",
    "holders_by_item",
    "is_a_crowd",
    "lecture_html",
    "measures_against_the_best",
    "part_heading",
    "person_colour",
    "portion",
    "portions",
    "render",
    "report_html",
    "statement",
    "verdicts_by_step",
    "why_not",
]
