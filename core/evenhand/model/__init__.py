"""What is divided and how it came out: instances, allocations, exact numbers and verdicts."""

from evenhand.model.allocating import AllocationLike, allocate, best_payments, unbalanced
from evenhand.model.allocation import Assignment
from evenhand.model.breaches import broken_terms
from evenhand.model.building import Weights, build, checked_weights, chores, goods
from evenhand.model.exact import exact_text, json_number, to_exact
from evenhand.model.features import FEATURES, checked_features, unsupported
from evenhand.model.instance import AdditiveInstance, as_instance, positions
from evenhand.model.limits import MAX_AGENTS, MAX_FILE_BYTES, MAX_ITEMS, check_file_size, check_size
from evenhand.model.money import POINTS_WARNING, Money, look_like_points, split_amount, to_amount
from evenhand.model.payments import fund
from evenhand.model.protocols import KINDS, POOL, SOLD, Allocation, Array, Feature, Instance, Kind
from evenhand.model.scaling import common_denominator, in_lowest_terms, to_value, to_weight
from evenhand.model.terms import Terms, amend, renamed, terms_of, with_terms, without
from evenhand.model.verdict import Verdict, Witness

__all__ = [
    "FEATURES",
    "KINDS",
    "MAX_AGENTS",
    "MAX_FILE_BYTES",
    "MAX_ITEMS",
    "POINTS_WARNING",
    "POOL",
    "SOLD",
    "AdditiveInstance",
    "Allocation",
    "AllocationLike",
    "Array",
    "Assignment",
    "Feature",
    "Instance",
    "Kind",
    "Money",
    "Terms",
    "Verdict",
    "Weights",
    "Witness",
    "allocate",
    "amend",
    "as_instance",
    "best_payments",
    "broken_terms",
    "build",
    "check_file_size",
    "check_size",
    "checked_features",
    "checked_weights",
    "chores",
    "common_denominator",
    "exact_text",
    "fund",
    "goods",
    "in_lowest_terms",
    "json_number",
    "look_like_points",
    "positions",
    "renamed",
    "split_amount",
    "terms_of",
    "to_amount",
    "to_exact",
    "to_value",
    "to_weight",
    "unbalanced",
    "unsupported",
    "with_terms",
    "without",
]
