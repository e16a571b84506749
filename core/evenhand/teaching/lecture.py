"""A run, or a whole course, as one web page that steps with the arrow keys, offline."""

import base64
import hashlib
from collections.abc import Iterable, Sequence
from typing import Any

from evenhand.engine import Result, execute
from evenhand.errors import EvenhandError, InputError
from evenhand.explaining import catalogue, person_colour, render
from evenhand.extending import AlgorithmInfo
from evenhand.model import AdditiveInstance, Instance, money_of, unsupported
from evenhand.teaching.computing import best_by_weight, every_allocation, worst_weight
from evenhand.teaching.course import Course, Part
from evenhand.teaching.curve import curve_picture
from evenhand.teaching.page_data import Gallery, proof_data, run_data, table_data
from evenhand.teaching.proofs import Proof

_CURVE_WIDTH = 40
_SCRIPTS = ("drawing", "run", "proof", "page")


def lecture_html(
    result: Result,
    identities: Sequence[int] | None = None,
    notions: Sequence[str] = (),
    viewer: int | None = None,
) -> str:
    gallery = Gallery()
    run = run_data(result, notions, viewer, gallery)
    part = {"title": result.instance.title, "hidden": [], "runs": [run]}
    return _page(
        run["title"], [part], [], identities or range(len(result.instance.agents)), gallery
    )


def course_html(course: Course) -> str:
    from markdown_it import MarkdownIt

    # A lesson may come from anyone, so its text gets no markup of its own and fetches nothing.
    markdown = MarkdownIt("js-default").disable(["image", "link", "autolink", "reference"])
    gallery, parts = Gallery(), []
    for number, part in enumerate(course.parts, 1):
        try:
            parts.append(
                {"title": part.title, "hidden": sorted(part.hidden)}
                | _activity(course, part, gallery)
            )
        except EvenhandError as error:
            raise InputError(f"Part {number}: {error}") from None
    people = max(len(part.instance.agents) if part.instance else 0 for part in course.parts)
    texts = [markdown.render(part.text) for part in course.parts]
    return _page(course.title, parts, texts, range(people), gallery)


def suitable_algorithms(algorithms: Iterable[AlgorithmInfo], instance: Instance) -> list[str]:
    """Searches come last: their few milestones teach less than a rule's every step.

    With money it is the reverse, since a fixed rule cannot keep to people's limits.
    """
    limited = bool(money_of(instance).limits)
    return [
        info.name
        for info in sorted(algorithms, key=lambda a: (a.time_limit is None) == limited)
        if instance.kind in info.kinds and not unsupported(instance, info.supports)
    ]


def _activity(course: Course, part: Part, gallery: Gallery) -> dict[str, Any]:
    if (instance := part.instance) is None:
        places = {each.id: place for place, each in enumerate(course.parts)}
        rows = [[[cell.text, places.get(cell.part or "")] for cell in row] for row in part.rows]
        return {"map": {"columns": part.columns, "rows": rows}}
    if part.activity == "browse":
        judged = every_allocation(instance, part.notions)
        label = catalogue().notions[part.notions[0]].label(instance.kind)
        return {"proof": proof_data(Proof(instance, judged, label), gallery)}
    if part.activity == "plot":
        assert isinstance(instance, AdditiveInstance)
        points = best_by_weight(instance)
        curve = curve_picture(points, worst_weight(points), instance.agents[0], _CURVE_WIDTH)
        return {"curve": table_data(instance, ()) | {"picture": gallery.add(curve, _CURVE_WIDTH)}}
    first = part.algorithm or suitable_algorithms(catalogue().algorithms.values(), instance)[0]
    methods = [(first, part.parameters), *([(part.beside, {})] if part.beside else [])]
    runs, viewer = [], part.viewer
    for name, parameters in methods:
        runs.append(
            run_data(execute(instance, name, parameters, trace=True), part.notions, viewer, gallery)
        )
        viewer = runs[0]["viewer"]
    return {"runs": runs}


def _page(
    title: str,
    parts: list[dict[str, Any]],
    texts: list[str],
    identities: Sequence[int],
    gallery: Gallery,
) -> str:
    data = {
        "parts": parts,
        "colours": list(map(person_colour, identities)),
        "pictures": gallery.pictures,
    }
    script = '"use strict";\n' + "\n".join(render(f"lecture/{name}.js") for name in _SCRIPTS)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return render(
        "lecture/page.html", title=title, texts=texts, data=data, script=script, digest=digest
    )
