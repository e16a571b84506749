"""The picture of fairness as an image for a page."""

import base64
from collections.abc import Callable
from html import escape

from evenhand.explaining.columns import Columns
from evenhand.explaining.marks import CASH_COLOUR, VEIL_OPACITY, Box, Colour, Line, Mark
from evenhand.wording import displayable

WIDTH, HEIGHT = 600, 255
_LINE = 15
# A PDF takes the image as pixels, so it says that it is larger than it is shown.
_SHARPNESS = 3
_LETTER = 0.48
_ROLES = {"text": "#1c2430", "quiet": "#556070", "bad": "#b3202f", "cash": CASH_COLOUR}


def _element(mark: Mark, person_colour: Callable[[int], str]) -> str:
    def paint(colour: Colour) -> str:
        return person_colour(colour) if isinstance(colour, int) else _ROLES.get(colour, "#fff")

    if isinstance(mark, Line):
        points = " ".join(f"{x * _LINE:.1f},{y * _LINE:.1f}" for x, y in mark.points)
        dashes = ' stroke-dasharray="6 4"' * (mark.dashes != "solid")
        return f'<polyline points="{points}" fill="none" stroke="{paint(mark.colour)}"{dashes}/>'
    x, y, width = (round(_LINE * n, 1) for n in (mark.x, mark.y, mark.width))
    if isinstance(mark, Box):
        veil = f' fill-opacity="{VEIL_OPACITY}" stroke-dasharray="2 2"' * (mark.fill == "veil")
        return (
            f'<rect x="{x}" y="{y}" width="{width}" height="{mark.height * _LINE:.1f}" '
            f'fill="{paint(mark.fill)}" stroke="{paint(mark.edge)}" stroke-width="0.8"{veil}/>'
        )
    room, text = max(1, int(mark.width / _LETTER)), displayable(" ".join(mark.text.split()))
    weight = "bold" if mark.bold else "normal"
    return (
        f'<text x="{x + width / 2}" y="{y + 11.5}" fill="{paint(mark.colour)}" '
        f'font-weight="{weight}">'
        f"{escape(text if len(text) <= room else text[: room - 1] + '…')}</text>"
    )


def columns_image(columns: Columns, colour: Callable[[int], str]) -> str:
    """The address of an image, which holds the image itself."""
    marks = columns.marks(WIDTH / _LINE, HEIGHT / _LINE)
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH * _SHARPNESS}" height="{HEIGHT * _SHARPNESS}">'
        '<g font-family="sans-serif" font-size="11.5" text-anchor="middle">'
        f"{''.join(_element(mark, colour) for mark in marks)}</g></svg>"
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
