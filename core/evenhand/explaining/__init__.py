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
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.viewpoints import Envy, Eyes, Portion, portion, portions

__all__ = [
    "ANSWERS",
    "AlgorithmInfo",
    "Catalogue",
    "Envy",
    "Eyes",
    "FormatInfo",
    "NotionInfo",
    "Outcome",
    "PluginInfo",
    "Portion",
    "catalogue",
    "lecture_html",
    "person_colour",
    "portion",
    "portions",
    "render",
    "report_html",
    "verdicts_by_step",
    "why_not",
]
