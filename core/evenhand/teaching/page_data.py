"""Runs and proofs as the data that an exported page draws."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs

from evenhand.engine import Result, default_notions, judge
from evenhand.explaining import EnvyGraph, Picture, cash_labels, catalogue
from evenhand.model import Instance, Verdict, exact_text, value_format
from evenhand.steps import BarsView, NetworkView, Patch, Trace, View, shown_changes
from evenhand.teaching.moments import Moment, Staging
from evenhand.teaching.prediction import predict
from evenhand.teaching.proofs import Proof
from evenhand.teaching.views import view_picture
from evenhand.wording import format_factor

_MOST_IN_GRAPH, _MOST_VIEWERS = 12, 6
_MOST_VALUES_SHOWN = 400
_MOST_PICTURED_STEPS, _MOST_PICTURED_DIVISIONS = 300, 256
# Each judged step reads the whole table, so a large one is judged at its start and end alone.
_MOST_JUDGED_VALUES = 50_000_000
_WIDTH, _HEIGHT = 20, 14
_TILES = 36, 25


class Gallery:
    """Every picture of a page, each kept once."""

    def __init__(self) -> None:
        self.pictures: list[dict[str, Any]] = []
        self._places: dict[str, int] = {}

    def add(self, picture: Picture, width: float = _WIDTH) -> int:
        marks = [[type(mark).__name__, *_rounded(attrs.astuple(mark))] for mark in picture.marks]
        data = attrs.asdict(picture, recurse=False) | {"marks": marks, "width": width}
        if (key := json.dumps(data)) not in self._places:
            self._places[key] = len(self.pictures)
            self.pictures.append(data)
        return self._places[key]


def _rounded(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return list(map(_rounded, value))
    return round(value, 2) if isinstance(value, float) else value


def verdicts_by_step(trace: Trace, notions: Sequence[str] = ()) -> dict[int, dict[str, Verdict]]:
    """The verdicts at each place where the allocation changes; empty where skipped."""
    instance = trace.instance
    places = [0, *(count for count, step in enumerate(trace.steps, 1) if step.changes_hands)]
    every = len(places) * instance.scaled.size <= _MOST_JUDGED_VALUES
    # A plugin may have taken a default's name, and not apply here.
    able = {notion.name for notion in catalogue().notions_of(instance)}
    notions = [n for n in notions if n in able] or [
        n for n in default_notions(instance) if n in able
    ]
    verdicts: dict[int, dict[str, Verdict]] = {place: {} for place in places}
    for place in places if every else (0, places[-1]):
        allocation = trace.allocation_after(place)
        verdicts[place] = {n: judge(instance, allocation, n, {}) for n in notions}
    return verdicts


def _change(value: Any) -> Any:
    if isinstance(value, Patch):
        return {"length": value.length, "entries": [[i, _change(v)] for i, v in value.entries]}
    if isinstance(value, tuple):
        return list(map(_change, value))
    # JavaScript would round it.
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value


def _verdicts(verdicts: dict[str, Verdict]) -> list[list[Any]]:
    return [
        [v.holds, "" if v.holds else format_factor(v.factor), "" if v.holds else v.text]
        for v in verdicts.values()
    ]


def table_data(instance: Instance, notions: Iterable[str]) -> dict[str, Any]:
    small, known = instance.scaled.size <= _MOST_VALUES_SHOWN, catalogue().notions
    shown = value_format(instance.money)
    return {
        "agents": instance.agents,
        "items": instance.items,
        "measure": "Values" if instance.kind == "goods" else "Costs",
        "weights": list(map(exact_text, instance.weights)),
        "values": [list(map(shown, row)) for row in instance.values] if small else None,
        "notions": [known[name].label(instance.kind) for name in notions],
    }


def _frame(
    staging: Staging, count: int, viewers: Sequence[int], gallery: Gallery
) -> dict[str, Any]:
    moments = {viewer: Moment(staging, count, viewer) for viewer in viewers}
    moment, asked = moments[viewers[0]], predict(staging.trace, count)

    def pictures(views: Mapping[str, View]) -> dict[str, int]:
        return {
            name: gallery.add(view_picture(view, moment.instance.agents, _WIDTH))
            for name, view in views.items()
            if isinstance(view, BarsView | NetworkView)
        }

    return {
        "columns": {
            viewer: gallery.add(m.columns(_WIDTH, _HEIGHT)) for viewer, m in moments.items()
        },
        "graph": gallery.add(moment.graph(_WIDTH)),
        "pictures": pictures(moment.views),
        "question": asked
        and {
            "prompt": asked.prompt,
            "choices": [attrs.astuple(choice) for choice in asked.choices],
            "chooser": asked.chooser,
            "views": {
                name: [type(v).__name__, *_change(attrs.astuple(v))]
                for name, v in asked.views.items()
            },
            "pictures": pictures(asked.views),
        },
    }


def run_data(
    result: Result, notions: Sequence[str], viewer: int | None, gallery: Gallery
) -> dict[str, Any]:
    """A long run has its pictures at its two ends, and its envy graph throughout."""
    trace, instance = result.trace, result.instance
    assert trace is not None
    staging, judged, last = Staging(trace), verdicts_by_step(trace, notions), len(trace.steps)
    everyone = range(len(instance.agents))
    first = staging.viewer if viewer is None else viewer
    viewers = list(dict.fromkeys([first, *everyone[:_MOST_VIEWERS]]))
    pictured = range(last + 1) if last <= _MOST_PICTURED_STEPS else (0, last)

    def fairness(place: int) -> dict[str, Any]:
        graph = None
        if place not in pictured:
            envy = EnvyGraph.of(instance, trace.allocation_after(place), everyone[:_MOST_IN_GRAPH])
            graph = gallery.add(envy.picture(_WIDTH, 11, "Who envies whom"))
        return {"verdicts": _verdicts(judged[place]), "graph": graph}

    paying = [count for count, step in enumerate(trace.steps, 1) if step.payments]
    info = catalogue().about(result)
    return table_data(instance, judged[0]) | {
        "title": info.title,
        "guarantee": f"Guarantee: {info.guarantee} {info.citation}",
        "broken": [claim.notion for claim in result.broken_claims],
        "pseudocode": trace.pseudocode,
        "copies": instance.item_of.tolist(),
        "viewer": first,
        "viewers": sorted(viewers),
        "frames": {count: _frame(staging, count, viewers, gallery) for count in pictured},
        "fairness": {
            place: fairness(place) if verdicts else None for place, verdicts in judged.items()
        },
        "cash": {place: cash_labels(instance, trace.allocation_after(place)) for place in paying},
        "steps": [
            [step.line, step.text, step.destinations(), _change(shown_changes(step))]
            for step in trace.steps
        ],
    }


def proof_data(proof: Proof, gallery: Gallery) -> dict[str, Any]:
    """Only the fairest of very many divisions have their columns drawn."""
    return table_data(proof.instance, proof.judged[0].verdicts) | {
        "summary": proof.summary,
        "tiles": gallery.add(proof.picture(*_TILES), _TILES[0]),
        "grid": proof.grid(*_TILES),
        "divisions": [
            [
                proof.describe(place),
                _verdicts(entry.verdicts),
                gallery.add(proof.columns(place, _WIDTH, 11))
                if place < _MOST_PICTURED_DIVISIONS
                else None,
            ]
            for place, entry in enumerate(proof.judged)
        ],
    }
