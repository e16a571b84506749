"""Results and plugins put into words and pictures."""

from evenhand.explaining.catalogue import Catalogue, catalogue, why_not
from evenhand.explaining.changes import describe_changes
from evenhand.explaining.choices import (
    best_choices,
    choice_counts,
    describe_choices,
    hint_of_copies,
    is_a_crowd,
)
from evenhand.explaining.columns import MOST_COLUMNS, Columns, Reach
from evenhand.explaining.envy_graph import ENVY_COLOURS, EnvyGraph
from evenhand.explaining.heaps import HEAPS, heap_note, heaps_for, heaps_of, holders_by_item
from evenhand.explaining.marks import (
    CASH_COLOUR,
    VEIL_OPACITY,
    Box,
    Colour,
    Line,
    Mark,
    Picture,
    Point,
    Text,
    on_the_way,
    shifted,
    text_width,
)
from evenhand.explaining.measure import Portion
from evenhand.explaining.measuring import eyes_of, find_tie, measure_of
from evenhand.explaining.money.settlement import (
    Statement,
    account_table,
    cash_labels,
    describe_cash,
    statement,
)
from evenhand.explaining.network import Edge, Node, network_marks
from evenhand.explaining.outcome import ANSWERS, Outcome, judged
from evenhand.explaining.outcome_json import outcome_json
from evenhand.explaining.report import REPORT_SUFFIXES, report_html
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.term_sentences import describe_quota, describe_terms
from evenhand.explaining.ties import Tie
from evenhand.explaining.viewpoints import Envy

__all__ = [
    "ANSWERS",
    "CASH_COLOUR",
    "ENVY_COLOURS",
    "HEAPS",
    "MOST_COLUMNS",
    "REPORT_SUFFIXES",
    "VEIL_OPACITY",
    "Box",
    "Catalogue",
    "Colour",
    "Columns",
    "Edge",
    "Envy",
    "EnvyGraph",
    "Line",
    "Mark",
    "Node",
    "Outcome",
    "Picture",
    "Point",
    "Portion",
    "Reach",
    "Statement",
    "Text",
    "Tie",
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
    "find_tie",
    "heap_note",
    "heaps_for",
    "heaps_of",
    "hint_of_copies",
    "holders_by_item",
    "is_a_crowd",
    "judged",
    "measure_of",
    "network_marks",
    "on_the_way",
    "outcome_json",
    "person_colour",
    "render",
    "report_html",
    "shifted",
    "statement",
    "text_width",
    "why_not",
]
