"""Asking a student to foresee the next step, for any algorithm."""

from collections.abc import Mapping

import attrs
import numpy as np

from evenhand.model import POOL
from evenhand.steps import GraphView, TableView, Trace, View
from evenhand.wording import format_number


@attrs.frozen
class Choice:
    label: str
    right: bool
    reason: str


@attrs.frozen
class Prediction:
    """`views` are shown with the question, in place of those of the same name.

    `chooser` is the person through whose eyes it is best answered.
    """

    prompt: str
    choices: tuple[Choice, ...]
    views: Mapping[str, View] = attrs.field(factory=dict)
    chooser: int | None = None


def predict(trace: Trace, count: int) -> Prediction | None:
    """A question about the step after `count`, if that step makes a choice."""
    if count >= len(trace.steps):
        return None
    step = trace.steps[count]
    if (asked := step.question) is not None and asked.choices:
        choices = (
            Choice(label, n in asked.right, step.text) for n, label in enumerate(asked.choices)
        )
        prediction: Prediction | None = Prediction(asked.prompt, tuple(choices))
    elif asked is not None:
        prediction = _from_table(trace, count)
    elif len(step.moves) == 1:
        prediction = _from_move(trace, count)
    else:
        return None
    return prediction if prediction and len(prediction.choices) > 1 else None


def _from_table(trace: Trace, count: int) -> Prediction | None:
    question = trace.steps[count].question
    assert question is not None
    views = trace.state_after(count + 1).views
    table = views.get(question.table)
    if not isinstance(table, TableView) or not table.columns or not all(table.rows):
        return None
    if not table.marked or not 0 <= table.marked[0] < len(table.rows):
        return None
    taken, measure = table.rows[table.marked[0]], table.columns[-1]
    choices = []
    for row in table.rows:
        if row is taken:
            reason = f"“{measure}” is {row[-1]} for {row[0]}."
        elif row[-1] == taken[-1]:
            reason = (
                f"{row[0]} ties with {taken[0]} on “{measure}” ({row[-1]}), so either would do."
            )
        else:
            reason = f"“{measure}” is {row[-1]} for {row[0]}, but {taken[-1]} for {taken[0]}."
        choices.append(Choice(str(row[0]), row[-1] == taken[-1], reason))
    unmarked = {
        name: attrs.evolve(view, marked=())
        for name, view in views.items()
        if not isinstance(view, GraphView) and view.title == table.title
    }
    return Prediction(question.prompt, tuple(choices), unmarked)


def _from_move(trace: Trace, count: int) -> Prediction | None:
    instance, ((copy, agent),) = trace.instance, trace.steps[count].moves
    owners, item = trace.allocation_after(count).owners, int(instance.item_of[copy])
    if agent is None or owners[copy] != POOL or instance.items[item] in instance.pinned:
        return None
    name, taken, values = instance.agents[agent], instance.items[item], instance.scaled[agent]
    pool = np.unique(instance.item_of[owners == POOL])
    pool = pool[instance.allowed[agent, pool]]
    if values[item] != (values[pool].max() if instance.kind == "goods" else values[pool].min()):
        # Not a favourite, so the choice that the algorithm made was of a person.
        people = (Choice(n, n == name, f"{taken} goes to {name}.") for n in instance.agents)
        return Prediction(f"Who gets {taken}?", tuple(people))
    verb = "is worth {} to" if instance.kind == "goods" else "costs {} for"
    best = instance.value(agent, [item])
    choices = []
    for other in pool.tolist():
        value = instance.value(agent, [other])
        reason = f"{instance.items[other]} {verb.format(format_number(value, best))} {name}"
        if value != best:
            reason += f", against {format_number(best, value)} for {taken}."
        else:
            reason += "." if other == item else f", the same as {taken}, so either would do."
        choices.append(Choice(instance.items[other], value == best, reason))
    return Prediction(f"What does {name} take?", tuple(choices), chooser=agent)
