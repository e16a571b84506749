"""Choosing the exact search that suits an instance."""

from evenhand import Instance
from evenhand_plugins.features import has_counts
from evenhand_plugins.quotas.enumeration import CountEnumeration, valid_counts
from evenhand_plugins.search.enumeration import Enumeration, is_enumerable
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.search.solver import Solver

Engine = Enumeration | Solver


def exact_engine(instance: Instance, clock: Clock) -> Engine:
    if not has_counts(instance):
        return Enumeration(instance, clock) if is_enumerable(instance) else Solver(instance, clock)
    if (counts := valid_counts(instance)) is not None:
        enumeration = CountEnumeration(instance, clock, counts)
        if enumeration.is_small:
            return enumeration
    return Solver(instance, clock)
