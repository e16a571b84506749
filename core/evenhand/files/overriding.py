"""Laying a caller's choices over what a file says."""

from collections.abc import Collection

import attrs

from evenhand.errors import InputError
from evenhand.extending import Document, ReadOptions
from evenhand.model import (
    POINTS_WARNING,
    AdditiveInstance,
    Money,
    Terms,
    Weights,
    allocate,
    amend,
    checked_weights,
    exact_text,
    look_like_points,
)


def _unheeded(options: ReadOptions, heeded: Collection[str]) -> list[str]:
    # The core sees to these itself, and with money, flags follow the decimal mark.
    settled = {"kind", "transpose", "money", *heeded, *["decimal"] * bool(options.money)}
    given = attrs.asdict(options, recurse=False).items()
    return [
        f"This kind of file has no use for the choice of {name}, so it was ignored "
        f"(--{name.replace('columns', 'column')})."
        for name, value in given
        if value is not None and name not in settled
    ]


def override(
    document: Document, options: ReadOptions, weights: Weights, heeded: Collection[str] = ()
) -> Document:
    """Apply the caller's kind and weights over what the document says."""
    instance, notes = document.instance, (*document.notes, *_unheeded(options, heeded))
    assert isinstance(instance, AdditiveInstance)
    if options.transpose and not document.understood.transpose:
        raise InputError("Only a table can be transposed; this source says who the people are.")
    if options.kind not in (None, instance.kind):
        notes += (f"It holds {instance.kind}; they were read as {options.kind}, as asked.",)
        instance = amend(attrs.evolve(instance, kind=options.kind or instance.kind))
    if weights is not None:
        instance = attrs.evolve(instance, weights=checked_weights(weights, instance.agents))
    document = attrs.evolve(document, instance=instance, notes=notes)
    return _with_money_on(document) if options.money else document


def _with_money_on(document: Document) -> Document:
    instance = document.instance
    if look_like_points([instance.value(agent) for agent in range(len(instance.agents))]):
        note = f"Everyone's values add up to {exact_text(instance.value(0))}. {POINTS_WARNING}"
        document = attrs.evolve(document, notes=(*document.notes, note))
    return document if instance.money else amend_document(document, Terms(money=Money()))


def amend_document(document: Document, changes: Terms) -> Document:
    """Apply the caller's terms over the document's. Its division is kept if it still fits."""
    if not changes:
        return document
    instance, allocation = amend(document.instance, **changes), document.allocation
    if allocation is not None and instance != document.instance:
        try:
            allocation = allocate(instance, allocation.bundles, sold=allocation.sold)
        except InputError:
            notes = (*document.notes, "Its division does not fit these terms, and was left out.")
            return attrs.evolve(document, instance=instance, allocation=None, notes=notes)
        document = attrs.evolve(document, algorithm=None, parameters={})
    return attrs.evolve(document, instance=instance, allocation=allocation)
