"""The picture of fairness as an image for a page."""

import base64
from collections.abc import Callable
from html import escape

from evenhand.explaining.columns import CASH_COLOUR, Columns, Mark
from evenhand.wording import displayable

WIDTH, HEIGHT = 600, 255
_LINE = 15
# A PDF takes the image as pixels, so it says that it is larger than it is shown.
_SHARPNESS = 3
_LETTER = 0.48
_INK, _QUIET, _ENVY = "#1c2430", "#556070", "#b3202f"


def _element(mark: Mark, colour: str) -> str:
    x, y, width, height = (round(_LINE * n, 1) for n in (mark.x, mark.y, mark.width, mark.height))
    box = f'<rect x="{x}" y="{y}" width="{width}" height="{height}"'
    if mark.shape in ("block", "cash"):
        fill = colour if mark.shape == "block" else CASH_COLOUR
        return f'{box} fill="{fill}" stroke="#fff" stroke-width="0.8"/>'
    if mark.shape == "owed":
        return f'{box} fill="#fff" fill-opacity="0.8" stroke="{_QUIET}" stroke-dasharray="2 2"/>'
    if mark.shape in ("ground", "level"):
        dashes = ' stroke-dasharray="6 4"' * (mark.shape == "level")
        return f'<line x1="{x}" y1="{y}" x2="{x + width}" y2="{y}" stroke="{_INK}"{dashes}/>'
    room, text = max(1, int(mark.width / _LETTER)), displayable(" ".join(mark.text.split()))
    fill = {"inside": "#fff", "name": colour, "envy": _ENVY}.get(mark.shape, _QUIET)
    weight = "bold" if mark.shape in ("name", "envy") else "normal"
    return (
        f'<text x="{x + width / 2}" y="{y + 11.5}" fill="{fill}" font-weight="{weight}">'
        f"{escape(text if len(text) <= room else text[: room - 1] + '…')}</text>"
    )


def columns_image(columns: Columns, colour: Callable[[int], str]) -> str:
    """The address of an image, which holds the image itself."""
    marks = columns.marks(WIDTH / _LINE, HEIGHT / _LINE)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH * _SHARPNESS}" height="{HEIGHT * _SHARPNESS}">'
        '<g font-family="sans-serif" font-size="11.5" text-anchor="middle">'
        f"{''.join(_element(mark, colour(mark.person)) for mark in marks)}</g></svg>"
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
