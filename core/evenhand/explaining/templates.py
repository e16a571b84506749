"""Filling the HTML templates. Escaping is on, so users' text stays text."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any

from evenhand.wording import displayable

if TYPE_CHECKING:
    import jinja2

# One colour for each person, dark enough to carry white text.
PERSON_COLOURS = (
    "#1f6fb5", "#b8500a", "#177a55", "#9c3f8f", "#7a6a00", "#c22f4a",
    "#0f7785", "#5d54c4", "#7b5236", "#55702a", "#5a6575", "#a8366a",
)  # fmt: skip


def person_colour(agent: int) -> str:
    return PERSON_COLOURS[agent % len(PERSON_COLOURS)]


@functools.cache
def _templates() -> jinja2.Environment:
    # Imported here, because the app needs the colours at start-up and no page until later.
    import jinja2

    return jinja2.Environment(
        loader=jinja2.PackageLoader("evenhand_resources"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: displayable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def render(template: str, **context: Any) -> str:
    return _templates().get_template(template).render(context)
