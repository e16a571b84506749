"""The best factor for two people, plotted against the first one's weight."""

from fractions import Fraction

from evenhand.explaining import Box, Line, Mark, Picture, Point, Text
from evenhand.model import exact_text
from evenhand.teaching.computing import Judged
from evenhand.wording import format_factor

# An unbounded chore factor is drawn at the top edge.
_HIGHEST = 10.0
_LEFT, _TALL = 3, 15


def curve_picture(
    points: dict[Fraction, Judged], chosen: Fraction, name: str, width: float
) -> Picture:
    factors = {
        weight: float(min(entry.verdict.factor or 0, _HIGHEST)) for weight, entry in points.items()
    }
    # The axis stays put while the values are changed, so that curves can be compared.
    low, high = (0.95, 1.33) if max(factors.values()) > 1 else (0.72, 1.03)
    low, high = min(low, min(factors.values()) - 0.03), max(high, max(factors.values()) + 0.03)

    def at(weight: Fraction | float, factor: float) -> Point:
        return _LEFT + float(weight) * (width - _LEFT - 1), _TALL * (high - factor) / (high - low)

    marks: list[Mark] = []
    spacing = next(step for step in (0.05, 0.1, 0.5, 2) if (high - low) / step <= 9)
    for level in (n * spacing for n in range(int(low / spacing) + 1, int(high / spacing) + 1)):
        marks += [
            Line([at(0, level), at(1, level)], "raised"),
            Text(0, at(0, level)[1] - 0.5, _LEFT - 0.4, f"{level:.2f}", "quiet", align="end"),
        ]
    marks += (Text(at(n / 5, low)[0] - 1, _TALL + 0.1, 2, f"{n / 5:g}", "quiet") for n in range(6))
    x, y = at(chosen, factors[chosen])
    marks += [
        Text(0, _TALL + 1.2, width, f"{name}’s weight", "quiet"),
        Line([at(0, low), at(1, low)], "quiet"),
        Line([(x, 0), (x, _TALL)], "quiet"),
        Line([at(*point) for point in factors.items()], "accent", 0.15),
        Box(x - 0.3, y - 0.3, 0.6, 0.6, "surface", "text"),
        Text(min(x + 0.7, width - 3), y - 0.5, 3, f"{factors[chosen]:.3f}", bold=True),
    ]
    weights = f"{exact_text(chosen)} and {exact_text(1 - chosen)}"
    spoken = (
        f"At weights {weights}, the best factor is {format_factor(points[chosen].verdict.factor)}."
    )
    return Picture("The best factor of any division", spoken, marks, _TALL + 2.4)
