"""Outcomes and traces in plain words, for the terminal."""

from evenhand.cli.terminal import print_table, say, write
from evenhand.explaining import (
    Outcome,
    describe_cash,
    describe_choices,
    hint_of_copies,
    is_a_crowd,
)
from evenhand.model import POOL, SOLD, money_of
from evenhand.steps import Trace
from evenhand.wording import with_factor

_PLACES = {POOL: "the pool", SOLD: "sold"}


def print_outcome(outcome: Outcome) -> None:
    instance = outcome.instance
    if instance.title:
        say(instance.title)
        say()
    print_table(*outcome.table)
    if outcome.statement is not None:
        say()
        for instruction in outcome.statement.instructions:
            say(instruction)
    if outcome.left_over:
        say()
        say(f"Left over: {outcome.left_over}.")
    choices = describe_choices(instance, outcome.allocation) if is_a_crowd(instance) else ""
    if choices not in ("", outcome.headline):
        say()
        say(choices)
    say()
    say(outcome.headline)
    way_out = outcome.shortfall.way_out if outcome.shortfall else ""
    order = outcome.drawn
    if tie := outcome.tie:
        order = tie.text + " You can draw lots (--lots SEED)." * tie.is_for_lots
    advice = (hint_of_copies(instance) or way_out, *(each.text for each in outcome.advice), order)
    for sentence in filter(None, (*outcome.doubts, *outcome.cautions, *advice, *outcome.findings)):
        say(sentence)
    say()
    for request, verdict in outcome.verdicts.items():
        title = outcome.catalogue.describe(request, instance.kind)
        say(f"{title}: {outcome.answer(request).lower()}{with_factor(verdict.factor)}")
        if not verdict.holds and verdict.text not in (outcome.headline, *outcome.cautions):
            say(verdict.text, indent=4)
    if outcome.unjudged:
        say(outcome.unjudged)
    if outcome.result is not None:
        say()
        say(f"Method: {outcome.method}")


def print_trace(trace: Trace) -> None:
    for number, line in enumerate(trace.pseudocode, 1):
        write(f"{number:3}  {line}")
    agents, items = trace.instance.agents, trace.names_of_copies
    for number, step in enumerate(trace.steps, 1):
        say()
        say(f"Step {number}{f', line {step.line}' if step.line else ''}: {step.text}")
        for item, owner in step.destinations():
            say(f"{items[item]} -> {_PLACES.get(owner) or agents[owner]}", indent=4)
        for agent, amount in step.payments:
            say(f"{agents[agent]} {describe_cash(money_of(trace.instance), amount)}", indent=4)
    say()
