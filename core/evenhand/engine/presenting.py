"""Dividing for someone who waits for the result, and will want to know if ties settled it."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import attrs

from evenhand.engine.solving import Result, execute
from evenhand.errors import NotApplicableError
from evenhand.extending import registry
from evenhand.model import Instance, reordered

_MOST_RUN_TWICE = 20_000


def divide(
    instance: Instance,
    name: str,
    parameters: Mapping[str, Any],
    *,
    time_limit: float | None = None,
    trace: bool = False,
    show_interim: bool = False,
    progress: Callable[[Any], None] | None = None,
    cancel: threading.Event | None = None,
) -> Result:
    """With `show_interim`, `progress` is given allocations as well as text."""
    result = execute(
        instance,
        name,
        parameters,
        time_limit=time_limit,
        trace=trace,
        progress=progress,
        cancel=cancel,
        interim=progress if show_interim else None,
    )
    algorithms = registry().algorithms
    is_quick = (algorithm := algorithms.get(name)).time_limit is None and algorithms.is_built_in(
        algorithm
    )
    if is_quick and len(instance.agents) * len(instance.item_of) <= _MOST_RUN_TWICE:
        with suppress(NotApplicableError):
            backwards = reordered(instance, range(len(instance.agents))[::-1])
            other = execute(backwards, name, parameters).allocation
            return attrs.evolve(result, order_mattered=other.bundles != result.allocation.bundles)
    return result
