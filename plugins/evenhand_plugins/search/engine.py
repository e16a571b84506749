"""Choosing the exact search that suits an instance."""

from evenhand import Instance
from evenhand_plugins.search.enumeration import Enumeration, is_enumerable
from evenhand_plugins.search.goals import Clock
from evenhand_plugins.search.solver import Solver

Engine = Enumeration | Solver


def exact_engine(instance: Instance, clock: Clock) -> Engine:
    return Enumeration(instance, clock) if is_enumerable(instance) else Solver(instance, clock)
