"""A trace as one web page that steps with the arrow keys, offline."""

import base64
import hashlib
from collections.abc import Sequence
from typing import Any

from evenhand.engine import Result, default_notions, judge
from evenhand.explaining.plugin_info import catalogue
from evenhand.explaining.settlement import cash_labels
from evenhand.explaining.templates import person_colour, render
from evenhand.explaining.viewpoints import Envy, eyes_of
from evenhand.model import Instance, Verdict, exact_text
from evenhand.steps import Patch, Trace, shown_changes
from evenhand.wording import format_factor, format_number

_MOST_IN_GRAPH = 12
_MOST_VALUES_SHOWN = 400
# Each judged step reads the whole table, so a large one is judged at its start and end alone.
_MOST_JUDGED_VALUES = 50_000_000


def _notions(instance: Instance) -> list[str]:
    """Those of the defaults that apply, in case a plugin has taken one's name."""
    able = {notion.name for notion in catalogue().notions_of(instance)}
    return [name for name in default_notions(instance) if name in able]


def verdicts_by_step(trace: Trace) -> dict[int, dict[str, Verdict]]:
    """The default verdicts at each place where the allocation changes; empty where skipped."""
    places = [
        0,
        *(count for count, step in enumerate(trace.steps, 1) if step.changes_hands),
    ]
    every = len(places) * trace.instance.scaled.size <= _MOST_JUDGED_VALUES
    notions = _notions(trace.instance)
    verdicts: dict[int, dict[str, Verdict]] = {place: {} for place in places}
    for place in places if every else (0, places[-1]):
        allocation = trace.allocation_after(place)
        verdicts[place] = {n: judge(trace.instance, allocation, n, {}) for n in notions}
    return verdicts


def _change(value: Any) -> Any:
    if isinstance(value, Patch):
        return {"length": value.length, "entries": [[i, _change(v)] for i, v in value.entries]}
    if isinstance(value, tuple):
        return list(map(_change, value))
    # JavaScript would round it.
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value


def _fairness(trace: Trace, place: int, verdicts: dict[str, Verdict]) -> dict[str, Any] | None:
    if not verdicts:
        return None
    allocation, people = (
        trace.allocation_after(place),
        range(min(len(trace.instance.agents), _MOST_IN_GRAPH)),
    )
    eyes = [eyes_of(trace.instance, allocation, viewer) for viewer in people]
    return {
        "verdicts": [
            [v.holds, "" if v.holds else format_factor(v.factor), "" if v.holds else v.text]
            for v in verdicts.values()
        ],
        "arrows": [[i, j, int(envy)] for i in people for j in people if (envy := eyes[i].envy(j))],
    }


def _cash_by_step(trace: Trace) -> dict[int, list[str]]:
    """Everyone's cash in words, at each place where it changes."""
    places = [count for count, step in enumerate(trace.steps, 1) if step.payments]
    return {place: cash_labels(trace.instance, trace.allocation_after(place)) for place in places}


def lecture_html(result: Result, identities: Sequence[int] | None = None) -> str:
    trace, instance, known = result.trace, result.instance, catalogue()
    assert trace is not None
    info, small = known.algorithms[result.algorithm], instance.scaled.size <= _MOST_VALUES_SHOWN
    data = {
        "agents": instance.agents,
        "items": instance.items,
        "copies": trace.names_of_copies,
        "weights": list(map(exact_text, instance.weights)),
        "values": [list(map(format_number, row)) for row in instance.values] if small else None,
        "colours": list(map(person_colour, identities or range(len(instance.agents)))),
        "notions": [known.notions[name].label(instance.kind) for name in _notions(instance)],
        "envy": [envy.label for envy in Envy],
        "inGraph": min(len(instance.agents), _MOST_IN_GRAPH),
        "fairness": {p: _fairness(trace, p, v) for p, v in verdicts_by_step(trace).items()},
        "cash": _cash_by_step(trace),
        "steps": [
            [step.line, step.text, step.destinations(), _change(shown_changes(step))]
            for step in trace.steps
        ],
    }
    script = render("lecture.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return render("lecture.html", info=info, result=result, data=data, script=script, digest=digest)
