"""What is divided and how it came out: instances, allocations, exact numbers and verdicts."""

from evenhand.model.allocating import AllocationLike, allocate, best_payments, undivided
from evenhand.model.allocation import Assignment
from evenhand.model.amounts import one_currency, split_amount, typed_amount
from evenhand.model.appraisals import appraised_values
from evenhand.model.building import Weights, build, checked_weights, chores, goods
from evenhand.model.copies import (
    allocation_as_shown,
    as_shown,
    copies_moved,
    fold,
    fold_verdict,
    laid_out,
)
from evenhand.model.details import APPRAISAL
from evenhand.model.exact import exact_text, json_number, sheet_text, to_exact
from evenhand.model.features import FEATURES, checked_features, is_capped, sign_of, unsupported
from evenhand.model.frozen import positions
from evenhand.model.holding.bounds import Bounds, bounds
from evenhand.model.holding.completion import Completion
from evenhand.model.holding.quotas import broken_quotas, require_a_division
from evenhand.model.holding.remedies import first_completion, some_division
from evenhand.model.instance import AdditiveInstance, as_instance
from evenhand.model.limits import (
    MAX_AGENTS,
    MAX_COPIES,
    MAX_FILE_BYTES,
    MAX_ITEMS,
    check_file_size,
    check_size,
)
from evenhand.model.money import POINTS_WARNING, Money, look_like_points, money_of, value_format
from evenhand.model.ordering import drawn_order, reordered
from evenhand.model.payments.formula import fund
from evenhand.model.payments.given import unbalanced
from evenhand.model.protocols import KINDS, POOL, SOLD, Allocation, Array, Feature, Instance, Kind
from evenhand.model.quota import Quota, split_quotas, to_count, with_general
from evenhand.model.scaling import common_denominator, in_lowest_terms, to_value, to_weight
from evenhand.model.showing import Shown, display_of
from evenhand.model.terms import Terms, amend, broken_terms, renamed, terms_of, with_terms, without
from evenhand.model.verdict import Verdict, Witness

__all__ = [
    "APPRAISAL",
    "FEATURES",
    "KINDS",
    "MAX_AGENTS",
    "MAX_COPIES",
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
    "Bounds",
    "Completion",
    "Feature",
    "Instance",
    "Kind",
    "Money",
    "Quota",
    "Shown",
    "Terms",
    "Verdict",
    "Weights",
    "Witness",
    "allocate",
    "allocation_as_shown",
    "amend",
    "appraised_values",
    "as_instance",
    "as_shown",
    "best_payments",
    "bounds",
    "broken_quotas",
    "broken_terms",
    "build",
    "check_file_size",
    "check_size",
    "checked_features",
    "checked_weights",
    "chores",
    "common_denominator",
    "copies_moved",
    "display_of",
    "drawn_order",
    "exact_text",
    "first_completion",
    "fold",
    "fold_verdict",
    "fund",
    "goods",
    "in_lowest_terms",
    "is_capped",
    "json_number",
    "laid_out",
    "look_like_points",
    "money_of",
    "one_currency",
    "positions",
    "renamed",
    "reordered",
    "require_a_division",
    "sheet_text",
    "sign_of",
    "some_division",
    "split_amount",
    "split_quotas",
    "terms_of",
    "to_count",
    "to_exact",
    "to_value",
    "to_weight",
    "typed_amount",
    "unbalanced",
    "undivided",
    "unsupported",
    "value_format",
    "with_general",
    "with_terms",
    "without",
]
