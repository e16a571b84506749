"""What is divided and how it came out: instances, allocations, exact numbers and verdicts."""

from evenhand.model.allocating import AllocationLike, allocate, broken_rules
from evenhand.model.allocation import Assignment
from evenhand.model.building import Weights, build, checked_weights, chores, goods, with_rules
from evenhand.model.exact import exact_text, json_number, to_exact
from evenhand.model.instance import AdditiveInstance, positions
from evenhand.model.limits import MAX_AGENTS, MAX_FILE_BYTES, MAX_ITEMS, check_file_size, check_size
from evenhand.model.protocols import KINDS, POOL, Allocation, Array, Instance, Kind
from evenhand.model.scaling import common_denominator, in_lowest_terms, to_value, to_weight
from evenhand.model.verdict import Verdict, Witness

__all__ = [
    "KINDS",
    "MAX_AGENTS",
    "MAX_FILE_BYTES",
    "MAX_ITEMS",
    "POOL",
    "AdditiveInstance",
    "Allocation",
    "AllocationLike",
    "Array",
    "Assignment",
    "Instance",
    "Kind",
    "Verdict",
    "Weights",
    "Witness",
    "allocate",
    "broken_rules",
    "build",
    "check_file_size",
    "check_size",
    "checked_weights",
    "chores",
    "common_denominator",
    "exact_text",
    "goods",
    "in_lowest_terms",
    "json_number",
    "positions",
    "to_exact",
    "to_value",
    "to_weight",
    "with_rules",
]
