"""Outcomes and traces in plain words, for the terminal."""

from evenhand.cli.terminal import print_table, say, write
from evenhand.explaining import ANSWERS, Outcome, portions
from evenhand.steps import Trace
from evenhand.wording import format_factor, format_percent


def print_outcome(outcome: Outcome) -> None:
    instance = outcome.instance
    goods = instance.kind == "goods"
    if instance.title:
        say(instance.title)
        say()
    print_table(
        ("Person", "Share", "Gets" if goods else "Does", "Part of the total, as they see it"),
        (
            (
                portion.name,
                format_percent(portion.share),
                ", ".join(portion.items) or "nothing",
                "-" if portion.part is None else format_percent(portion.part),
            )
            for portion in portions(instance, outcome.allocation)
        ),
    )
    say()
    say(outcome.headline)
    for sentence in (*outcome.cautions, *outcome.findings):
        say(sentence)
    say()
    for request, verdict in outcome.verdicts.items():
        factor = "" if verdict.factor in (None, 1) else f", factor {format_factor(verdict.factor)}"
        title = outcome.catalogue.describe(request, instance.kind)
        say(f"{title}: {ANSWERS[verdict.holds].lower()}{factor}")
        if not verdict.holds and verdict.text not in outcome.cautions:
            say(verdict.text, indent=4)
    if outcome.result is not None:
        say()
        say(f"Method: {outcome.method}")


def print_trace(trace: Trace) -> None:
    for number, line in enumerate(trace.pseudocode, 1):
        write(f"{number:3}  {line}")
    agents, items = trace.instance.agents, trace.instance.items
    for number, step in enumerate(trace.steps, 1):
        say()
        say(f"Step {number}{f', line {step.line}' if step.line else ''}: {step.text}")
        for item, agent in step.moves:
            say(f"{items[item]} -> {'the pool' if agent is None else agents[agent]}", indent=4)
    say()
